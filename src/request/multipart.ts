import { isUtf8 } from 'node:buffer';
import { finished, type Readable } from 'node:stream';
import { Busboy, type BusboyInstance } from '@fastify/busboy';
import type { FastifyRequest } from 'fastify';
import type { UploadedFile } from '../action/capabilities.js';
import { limitExceeded, type Limits } from '../action/limits.js';
import { decodeBytes, isUtf8Label } from '../support/decode.js';
import { RequestRefusedError, messageOf } from '../support/errors.js';
import { addField, charsetOf, newFields, type Fields } from './form-encoding.js';
import type { TemporaryFiles } from './temporary-files.js';

export interface MultipartBody {
  readonly fields: Fields;
  readonly files: readonly UploadedFile[];
  /** The request passed `limits.uploadSize`. Nothing of it is kept, since any part may be cut short. */
  readonly tooLarge: boolean;
}

const TOO_LARGE: MultipartBody = { fields: newFields(), files: [], tooLarge: true };

/** Browsers write these three characters of a name as percent escapes. */
function unescapeName(name: string): string {
  return name.replace(/%(?:22|0D|0A)/g, decodeURIComponent);
}

/** A part that named UTF-8 or Latin-1 as its own charset is decoded already. Any other is one byte to a character. */
function decodeField(value: string, charset: string | undefined): string {
  if (/[\u0100-\uffff]/.test(value)) return value;
  const bytes = Buffer.from(value, 'latin1');
  if (charset !== undefined && !isUtf8Label(charset)) return decodeBytes(bytes, charset);
  return isUtf8(bytes) ? bytes.toString() : value;
}

function malformed(error: unknown): RequestRefusedError {
  return new RequestRefusedError('E_BAD_BODY', `The multipart body cannot be read: ${messageOf(error)}`, {
    cause: error,
  });
}

class MultipartReader {
  readonly #fields = newFields();
  readonly #files: Promise<UploadedFile>[] = [];
  #parser: BusboyInstance | undefined;
  #bytes = 0;
  #textLength = 0;
  #over = false;

  constructor(
    private readonly payload: Readable,
    private readonly limits: Limits,
    private readonly storage: TemporaryFiles | undefined,
    private readonly resolve: (body: MultipartBody) => void,
    private readonly reject: (error: unknown) => void,
  ) {}

  start(contentType: string, textLimit: number): void {
    const { payload, limits } = this;
    const charset = charsetOf(contentType);
    const tooMany = (): void =>
      this.#fail(limitExceeded(limits, 'parameters', 'The request has too many parameters'));
    const parser = (this.#parser = new Busboy({
      headers: { 'content-type': contentType },
      // Which is to say as bytes: busboy knows few charsets.
      defCharset: 'latin1',
      isPartAFile: (_name, _type, fileName) => fileName !== undefined,
      limits: { fieldSize: textLimit, parts: limits.parameters + limits.uploadCount },
    }));
    parser.on('field', (name: string | undefined, value, _nameCut, valueCut) => {
      this.#textLength += (name ?? '').length + value.length;
      if (valueCut || this.#textLength > textLimit) {
        this.#fail(
          new RequestRefusedError('E_TOO_LARGE', `The text fields are too large: bodyLimit is ${textLimit}.`),
        );
      } else if (value.includes('\ufffd')) {
        this.#fail(
          new RequestRefusedError(
            'E_CHARSET',
            'A part is not in UTF-8. Send UTF-8, or name the charset for the whole request.',
          ),
        );
      } else if (name !== undefined) {
        addField(this.#fields, unescapeName(name), decodeField(value, charset));
      }
    });
    parser.on('file', (name: string | undefined, content, fileName, _encoding, type) =>
      this.#file(name ?? '', content, fileName, type),
    );
    parser.on('partsLimit', tooMany);
    parser.on('error', (error) => this.#fail(malformed(error)));
    parser.on('finish', () => {
      Promise.all(this.#files).then(
        (files) => this.#end(() => this.resolve({ fields: this.#fields, files, tooLarge: false })),
        this.reject,
      );
    });
    finished(payload, (error) => error && this.#fail(malformed(error)));
    payload.on('data', (chunk: Buffer) => {
      this.#bytes += chunk.length;
      if (this.#bytes > limits.uploadSize) this.#end(() => this.resolve(TOO_LARGE));
    });
    payload.pipe(parser);
  }

  #file(name: string, content: Readable, fileName: string, contentType: string): void {
    content.on('error', (error) => this.#fail(malformed(error)));
    if (this.#files.length >= this.limits.uploadCount && fileName !== '') {
      this.#fail(limitExceeded(this.limits, 'uploadCount', 'The request has too many files'));
    }
    // A file input that was left alone still sends a part, with no name.
    if (this.#over || fileName === '' || this.storage === undefined) return void content.resume();
    const writer = this.storage.create();
    const written = new Promise<UploadedFile>((resolve) => {
      writer.on('error', (error) => this.#fail(error));
      writer.on('close', () => {
        const [fieldName, originalName] = [unescapeName(name), unescapeName(fileName)];
        resolve({
          fieldName,
          originalName,
          contentType,
          size: writer.bytesWritten,
          path: String(writer.path),
        });
      });
    });
    this.#files.push(written);
    content.pipe(writer);
  }

  #fail(error: unknown): void {
    this.#end(() => this.reject(error));
  }

  /** What is left is read and dropped: browsers show no reply until they have sent everything. */
  #end(settle: () => void): void {
    if (this.#over) return;
    this.#over = true;
    this.payload.unpipe(this.#parser).resume();
    settle();
  }
}

/** @param storage Where files go. Without it they are dropped. */
export function readMultipart(
  request: FastifyRequest,
  payload: Readable,
  limits: Limits,
  storage: TemporaryFiles | undefined,
): Promise<MultipartBody> {
  if (Number(request.headers['content-length']) > limits.uploadSize) {
    payload.resume();
    return Promise.resolve(TOO_LARGE);
  }
  return new Promise((resolve, reject) => {
    const reader = new MultipartReader(payload, limits, storage, resolve, reject);
    try {
      reader.start(request.headers['content-type']!, request.routeOptions.bodyLimit);
    } catch (error) {
      reject(malformed(error));
    }
  });
}
