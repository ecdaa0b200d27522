import { NUMBER_MARKER, type Parameters } from './parameters.js';

/** The text that was shown had line feeds, which the browser has made CRLF. */
export const LINE_FEED_MARKER = '__lf_';
export const SHOWN_MARKER = '__shown_';

/** Goes with a box that cannot hold its whole value, such as a date box for a moment of that day. */
export type ShownValue = readonly [
  /** What the box sends if it is left alone, and the text that binds the whole value. */
  shown: string,
  whole: string,
  /** What goes before any other text, such as the day for a time box. */
  prefix?: string,
];

function shownValue(marker: string | undefined): ShownValue | undefined {
  try {
    const value: unknown = JSON.parse(marker ?? '');
    const fits = Array.isArray(value) && value.length >= 2 && value.every((text) => typeof text === 'string');
    return fits ? (value as unknown as ShownValue) : undefined;
  } catch {
    // Not one of ours, so the box's own text stands.
    return undefined;
  }
}

/** Takes the markers that tags write beside boxes. They say nothing that a client could not send outright. */
export function applyBoxMarkers(parameters: Parameters): void {
  for (const [field] of parameters.takeMarkers(NUMBER_MARKER)) parameters.setHint(field, 'machine');
  for (const [field] of parameters.takeMarkers(LINE_FEED_MARKER)) {
    const texts = parameters.getAll(field).map((text) => text.replaceAll('\r\n', '\n'));
    if (texts.length > 0) parameters.set(field, texts);
  }
  for (const [field, markers] of parameters.takeMarkers(SHOWN_MARKER)) {
    const sent = parameters.getAll(field);
    const value = sent.length === 1 && markers.length === 1 ? shownValue(markers[0]) : undefined;
    if (value === undefined) continue;
    const [[text], [shown, whole, prefix = '']] = [sent, value];
    if (text !== '' || shown === '') parameters.set(field, text === shown ? whole : prefix + text);
  }
}
