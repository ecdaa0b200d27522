import { ActionContext } from '../../action/action-context.js';
import { ActionInvocation } from '../../action/action-invocation.js';
import type { Target } from '../../binding/targets.js';
import { builtInMethods } from '../../expression/built-in-methods.js';
import { ABSENT, findProperty, readIndex } from '../../expression/members.js';
import type { Invocation } from '../../invocation/invocation.js';
import { isIndex } from '../../request/path.js';
import { isObject } from '../../support/classes.js';
import { loadedValue } from '../../support/lazy-values.js';
import { capitalize } from '../../support/text.js';
import type { Page } from '../tags/page.js';
import { interned, type NameShape } from './name-shape.js';

interface Step {
  readonly key: string;
  /** The number that the key spells, or -1. */
  readonly index: number;
  readonly isRow: boolean;
  /** A bindable property that is not lazy, which can be read outright. */
  readonly isPlain: boolean;
}

/** What Nest or the library handed to an action. A name may be a user's text, and must not lead there. */
function isMachinery(
  { runtime, context }: Invocation,
  holder: unknown,
  key: string,
  value: unknown,
): boolean {
  if (isObject(holder) && runtime.injected.isProperty(holder, key)) return true;
  if (typeof value !== 'object' || value === null) return false;
  return (
    runtime.injected.isService(value) ||
    value === context.incoming ||
    value === context.reply ||
    value instanceof ActionContext ||
    value instanceof ActionInvocation
  );
}

function member(page: Page, holder: unknown, { key, index, isRow, isPlain }: Step, row: number): unknown {
  if (typeof holder !== 'object' || holder === null) return readIndex(holder, isRow ? row : key);
  let value: unknown;
  if (isPlain) value = (holder as Record<string, unknown>)[key];
  else if (index !== -1 && Array.isArray(holder)) value = holder[isRow ? row : index];
  if (value !== undefined && typeof value !== 'function') return value;
  const found = readIndex(holder instanceof Set ? page.itemsOf(holder) : holder, isRow ? row : key);
  return loadedValue(holder, key, found);
}

function boundValue({ binder, roots }: Invocation, name: string): unknown {
  const target = binder.targetFor(roots, name);
  return typeof target === 'string' ? undefined : binder.valueAt(roots, target, name);
}

/** The way from the value stack to a field's value. */
export class ValuePath {
  readonly #first: Step;
  readonly #rest: readonly Step[];
  readonly #getter: string;
  readonly #tester: string;
  /** As in `members(3).name`, or a map whose keys are not text. */
  readonly #findsByKey: boolean;

  /** @param onModel The target is on the model, and not on the action. */
  constructor(
    { steps, rowStep }: NameShape,
    private readonly target: Target | undefined,
    private readonly onModel: boolean,
  ) {
    this.#findsByKey =
      target?.hops.some(
        ({ holder, collection }) => holder === 'lookup' || collection?.mapKey !== undefined,
      ) ?? false;
    const all = steps.map((key, at): Step => ({
      key,
      index: isIndex(key) ? Number(key) : -1,
      isRow: at === rowStep,
      isPlain: target?.hops[at]?.field?.lazy === false,
    }));
    this.#first = all[0]!;
    this.#rest = all.slice(1);
    this.#getter = interned(`get${capitalize(steps[0]!)}`);
    this.#tester = interned(`is${capitalize(steps[0]!)}`);
  }

  /** From the highest object that has the first step. */
  read(page: Page, name: string, row: number): unknown {
    const { invocation } = page;
    if (this.#findsByKey) return boundValue(invocation, name);
    const { objects } = invocation.valueStack;
    const { key, isPlain } = this.#first;
    const root = this.target === undefined ? ABSENT : this.onModel ? invocation.model : invocation.action;
    let owner: unknown;
    let value: unknown = ABSENT;
    for (let at = objects.length - 1; at >= 0 && value === ABSENT; at--) {
      owner = objects[at];
      const own = isPlain && owner === root ? (owner as Record<string, unknown>)[key] : undefined;
      value = own === undefined ? this.#find(owner) : own;
    }
    if (value === ABSENT) return undefined;
    // A request may set what is declared bindable, so it may see it too.
    const isOpen = owner === root;
    if (!isOpen && isMachinery(invocation, owner, key, value)) return undefined;
    const rest = this.#rest;
    for (let at = 0; at < rest.length; at++) {
      const holder = value;
      value = member(page, holder, rest[at]!, row);
      if (!isOpen && isMachinery(invocation, holder, rest[at]!.key, value)) return undefined;
    }
    return value;
  }

  #find(object: unknown): unknown {
    const { key } = this.#first;
    if (key === 'top') return object;
    if (!isObject(object)) return findProperty(object, key);
    const isBean = builtInMethods(object) === undefined;
    if (
      isBean &&
      !(key in object) &&
      object[this.#getter] === undefined &&
      object[this.#tester] === undefined
    )
      return ABSENT;
    return loadedValue(object, key, findProperty(object, key));
  }
}
