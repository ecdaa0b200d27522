const TAG = /^([a-z]{2,3})(?:[-_]([a-z]{4}))?(?:[-_]([a-z]{2}|\d{3}))?(?:[-_.@].*)?$/i;

/** Java gives Chinese its script by the region, or else its region by the script. */
const CHINESE_SCRIPTS: Partial<Record<string, string>> = {
  CN: 'Hans',
  SG: 'Hans',
  TW: 'Hant',
  HK: 'Hant',
  MO: 'Hant',
};
const CHINESE_REGIONS: Partial<Record<string, string>> = { Hans: 'CN', Hant: 'TW' };
const NORWEGIAN: Partial<Record<string, string>> = { nb: 'no', no: 'nb', nn: 'no' };

/** `zh_cn` as `zh-CN`. Undefined for text that names no locale known to `Intl`. */
export function canonicalLocale(text: string): string | undefined {
  const match = TAG.exec(text.trim());
  if (match === null) return undefined;
  return Intl.DateTimeFormat.supportedLocalesOf(match.slice(1).filter(Boolean).join('-'))[0];
}

export function languageOf(locale: string): string {
  return locale.split('-', 1)[0]!;
}

function narrowing(language: string, script: string | undefined, region: string | undefined): string[] {
  const chain = [[language, script, region], [language, script], [language, region], [language]];
  const scripted = script === undefined ? chain.slice(2) : chain;
  return [...new Set(scripted.map((parts) => parts.filter(Boolean).join('-')))];
}

/** The bundle suffixes to try, in the order of Java's `ResourceBundle`: `zh-CN` gives `zh-Hans-CN`, `zh-Hans`, `zh-CN`, `zh`. */
export function fallbackChain(locale: string): string[] {
  const { language, script, region } = new Intl.Locale(locale);
  if (language === 'zh')
    return narrowing(
      language,
      script ?? CHINESE_SCRIPTS[region ?? ''],
      region ?? CHINESE_REGIONS[script ?? ''],
    );
  const own = narrowing(language, script, region);
  const other = NORWEGIAN[language];
  if (other === undefined) return own;
  if (language === 'nn') return [...own, 'no-NO', 'no'];
  return own.flatMap((tag) => [tag, other + tag.slice(language.length)]);
}
