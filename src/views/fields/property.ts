import { VAGUE_TYPES } from '../../binding/declarations.js';
import type { Scalar } from '../../binding/scalars.js';
import { isListOfScalars, type Shape } from '../../binding/shapes.js';
import { dependsOnObjects, isKeyedList, type Target } from '../../binding/targets.js';
import type { Invocation } from '../../invocation/invocation.js';
import { keyPath } from '../../request/path.js';
import { htmlConstraints, type HtmlConstraints } from '../../validation/html-constraints.js';
import { defaultId } from '../themes/standard-theme.js';
import { interned } from './interned.js';
import type { NameShape } from './name-shape.js';
import { idShape, type IdShape } from './page-ids.js';
import { Stencil, standIn } from './stencil.js';
import { ValuePath } from './value-path.js';

const PRIMITIVE_TYPES = new Set<unknown>([String, Number, Boolean, BigInt]);

function namesByValue(members: object): Map<unknown, string> {
  const entries = Object.entries(members) as [string, unknown][];
  const values = new Set(entries.map(([, value]) => String(value)));
  return new Map(
    entries
      .filter(([name, value]) => !values.has(name) || typeof value === 'number')
      .map(([name, value]) => [value, name]),
  );
}

function holdsObjects({ owner, field }: Target): boolean | undefined {
  const type: unknown = Reflect.getMetadata('design:type', owner.prototype as object, field.name);
  return VAGUE_TYPES.has(type) ? undefined : !PRIMITIVE_TYPES.has(type);
}

function isInOptionalGroup({ hops }: Target): boolean {
  return hops.slice(0, -1).some(({ field, shape }) => field?.optional === true && shape.kind === 'bean');
}

function constraintsOf({ endpoint }: Invocation, target: Target): HtmlConstraints {
  const { owner, field, hops } = target;
  const ofItem = hops.at(-1)!.holder !== 'bean';
  const constraints = {
    ...htmlConstraints(endpoint.validator.rulesOf(owner).get(field.name) ?? [], ofItem),
    ...(ofItem ? undefined : field.constraints),
  };
  // The browser cannot be told "all or none".
  const mayBeBlank = endpoint.strict.blankAsAbsent && isInOptionalGroup(target);
  return mayBeBlank ? { ...constraints, required: undefined, mustBeTrue: undefined } : constraints;
}

/** The names of the keyed lists that the name leads through, with a hole for the row. */
function keyedLists({ hops, keyed }: Target, { steps, rowStep }: NameShape): Stencil[] {
  if (!keyed || hops.length !== steps.length) return [];
  let name = '';
  return hops.slice(0, -1).flatMap(({ holder, shape }, at) => {
    const step = at === rowStep ? standIn(0) : steps[at]!;
    if (holder === 'bean') name += at === 0 ? step : `.${step}`;
    else name = holder === 'map' ? keyPath(name, step) : `${name}[${step}]`;
    return isKeyedList(shape) ? [new Stencil(name)] : [];
  });
}

/** What a field's name leads to: its declared type, its rules, and the way to its value. */
export class Property {
  readonly id: IdShape;
  readonly path: ValuePath;
  readonly target: Target | undefined;
  readonly shape: Shape | undefined;
  /** The type of the value, or of the items of a list. */
  readonly scalar: Scalar | undefined;
  readonly constraints: HtmlConstraints;
  /** The enum that the value belongs to. */
  readonly members: object | undefined;
  /** The names that binding takes for an enum's values. */
  readonly memberNames: ReadonlyMap<unknown, string> | undefined;
  /** Whether the compiler saw a class or a primitive as the type. Of a list or a union, it records neither. */
  readonly holdsObjects: boolean | undefined;
  readonly keyedLists: readonly Stencil[];

  /** An object on the way may be of a subclass, with other properties and rules. */
  readonly variesByObject: boolean;

  /** @param actual Where the name leads in a subclass. */
  constructor(
    invocation: Invocation,
    readonly name: NameShape,
    actual?: Target,
  ) {
    const { key } = name;
    const { roots, runtime } = invocation;
    const found = roots.map(({ plan }) => runtime.targets.find(plan, key));
    const target = actual ?? found.find((each) => typeof each !== 'string');
    this.variesByObject = actual === undefined && found.some(dependsOnObjects);
    const shape = target?.hops.at(-1)!.shape;
    const id = idShape(defaultId(key || 'field'));
    this.id = { key: interned(id.key), number: id.number };
    this.path = new ValuePath(this.name, target, roots.length > 1 && target?.root === roots[0]!.plan);
    this.target = target;
    this.shape = shape;
    this.scalar = shape?.kind === 'scalar' ? shape : shape && isListOfScalars(shape) ? shape.item : undefined;
    this.constraints = target === undefined ? {} : constraintsOf(invocation, target);
    this.members = this.scalar?.members ?? this.constraints.members;
    this.memberNames = this.scalar?.members && namesByValue(this.scalar.members);
    this.holdsObjects = target && holdsObjects(target);
    this.keyedLists = target === undefined ? [] : keyedLists(target, this.name);
  }
}
