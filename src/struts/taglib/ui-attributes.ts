import { LIST_TAG_OPTIONS, ANCHOR_OPTIONS } from '../../views/tags/data-tag-options.js';
import { TAG_OPTIONS } from '../../views/tags/tag-options.js';
import type { Attribute, TagNode } from '../jsp/syntax/syntax-tree.js';
import { asCondition, asExpression, asPassedOn, asText, asValue, type Kind } from './attribute-code.js';

const words = (text: string): string[] => text.split(' ');

const FLAG =
  /^(?:(?:doubleD|d)isabled|(?:doubleM|m)ultiple|(?:doubleE|e)mptyOption|readonly|requiredLabel|showPassword|submitUnchecked|escape(?:Amp|HtmlBody)?|validate|includeContext|forceAddSchemeHostAndPort|javascriptTooltip|allow[A-Z]\w+)$/;
const EXPRESSION = /^(?:doubleL|l)ist(?:Key|Value|ValueKey|LabelKey|CssClass|CssStyle|Title)?$/;

/** Their `value` is an expression. On the others it is text. */
const CHOICE_TAGS = new Set(
  words('select radio checkboxlist optiontransferselect updownselect inputtransferselect doubleselect'),
);

/** The attributes that Struts declares. It passes any other on, and only those may hold `${}`. */
const DECLARED = new Set([
  ...Object.values(TAG_OPTIONS).flatMap((names) => [...names]),
  ...Object.values(LIST_TAG_OPTIONS).flat(),
  ...ANCHOR_OPTIONS,
  ...words(
    'class style title tabindex accesskey size maxlength maxLength rows cols wrap type accept for enctype src',
  ),
  ...words(
    'onclick ondblclick onchange onselect onfocus onblur onsubmit onreset onkeydown onkeypress onkeyup',
  ),
  ...words('onmousedown onmouseup onmouseover onmousemove onmouseout'),
]);

/** Nothing is chosen when it gives null, whereas with no value at all the field would show its property. */
const asChoice: Kind = (attribute, out) => {
  const code = asValue(attribute, out);
  return code.startsWith('s.') ? `${code} ?? null` : code;
};

export const isExpression = (name: string): boolean => EXPRESSION.test(name);

/** The kind of an attribute of a tag that writes an element. */
export function uiKindOf({ name: tag }: TagNode, { name, literal = '' }: Attribute): Kind {
  if (FLAG.test(name) || (name === 'value' && tag === 'checkbox')) return asCondition;
  if (isExpression(name)) return asExpression;
  if (name === 'doubleValue' || (name === 'value' && CHOICE_TAGS.has(tag))) return asChoice;
  // It was a flag for the label before it became HTML's own attribute.
  if (name === 'required' && /^(?:true|false|%\{.*\})$/s.test(literal)) return asCondition;
  return DECLARED.has(name) ? asText : asPassedOn;
}

/** Whether a `param` of this name is one that Struts' own templates read. */
export function isUiParameter(name: string): boolean {
  return DECLARED.has(name) || FLAG.test(name) || words('after align required').includes(name);
}
