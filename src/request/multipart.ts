import { finished, type Readable } from 'node:stream';
import { Busboy, type BusboyInstance } from '@fastify/busboy';
import type { FastifyRequest } from 'fastify';
import type { UploadedFile } from '../action/capabilities.js';
import { limitExceeded, type Limits } from '../action/limits.js';
import { RequestRefusedError, messageOf } from '../support/errors.js';
import { onPartHeaders } from './busboy-internals.js';
import { newFields, type Fields } from './form-encoding.js';
import {
  decodeParts,
  takeEncoding,
  type PartEncoding,
  type RawField,
  type RawFile,
} from './multipart-text.js';
import type { TemporaryFiles } from './temporary-files.js';

export interface MultipartBody {
  readonly fields: Fields;
  readonly files: readonly UploadedFile[];
  /** The request passed `limits.uploadSize`. Nothing of it is kept, since any part may be cut short. */
  readonly tooLarge: boolean;
}

const TOO_LARGE: MultipartBody = { fields: newFields(), files: [], tooLarge: true };

function malformed(error: unknown): RequestRefusedError {
  return new RequestRefusedError('E_BAD_BODY', `The multipart body cannot be read: ${messageOf(error)}`, {
    cause: error,
  });
}

class MultipartReader {
  readonly #fields: RawField[] = [];
  readonly #files: Promise<RawFile>[] = [];
  /** Of the part that is being read. */
  #encoding: PartEncoding = { charset: undefined, rawNames: false };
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

  start(contentType: string, textLimit: number, defaultCharset: string | undefined): void {
    const { payload, limits } = this;
    const tooMany = (): void =>
      this.#fail(limitExceeded(limits, 'parameters', 'The request has too many parameters'));
    const parser = (this.#parser = new Busboy({
      headers: { 'content-type': contentType },
      // Which is to say as bytes: busboy knows few charsets.
      defCharset: 'latin1',
      // In Shift_JIS, the byte of a backslash may be half of a character.
      preservePath: true,
      isPartAFile: (_name, _type, fileName) => fileName !== undefined,
      limits: { fieldSize: textLimit, parts: limits.parameters + limits.uploadCount },
    }));
    onPartHeaders(parser, (headers) => (this.#encoding = takeEncoding(headers)));
    parser.on('field', (name: string | undefined, value, _nameCut, valueCut) => {
      this.#textLength += (name ?? '').length + value.length;
      if (valueCut || this.#textLength > textLimit) {
        this.#fail(
          new RequestRefusedError('E_TOO_LARGE', `The text fields are too large: bodyLimit is ${textLimit}.`),
        );
      } else if (name !== undefined) {
        this.#fields.push([name, value, this.#encoding]);
      }
    });
    parser.on('file', (name: string | undefined, content, fileName, _encoding, type) =>
      this.#file(name ?? '', content, fileName, type),
    );
    parser.on('partsLimit', tooMany);
    parser.on('error', (error) => this.#fail(malformed(error)));
    parser.on('finish', () => {
      Promise.all(this.#files)
        .then((files) => {
          const parts = decodeParts(this.#fields, files, contentType, defaultCharset);
          this.#end(() => this.resolve({ ...parts, tooLarge: false }));
        })
        .catch((error: unknown) => this.#fail(error));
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
    const encoding = this.#encoding;
    const written = new Promise<RawFile>((resolve) => {
      writer.on('error', (error) => this.#fail(error));
      writer.on('close', () => {
        const [size, path] = [writer.bytesWritten, String(writer.path)];
        resolve([{ fieldName: name, originalName: fileName, contentType, size, path }, encoding]);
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
  defaultCharset?: string,
): Promise<MultipartBody> {
  if (Number(request.headers['content-length']) > limits.uploadSize) {
    payload.resume();
    return Promise.resolve(TOO_LARGE);
  }
  return new Promise((resolve, reject) => {
    const reader = new MultipartReader(payload, limits, storage, resolve, reject);
    try {
      reader.start(request.headers['content-type']!, request.routeOptions.bodyLimit, defaultCharset);
    } catch (error) {
      reject(malformed(error));
    }
  });
}
