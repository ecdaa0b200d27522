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
const EVERY_SPECIAL = /["&'<>]/g;
const ENTITIES: Readonly<Record<string, string>> = {
  '"': '&quot;',
  '&': '&amp;',
  "'": '&#39;',
  '<': '&lt;',
  '>': '&gt;',
};

/** A value as markup: text is escaped, safe HTML is kept, and null prints nothing. */
export function escapeHtml(value: unknown): string {
  if (typeof value === 'string') {
    return SPECIAL.test(value) ? value.replace(EVERY_SPECIAL, (char) => ENTITIES[char] as string) : value;
  }
  if (value === null || value === undefined) return '';
  if (typeof value === 'number' || value instanceof SafeHtml) return value.toString();
  // The default would show the server's own time zone.
  if (value instanceof Date) return value.toJSON() ?? '';
  return escapeHtml(String(value));
}

/**
 * Builds safe HTML, escaping each value. A list prints its items, and `false` prints nothing.
 *
 * @example html`<p class="note">${text}</p>`
 */
export function html(strings: TemplateStringsArray, ...values: readonly unknown[]): SafeHtml {
  let markup = strings[0] as string;
  values.forEach((value, index) => {
    if (Array.isArray(value)) markup += value.map(escapeHtml).join('');
    else if (value !== false) markup += escapeHtml(value);
    markup += strings[index + 1] as string;
  });
  return new SafeHtml(markup);
}
