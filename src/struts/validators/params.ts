import { DATE } from '../../binding/scalars.js';
import { isLiteral, parseTemplate, valueOfPart } from '../../expression/template.js';
import { isNothing } from '../../support/classes.js';
import { messageOf } from '../../support/errors.js';
import { suggest } from '../../support/text.js';
import { javaRegex } from '../../support/java-regex.js';
import type { RuleContext } from './validator-type.js';
import { onStack, type Visit } from './visit.js';
import type { WrittenRule } from './written-rule.js';

/** Makes a parameter's value of its text, or of what its expression gave. Throws if it is of another kind. */
export type Param<T> = (given: unknown, context: RuleContext) => (visit: Visit) => T;

function wrong(given: unknown, wanted: string): Error {
  return new Error(`${JSON.stringify(String(given))} is not ${wanted}.`);
}

function plain<T>(read: (given: unknown) => T): Param<T> {
  return (given) => {
    const value = read(given);
    return () => value;
  };
}

export const TEXT = plain(String);

export const FLAG = plain((given) => {
  const text = String(given).toLowerCase();
  if (text !== 'true' && text !== 'false') throw wrong(given, 'true or false');
  return text === 'true';
});

export const WHOLE = plain((given) => {
  if (!/^[+-]?\d+$/.test(String(given))) throw wrong(given, 'a whole number, written in digits alone');
  return Number.isSafeInteger(Number(given)) ? Number(given) : BigInt(String(given));
});

export const DECIMAL = plain((given) => {
  if (!/^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.test(String(given)))
    throw wrong(given, 'a number such as 0.5');
  return Number(given);
});

export const PATTERN = plain((given) => (javaRegex(String(given)), String(given)));

export const DAY: Param<Date> = (given, { dateFormats }) => {
  if (given instanceof Date) return () => given;
  const text = String(given);
  const { locale } =
    dateFormats.find((formats) => {
      try {
        return DATE.read(text, formats, false) instanceof Date;
      } catch {
        return false;
      }
    }) ?? {};
  if (locale === undefined) throw wrong(given, 'a date such as 2020-12-31');
  // The time zone is the running application's.
  return ({ invocation }) => DATE.read(text, invocation.runtime.locales.formats(locale), false) as Date;
};

export type Params = Readonly<Record<string, Param<unknown>>>;
export type Values<P extends Params> = {
  [Name in keyof P]: P[Name] extends Param<infer T> ? T | undefined : never;
};

function fromExpression<T>(
  source: string,
  param: Param<T>,
  context: RuleContext,
): (visit: Visit) => T | undefined {
  const parts = parseTemplate(source, { expressions: context.registry });
  if (isLiteral(parts)) return param(source, context);
  return (visit) => {
    const { invocation } = visit;
    const values = onStack(visit, [], () => parts.map((part) => valueOfPart(part, invocation)));
    const given =
      values.length === 1 ? values[0] : values.map((each) => invocation.display(each, 'portable')).join('');
    return isNothing(given) || given === '' ? undefined : param(given, context)(visit);
  };
}

/**
 * Reads each parameter, or else its `…Expression` form. The values are also what the rule's message sees.
 *
 * @param others The names that the validator reads for itself.
 */
export function compileParams<P extends Params>(
  kinds: P,
  { type, params }: Pick<WrittenRule, 'type' | 'params'>,
  context: RuleContext,
  others: readonly string[] = [],
): (visit: Visit) => Values<P> {
  const known = [
    ...Object.keys(kinds).flatMap((name) => [name, `${name}Expression`]),
    ...others,
    'fieldName',
  ];
  for (const name of Object.keys(params).filter((each) => !known.includes(each)))
    context.warn(
      `The validator ${type} has no parameter ${name}, so it is passed over. ${suggest(name, known)}`,
    );
  const readers = Object.entries(kinds).map(([name, param]) => {
    const [text, source] = [params[name], params[`${name}Expression`]];
    const named = <T>(work: () => T): T => {
      try {
        return work();
      } catch (error) {
        throw new Error(
          `The parameter ${text ? name : `${name}Expression`} of ${type}: ${messageOf(error)}`,
          { cause: error },
        );
      }
    };
    if (text && source)
      context.warn(`The parameter ${name}Expression is passed over, since ${name} is given too.`);
    const read = named(() =>
      text ? param(text, context) : source ? fromExpression(source, param, context) : undefined,
    );
    return (visit: Visit) => [name, read && named(() => read(visit))];
  });
  return (visit) => Object.fromEntries(readers.map((read) => read(visit))) as Values<P>;
}
