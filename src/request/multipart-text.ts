import type { UploadedFile } from '../action/capabilities.js';
import type { PartHeaders } from './busboy-internals.js';
import { requestDecoder, type RequestDecoder } from './charsets.js';
import { CHARSET_FIELD, addField, charsetOf, newFields, type Fields } from './form-encoding.js';

/** What the headers of a part say of its bytes. */
export interface PartEncoding {
  readonly charset: string | undefined;
  /** Its names came as raw bytes, and are still one character to a byte. */
  readonly rawNames: boolean;
}

export type RawField = readonly [name: string, bytes: string, encoding: PartEncoding];
export type RawFile = readonly [file: UploadedFile, encoding: PartEncoding];

const NOT_ASCII = /[^\0-\x7f]/;

/** Rewrites the headers so that busboy passes bytes on as they are: `_charset_` may be the last part. */
export function takeEncoding(headers: PartHeaders): PartEncoding {
  const [type = ''] = headers['content-type'] ?? [];
  const [disposition = ''] = headers['content-disposition'] ?? [];
  const charset = charsetOf(type) || undefined;
  if (charset !== undefined) headers['content-type'] = type.split(';', 1);
  const rawNames = NOT_ASCII.test(disposition);
  if (rawNames) headers['content-disposition'] = [Buffer.from(disposition).toString('latin1')];
  return { charset, rawNames };
}

function nameOf(sent: string, { rawNames }: PartEncoding, decode: RequestDecoder): string {
  // Wider characters are from a `filename*`, which names its own charset.
  const name = rawNames && !/[^\0-\xff]/.test(sent) ? decode(Buffer.from(sent, 'latin1')) : sent;
  // Browsers write these three characters as percent escapes.
  return name.replace(/%(?:22|0D|0A)/g, decodeURIComponent);
}

function withoutFolders(path: string): string {
  const name = path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
  return name === '.' || name === '..' ? '' : name;
}

/** A part's own charset counts first, then the request's, then `_charset_`, then the default. */
export function decodeParts(
  rawFields: readonly RawField[],
  rawFiles: readonly RawFile[],
  contentType: string,
  defaultCharset: string | undefined,
): { fields: Fields; files: UploadedFile[] } {
  const named = rawFields.find(([name]) => name === CHARSET_FIELD)?.[1];
  const decode = requestDecoder(charsetOf(contentType) || named || defaultCharset);
  const fields = newFields();
  for (const [name, bytes, encoding] of rawFields) {
    const decodeValue = encoding.charset === undefined ? decode : requestDecoder(encoding.charset, 'part');
    addField(fields, nameOf(name, encoding, decode), decodeValue(Buffer.from(bytes, 'latin1')));
  }
  const files = rawFiles.map(([file, encoding]) => ({
    ...file,
    fieldName: nameOf(file.fieldName, encoding, decode),
    originalName: withoutFolders(nameOf(file.originalName, encoding, decode)),
  }));
  return { fields, files };
}
