import { ActionContext } from '../../action/action-context.js';
import { ActionInvocation } from '../../action/action-invocation.js';
import type { Shape } from '../../binding/plans.js';
import type { Scalar } from '../../binding/scalars.js';
import type { Target } from '../../binding/targets.js';
import { ABSENT, asValue, findProperty, readIndex } from '../../expression/members.js';
import type { Invocation } from '../../invocation/invocation.js';
import { isObject } from '../../support/classes.js';
import { htmlConstraints, type HtmlConstraints } from '../../validation/html-constraints.js';
import type { Page } from '../tags/page.js';
import { defaultId } from '../themes/standard-theme.js';
import { NameShape } from './name-shape.js';
import { idShape, type IdShape } from './page-ids.js';

const INDEX = /^\d+$/;
const PRIMITIVE_TYPES = new Set<unknown>([String, Number, Boolean, BigInt]);
const VAGUE_TYPES = new Set<unknown>([undefined, Object, Array, Set, Map, Promise]);

/** What Nest or the library handed to an action. A name may be a user's text, and must not lead there. */
function isMachinery(
  { runtime, context }: Invocation,
  holder: unknown,
  key: string,
  value: unknown,
): boolean {
  if (isObject(holder) && runtime.injected.isProperty(holder, key)) return true;
  if (!isObject(value)) return false;
  const given: unknown = value;
  return (
    runtime.injected.isService(value) ||
    given === context.incoming ||
    given === context.reply ||
    value instanceof ActionContext ||
    value instanceof ActionInvocation
  );
}

function namesByValue(members: object): Map<unknown, string> {
  const entries = Object.entries(members) as [string, unknown][];
  const values = new Set(entries.map(([, value]) => value));
  const isName = (name: string, value: unknown): boolean =>
    typeof value === 'number' || !(values.has(name) || INDEX.test(name));
  return new Map(
    entries.filter(([name, value]) => isName(name, value)).map(([name, value]) => [value, name]),
  );
}

function holdsObjects({ owner, field }: Target): boolean | undefined {
  const type: unknown = owner && Reflect.getMetadata('design:type', owner.prototype as object, field.name);
  return VAGUE_TYPES.has(type) ? undefined : !PRIMITIVE_TYPES.has(type);
}

/** What a field's name leads to: its declared type, its rules, and the way to its value. */
export class Property {
  readonly name: NameShape;
  readonly id: IdShape;
  readonly target: Target | undefined;
  readonly shape: Shape | undefined;
  /** The type of the value, or of the items of a list. */
  readonly scalar: Scalar | undefined;
  readonly constraints: HtmlConstraints;
  /** The enum that the value belongs to. */
  readonly members: object | undefined;
  /** The names that binding takes for an enum's values, where they differ from every value. */
  readonly memberNames: ReadonlyMap<unknown, string> | undefined;
  /** Whether the compiler saw a class or a primitive as the type. Of a list or a union, it records neither. */
  readonly holdsObjects: boolean | undefined;
  /** For each step, the number that it spells, or -1. */
  readonly #indexes: readonly number[];
  /** For each step, whether it is a declared property. */
  readonly #declared: readonly boolean[];
  readonly #onModel: boolean;

  constructor(invocation: Invocation, key: string) {
    const { roots, runtime, endpoint } = invocation;
    this.name = new NameShape(key);
    this.id = idShape(defaultId(key || 'field'));
    const found = roots.map(({ plan }) => runtime.targets.find(plan, key));
    const target = found.find((candidate) => typeof candidate !== 'string');
    const { steps } = this.name;
    this.target = target;
    this.#onModel = roots.length > 1 && target === found[0];
    this.#indexes = steps.map((step) => (INDEX.test(step) ? Number(step) : -1));
    this.#declared = steps.map((_, at) => target?.hops[at]?.holder === 'bean');
    const shape = target?.hops.at(-1)!.shape;
    const item = shape?.kind === 'list' || shape?.kind === 'set' ? shape.item : shape;
    this.shape = shape;
    this.scalar = item?.kind === 'scalar' ? item : undefined;
    const rules = target && endpoint.validator.rulesOf(target.owner).get(target.field.name);
    this.constraints = htmlConstraints(rules ?? [], this.#declared.at(-1) !== true);
    const members = (this.scalar as { members?: object } | undefined)?.members;
    this.members = members ?? this.constraints.members;
    this.memberNames = members && namesByValue(members);
    this.holdsObjects = target && holdsObjects(target);
  }

  /** From the highest object of the value stack that has the first step. */
  read(page: Page, row: number): unknown {
    const { invocation } = page;
    const { steps, rowStep } = this.name;
    const { objects } = invocation.valueStack;
    const first = steps[0]!;
    let at = objects.length - 1;
    let value: unknown = first === 'top' ? objects[at] : ABSENT;
    while (value === ABSENT && at >= 0) value = findProperty(objects[at--], first);
    if (value === ABSENT) return undefined;
    const owner = objects[at + 1];
    // A request may set what is declared bindable, so it may see it too.
    const open =
      this.target !== undefined && owner === (this.#onModel ? invocation.model : invocation.action);
    if (!open && isMachinery(invocation, owner, first, value)) return undefined;
    for (let step = 1; step < steps.length; step++) {
      const holder: unknown = value instanceof Set ? page.itemsOf(value) : value;
      const index = step === rowStep ? row : this.#indexes[step]!;
      value =
        index !== -1 && Array.isArray(holder) ? asValue(holder[index]) : this.#member(holder, step, row);
      if (!open && isMachinery(invocation, holder, steps[step]!, value)) return undefined;
    }
    return value;
  }

  #member(holder: unknown, step: number, row: number): unknown {
    const key = step === this.name.rowStep ? String(row) : this.name.steps[step]!;
    const value = this.#declared[step] && isObject(holder) ? holder[key] : undefined;
    return value === undefined || typeof value === 'function' ? readIndex(holder, key) : value;
  }
}
