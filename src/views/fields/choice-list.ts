import { readIndex } from '../../expression/members.js';
import { parsePath } from '../../request/path.js';
import { isObject, isPlainObject, type Bag } from '../../support/classes.js';
import { withoutGaps } from '../../support/gaps.js';
import { isPromise } from '../../support/maybe-promise.js';
import { UnawaitedError } from '../../support/unawaited-error.js';
import { entriesOf } from '../tags/iteration.js';
import type { Page } from '../tags/page.js';
import type { FieldValue } from './field-value.js';

/** A property path of each item, an expression with the item on top of the value stack, or a function of it. */
export type Pick = string | ((item: unknown) => unknown);

export type Picker = (item: unknown) => unknown;

const WORD = /^[\p{L}_$][\p{L}\p{N}_$]*$/u;
const QUOTED_KEY = /\['[^']*'\]|\["[^"]*"\]/g;
const OPERATOR = /^top[.[]|[(+*/%?#=<>!&|{'"]|\s(?:-|and|or|n?eq|[gl]te?|in)\s/;

const itself: Picker = (item) => item;

function evaluateOn(page: Page, item: unknown, expression: string): unknown {
  const { valueStack } = page.invocation;
  valueStack.push(item);
  try {
    return page.evaluate(expression);
  } finally {
    valueStack.pop();
  }
}

export function picker(page: Page, how: Pick | undefined): Picker {
  if (typeof how === 'function') return (item) => how(item);
  if (how === undefined || how === 'top') return itself;
  const evaluate: Picker = (item) => evaluateOn(page, item, how);
  const isStruts = page.struts !== undefined;
  if (WORD.test(how) && !(how in Object.prototype)) {
    return (item) => {
      const value = isObject(item) && !(item instanceof Map) ? item[how] : undefined;
      if (value !== undefined && typeof value !== 'function') return value;
      return isStruts ? evaluate(item) : readIndex(item, how);
    };
  }
  if (isStruts) return evaluate;
  // A row may have a column such as `first name` or `count(*)`.
  if (OPERATOR.test(how.replace(QUOTED_KEY, '')))
    return (item) => (isObject(item) && how in item ? item[how] : evaluate(item));
  const steps = parsePath(how) ?? [how];
  return (item) => steps.reduce(readIndex, item);
}

/** A numeric enum also maps each number back to its name. */
function isReverse(record: Bag, key: string): boolean {
  const name = record[key];
  return typeof name === 'string' && typeof record[name] === 'number' && String(record[name]) === key;
}

/** A record maps values to labels, and an enum names to values. Only the property can tell them apart. */
function isEnum(record: Bag, field: FieldValue): boolean {
  if (record === field.place.property.members || Object.keys(record).some((key) => isReverse(record, key)))
    return true;
  const { sample } = field;
  return (
    typeof sample === 'string' &&
    sample !== '' &&
    !Object.hasOwn(record, sample) &&
    Object.values(record).includes(sample)
  );
}

function membersOf(record: Bag): unknown[] {
  return Object.entries(record)
    .filter(([key]) => !isReverse(record, key))
    .map(([name, value]) => ({ key: value, value: typeof value === 'string' ? value : name, name }));
}

export interface ChoiceList {
  readonly items: readonly unknown[];
  /** The items are `{ key, value }` entries. */
  readonly keyed: boolean;
}

/** @param picksKey The template says where an entry has its key. */
export function choiceList(field: FieldValue, list: unknown, picksKey: boolean): ChoiceList {
  const source = field.page.resolve(list);
  if (isPromise(source)) throw new UnawaitedError(source);
  if (Array.isArray(source)) return { items: withoutGaps(source), keyed: false };
  if (!isPlainObject(source)) return { items: entriesOf(source), keyed: source instanceof Map };
  if (!picksKey && isEnum(source, field)) return { items: membersOf(source), keyed: true };
  return { items: Object.keys(source).map((key) => ({ key, value: source[key] })), keyed: true };
}
