import { SafeHtml } from '../../action/html.js';
import { isNothing, isObject } from '../../support/classes.js';
import { asFlag, type Attributes } from '../tags/element.js';
import type { FieldTag, FormTheme } from '../themes/form-theme.js';
import type { Box } from './boxes.js';
import type { FieldStencil } from './field-stencil.js';
import { keepable } from './interned.js';
import type { Property } from './property.js';
import type { Shortcut } from './shortcut.js';

/** Read for each request, and no part of a stencil. */
export const LIVE_OPTIONS: ReadonlySet<string> = new Set([
  'name',
  'value',
  'fieldValue',
  'list',
  'listKey',
  'listValue',
  'listValueKey',
  'listLabelKey',
  'listCssClass',
  'listCssStyle',
  'listTitle',
  'optgroups',
]);

/** Themes only print these, so one that differs from row to row can be a hole in the stencil. */
const PRINTED_OPTION = /^(?:label|hint|id|title|placeholder|tooltip|(?:aria|data|hx)-.*|on.*)$/;

/** What a place asks of an option: nothing, a value that fits a hole, or the same value. */
const [LIVE, OPEN, FIXED] = [0, 1, 2];

function fitsHole(value: unknown): boolean {
  return typeof value === 'string' ? value !== '' : typeof value === 'number' || value instanceof SafeHtml;
}

/** One call of a field tag in a template, known by its options. All rows and all requests share it. */
export class Place {
  /** The place that came after this one, the last time. */
  next: Place | undefined;
  /** The options that are holes. */
  readonly openOptions: readonly string[];
  /** False when an option is an object or a function, which could change unseen. */
  readonly reusable: boolean;
  /** By the field's state. */
  readonly stencils: (FieldStencil | undefined)[] = [];
  // Asking each call's options for what they lack is slow, since they come in so many shapes.
  readonly hasValue: boolean;
  readonly hasFieldValue: boolean;
  readonly format: string | undefined;
  /** It has a default id, which a repeat must not have again. */
  readonly countsId: boolean;
  readonly showsKeyedRows: boolean;
  uses = 0;
  shortcut: Shortcut | undefined;
  box: Box | undefined;
  readonly #keys: readonly string[];
  readonly #demands: readonly number[];
  readonly #values: readonly unknown[];

  /** @param earlier A place that has the same options but for printed ones, which then become holes. */
  constructor(
    readonly tag: FieldTag,
    readonly property: Property,
    readonly theme: FormTheme,
    options: Attributes,
    earlier?: Place,
  ) {
    this.#keys = Object.keys(options);
    this.hasValue = 'value' in options;
    this.hasFieldValue = 'fieldValue' in options;
    this.countsId = theme.uniqueIds && isNothing(options.id);
    // Only a control that is sent, with its own form, shows a row.
    const isSent = tag !== 'label' && !asFlag(options.disabled) && options.form === undefined;
    this.showsKeyedRows = isSent && property.keyedLists.length > 0;
    this.format = isNothing(options.format) || tag !== 'textfield' ? undefined : String(options.format);
    const fitsOnlyHole = (key: string, at: number): boolean =>
      options[key] instanceof SafeHtml || (earlier !== undefined && earlier.#values[at] !== options[key]);
    this.#demands = this.#keys.map((key, at) =>
      LIVE_OPTIONS.has(key)
        ? LIVE
        : PRINTED_OPTION.test(key) && fitsOnlyHole(key, at) && fitsHole(options[key])
          ? OPEN
          : FIXED,
    );
    this.openOptions = this.#keys.filter((_, at) => this.#demands[at] === OPEN);
    this.#values = this.#keys.map((key, at) =>
      this.#demands[at] === FIXED ? keepable(options[key]) : undefined,
    );
    this.reusable = this.#values.every(
      (value, at) => this.#keys[at] === 'theme' || !(isObject(value) || typeof value === 'function'),
    );
  }

  /** Roughly, in characters. */
  get size(): number {
    return this.#values.reduce<number>(
      (sum, value) => sum + (typeof value === 'string' ? value.length : 0),
      500,
    );
  }

  matches(options: Attributes): boolean {
    const keys = this.#keys;
    const demands = this.#demands;
    let at = 0;
    for (const key in options) {
      if (at === keys.length || key !== keys[at]) return false;
      const demand = demands[at];
      if (demand === FIXED ? options[key] !== this.#values[at] : demand === OPEN && !fitsHole(options[key]))
        return false;
      at++;
    }
    return at === keys.length;
  }

  /** Whether the options would match if the printed ones were holes. */
  resembles(options: Attributes): boolean {
    const keys = Object.keys(options);
    const alike = (key: string, at: number): boolean => {
      const [expected, value] = [this.#values[at], options[key]];
      if (key !== this.#keys[at]) return false;
      const demand = this.#demands[at];
      if (demand === LIVE || (demand === FIXED && expected === value)) return true;
      return PRINTED_OPTION.test(key) && fitsHole(value) && (demand === OPEN || fitsHole(expected));
    };
    return keys.length === this.#keys.length && keys.every(alike);
  }
}
