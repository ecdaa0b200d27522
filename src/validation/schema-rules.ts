import { isNothing } from '../support/classes.js';
import type { HtmlConstraints } from './html-constraints.js';
import type { Outline } from './schema-outline.js';

/** A rule as class-validator would name it, so that one set of messages serves both. */
export interface NamedRule {
  readonly name: string;
  readonly args: readonly unknown[];
  /** The error is at a Set, and about one of its items. */
  readonly each?: boolean;
}

/** One issue of a schema. */
export interface SchemaViolation {
  /** The field's full path. Empty for an issue of the model as a whole. */
  readonly path: string;
  /** The last property on that path. */
  readonly property: string;
  readonly message: string;
  /** Undefined where the developer wrote the message, or where class-validator has no such rule. */
  readonly rule: NamedRule | undefined;
}

const FORMAT_RULES = new Map<unknown, string>([
  ['email', 'isEmail'],
  ['uri', 'isUrl'],
  ['uuid', 'isUuid'],
  ['date', 'isDate'],
  ['date-time', 'isIso8601'],
  ['ipv4', 'isIp'],
  ['ipv6', 'isIp'],
]);
const BOX_FORMATS = new Map<unknown, HtmlConstraints['format']>([
  ['date', 'date'],
  ['email', 'email'],
  ['uri', 'url'],
]);

/** Zod writes the range of safe integers into the schema of every integer. */
function bound(value: unknown): number | undefined {
  return typeof value === 'number' && Math.abs(value) !== Number.MAX_SAFE_INTEGER ? value : undefined;
}

function rangeOf({ keywords, types }: Outline): { min: number | undefined; max: number | undefined } {
  const whole = types.has('integer') && types.size === 1;
  const [above, below] = [bound(keywords.exclusiveMinimum), bound(keywords.exclusiveMaximum)];
  return {
    min: bound(keywords.minimum) ?? (whole && above !== undefined ? Math.floor(above) + 1 : undefined),
    max: bound(keywords.maximum) ?? (whole && below !== undefined ? Math.ceil(below) - 1 : undefined),
  };
}

function refusesBlank({ types, keywords, choices, takesBlank }: Outline): boolean {
  if (takesBlank || types.size === 0) return false;
  // An unticked box is false, which is a value.
  if (types.has('boolean')) return choices?.length === 1;
  if (types.has('array') || types.has('set') || types.has('map')) return Number(keywords.minItems) > 0;
  if (!types.has('string') || choices !== undefined) return true;
  return Number(keywords.minLength) > 0 || keywords.format !== undefined;
}

/** What a browser can check of a schema's value. */
export function schemaConstraints(outline: Outline, optional: boolean): HtmlConstraints {
  const { keywords, choices } = outline;
  const all = {
    required: (!optional && refusesBlank(outline)) || undefined,
    ...rangeOf(outline),
    minlength: keywords.minLength || undefined,
    maxlength: keywords.maxLength,
    mustBeTrue: (!optional && choices?.length === 1 && choices[0] === true) || undefined,
    format: BOX_FORMATS.get(keywords.format),
  };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
}

const rule = (name: string, ...args: unknown[]): NamedRule => ({ name, args });

/** JSON Schema has lost the pattern's flags, without which it may not even parse. */
function fits(pattern: string, text: string): boolean {
  try {
    return new RegExp(pattern, /\\[pP]\{/.test(pattern) ? 'u' : '').test(text);
  } catch {
    return true;
  }
}

function brokenByDate(day: Date, { keywords: { minDate, maxDate } }: Outline): NamedRule | undefined {
  if (day.getTime() < Number(minDate)) return rule('minDate', new Date(Number(minDate)));
  return day.getTime() > Number(maxDate) ? rule('maxDate', new Date(Number(maxDate))) : undefined;
}

function brokenByText(text: string, outline: Outline): NamedRule | undefined {
  const { minLength, maxLength, format, pattern } = outline.keywords;
  if (text === '') return rule('isNotEmpty');
  if (text.length < Number(minLength)) return rule('minLength', minLength);
  if (text.length > Number(maxLength)) return rule('maxLength', maxLength);
  const name = FORMAT_RULES.get(format);
  if (name !== undefined) return rule(name);
  return typeof pattern === 'string' && !fits(pattern, text) ? rule('matches', pattern) : undefined;
}

function brokenByNumber(value: number, outline: Outline): NamedRule | undefined {
  const { min, max } = rangeOf(outline);
  if (value < Number(min)) return rule('min', min);
  if (value > Number(max)) return rule('max', max);
  const { multipleOf } = outline.keywords;
  if (Number.isInteger(multipleOf) && value % Number(multipleOf) !== 0)
    return rule('isDivisibleBy', multipleOf);
  if (outline.keywords.exclusiveMinimum === 0 && value <= 0) return rule('isPositive');
  return outline.keywords.exclusiveMaximum === 0 && value >= 0 ? rule('isNegative') : undefined;
}

/** The standard gives an issue only a path and a message, so the rule is found by holding the value to the outline. */
export function brokenRule(value: unknown, outline: Outline): NamedRule | undefined {
  const { choices, keywords } = outline;
  if (isNothing(value)) return rule('isNotEmpty');
  if (choices?.includes(value) === false)
    return choices.length === 1 ? rule('equals', choices[0]) : rule('isIn', choices);
  if (typeof value === 'string') return brokenByText(value, outline);
  if (typeof value === 'number') return brokenByNumber(value, outline);
  if (value instanceof Date) return brokenByDate(value, outline);
  if (!Array.isArray(value) && !(value instanceof Set)) return undefined;
  const items = [...(value as Iterable<unknown>)];
  if (items.length < Number(keywords.minItems)) return rule('arrayMinSize', keywords.minItems);
  if (items.length > Number(keywords.maxItems)) return rule('arrayMaxSize', keywords.maxItems);
  // An item of a Set has no path of its own.
  if (Array.isArray(value) || outline.item === undefined) return undefined;
  for (const item of items) {
    const broken = brokenRule(item, outline.item);
    if (broken !== undefined) return { ...broken, each: true };
  }
  return undefined;
}
