import { Scope } from '../../action/scope.js';
import type { Target } from '../../binding/targets.js';
import { ABSENT, findProperty, gettersOf, readIndex } from '../../expression/members.js';
import type { Invocation } from '../../invocation/invocation.js';
import { isIndex } from '../../request/path.js';
import { isObject } from '../../support/classes.js';
import type { Page } from '../tags/page.js';
import { interned } from './interned.js';
import type { NameShape } from './name-shape.js';

interface Step {
  readonly key: string;
  /** The number that the key spells, or -1. */
  readonly index: number;
  readonly isRow: boolean;
  /** A bindable property that is not lazy, which can be read outright. */
  readonly isPlain: boolean;
}

/** A name may be a user's text, and must not lead to a service or into the session. */
function isHidden({ valueStack }: Invocation, holder: unknown, key: string, value: unknown): boolean {
  return value instanceof Scope || valueStack.hides(holder, key, value);
}

function member(page: Page, holder: unknown, { key, index, isRow, isPlain }: Step, row: number): unknown {
  if (typeof holder !== 'object' || holder === null) return readIndex(holder, isRow ? row : key);
  let value: unknown;
  if (isPlain) value = (holder as Record<string, unknown>)[key];
  else if (index !== -1 && Array.isArray(holder)) value = holder[isRow ? row : index];
  if (value !== undefined && typeof value !== 'function') return value;
  return readIndex(holder instanceof Set ? page.itemsOf(holder) : holder, isRow ? row : key);
}

function boundValue({ binder, roots }: Invocation, name: string): unknown {
  const target = binder.targetFor(roots, name);
  return typeof target === 'string' ? undefined : binder.valueAt(roots, target, name);
}

/** The way from the value stack to a field's value. */
export class ValuePath {
  readonly #steps: readonly string[];
  readonly #first: Step;
  readonly #rest: readonly Step[];
  readonly #column: string | undefined;
  readonly #getters: readonly string[];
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
    this.#steps = steps;
    this.#first = all[0]!;
    this.#rest = all.slice(1);
    this.#column = all.length === 3 && all[1]!.isRow && all[2]!.isPlain ? all[2]!.key : undefined;
    this.#getters = gettersOf(steps[0]!).map(interned);
  }

  /** From the highest object that has the first step. */
  read(page: Page, name: string, row: number): unknown {
    const { invocation } = page;
    if (this.#findsByKey) return boundValue(invocation, name);
    if (this.target === undefined && page.refusesName(this.#steps)) return undefined;
    const { objects } = invocation.valueStack;
    const { key, isPlain } = this.#first;
    const root = this.target === undefined ? undefined : this.onModel ? invocation.model : invocation.action;
    for (let at = objects.length - 1; at >= 0; at--) {
      const owner = objects[at];
      if (typeof owner === 'object' && owner === page.miss.object && key === page.miss.key) continue;
      // A request may set what is declared bindable, so it may see it too.
      const isOpen = root !== undefined && owner === root;
      const own = isPlain && isOpen ? (owner as Record<string, unknown>)[key] : undefined;
      if (own !== undefined) return this.#below(page, own, row);
      const value = this.#find(page, owner);
      if (value !== ABSENT)
        return isOpen ? this.#below(page, value, row) : this.#belowWarily(page, owner, value, row);
    }
    return undefined;
  }

  #find({ miss }: Page, object: unknown): unknown {
    const { key } = this.#first;
    if (key === 'top') return object;
    const value = findProperty(object, key, this.#getters);
    if (value !== ABSENT || !isObject(object)) return value;
    miss.object = object;
    miss.key = key;
    return ABSENT;
  }

  #below(page: Page, first: unknown, row: number): unknown {
    const rest = this.#rest;
    let value = first;
    // The usual case, `lines[7].sku`, has loads of its own, which then see few shapes.
    if (this.#column !== undefined && Array.isArray(first) && row < first.length) {
      const item: unknown = first[row];
      const cell = isObject(item) ? item[this.#column] : undefined;
      if (cell !== undefined && typeof cell !== 'function') return cell;
    }
    for (let at = 0; at < rest.length; at++) value = member(page, value, rest[at]!, row);
    return value;
  }

  #belowWarily(page: Page, owner: unknown, first: unknown, row: number): unknown {
    if (isHidden(page.invocation, owner, this.#first.key, first)) return undefined;
    let value = first;
    for (const step of this.#rest) {
      const holder = value;
      value = member(page, holder, step, row);
      if (isHidden(page.invocation, holder, step.key, value)) return undefined;
    }
    return value;
  }
}
