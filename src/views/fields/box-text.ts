import { DATE, STRING, machineContext } from '../../binding/scalars.js';
import { plainDecimal } from '../../formats/number-text.js';
import { asUtc, isoDate, isoTime, pad, wallClockOf, type WallClock } from '../../formats/wall-clock.js';
import type { ShownValue } from '../../request/box-markers.js';
import { isNothing, isNumeric } from '../../support/classes.js';
import { printedAsStruts } from '../tags/property-tag.js';
import { boxFor, type Box } from './boxes.js';
import type { Shown } from './describe-field.js';
import type { FieldValue } from './field-value.js';
import { oneLineMarker, shownMarker } from './markers.js';

const DAY_MS = 86_400_000;
const START_OF_DAY = { hour: 0, minute: 0, second: 0, millisecond: 0 };
const BOX_NUMBER = /^(?:-?(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?)?$/i;
const NOT_ASCII = /\P{ASCII}/u;
const BOX_DATE = /^(?:\d{4}-\d\d-\d\d)?$/;

/** A week belongs to the year that has its Thursday. */
function isoWeek(clock: WallClock): string {
  const day = asUtc({ ...clock, ...START_OF_DAY });
  const thursday = new Date(day.getTime() + (3 - ((day.getUTCDay() + 6) % 7)) * DAY_MS);
  const year = thursday.getUTCFullYear();
  const days = (thursday.getTime() - asUtc({ year, month: 1, day: 1, ...START_OF_DAY }).getTime()) / DAY_MS;
  return `${pad(year, 4)}-W${pad(Math.floor(days / 7) + 1)}`;
}

function dateText(type: string, clock: WallClock): string {
  if (type === 'date') return isoDate(clock);
  if (type === 'month') return isoDate(clock).slice(0, -3);
  if (type === 'week') return isoWeek(clock);
  // Browsers send this one back without the last zeros of its fraction.
  return type === 'time'
    ? isoTime(clock)
    : `${isoDate(clock)}T${isoTime(clock).replace(/(\.\d+?)0+$/, '$1')}`;
}

/** A box that takes any text, for one that the browser would empty. */
function inTextBox(field: FieldValue, value: string): Shown {
  return { value, box: boxFor(field.place.property, 'text', false) };
}

function inNumberBox(field: FieldValue, box: Box): Shown {
  const { unbound, current, place, page } = field;
  if (unbound !== undefined) {
    const typed = unbound.join(', ');
    return box.inferred && !BOX_NUMBER.test(typed) ? inTextBox(field, typed) : { value: typed };
  }
  const { shape } = place.property;
  if (shape?.kind !== 'scalar' || shape.write === undefined || isNothing(current))
    return {
      value: field.asTyped(
        isNumeric(current) ? plainDecimal(current) : page.invocation.display(current),
        true,
      ),
    };
  const text = shape.write(current, machineContext(page.invocation.formats));
  return BOX_NUMBER.test(text)
    ? { value: field.asTyped(text, true) }
    : inTextBox(field, field.write(current, 'local'));
}

/** A plain row may hold its date as text, and what was sent may be a marker's whole value. Neither fits the box. */
function readDate({ page, place }: FieldValue, typed: string): Date | undefined {
  try {
    return place.property.shape === DATE ? page.invocation.formats.dates.read(typed) : undefined;
  } catch {
    return undefined;
  }
}

function inDateBox(field: FieldValue, box: Box): Shown {
  const { formats } = field.page.invocation;
  const { property } = field.place;
  const typed = field.unbound?.join(', ');
  const given = typed ?? field.current;
  const date = typeof given === 'string' ? readDate(field, given) : given;
  if (!(date instanceof Date) || Number.isNaN(date.getTime())) {
    const value = field.write(given, 'local');
    if (box.inferred && !BOX_DATE.test(value)) return inTextBox(field, value);
    return box.type === 'time' && property.shape === DATE
      ? { value, marker: shownMarker(field, ['', '', '1970-01-01T']) }
      : { value };
  }
  const clock = wallClockOf(date, formats.timeZone);
  const whole = formats.dates.writePortable(date);
  const day = isoDate(clock);
  const fitted = box.inferred && whole !== day ? boxFor(property, 'datetime-local', false) : undefined;
  const { type } = fitted ?? box;
  const value = dateText(type, clock);
  const isWhole = type === 'datetime-local' ? !whole.endsWith('Z') : value === whole;
  if (isWhole || property.shape !== DATE) return { value, box: fitted };
  const shown: ShownValue = type === 'time' ? [value, whole, `${day}T`] : [value, whole];
  return { value, box: fitted, marker: shownMarker(field, shown) };
}

function localText(field: FieldValue): string {
  const { current, place, page } = field;
  if (typeof current === 'string' && place.property.shape === STRING) return current;
  if (place.format === undefined || isNothing(current)) {
    const isDateOrList = current instanceof Date || Array.isArray(current) || current instanceof Set;
    const asStruts = page.struts !== undefined && isDateOrList && place.property.scalar?.write === undefined;
    return field.asTyped(
      asStruts ? printedAsStruts(page.invocation, current) : field.write(current, 'local'),
      false,
    );
  }
  // Struts' `format` is a message, such as `{0,number,0.00}`.
  return page.invocation.getText(place.format, place.format, [current]);
}

/** The text of a textarea, a label, or a box for text. */
export function plainText(field: FieldValue): string {
  return field.unbound?.join(', ') ?? localText(field);
}

/** What the box shows, in the format that it needs. */
export function shownInBox(field: FieldValue, box: Box): Shown {
  if (box.kind === 'number') return inNumberBox(field, box);
  if (box.kind === 'date') return inDateBox(field, box);
  if (box.kind === 'hidden')
    return { value: field.unbound?.join(', ') ?? field.write(field.current, 'portable') };
  const value = plainText(field);
  // Browsers refuse an address such as jörg@example.org, which the rule accepts.
  if (box.inferred && box.type === 'email' && NOT_ASCII.test(value)) return inTextBox(field, value);
  return { value, marker: oneLineMarker(field, value) };
}
