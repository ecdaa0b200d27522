import { FLAG_ATTRIBUTES, asFlag, type Attributes } from './element.js';

/** Struts gives these a meaning that only its own templates or plugins can carry out. */
export const TEMPLATE_OPTIONS: readonly string[] = [
  'template',
  'templateDir',
  'openTemplate',
  'portletMode',
  'windowState',
  'javascriptTooltip',
  'tooltipConfig',
  'tooltipCssClass',
  'tooltipDelay',
  'tooltipIconPath',
];

const STYLE = ['theme', 'cssClass', 'cssStyle', 'cssErrorClass', 'cssErrorStyle', ...TEMPLATE_OPTIONS];
const LAYOUT = [
  'labelposition',
  'labelPosition',
  'labelSeparator',
  'requiredLabel',
  'requiredPosition',
  'errorPosition',
  'tooltip',
];
const FIELD = ['name', 'key', 'label', 'hint', 'id', 'value', ...LAYOUT, ...STYLE];
const LIST = [
  'list',
  'listKey',
  'listValue',
  'listValueKey',
  'listLabelKey',
  'listCssClass',
  'listCssStyle',
  'listTitle',
];
const ADDRESS = [
  'action',
  'namespace',
  'params',
  'anchor',
  'includeParams',
  'scheme',
  'forceAddSchemeHostAndPort',
];
const BUTTON = ['label', 'key', 'body', ...LAYOUT, ...STYLE];
const MESSAGES = ['escape', ...STYLE];

/** The options that each form tag reads. Any other becomes an attribute. */
export const TAG_OPTIONS = {
  textfield: new Set([...FIELD, 'format']),
  password: new Set([...FIELD, 'showPassword']),
  textarea: new Set(FIELD),
  hidden: new Set(FIELD),
  file: new Set(FIELD),
  label: new Set(FIELD),
  checkbox: new Set([...FIELD, 'fieldValue', 'submitUnchecked']),
  select: new Set([...FIELD, ...LIST, 'headerKey', 'headerValue', 'emptyOption', 'optgroups']),
  radio: new Set([...FIELD, ...LIST]),
  checkboxlist: new Set([...FIELD, ...LIST]),
  form: new Set([
    ...ADDRESS,
    'method',
    'token',
    'validate',
    'includeContext',
    'acceptcharset',
    'focusElement',
    ...LAYOUT,
    ...STYLE,
  ]),
  submit: new Set([...BUTTON, 'action', 'namespace', 'params', 'method']),
  reset: new Set(BUTTON),
  fielderror: new Set([...MESSAGES, 'fieldName']),
  actionerror: new Set(MESSAGES),
  actionmessage: new Set(MESSAGES),
} satisfies Record<string, ReadonlySet<string>>;

export type FormTag = keyof typeof TAG_OPTIONS;

const FLAGS = new Set([
  ...FLAG_ATTRIBUTES,
  'emptyOption',
  'escape',
  'includeContext',
  'requiredLabel',
  'showPassword',
  'submitUnchecked',
  'token',
  'validate',
]);

export interface SplitOptions {
  /** All of them, with flags as booleans. */
  readonly options: Attributes;
  readonly attributes: Attributes;
}

function joined(first: unknown, second: unknown, separator: string): unknown {
  return first && second ? `${String(first)}${separator}${String(second)}` : first || second;
}

/**
 * @param attributes The tag's own, which come first and which the template may replace.
 * @param invalid The field has errors, so `cssErrorClass` and `cssErrorStyle` apply.
 */
export function splitOptions(
  tag: FormTag,
  given: Attributes,
  attributes: Record<string, unknown> = {},
  invalid = false,
): SplitOptions {
  const own = TAG_OPTIONS[tag];
  const options: Record<string, unknown> = {};
  for (const key in given) {
    const raw = given[key];
    const value = typeof raw === 'string' && FLAGS.has(key) ? asFlag(raw) : raw;
    options[key === 'labelPosition' ? 'labelposition' : key] = value;
    if (key === 'class' || key === 'cssClass' || (invalid && key === 'cssErrorClass'))
      attributes.class = joined(attributes.class, value, ' ');
    else if (key === 'style' || key === 'cssStyle' || (invalid && key === 'cssErrorStyle'))
      attributes.style = joined(attributes.style, value, ';');
    else if (key === 'acceptcharset') attributes['accept-charset'] = value;
    else if (!own.has(key)) attributes[key] = value;
  }
  return { options, attributes };
}
