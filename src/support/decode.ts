import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';

/** iconv-lite also answers to these, which are no character sets. It ignores punctuation in a name. */
const NOT_CHARSETS = /^(?:hex|base64|binary|utf7|unicode11utf7|internal)/;
const LONGEST_LABEL = 45;

/** Encodings of the WHATWG standard that iconv-lite knows by another name, or only in part by this one. */
const ICONV_NAMES: Readonly<Record<string, string>> = {
  gbk: 'gb18030',
  'iso-8859-8-i': 'iso-8859-8',
  'x-mac-cyrillic': 'macukraine',
};

function standardName(label: string): string | undefined {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

/** What a browser means by a label: `latin1` is windows-1252, and `gb2312` is GBK. Else iconv-lite's meaning. */
function encodingOf(label: string): string | undefined {
  if (label.length > LONGEST_LABEL) return undefined;
  const bare = label.toLowerCase().replace(/[^a-z\d]/g, '');
  if (bare === 'utf8') return 'utf-8';
  // Its byte order is found from the bytes.
  if (bare === 'utf16') return 'utf-16';
  const standard = standardName(label) ?? standardName(bare);
  if (standard !== undefined) return ICONV_NAMES[standard] ?? standard;
  return !NOT_CHARSETS.test(bare) && iconv.encodingExists(bare) ? bare : undefined;
}

export function isUtf8Label(charset: string): boolean {
  return encodingOf(charset) === 'utf-8';
}

export function isKnownCharset(charset: string): boolean {
  return encodingOf(charset) !== undefined;
}

function decode(bytes: Buffer, encoding: string): string {
  if (!iconv.encodingExists(encoding)) return new TextDecoder(encoding).decode(bytes);
  const text = iconv.decode(bytes, encoding, { stripBOM: false });
  if (!encoding.startsWith('windows-')) return text;
  // The standard fills the holes of these code pages with control characters.
  return text.replace(/\ufffd/g, (unknown, at: number) =>
    bytes[at]! < 0xa0 ? String.fromCharCode(bytes[at]!) : unknown,
  );
}

/** Bytes that the charset lacks become U+FFFD. */
function decodeBytes(bytes: Buffer, charset: string): string {
  return decode(bytes, encodingOf(charset) ?? charset);
}

/** A character that the charset lacks becomes a question mark, as in Java. */
export function encodeIn(text: string, charset: string): Buffer {
  const encoding = encodingOf(charset);
  if (encoding === 'utf-8') return Buffer.from(text);
  if (encoding === undefined || !iconv.encodingExists(encoding))
    throw new RangeError(`Text cannot be written in the charset "${charset}". Use UTF-8.`);
  return iconv.encode(text, encoding);
}

/** Gives undefined for bytes that are not valid in its charset. */
export type Decoder = (bytes: Buffer) => string | undefined;

export const decodeUtf8: Decoder = (bytes) => (isUtf8(bytes) ? bytes.toString() : undefined);

/** Undefined for an unknown charset. */
export function decoderFor(charset: string): Decoder | undefined {
  const encoding = encodingOf(charset);
  if (encoding === undefined) return undefined;
  if (encoding === 'utf-8') return decodeUtf8;
  const unit = /^utf-?16/.test(encoding) ? 2 : /^(?:utf32|ucs4)/.test(encoding) ? 4 : 1;
  return (bytes) => {
    const text = decode(bytes, encoding);
    if (bytes.length % unit !== 0 || /\p{Surrogate}/u.test(text)) return undefined;
    if (unit === 2 || !text.includes('\ufffd')) return text;
    // A few charsets can spell U+FFFD itself.
    return (unit === 4 || encoding === 'gb18030') && iconv.encode(text, encoding).equals(bytes)
      ? text
      : undefined;
  };
}

export function markedCharset(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 4);
  if (start.startsWith('efbbbf')) return 'utf-8';
  if (start === 'fffe0000') return 'utf-32le';
  if (start === '0000feff') return 'utf-32be';
  if (start.startsWith('fffe') || /^(?:(?!00)..00){2}$/.test(start)) return 'utf-16le';
  return start.startsWith('feff') || /^(?:00(?!00)..){2}$/.test(start) ? 'utf-16be' : undefined;
}

export interface FileText {
  readonly text: string;
  readonly charset: string;
  /** `guessed`: nothing named the charset, and it is not UTF-8. `invalid`: some bytes became U+FFFD. */
  readonly doubt: 'guessed' | 'invalid' | undefined;
}

interface FileCharsets {
  /** What the file says of itself. */
  readonly declared?: string | undefined;
  /** What an option says of files that are not UTF-8. */
  readonly legacy?: string | undefined;
}

/** By the byte-order mark, else as declared, else UTF-8 where it is valid, else the legacy charset or Latin-1. */
export function readFileText(bytes: Buffer, { declared, legacy }: FileCharsets = {}): FileText {
  const known = markedCharset(bytes) ?? declared ?? (isUtf8(bytes) ? 'utf-8' : legacy);
  const charset = known ?? 'windows-1252';
  const exact = decoderFor(charset)?.(bytes);
  return {
    text: (exact ?? decodeBytes(bytes, charset)).replace(/^\ufeff+/, ''),
    charset,
    doubt: known === undefined ? 'guessed' : exact === undefined ? 'invalid' : undefined,
  };
}

export function decodeFile(bytes: Buffer, declared?: string): string {
  return readFileText(bytes, { declared }).text;
}
