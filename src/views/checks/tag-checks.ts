import type { Bundle } from '../../i18n/bundles.js';
import { isPlainObject, methodNames } from '../../support/classes.js';
import { quote } from '../../support/text.js';
import { TAG_OPTIONS } from '../tags/tag-options.js';
import { Tags } from '../tags/tags.js';
import type { ActionCatalog } from './action-catalog.js';
import type { KnownAction } from './known-action.js';
import { nearest, type Mistake } from './mistake.js';
import { unknownOptions } from './option-checks.js';
import { Unknown, optionOf, optionsOf, type TagCall } from './tag-call.js';

/** What a call is checked against: at start-up all the actions that show the template, and later the one. */
export interface TagScope {
  readonly catalog: ActionCatalog;
  /** Those in which a name with no namespace may be meant. */
  readonly namespaces: readonly string[];
  /** The message keys that there are, if this one is surely not among them. */
  keysInPlaceOf(key: string): Iterable<string> | undefined;
  /** The names that are on the value stack, if this one is surely not. */
  namesInPlaceOf(name: string, call: TagCall): readonly string[] | undefined;
}

export const TAG_NAMES: ReadonlySet<string> = new Set(methodNames(Tags));

/** The tags that name an action, each with the option that takes an address in its place. */
const ADDRESS_OPTIONS = new Map([
  ['form', 'action'],
  ['submit', 'formaction'],
  ['url', 'value'],
  ['a', 'href'],
]);
const ADDRESS = /^(?:\/|[a-z][a-z\d+.-]*:|\.\.?\/|[?#])/i;

/** The option that names a list, for each tag that has one. */
const LIST_OPTIONS = new Map([
  ['select', 'list'],
  ['radio', 'list'],
  ['checkboxlist', 'list'],
  ['combobox', 'list'],
  ['doubleselect', 'list'],
  ['updownselect', 'list'],
  ['sort', 'source'],
  ['iterator', 'value'],
  ['subset', 'source'],
]);

/** The property with which an expression starts, unless it starts with a call or a word of the language. */
const FIRST_PROPERTY = /^(?:%\{)?\s*(?!(?:top|null|true|false|not|new)\b)([A-Za-z_$][\w$]*)\s*(?:[.[}]|$)/;

export function unknownTag(tag: string): Mistake {
  return { problem: `There is no tag s.${tag}().`, remedy: () => nearest(tag, TAG_NAMES) };
}

export function unknownList(name: string, names: readonly string[]): Mistake {
  return {
    problem: `There is no list ${quote(name)} on the value stack.`,
    remedy: () => nearest(name, names),
  };
}

/** The keys of the bundles, unless one has this key in some locale. */
export function keysInPlaceOf(key: string, bundles: readonly Bundle[]): Iterable<string> | undefined {
  const files = [...new Set(bundles)].flatMap((bundle) => [...bundle.values()]);
  if (files.some((texts) => texts.has(key))) return undefined;
  return { [Symbol.iterator]: () => files.flatMap((texts) => [...texts.keys()]).values() };
}

/** The actions that a link, a form or a button names. Undefined when it names none, or not literally. */
export function targetsOf(call: TagCall, { catalog, namespaces }: TagScope): KnownAction[] | undefined {
  const [action, namespace] = [optionOf(call, 'action'), optionOf(call, 'namespace')];
  if (typeof action !== 'string' || ADDRESS.test(action) || namespace instanceof Unknown) return undefined;
  return (typeof namespace === 'string' ? [namespace] : namespaces).flatMap((each) =>
    catalog.at(each, action.replace(/[?#][^{}]*$/, '')),
  );
}

function unknownMethod(
  call: TagCall,
  targets: readonly KnownAction[],
  { catalog }: TagScope,
): Mistake | undefined {
  const { action, method } = optionsOf(call) as { action: string; method?: unknown };
  if (call.tag === 'form' || typeof method !== 'string') return undefined;
  const finds = (name?: string): boolean =>
    targets.some(({ namespace }) => catalog.runtime.findAction(namespace, action, name) !== undefined);
  if (finds(method) || !finds()) return undefined;
  return {
    problem: `The action ${quote(action)} allows no method ${quote(method)}.`,
    remedy: () =>
      nearest(method, targets.flatMap(({ endpoint }) => methodNames(endpoint.type)).filter(finds)),
  };
}

function unknownAction(given: TagCall, scope: TagScope): Mistake | undefined {
  const addressOption = ADDRESS_OPTIONS.get(given.tag);
  if (addressOption === undefined && given.tag !== 'action') return undefined;
  const call =
    given.tag === 'action'
      ? { ...given, args: [{ ...optionsOf(given), action: optionOf(given, 'name') }] }
      : given;
  const targets = targetsOf(call, scope);
  if (targets === undefined) return undefined;
  if (targets.length > 0) return unknownMethod(call, targets, scope);
  const { catalog } = scope;
  const { action, namespace } = optionsOf(call) as { action: string; namespace?: unknown };
  const remedy = (): string => {
    const names = (typeof namespace === 'string' ? [namespace] : scope.namespaces).flatMap((each) =>
      catalog.namesIn(each),
    );
    const elsewhere = catalog.namespaces.find((each) => catalog.namesIn(each).includes(action));
    if (elsewhere !== undefined) return `Did you mean the one with namespace: '${elsewhere || '/'}'?`;
    if (names.length === 0 && typeof namespace === 'string')
      return `There is no namespace ${quote(namespace)} either. ${nearest(namespace, catalog.namespaces)}`;
    if (addressOption === undefined) return nearest(action, names);
    return `${nearest(action, names)} For a route that is no action, give ${addressOption} a path that starts with "/".`;
  };
  return { problem: `There is no action ${quote(action)}.`, remedy };
}

function keyOf(call: TagCall): unknown {
  if (Object.hasOwn(TAG_OPTIONS, call.tag))
    return optionOf(call, 'label') === undefined ? optionOf(call, 'key') : undefined;
  if (call.tag !== 'text' && call.tag !== 'textHtml') return undefined;
  const [first] = call.args;
  if (!isPlainObject(first)) return first;
  return optionOf(call, 'default') === undefined ? first.name : undefined;
}

function unknownKey(call: TagCall, scope: TagScope): Mistake | undefined {
  const key = keyOf(call);
  if (typeof key !== 'string' || key === '' || key.startsWith('struts.')) return undefined;
  const keys = scope.keysInPlaceOf(key);
  return (
    keys && { problem: `No bundle has the message key ${quote(key)}.`, remedy: () => nearest(key, keys) }
  );
}

/** A loop may be over a list that only some of a layout's actions have. A control needs its choices. */
export function needsList({ tag }: TagCall): boolean {
  return LIST_OPTIONS.get(tag) === 'list';
}

/** What the tag is given as its list. */
export function listOf(call: TagCall, ifNotGiven?: unknown): unknown {
  const option = LIST_OPTIONS.get(call.tag);
  if (option === undefined) return ifNotGiven;
  if (call.tag === 'iterator' && !isPlainObject(call.args[0])) return call.args[0];
  return option in optionsOf(call) ? optionOf(call, option) : ifNotGiven;
}

function unknownListExpression(call: TagCall, scope: TagScope): Mistake | undefined {
  const list = listOf(call);
  const [, name] = (typeof list === 'string' && FIRST_PROPERTY.exec(list)) || [];
  const names = name === undefined ? undefined : scope.namesInPlaceOf(name, call);
  return names && unknownList(name!, names);
}

/** What is wrong with a call in any application. */
export function misspellingsIn(call: TagCall): Mistake[] {
  return TAG_NAMES.has(call.tag) ? unknownOptions(call) : [unknownTag(call.tag)];
}

/** What is wrong with one call, whatever form it stands in. */
export function mistakesIn(call: TagCall, scope: TagScope): Mistake[] {
  return [
    ...misspellingsIn(call),
    unknownAction(call, scope),
    unknownKey(call, scope),
    unknownListExpression(call, scope),
  ].filter((mistake) => mistake !== undefined);
}
