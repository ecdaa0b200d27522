import { classesMarking } from '../../binding/bindable.js';
import type { Bean, Shape } from '../../binding/shapes.js';
import { findTarget } from '../../binding/targets.js';
import { parsePath } from '../../request/path.js';
import { quote } from '../../support/text.js';
import type { KnownAction } from './known-action.js';
import { isSlipOf, nearest, type Mistake } from './mistake.js';
import { Unknown, optionOf, optionsOf, type TagCall } from './tag-call.js';

const FIELD_TAGS = new Set(
  'textfield password textarea hidden checkbox checkboxlist radio select file combobox doubleselect updownselect'.split(
    ' ',
  ),
);

/** Parameters that an interceptor, a plugin or the browser takes. */
const HELPER_NAME = /^(?:_|struts\.|(?:method|action):|token$|request_(?:only_|cookie_)?locale$)/;

/** Options with which a control is only shown, or goes somewhere else than its form. */
const NOT_FOR_THE_FORM = /^(?:disabled|readonly|form|(?:data-)?hx-(?:get|post|put|patch|delete))$/i;

/** What a script replaces with a new row's index: `__INDEX__`, `NEW_ROW`, `{{i}}`, `%d`. `i` or `${i}` is a slip. */
const PLACEHOLDER = /\[(?:_\w*|[A-Z][A-Z_]+|\{[^\]]*\}|[%#@$?*]\w*[%#@$]?)\]/g;

const asFirstRow = (name: string): string => name.replace(PLACEHOLDER, '[0]');

/** An action that a field may be sent to. */
export interface Receiver {
  readonly action: KnownAction;
  /** Undefined when its model is not known. */
  readonly plans: readonly Bean[] | undefined;
}

export const receiverOf = (action: KnownAction): Receiver => ({
  action,
  plans: action.hasUnknownModel ? undefined : action.plans,
});

/** The name of a field that is there to be bound; undefined for any other call. */
export function nameToBind(call: TagCall): string | undefined {
  if (!FIELD_TAGS.has(call.tag)) return undefined;
  const given = optionOf(call, 'name') ?? optionOf(call, 'key');
  const name = given instanceof Unknown ? given.sample : given;
  if (typeof name !== 'string' || HELPER_NAME.test(name)) return undefined;
  const elsewhere = Object.entries(optionsOf(call)).some(
    ([key, value]) => NOT_FOR_THE_FORM.test(key) && value,
  );
  return elsewhere ? undefined : name;
}

interface DeadEnd {
  readonly depth: number;
  readonly step: string;
  readonly bean: Bean;
}

/** The property that the name asks for in vain. */
function deadEnd(plan: Bean, name: string): DeadEnd | undefined {
  let shape: Shape = plan;
  for (const [depth, step] of (parsePath(name) ?? []).entries()) {
    if (shape.kind === 'scalar') return undefined;
    const next: Shape | undefined = shape.kind === 'bean' ? shape.fields.get(step)?.shape : shape.item;
    if (next === undefined) return { depth, step, bean: shape as Bean };
    shape = next;
  }
  return undefined;
}

function bindsIn(plan: Bean, name: string, isModel: boolean): boolean {
  if (typeof findTarget(plan, name) !== 'string') return true;
  // The object that is loaded may be of a subclass.
  const end = deadEnd(plan, name);
  if (end === undefined || end.bean.type === Object || (end.depth === 0 && !isModel)) return false;
  return [...classesMarking(end.step)].some((type) => type.prototype instanceof end.bean.type);
}

export function isBoundBy({ plans, action }: Receiver, name: string): boolean {
  const binds = (path: string): boolean =>
    plans?.some((plan) => bindsIn(plan, path, plan.type !== action.endpoint.type)) ?? false;
  return binds(name) || binds(asFirstRow(name));
}

function remedyFor(name: string, plans: readonly Bean[]): string {
  const ends = plans.map((plan) => deadEnd(plan, name));
  if (ends.includes(undefined)) return `There, ${String(findTarget(plans[ends.indexOf(undefined)]!, name))}.`;
  const deepest = Math.max(...ends.map((end) => end!.depth));
  const last = (ends as DeadEnd[]).filter(({ depth }) => depth === deepest);
  const { step } = last[0]!;
  const names = last.flatMap(({ bean }) => [...bean.fields.keys()]);
  return `Mark ${step} with @Bindable(), or correct the name. ${names.length === 0 ? '' : nearest(step, names)}`.trim();
}

function labelOf(receivers: readonly Receiver[]): string {
  const labels = [...new Set(receivers.map(({ action }) => action.endpoint.type.name))];
  return labels.length > 3 ? `${labels.slice(0, 3).join(', ')} and others` : labels.join(' or ');
}

/** A hidden field is often for a guard or a script, so only a likely slip is reported. */
function isHelper(call: TagCall, name: string, first: string, receivers: readonly Receiver[]): boolean {
  if (call.tag !== 'hidden') return false;
  const names = receivers.flatMap(({ plans }) => plans!.flatMap(({ fields }) => [...fields.keys()]));
  if (names.includes(first)) return false;
  const isMeant =
    optionOf(call, 'value') !== undefined || receivers.some(({ action }) => action.mayHave(name));
  return isMeant || !isSlipOf(first, names);
}

/** Undefined if a receiver takes the field, or may. */
export function unboundField(
  call: TagCall,
  name: string,
  receivers: readonly Receiver[],
): Mistake | undefined {
  const first = parsePath(asFirstRow(name))?.[0] ?? name;
  const takes = (receiver: Receiver): boolean =>
    (call.tag === 'file' && receiver.action.endpoint.acceptsFiles) ||
    receiver.plans === undefined ||
    isBoundBy(receiver, name) ||
    (!receiver.plans.some(({ fields }) => fields.has(first)) && receiver.action.mayRead(first));
  if (receivers.length === 0 || receivers.some(takes) || isHelper(call, name, first, receivers))
    return undefined;
  const remedy = (): string =>
    call.tag === 'file'
      ? 'Add withUploadedFiles() there.'
      : remedyFor(
          asFirstRow(name),
          receivers.flatMap(({ plans }) => plans!),
        );
  return {
    problem: `The field ${quote(name)} binds nothing.`,
    remedy: () => `It is sent to ${labelOf(receivers)}. ${remedy()}`,
  };
}
