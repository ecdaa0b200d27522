import type { Place } from '../syntax/syntax-tree.js';
import { codeMark } from './lines.js';

const ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

function escapeCharacter(char: string): string {
  if ('\\\'"`$'.includes(char)) return `\\${char}`;
  return ESCAPES[char] ?? `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** A JavaScript string on one line, in the quotes that need fewer escapes. */
export function stringCode(text: string): string {
  return text.includes("'") && !text.includes('"')
    ? `"${text.replace(/[\\\p{Cc}\u2028\u2029]/gu, escapeCharacter)}"`
    : `'${text.replace(/['\\\p{Cc}\u2028\u2029]/gu, escapeCharacter)}'`;
}

/** Text for between backticks. It keeps its line breaks. */
export function backtickText(text: string): string {
  return text.replace(/[`\\\u2028\u2029]|\$(?=\{)|(?![\n\t])\p{Cc}/gu, escapeCharacter);
}

export function isIdentifier(name: string): boolean {
  return /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name);
}

/** Code that moves down to the line of `place`, if the source has it on a later line than what precedes it. */
export function placed(place: Place | undefined, code: string): string {
  return place === undefined ? code : codeMark(place) + code;
}

/** A property's name, its code, and the attribute or tag that it came from. */
export type Property = readonly [name: string, code: string, place?: Place | undefined];

/** An object literal, which breaks its lines where the source did. */
export function objectCode(properties: readonly Property[]): string {
  const keyOf = (name: string): string => {
    if (name === '__proto__') return `['${name}']`;
    return isIdentifier(name) ? name : stringCode(name);
  };
  const items = properties.map(([name, code, place]) =>
    placed(
      place,
      code === name && /^(?!true$|false$|null$)/.test(name) && isIdentifier(name)
        ? name
        : `${keyOf(name)}: ${code}`,
    ),
  );
  return items.length === 0 ? '{}' : `{ ${items.join(', ')} }`;
}

/** Eta would end its tag at the `%>`, and JavaScript its comment at the star and slash. */
export function commentCode(text: string): string {
  const safe = text.replaceAll('*/', '*\\/').replaceAll('%>', '%\\>');
  return `/*${/^\s/.test(safe) ? '' : ' '}${safe}${/\s$/.test(safe) ? '' : ' '}*/`;
}
