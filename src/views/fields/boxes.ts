import { BIGINT, DATE, INT, LONG, NUMBER, STRING } from '../../binding/scalars.js';
import type { HtmlConstraints } from '../../validation/html-constraints.js';
import type { Attributes } from '../tags/element.js';
import type { Property } from './property.js';

/** `number` and `date` boxes have one format in every locale. */
type BoxKind = 'text' | 'number' | 'date' | 'hidden' | 'other';

/** The `input` of a text field. */
export interface Box {
  readonly type: string;
  readonly kind: BoxKind;
  /** Chosen from the property's type, and so free to give way to a box that fits the value better. */
  readonly inferred: boolean;
  readonly constraints: Attributes;
}

const KINDS = new Map<string, BoxKind>([
  ...['number', 'range'].map((type) => [type, 'number'] as const),
  ...['date', 'datetime-local', 'month', 'week', 'time'].map((type) => [type, 'date'] as const),
  ...['color', 'checkbox', 'radio', 'file', 'submit', 'reset', 'button', 'image'].map(
    (type) => [type, 'other'] as const,
  ),
  ['hidden', 'hidden'],
]);
const NEVER_EMPTY = new Set(['range', 'color', 'hidden', 'submit', 'reset', 'button', 'image']);

function isWhole({ shape, constraints }: Property): boolean {
  return shape === INT || shape === LONG || shape === BIGINT || constraints.whole === true;
}

function inferredType({ shape, constraints: { format } }: Property): string {
  if (shape === INT || shape === LONG || shape === NUMBER) return 'number';
  if (shape === DATE) return 'date';
  const isBoxType = format === 'email' || format === 'url' || format === 'tel' || format === 'date';
  return shape === STRING && isBoxType ? format : 'text';
}

function inputMode(property: Property): string | undefined {
  const { format, positive, min } = property.constraints;
  if (property.shape === STRING)
    return format === 'address' ? 'url' : format === 'digits' ? 'numeric' : undefined;
  // The keypads of phones have no minus sign.
  if (positive !== true && !(Number(min) >= 0)) return undefined;
  return isWhole(property) ? 'numeric' : 'decimal';
}

/** The rules judge the value, which is not what a converter shows: 1999 cents are 19.99. */
function judgesText({ scalar }: Property): boolean {
  return scalar?.converter !== true;
}

export function lengthConstraints(property: Property): Pick<HtmlConstraints, 'minlength' | 'maxlength'> {
  const { minlength, maxlength } = judgesText(property) ? property.constraints : ({} as HtmlConstraints);
  return { minlength, maxlength };
}

/** Only what HTML allows on that type of box, in the order of the rules. */
function boxConstraints(property: Property, type: string, kind: BoxKind, infers: boolean): Attributes {
  const { scalar, constraints } = property;
  const takesFractions = scalar === NUMBER ? !(infers && isWhole(property)) : !judgesText(property);
  const found: Record<string, unknown> = { step: kind === 'number' && takesFractions ? 'any' : undefined };
  for (const [name, value] of Object.entries(constraints)) {
    const isBound = kind === 'number' && (name === 'min' || name === 'max');
    const isLength = kind === 'text' && (name === 'minlength' || name === 'maxlength');
    if (name === 'required' ? !NEVER_EMPTY.has(type) : (isBound || isLength) && judgesText(property))
      found[name] = value;
  }
  if (infers && (type === 'text' || type === 'number')) found.inputmode = inputMode(property);
  return found;
}

/** @param infers The type and `inputmode` may come from the property. */
export function boxFor(property: Property, given: string | undefined, infers: boolean): Box {
  const type = given ?? (infers ? inferredType(property) : 'text');
  const kind = KINDS.get(type) ?? 'text';
  return {
    type,
    kind,
    inferred: infers && given === undefined,
    constraints: boxConstraints(property, type, kind, infers),
  };
}
