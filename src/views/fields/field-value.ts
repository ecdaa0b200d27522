import { isDeepStrictEqual } from 'node:util';
import { convert } from '../../binding/convert.js';
import { BOOLEAN, NUMBER, STRING } from '../../binding/scalars.js';
import type { TextStyle } from '../../binding/value-text.js';
import type { NumberText } from '../../formats/number-text.js';
import { CHECKBOX_MARKER, MULTISELECT_MARKER } from '../../request/parameters.js';
import { isNothing } from '../../support/classes.js';
import { isPromise } from '../../support/maybe-promise.js';
import { UnawaitedError } from '../../support/unawaited-error.js';
import type { Attributes } from '../tags/element.js';
import type { Page } from '../tags/page.js';
import type { Place } from './place.js';

const EMPTINESS_MARKERS = [CHECKBOX_MARKER, MULTISELECT_MARKER];
const UNREAD = Symbol('unread');

/** Database drivers give a decimal column as text, whose point some locales would read as a thousands mark. */
function decimalText(text: string, style: TextStyle, numbers: NumberText): string {
  if (!/^-?\d+\.\d+$/.test(text)) return text;
  if (style === 'local') return text.replace('.', numbers.write(0.5).slice(1, -1));
  return Number(numbers.read(text)) === Number(text) ? text : `${text}0`;
}

/** What one field of one page stands for: its property's value, or what was typed in its place. */
export class FieldValue {
  #current: unknown = UNREAD;

  constructor(
    readonly page: Page,
    readonly place: Place,
    readonly options: Attributes,
    /** Empty when the template gave none. */
    readonly name: string,
    readonly row: number,
  ) {}

  /** The template's own `value`. */
  get given(): unknown {
    return this.place.hasValue ? this.options.value : undefined;
  }

  /**
   * The template's `value` wins over the stack. It is read only when it is shown: behind a file box's name
   * there may be a getter that opens a download.
   */
  get current(): unknown {
    if (this.#current !== UNREAD) return this.#current;
    const { given, name, place } = this;
    const value =
      given !== undefined || name === '' ? given : place.property.path.read(this.page, name, this.row);
    if (isPromise(value)) throw new UnawaitedError(value);
    // SQLite and MySQL give their flags as numbers.
    const isFlag = place.property.shape === BOOLEAN && (value === 0 || value === 1) && place.tag !== 'hidden';
    return (this.#current = isFlag ? value === 1 : value);
  }

  /** What was typed and never reached the property, which would otherwise be lost. */
  get unbound(): readonly string[] | undefined {
    const { page, name } = this;
    const { context, parametersBound, messages, binder } = page.invocation;
    const typed = binder.failures === undefined ? undefined : page.failureOf(name)?.typed;
    if (typed !== undefined) return typeof typed === 'string' ? [typed] : typed;
    if (parametersBound && this.place.property.target !== undefined) return undefined;
    const { parameters, incoming } = context;
    if (incoming.method === 'GET' || this.given !== undefined) return undefined;
    // A box that is not ticked, and a list with nothing chosen, send only a marker.
    const wasSent =
      parameters.has(name) ||
      (parameters.hasMarkers && EMPTINESS_MARKERS.some((marker) => parameters.has(marker + name)));
    const wasIgnored = wasSent && (!parametersBound || (this.current === undefined && messages.hasErrors()));
    return wasIgnored ? parameters.getAll(name) : undefined;
  }

  /** The value, or the first item of a list. */
  get sample(): unknown {
    const { current } = this;
    return Array.isArray(current) || current instanceof Set ? current.values().next().value : current;
  }

  get isList(): boolean {
    return this.unbound === undefined && (Array.isArray(this.current) || this.current instanceof Set);
  }

  /** As text that binding turns back into the value. */
  write(value: unknown, style: TextStyle): string {
    const { invocation } = this.page;
    const { scalar, shape } = this.place.property;
    if (scalar === NUMBER && typeof value === 'string')
      return decimalText(value, style, invocation.formats.numbers);
    const isSameEverywhere = typeof value === 'boolean' || Number.isSafeInteger(value);
    if (scalar?.write === undefined && isSameEverywhere) return `${value as number | boolean}`;
    const converts =
      scalar?.write !== undefined && !isNothing(value) && (scalar === shape || !Array.isArray(value));
    return converts ? scalar.write!(value, invocation.formats) : invocation.display(value, style);
  }

  /** The user's own spelling in place of ours, for as long as it means the value that the property has. */
  asTyped(ours: string, inNumberBox: boolean): string {
    const { shape } = this.place.property;
    const { context, formats, binder } = this.page.invocation;
    const { parameters } = context;
    if (parameters.size === 0 || shape?.kind !== 'scalar' || shape === STRING) return ours;
    const texts = parameters.getAll(this.name);
    const hint = inNumberBox ? 'machine' : undefined;
    if (texts.length !== 1 || texts[0] === ours || parameters.hintOf(this.name) !== hint) return ours;
    try {
      // A converter is the user's code, and may be slow or async.
      const value = shape.converter ? binder.converted?.get(this.name) : convert(shape, texts, formats, hint);
      return isDeepStrictEqual(value, this.current) ? texts[0]! : ours;
    } catch {
      // The parameter was not bound on this route, so no failure was recorded for it.
      return ours;
    }
  }
}
