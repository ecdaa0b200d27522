import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';

/** iconv-lite also answers to these, which are no character sets. */
const NOT_CHARSETS = /^(?:hex|base64|binary|utf-?7.*|unicode11utf7|_internal)$/i;

export function isUtf8Label(charset: string): boolean {
  return /^utf-?8$/i.test(charset);
}

export function isKnownCharset(charset: string): boolean {
  return !NOT_CHARSETS.test(charset) && iconv.encodingExists(charset);
}

/** Browsers and Windows editors that say Latin-1 mean its superset, which has the euro sign. */
export function decodeBytes(bytes: Buffer, charset: string): string {
  return iconv.decode(bytes, /^(?:iso[-_]?8859[-_]?1|latin-?1)$/i.test(charset) ? 'windows-1252' : charset, {
    stripBOM: false,
  });
}

export function markedCharset(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 4);
  if (start.startsWith('efbbbf')) return 'utf-8';
  if (start === 'fffe0000') return 'utf-32le';
  if (start === '0000feff') return 'utf-32be';
  if (start.startsWith('fffe') || /^(?:(?!00)..00){2}$/.test(start)) return 'utf-16le';
  return start.startsWith('feff') || /^(?:00(?!00)..){2}$/.test(start) ? 'utf-16be' : undefined;
}

/** A text file: by its byte-order mark, else as declared, else UTF-8 where it is valid, else Latin-1. */
export function decodeFile(bytes: Buffer, declared?: string): string {
  const charset = markedCharset(bytes) ?? declared ?? (isUtf8(bytes) ? 'utf-8' : 'latin1');
  return decodeBytes(bytes, charset).replace(/^\ufeff+/, '');
}
