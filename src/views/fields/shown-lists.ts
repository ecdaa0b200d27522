import { escapeHtml } from '../../action/html.js';
import { ROWS_MARKER } from '../../request/parameters.js';
import { remember } from '../../support/memo.js';
import { hiddenInput } from '../tags/element.js';
import type { Property } from './property.js';

const CONTAINER = /<(\/?)(form|fieldset|template)(?=[\s>])((?:"[^"]*"|'[^']*'|[^"'<>])*)>/gi;
const DISABLED = /(?:^|\s)disabled(?=[\s=]|$)/i;

export function rowsMarker(list: string): string {
  return hiddenInput(ROWS_MARKER + list, '');
}

/** The stretches of a page whose controls a browser sends, each with the end of its form's opening tag. */
function* liveStretches(body: string): Generator<{ form: number; from: number; to: number }> {
  let form: number | undefined;
  let from = 0;
  const inert: boolean[] = [];
  for (const { 0: tag, 1: closes, 2: element = '', 3: attributes = '', index } of body.matchAll(CONTAINER)) {
    if (form !== undefined && inert.at(-1) !== true) yield { form, from, to: index };
    from = index + tag.length;
    const name = element.toLowerCase();
    if (name === 'form') form = closes ? undefined : from;
    else if (closes) inert.pop();
    else
      inert.push(
        inert.at(-1) === true ||
          name === 'template' ||
          DISABLED.test(attributes.replace(/"[^"]*"|'[^']*'/g, '')),
      );
  }
}

/**
 * The keyed lists that a page shows. A form must say that it showed one, or a post with no rows would leave
 * the list alone. That marker cannot be in a row, since rows are removed, so it is put in when the page is done.
 */
export class ShownLists {
  /** For the name of each list's first field, as it stands in the markup, the lists that hold it. */
  readonly #byField = new Map<string, string[]>();
  readonly #seen = new Set<string>();

  /** Another form may show the same lists. */
  startForm(): void {
    this.#seen.clear();
  }

  note({ keyedLists }: Property, field: string, row: number): void {
    for (const stencil of keyedLists) {
      const list = stencil.fill([`${row}`]);
      if (this.#seen.has(list)) continue;
      this.#seen.add(list);
      remember(this.#byField, escapeHtml(field), () => []).push(list);
    }
  }

  /** A form that would not send the rows gets no marker, which would remove them all. */
  mark(body: string): string {
    const wanted = new Map<number, Set<string>>();
    for (const { form, from, to } of liveStretches(body)) {
      const stretch = body.slice(from, to);
      for (const name of this.#fieldsIn(stretch)) {
        for (const list of this.#byField.get(name)!) remember(wanted, form, () => new Set()).add(list);
      }
    }
    let [marked, done] = ['', 0];
    for (const [form, lists] of wanted) {
      marked += body.slice(done, form) + [...lists].map(rowsMarker).join('');
      done = form;
    }
    return marked + body.slice(done);
  }

  #fieldsIn(stretch: string): string[] {
    const names = this.#byField;
    // Nested lists make a name for each outer row, and a search for each would be quadratic.
    if (names.size <= 4) return [...names.keys()].filter((name) => stretch.includes(` name="${name}"`));
    return [...stretch.matchAll(/ name="([^"]*)"/g)]
      .map((match) => match[1]!)
      .filter((name) => names.has(name));
  }
}
