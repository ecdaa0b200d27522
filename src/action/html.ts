import { isPromise } from '../support/maybe-promise.js';
import { remember } from '../support/memo.js';
import { UnawaitedError } from '../support/unawaited-error.js';
import { guardedAttributes, type GuardedAttribute } from './html-attributes.js';
import { isCodeUrl } from './url-safety.js';

/** Markup that is printed as it is. Tags return it; everything else is escaped. */
export class SafeHtml {
  readonly #markup: string;

  constructor(markup: string) {
    this.#markup = markup;
  }

  toString(): string {
    return this.#markup;
  }

  /** Handlebars leaves values that have this method unescaped. */
  toHTML(): string {
    return this.#markup;
  }
}

const SPECIAL = /["&'<>]/;

function entityOf(char: string | undefined): string | undefined {
  switch (char) {
    case '"':
      return '&quot;';
    case '&':
      return '&amp;';
    case "'":
      return '&#39;';
    case '<':
      return '&lt;';
    case '>':
      return '&gt;';
    default:
      return undefined;
  }
}

/** A loop is several times quicker than `replace` with a function. */
function escapeText(text: string): string {
  let markup = '';
  let done = 0;
  for (let at = 0; at < text.length; at++) {
    const entity = entityOf(text[at]);
    if (entity === undefined) continue;
    markup += text.slice(done, at) + entity;
    done = at + 1;
  }
  return markup + text.slice(done);
}

/** A value as markup: text is escaped, safe HTML is kept, and null prints nothing. */
export function escapeHtml(value: unknown): string {
  if (typeof value === 'string') return SPECIAL.test(value) ? escapeText(value) : value;
  if (value === null || value === undefined) return '';
  if (typeof value === 'number' || value instanceof SafeHtml) return value.toString();
  // The default would show the server's own time zone.
  if (value instanceof Date) return value.toJSON() ?? '';
  return escapeHtml(printable(value));
}

/** `String()` for a value from a template, which may be a promise that it forgot to await. */
export function printable(value: unknown): string {
  if (isPromise(value)) throw new UnawaitedError(value);
  return String(value);
}

const ENDS_BARE_VALUE = /[\s=`]/g;
const guarded = new WeakMap<TemplateStringsArray, readonly GuardedAttribute[]>();

function printed(value: unknown): string {
  if (Array.isArray(value)) return value.map(escapeHtml).join('');
  return value === false ? '' : escapeHtml(value);
}

function guard(attribute: GuardedAttribute, texts: string[], values: string[]): void {
  const { element, first, last, before, after, quoted, opensUrl } = attribute;
  const opening = texts[first]!.slice(0, texts[first]!.length - before);
  let address = texts[first]!.slice(opening.length);
  for (let index = first; index <= last; index++) {
    address += values[index]! + (index < last ? texts[index + 1] : texts[index + 1]!.slice(0, after));
    if (!quoted)
      values[index] = values[index]!.replace(ENDS_BARE_VALUE, (char) => `&#${char.charCodeAt(0)};`);
  }
  // With nothing there, the next attribute would become the value.
  if (!quoted && address === '') values[first] = '""';
  if (!opensUrl || !isCodeUrl(address, element)) return;
  texts.fill('', first + 1, last + 1);
  values.fill('', first, last + 1);
  texts[first] = `${opening}#`;
  texts[last + 1] = texts[last + 1]!.slice(after);
}

/**
 * Builds safe HTML, escaping each value. A list prints its items, and `false` prints nothing. An address that
 * a value turns into `javascript:` becomes `#`.
 *
 * @example html`<p class="note">${text}</p>`
 */
export function html(strings: TemplateStringsArray, ...values: readonly unknown[]): SafeHtml {
  const attributes = remember(guarded, strings, guardedAttributes);
  const texts = attributes.length === 0 ? strings : [...strings];
  const pieces = values.map(printed);
  for (const attribute of attributes) guard(attribute, texts as string[], pieces);
  let markup = texts[0]!;
  for (let index = 0; index < pieces.length; index++) markup += pieces[index]! + texts[index + 1]!;
  return new SafeHtml(markup);
}
