import type { LocaleFormats } from '../formats/locale-formats.js';
import { isNothing, isNumeric } from '../support/classes.js';
import { ENGLISH_RULES, type RuleText } from './languages/en.js';
import { languageNamed, writeOwn } from './languages/languages.js';

type Wording = readonly [text: RuleText, ...args: unknown[]];

/** Rules that say the same as another. */
const SYNONYMS: Partial<Record<RuleText, string>> = {
  required: 'isDefined isNotEmpty arrayNotEmpty isNotEmptyObject',
  invalid:
    'isObject isInstance nestedValidation isLatLong isLatitude isLongitude isPort isIdentityCard ' +
    'isPassportNumber isTaxId isLocale isTimeZone',
  matches: 'isVariableWidth isMultibyte isSurrogatePair',
  isPhoneNumber: 'isMobilePhone',
  isNumber: 'isNumberString isDecimal',
  isBoolean: 'isBooleanString',
  contains: 'arrayContains',
  notContains: 'arrayNotContains',
};

/** Formats whose names are the same in every language. */
const FORMATS: Readonly<Record<string, string>> = {
  isAscii: 'ASCII',
  isBase32: 'Base32',
  isBase58: 'Base58',
  isBase64: 'Base64',
  isBIC: 'BIC',
  isBtcAddress: 'Bitcoin',
  isDataURI: 'data:',
  isDateString: 'ISO 8601',
  isEAN: 'EAN',
  isEthereumAddress: 'Ethereum',
  IsFirebasePushId: 'Firebase Push ID',
  isHexadecimal: '0-9, A-F',
  isHexColor: '#RRGGBB',
  isHSL: 'HSL',
  isIBAN: 'IBAN',
  isIp: 'IP',
  isIsbn: 'ISBN',
  isIsin: 'ISIN',
  isISO31661Alpha2: 'ISO 3166-1 alpha-2',
  isISO31661Alpha3: 'ISO 3166-1 alpha-3',
  isISO31661Numeric: 'ISO 3166-1 numeric',
  isISO4217CurrencyCode: 'ISO 4217',
  isISO6391: 'ISO 639-1',
  isIso8601: 'ISO 8601',
  isISRC: 'ISRC',
  isISSN: 'ISSN',
  isJson: 'JSON',
  isJwt: 'JWT',
  isMacAddress: 'MAC',
  isMagnetURI: 'magnet:',
  isMilitaryTime: 'HH:MM',
  isMimeType: 'MIME',
  isMongoId: 'MongoDB ObjectId',
  isOctal: '0-7',
  isRFC3339: 'RFC 3339',
  isRgbColor: 'RGB',
  isSemVer: 'SemVer',
  isUuid: 'UUID',
};

/** Texts that are not named after a rule. */
const UNNAMED = new Set(['field', 'each', 'required', 'invalid', 'format', 'accepted', 'exactLength']);

const TEXTS = new Map<string, RuleText>([
  ...Object.keys(ENGLISH_RULES).flatMap((name) =>
    UNNAMED.has(name) ? [] : [[name, name as RuleText] as const],
  ),
  ...Object.entries(SYNONYMS).flatMap(([text, names]) =>
    names.split(' ').map((name) => [name, text as RuleText] as const),
  ),
]);

/** The text for one of class-validator's rules, with its arguments. Undefined for any other rule. */
function wordingOf(rule: string, args: readonly unknown[]): Wording | undefined {
  const [first, second] = args;
  if (Object.hasOwn(FORMATS, rule)) return ['format', FORMATS[rule]];
  if (rule === 'isHash') return ['format', first];
  if (rule === 'isEnum') return ['isIn', second];
  if (rule === 'equals' && first === true) return ['accepted'];
  if (rule === 'isLength' && isNothing(second)) return ['minLength', first];
  if (rule === 'isLength' && first === second) return ['exactLength', first];
  if (rule === 'isLength' && !first) return ['maxLength', second];
  if (rule === 'minDate' || rule === 'maxDate') return [rule, typeof first === 'function' ? first() : first];
  const text = TEXTS.get(rule);
  return text && [text, ...args];
}

/** A limit is shown as it could be typed, so a year has no separator and 0.0001 is not rounded. */
function argumentText(value: unknown, formats: LocaleFormats): string {
  if (Array.isArray(value)) return value.map((item) => argumentText(item, formats)).join(', ');
  if (value instanceof Date) return formats.dates.write(value);
  if (isNumeric(value)) return formats.formatNumber(value, '0.####################');
  // Options, which no text shows, may be objects that cannot be printed.
  return typeof value === 'object' && value !== null && !('toString' in value) ? '' : String(value);
}

export interface BrokenRule {
  /** class-validator's name for it, such as `minLength`. */
  readonly name: string;
  readonly args: readonly unknown[];
  /** The error is at a list, and about its items. */
  readonly each?: boolean | undefined;
}

/** The library's own sentence for a rule, in the visitor's language. Undefined for a rule that it does not know. */
export function ruleText(
  { name, args, each }: BrokenRule,
  label: string,
  formats: LocaleFormats,
): string | undefined {
  const [text, ...shown] = wordingOf(name, args) ?? [];
  if (text === undefined) return undefined;
  const { rules } = languageNamed(formats.messageLanguage);
  const subject = writeOwn(each ? rules.each : rules.field, [label], formats);
  return writeOwn(rules[text], [subject, ...shown.map((value) => argumentText(value, formats))], formats);
}
