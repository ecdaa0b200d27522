import { SafeHtml } from './html.js';

/** What could end a script, a comment, an attribute or a line, or start an attribute. */
const UNSAFE_IN_PAGE = /[<>&'`=\u2028\u2029]/g;

function withCollections(_key: string, value: unknown): unknown {
  if (typeof value === 'bigint') return String(value);
  if (value instanceof Set) return [...value];
  return value instanceof Map ? Object.fromEntries(value) : value;
}

/** A value as JSON that may stand in a `script` element, or in an attribute within single quotes. */
export function scriptValue(value: unknown): SafeHtml {
  const json = JSON.stringify(value, withCollections) ?? 'null';
  return new SafeHtml(
    json.replace(UNSAFE_IN_PAGE, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`),
  );
}
