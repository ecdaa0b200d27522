import { decodeBytes } from '../support/decode.js';

export type Fields = Record<string, string | string[]>;

export function newFields(): Fields {
  return Object.create(null) as Fields;
}

export function addField(fields: Fields, name: string, value: string): void {
  const earlier = fields[name];
  if (Array.isArray(earlier)) earlier.push(value);
  else fields[name] = earlier === undefined ? value : [earlier, value];
}

/** Reads `a=1&b=2` whose bytes, escaped or raw, are in this charset. Each character of `raw` is one byte. */
export function decodeForm(raw: string, charset: string): Fields {
  const decode = (text: string): string => {
    const bytes = text
      .replaceAll('+', ' ')
      .replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
    return decodeBytes(Buffer.from(bytes, 'latin1'), charset);
  };
  const fields = newFields();
  for (const [, name = '', value = ''] of raw.matchAll(/([^&=]+)(?:=([^&]*))?|=[^&]*/g)) {
    if (name !== '') addField(fields, decode(name), decode(value));
  }
  return fields;
}

export function charsetOf(contentType: string): string | undefined {
  return /;\s*charset\s*=\s*"?([^\s";]*)/i.exec(contentType)?.[1];
}
