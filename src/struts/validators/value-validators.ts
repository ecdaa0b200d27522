import { textOf } from '../../expression/operators.js';
import { asList, isNothing, isNumeric, type Bag } from '../../support/classes.js';
import { isCardNumber, isEmail, isUrl, javaTrim } from './formats.js';
import { javaRegex } from '../../support/java-regex.js';
import { DAY, DECIMAL, FLAG, PATTERN, WHOLE, compileParams, type Params, type Values } from './params.js';
import type { ValidatorType } from './validator-type.js';

/** What a message reads for a parameter that the rule leaves out. */
const UNSET: Bag = { minLength: -1, maxLength: -1, trim: true };

/** The text as the validator saw it, which is what its message quotes. */
function judged(value: unknown, kinds: Params, params: Bag): unknown {
  const trims = ('regex' in kinds || 'minLength' in kinds) && params.trim !== false;
  return trims && typeof value === 'string' ? javaTrim(value) : value;
}

/** A validator that judges each of the field's values: by default the items of a list, or the one value, if any. */
function eachValue<P extends Params>(
  kinds: P,
  passes: (value: unknown, params: Values<P>) => boolean,
  valuesOf = (value: unknown): unknown[] => asList(value).filter((item) => !isNothing(item)),
): ValidatorType {
  return {
    target: 'field',
    compile(rule, context) {
      const read = compileParams(kinds, rule, context);
      return (check) => {
        const values = valuesOf(check.value);
        if (values.length === 0) return;
        const params = read(check.visit);
        const shown = Object.fromEntries(
          Object.entries(params).map(([name, value]) => [name, value ?? UNSET[name]]),
        );
        for (const currentValue of values) {
          if (!passes(currentValue, params))
            check.fail(
              check.message({
                ...shown,
                fieldName: check.fieldName,
                currentValue: judged(currentValue, kinds, params),
              }),
            );
        }
      };
    },
  };
}

type Bound = number | bigint | Date | undefined;

/** Java would not run a range on text. Here a number that is kept as text, as a decimal column is, counts as one. */
function numberIn(value: unknown): number | bigint | undefined {
  if (isNumeric(value)) return value;
  const text = textOf(value).trim();
  return text === '' ? undefined : Number(text);
}

/** False for NaN, so that what cannot be compared never passes. */
function within(value: number | bigint | undefined, min: Bound, max: Bound): boolean {
  return (
    value === undefined ||
    ((min === undefined || value >= min.valueOf()) && (max === undefined || value <= max.valueOf()))
  );
}

const wholeRange = eachValue({ min: WHOLE, max: WHOLE }, (value, { min, max }) =>
  within(numberIn(value), min, max),
);

const decimalRange = eachValue(
  { minInclusive: DECIMAL, maxInclusive: DECIMAL, minExclusive: DECIMAL, maxExclusive: DECIMAL },
  (value, { minInclusive, maxInclusive, minExclusive, maxExclusive }) => {
    const number = numberIn(value);
    const onEdge = number !== undefined && [minExclusive, maxExclusive].includes(Number(number));
    return (
      within(number, minInclusive, maxInclusive) && within(number, minExclusive, maxExclusive) && !onEdge
    );
  },
);

/** Blank text passes. The rule's own `regex` takes the place of the built-in test. */
function matching(
  builtIn: ((text: string) => boolean) | undefined,
  clean = (text: string): string => text,
): ValidatorType {
  const type = eachValue(
    { regex: PATTERN, caseSensitive: FLAG, trim: FLAG },
    (value, { regex, caseSensitive, trim }) => {
      const written = clean(textOf(value));
      if (javaTrim(written) === '') return true;
      const text = trim === false ? written : javaTrim(written);
      if (regex === undefined) return builtIn?.(text) ?? true;
      return javaRegex(regex, !(caseSensitive ?? builtIn === undefined)).test(text);
    },
  );
  return {
    ...type,
    compile(rule, context) {
      // Before Struts 2.3.12 the parameter was called `expression`.
      const { expression, ...rest } = rule.params;
      const params = expression === undefined ? rest : { regex: expression, ...rest };
      if (builtIn === undefined && !params.regex && !rule.params.regexExpression)
        context.warn(`The validator ${rule.type} has no parameter regex, so it passes everything.`);
      return type.compile({ ...rule, params }, context);
    },
  };
}

/** Struts' validators that look at nothing but the field's value, by their names. */
export const VALUE_VALIDATORS: Readonly<Record<string, ValidatorType>> = {
  required: eachValue(
    {},
    (value) => !isNothing(value) && asList(value).length > 0,
    (value) => [value],
  ),
  requiredstring: eachValue(
    { trim: FLAG },
    (value, { trim }) => typeof value === 'string' && (trim === false ? value : javaTrim(value)) !== '',
    asList,
  ),
  int: wholeRange,
  long: wholeRange,
  short: wholeRange,
  double: decimalRange,
  date: eachValue({ min: DAY, max: DAY }, (value, { min, max }) =>
    within(value === '' ? undefined : new Date(value as Date).getTime(), min, max),
  ),
  stringlength: eachValue(
    { minLength: WHOLE, maxLength: WHOLE, trim: FLAG },
    (value, { minLength, maxLength, trim }) => {
      const { length } = trim === false ? textOf(value) : javaTrim(textOf(value));
      return (
        length === 0 ||
        within(length, minLength, maxLength !== undefined && maxLength < 0 ? undefined : maxLength)
      );
    },
  ),
  regex: matching(undefined),
  email: matching(isEmail),
  creditcard: matching(isCardNumber, (text) => text.replace(/\s/g, '')),
  url: eachValue({ urlRegex: PATTERN }, (value, { urlRegex }) => {
    const text = javaTrim(textOf(value));
    return text === '' || (urlRegex === undefined ? isUrl(text) : javaRegex(urlRegex, true).test(text));
  }),
};
