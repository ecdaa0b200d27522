import type { Attributes } from '../tags/element.js';
import type { Form } from '../themes/form-theme.js';

/** What a Struts application's version and constants decide about its forms. */
export interface StrutsMarkup {
  /** A checkbox writes its marker without being asked. */
  readonly submitUnchecked: boolean;
  /** `required="true"` is the mark on the label, and no attribute. */
  readonly requiredIsMark: boolean;
  /** A button may name a method of another action. */
  readonly dynamicMethods: boolean;
}

const LEFT_OUT_WHEN_EMPTY = new Set([
  'id',
  'name',
  'class',
  'style',
  'title',
  'tabindex',
  'target',
  'enctype',
  'size',
  'maxlength',
]);

export function idOf(name: string): string {
  return name.replace(/\W/g, '_');
}

export function withoutEmpty(attributes: Attributes): Attributes {
  return Object.fromEntries(
    Object.entries(attributes).filter(([name, value]) => value !== '' || !LEFT_OUT_WHEN_EMPTY.has(name)),
  );
}

const before = (text: string, end: RegExp): string => text.split(end, 1)[0]!;

/** The action's name, or else the last part of the address without its extension. */
export function formId({ attributes, actionName, mapped, address }: Form): string | undefined {
  if (attributes.id) return String(attributes.id);
  if (mapped && actionName !== undefined) return idOf(actionName);
  const path = before(actionName ?? address, /[?#]/);
  return idOf(before(path.slice(path.lastIndexOf('/') + 1), /[.!]/)) || undefined;
}

/** Struts writes as it stands whatever is not the bare name of an action. */
export function formAddress({ options, actionName, mapped, address }: Form): string {
  const { action, params } = options;
  if (typeof action !== 'string' || actionName === undefined || params !== undefined) return address;
  const name = before(action, /[?#]/);
  const isName = name === actionName && (mapped || (name.includes('!') && !name.includes('.')));
  return isName || action === '' ? address : action.replaceAll('&amp;', '&');
}
