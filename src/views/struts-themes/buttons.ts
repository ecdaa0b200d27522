import { SafeHtml, escapeHtml } from '../../action/html.js';
import { METHOD_PREFIX } from '../../request/parameters.js';
import { isNothing } from '../../support/classes.js';
import { element, openTag, type Attributes } from '../tags/element.js';
import type { Button } from '../themes/form-theme.js';
import { idOf, withoutEmpty, type StrutsMarkup } from './markup.js';

const textOf = (value: unknown): string | undefined => (isNothing(value) ? undefined : String(value));

export function buttonId({ options, index, form }: Button): string | undefined {
  if (!isNothing(options.id)) return String(options.id) || undefined;
  const [name, action, method] = [options.name ?? options.key, options.action, options.method].map(textOf);
  const target = (action ?? '') + (method === undefined ? '' : `_${method}`);
  const own = idOf(name ?? target) || (form.id && String(index));
  return own && form.id ? `${form.id}_${own}` : own;
}

/** Struts names the action in the button's name, and leaves the rest to the server. */
function targetAsStruts(options: Attributes, { dynamicMethods }: StrutsMarkup): Attributes {
  const { formaction, formnovalidate } = options;
  const [action, method] = [options.action, options.method].map(textOf);
  if (action === undefined && method === undefined) return { formaction, formnovalidate };
  const name =
    action === undefined
      ? METHOD_PREFIX + method
      : `action:${action}${dynamicMethods && method ? `!${method}` : ''}`;
  return { formaction, formnovalidate, name };
}

/** A submit or a reset, as an `input`, a `button` or an image. */
export function strutsButton(button: Button, markup: StrutsMarkup | undefined): string {
  const { tag, text, options } = button;
  const { src, type: _type, ...given } = button.attributes;
  const type = String(options.type).toLowerCase();
  // In Struts a label is never what a button sends, nor what an input shows.
  const ignoresLabel = markup !== undefined && !isNothing(options.label) && isNothing(options.key);
  const value = options.value ?? (ignoresLabel ? (tag === 'submit' ? 'Submit' : 'Reset') : text);
  const attributes = withoutEmpty({
    type: tag,
    ...given,
    id: tag === 'submit' ? buttonId(button) : options.id,
    name: given.name ?? options.key,
    value,
    title: given.title ?? options.tooltip,
    ...(markup && targetAsStruts(options, markup)),
  });
  if (type === 'image' && tag === 'submit')
    return openTag('input', { alt: text, src, ...attributes, type: 'image', value: undefined });
  // An input cannot show one text and send another.
  const needsContent = markup === undefined && (value !== text || !isNothing(options.body));
  if (type !== 'button' && !needsContent) return openTag('input', attributes) + escapeHtml(options.body);
  const image = tag === 'reset' && src ? new SafeHtml(openTag('img', { src, alt: text })) : undefined;
  return element(
    'button',
    attributes,
    (escapeHtml(options.body) && options.body) || image || text,
  ).toString();
}
