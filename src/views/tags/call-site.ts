import type { SafeHtml } from '../../action/html.js';
import { NameShape } from '../fields/name-shape.js';
import type { FieldOptions } from './field.js';
import type { Page } from './page.js';
import { Tags } from './tags.js';
import { themed } from './theme-choice.js';

/** The tags whose places can have a shortcut. */
export const SITE_TAGS = ['textfield', 'password', 'hidden', 'textarea', 'checkbox'] as const;

export type SiteTag = (typeof SITE_TAGS)[number];

/** What stands before and after the row in a name such as `lines[${index}].sku`. */
export type AroundRow = readonly [head: string, tail: string];

const METHODS = new Map<SiteTag, unknown>(SITE_TAGS.map((tag) => [tag, Tags.prototype[tag]]));

/** The row that this prints as. JSP's expressions give it as text. */
function rowOf(index: unknown): number | undefined {
  const row = typeof index === 'string' && `${Number(index)}` === index ? Number(index) : index;
  return typeof row === 'number' && Number.isInteger(row) && row >= 0 ? row : undefined;
}

/**
 * A call of a field tag whose options are all written out in the template, but for the row in its name.
 * Its place is known without a name or options being built and compared.
 */
export class CallSite {
  /** The tag's own method, which development's checks replace, and which a template may. */
  readonly method: unknown;

  /** @param options As they are in row 0. */
  private constructor(
    readonly tag: SiteTag,
    private readonly options: FieldOptions,
    private readonly name: string,
    private readonly around: AroundRow | undefined,
  ) {
    this.method = METHODS.get(tag);
  }

  /** Nothing for a call without a name, or whose open index is not the one that places share. */
  static of(tag: SiteTag, options: FieldOptions, around?: AroundRow): CallSite | undefined {
    const name = options.name ?? options.key;
    if (typeof name !== 'string' || (around !== undefined && NameShape.keyOf(around.join('1')) !== name))
      return undefined;
    return new CallSite(tag, options, name, around);
  }

  /** What the template would have passed. */
  optionsFor(index: unknown): FieldOptions {
    const { options, around } = this;
    return around === undefined
      ? { ...options }
      : { ...options, name: `${around[0]}${index as string}${around[1]}` };
  }

  /** Nothing when the tag must be called after all. */
  write(page: Page, index: unknown): SafeHtml | undefined {
    const options = themed(page, this.options);
    const theme = options === this.options ? undefined : options.theme;
    const { places } = page;
    let known = places.bySite.get(this);
    if (known === undefined || known.theme !== theme) {
      const place = places.find(page.invocation, this.tag, this.name, options);
      known = { theme, place, row: place.property.name.rowIn(this.name) };
      places.bySite.set(this, known);
    }
    const { place } = known;
    const row = this.around === undefined ? known.row : rowOf(index);
    if (row === undefined || place.property.variesByObject) return undefined;
    const markup = place.shortcut?.write(page, options, row);
    if (markup !== undefined) page.latestPlace = place;
    return markup;
  }
}
