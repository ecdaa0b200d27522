import { normalizeTyped } from '../formats/typed-text.js';
import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import { remember } from '../support/memo.js';

/** Each piece with its width and the value that it has when the form leaves it out, as in Java. */
const PIECES = [
  { word: 'year', width: 0, absent: '1970', before: '' },
  { word: 'month', width: 2, absent: '1', before: '-' },
  { word: 'day', width: 2, absent: '1', before: '-' },
  { word: 'hour', width: 2, absent: '0', before: 'T' },
  { word: 'minute', width: 2, absent: '0', before: ':' },
  { word: 'second', width: 2, absent: '0', before: ':' },
  { word: 'millisecond', width: 3, absent: '0', before: '.' },
];

/** Joins boxes such as `__day_born` and `__month_born` into one date for `born`. */
export class DatetimeInterceptor extends StepInterceptor {
  before({ context: { parameters } }: Invocation): void {
    if (!parameters.hasMarkers) return;
    const dates = new Map<string, Map<string, string>>();
    for (const { word } of PIECES) {
      for (const [field, [text = '']] of parameters.takeMarkers(`__${word}_`)) {
        remember(dates, field, () => new Map()).set(word, normalizeTyped(text));
      }
    }
    for (const [field, typed] of dates) {
      const timed = PIECES.slice(3).some(({ word }) => typed.has(word));
      const texts = PIECES.slice(0, timed ? undefined : 3).map(({ word, width, absent, before }) => {
        const text = typed.get(word) ?? absent;
        // A blank beside filled boxes stays blank, and so is a conversion error.
        return before + (text && text.padStart(width, '0'));
      });
      parameters.set(field, [...typed.values()].some(Boolean) ? texts.join('') : '');
    }
  }
}
