import { requestDecoder, type RequestDecoder } from './charsets.js';

export type Fields = Record<string, string | string[]>;

export function newFields(): Fields {
  return Object.create(null) as Fields;
}

export function addField(fields: Fields, name: string, value: string): void {
  const earlier = fields[name];
  if (Array.isArray(earlier)) earlier.push(value);
  else fields[name] = earlier === undefined ? value : [earlier, value];
}

const AMPERSAND = 0x26;
const EQUALS = 0x3d;
const PERCENT = 0x25;
const PLUS = 0x2b;
const SPACE = 0x20;

const HEX = new Int8Array(256).fill(-1);
for (let digit = 0; digit < 16; digit++) {
  for (const code of Buffer.from(digit.toString(16) + digit.toString(16).toUpperCase())) HEX[code] = digit;
}

/** A form is read in blocks of whole fields, so that a large one needs no large temporary memory. */
const BLOCK_SIZE = 2048;
const scratch = Buffer.allocUnsafeSlow(2 * BLOCK_SIZE);
/** For each field of a block: where its name ends, where its value ends, and all its bytes or-ed together. */
const fields = new Int32Array(3 * (BLOCK_SIZE + 1));

export type FieldVisitor = (name: string, value: string) => void;

/** A browser fills a hidden field of this name with the charset that it used. */
export const CHARSET_FIELD = '_charset_';
const CHARSET_FIELD_START = Buffer.from(`${CHARSET_FIELD}=`);

function charsetFieldOf(source: Buffer): string | undefined {
  const at = source.indexOf(CHARSET_FIELD_START);
  if (at === -1) return undefined;
  return /(?:^|&)_charset_=([\w.-]+)(?:&|$)/.exec(source.toString('latin1', Math.max(at - 1, 0)))?.[1];
}

/** Text such as `a=1&b=2`, whose bytes, raw or escaped, are in one charset. */
export class EncodedForm {
  readonly #decode: RequestDecoder;

  /** @param decode `utf-8` reads as a URL's query is read, with U+FFFD for bad bytes. */
  constructor(
    private readonly source: Buffer,
    decode: RequestDecoder | 'utf-8',
  ) {
    this.#decode = decode === 'utf-8' ? String : decode;
  }

  get byteLength(): number {
    return this.source.length;
  }

  /** @param visit Must not read another form, since all share one buffer. */
  forEach(visit: FieldVisitor): void {
    const { source } = this;
    for (let start = 0; start < source.length;) {
      const cut = source.length - start > BLOCK_SIZE ? source.indexOf(AMPERSAND, start + BLOCK_SIZE) : -1;
      const end = cut === -1 ? source.length : cut;
      this.#readBlock(start, end, visit);
      start = end + 1;
    }
  }

  /** Unescapes all bytes in one pass, and cuts fields of plain ASCII out of one string. */
  #readBlock(from: number, to: number, visit: FieldVisitor): void {
    const { source } = this;
    const bytes = to - from <= scratch.length ? scratch : Buffer.allocUnsafe(to - from);
    let count = 0;
    let length = 0;
    let nameEnd = -1;
    let bits = 0;
    for (let at = from; at <= to; at++) {
      let byte = at === to ? AMPERSAND : source[at]!;
      if (byte === AMPERSAND) {
        fields[count++] = nameEnd === -1 ? length : nameEnd;
        fields[count++] = length;
        fields[count++] = bits;
        nameEnd = -1;
        bits = 0;
      } else if (byte === EQUALS && nameEnd === -1) {
        nameEnd = length;
      } else {
        // A percent sign that starts no escape is kept, as in "100%".
        const escaped =
          byte === PERCENT && at + 2 < to ? (HEX[source[at + 1]!]! << 4) | HEX[source[at + 2]!]! : -1;
        if (escaped >= 0) at += 2;
        byte = escaped >= 0 ? escaped : byte === PLUS ? SPACE : byte;
        bits |= byte;
        bytes[length++] = byte;
      }
    }

    const ascii = bytes.toString('latin1', 0, length);
    for (let index = 0, start = 0; index < count; start = fields[index + 1]!, index += 3) {
      const middle = fields[index]!;
      const end = fields[index + 1]!;
      if (middle === start) continue;
      if (fields[index + 2]! < 0x80) visit(ascii.slice(start, middle), ascii.slice(middle, end));
      else
        visit(
          this.#decode(bytes.subarray(start, middle)).replace(/^\ufeff/, ''),
          this.#decode(bytes.subarray(middle, end)),
        );
    }
  }
}

/** The Content-Type names the charset, or else the field `_charset_`, or else the default. */
export function sentForm(
  bytes: Buffer,
  contentType: string,
  defaultCharset: string | undefined,
): EncodedForm {
  const charset = charsetOf(contentType) || (charsetFieldOf(bytes) ?? defaultCharset);
  return new EncodedForm(bytes, requestDecoder(charset));
}

export function isJsonType(contentType = ''): boolean {
  return /^application\/json/i.test(contentType);
}

export function charsetOf(contentType: string): string | undefined {
  return /;\s*charset\s*=\s*"?([^\s";]*)/i.exec(contentType)?.[1];
}
