/** Intl abbreviates only the zones that are familiar in a locale, and Java all of them. */
const ENGLISH = ['en-US', 'en-GB', 'en-AU', 'en-IN', 'en-CA', 'en-ZA', 'en-SG', 'en-HK'];
/** Zones whose abbreviation is not the initials of their name. */
const IRREGULAR: Partial<Record<string, string>> = {
  'Moscow Standard Time': 'MSK',
  'Taipei Standard Time': 'CST',
  'Taiwan Standard Time': 'CST',
  'Brasilia Standard Time': 'BRT',
  'Argentina Standard Time': 'ART',
  'Indochina Time': 'ICT',
  'Western Indonesia Time': 'WIB',
};

type Namer = (date: Date) => string;

const isOffset = (name: string): boolean => /[+\u2212-]\p{Nd}/u.test(name);

function intlNamer(locale: string, timeZone: string, timeZoneName: 'short' | 'long'): Namer {
  let format: Intl.DateTimeFormat | undefined;
  return (date) =>
    (format ??= new Intl.DateTimeFormat(locale, { timeZone, timeZoneName }))
      .formatToParts(date)
      .find((part) => part.type === 'timeZoneName')!.value;
}

/** For the letter `z` of a date pattern. */
export function zoneNamer(locale: string, timeZone: string, width: 'short' | 'long'): Namer {
  if (width === 'long') return intlNamer(locale, timeZone, width);
  const namers = [locale, ...ENGLISH].map((each) => intlNamer(each, timeZone, width));
  const inFull = intlNamer('en-US', timeZone, 'long');
  return (date) => {
    for (const namer of namers) {
      const name = namer(date);
      if (!isOffset(name)) return name;
    }
    const full = inFull(date);
    return isOffset(full) ? full : (IRREGULAR[full] ?? full.replace(/[^A-Z]/g, ''));
  };
}
