import { STRING } from '../../binding/scalars.js';
import { LINE_FEED_MARKER, SHOWN_MARKER, type ShownValue } from '../../request/box-markers.js';
import { NUMBER_MARKER } from '../../request/parameters.js';
import { hiddenInput } from '../tags/element.js';
import type { FieldValue } from './field-value.js';

const LINE_BREAKS = /\r\n|[\r\n]/g;

export function numberMarker(name: string): string {
  return hiddenInput(NUMBER_MARKER + name, 'true');
}

export function shownMarker({ name }: FieldValue, value: ShownValue): string {
  return hiddenInput(SHOWN_MARKER + name, JSON.stringify(value));
}

/** A box of one line drops line breaks. */
export function oneLineMarker(field: FieldValue, text: string): string | undefined {
  const sent = field.place.property.shape === STRING ? text.replace(LINE_BREAKS, '') : text;
  return sent === text ? undefined : shownMarker(field, [sent, text]);
}

/** Browsers send every line break as CRLF, whatever it was. */
export function lineBreakMarker(field: FieldValue, text: string): string | undefined {
  if (field.place.property.scalar !== STRING) return undefined;
  if (!text.includes('\r'))
    return text.includes('\n') ? hiddenInput(LINE_FEED_MARKER + field.name, '') : undefined;
  const sent = text.replace(LINE_BREAKS, '\r\n');
  return sent === text ? undefined : shownMarker(field, [sent, text]);
}
