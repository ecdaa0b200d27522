import { Readable } from 'node:stream';
import { StreamableFile } from '@nestjs/common';
import { create as createDisposition } from 'content-disposition';
import { fillTemplate } from '../expression/template.js';
import type { Invocation } from '../invocation/invocation.js';
import type { WatchingResult } from '../invocation/result-watch.js';
import { charsetOf } from '../request/form-encoding.js';
import { isNothing, isObject } from '../support/classes.js';
import { encodeIn } from '../support/decode.js';
import { RequestRefusedError } from '../support/errors.js';
import { adopt, andThen } from '../support/maybe-promise.js';
import { answerRange, rangeOf, wholeFileSize } from './byte-range.js';
import { headerText } from './headers.js';
import type { Filled, ResultCompiler, ResultParams } from './result-context.js';
import { sourceWatcher } from './stream-source.js';

/** How Struts configurations name a file: `attachment;filename="${name}"`. */
const NAMED_DISPOSITION = /^\s*(?:(inline|attachment)\s*;\s*)?filename\s*=\s*(?:"(.*)"|([^;]*?))\s*;?\s*$/i;

/** No file system takes more, and a header that is too long is refused whole. */
const LONGEST_NAME = 255;
const KEPT_END = 32;

function fileNameOf(text: string): string {
  const name = text.slice(Math.max(text.lastIndexOf('/'), text.lastIndexOf('\\')) + 1);
  const short =
    name.length > LONGEST_NAME ? name.slice(0, LONGEST_NAME - KEPT_END) + name.slice(-KEPT_END) : name;
  return short.replace(/\p{Cc}|\p{Surrogate}/gu, '_');
}

function disposition(params: ResultParams): Filled<string> {
  const written = params.string('contentDisposition');
  const [named, writtenType, quoted, bare] = NAMED_DISPOSITION.exec(written ?? '') ?? [];
  const nameSource = params.string('fileName') ?? quoted ?? bare;
  if (nameSource === undefined) {
    const parts = params.parts(written ?? 'inline');
    // A value that is the whole header is taken as one; a value inside it must not add a parameter.
    const piece = (text: string): string =>
      parts.length === 1 ? text : text.replace(/[";\\]/g, encodeURIComponent);
    return (invocation) =>
      headerText(fillTemplate(parts, invocation, (value) => piece(invocation.display(value, 'portable'))));
  }
  const name = params.textOf(nameSource);
  const type = (named === undefined ? (written ?? 'attachment') : (writtenType ?? 'inline')).toLowerCase();
  return (invocation) => {
    const fileName = fileNameOf(name(invocation));
    if (fileName === '') return type;
    if (/^[\w .,()+-]+$/.test(fileName)) return `${type}; filename="${fileName}"`;
    return createDisposition(fileName, { type, fallback: fileName.replace(/[^\x20-\x7e]|%/gu, '_') });
  };
}

function bodyOf(source: unknown, inputName: string, { endpoint }: Invocation): string | Buffer | Readable {
  if (typeof source === 'string') return source;
  if (source instanceof Uint8Array) return Buffer.from(source.buffer, source.byteOffset, source.byteLength);
  if (source instanceof Readable) return source;
  if (isObject(source) && Symbol.asyncIterator in source)
    return Readable.from(source as AsyncIterable<unknown>, { objectMode: false });
  const found = isNothing(source) ? 'nothing' : `a value of type ${typeof source}`;
  throw new TypeError(
    `${endpoint.place}: the stream result found ${found} in ${inputName}. Set it to a stream, bytes or a string.`,
  );
}

/** Waits for the first bytes, so that a file which cannot be opened is an error and not a broken download. */
function started(body: Readable, { context }: Invocation): Promise<Readable> {
  context.onEnd(() => body.destroy());
  return new Promise((resolve, reject) => {
    const fail = (error: NodeJS.ErrnoException): void =>
      reject(
        error.code === 'ENOENT'
          ? new RequestRefusedError('E_NO_VIEW', 'There is no such file.', { cause: error })
          : error,
      );
    if (body.errored) return fail(body.errored);
    if (body.destroyed || context.reply.raw.destroyed) return resolve(body);
    const begin = (): void => {
      body.off('readable', begin).off('close', begin);
      context.reply.raw.off('close', begin);
      resolve(body);
    };
    body.on('error', fail).on('readable', begin).on('close', begin);
    context.reply.raw.on('close', begin);
  });
}

/** @param size Of all the bytes, where it is known. */
function partToSend(
  { context }: Invocation,
  body: Buffer | Readable,
  size: number | undefined,
  isWholeFile: boolean,
): Buffer | StreamableFile {
  const { incoming, reply } = context;
  const range = size === undefined ? undefined : answerRange(incoming, reply, size);
  if (range === 'unsatisfiable') {
    reply.removeHeader('content-disposition').header('content-length', 0);
    return Buffer.alloc(0);
  }
  if (Buffer.isBuffer(body)) return range === undefined ? body : body.subarray(range.start, range.end + 1);
  // Fastify would read the whole stream, and drop it.
  if (incoming.method === 'HEAD')
    return new StreamableFile(Readable.from([]), size === undefined ? {} : { length: size });
  if (range === undefined) return body.readableEnded ? Buffer.alloc(0) : new StreamableFile(body);
  reply.header('content-length', range.end + 1 - range.start);
  return new StreamableFile(rangeOf(body, range, isWholeFile));
}

export const compileStream: ResultCompiler = (params): WatchingResult => {
  const inputName = params.string('inputName') ?? 'inputStream';
  const input = params.expression('inputName', inputName)!;
  const [contentType, charset, contentLength] = ['contentType', 'charset', 'contentLength'].map((name) =>
    params.text(name),
  );
  const dispositionFor = disposition(params);
  const allowCaching = params.boolean('allowCaching', true);

  const typeFor = (invocation: Invocation): string => {
    const encoding = charset?.(invocation);
    return (contentType?.(invocation) || 'text/plain') + (encoding ? `; charset=${encoding}` : '');
  };

  const describe = (invocation: Invocation, type: string): void => {
    const { reply } = invocation.context;
    reply
      .header('content-type', headerText(type))
      .header('content-disposition', dispositionFor(invocation))
      .header('x-content-type-options', 'nosniff');
    if (!allowCaching) reply.header('cache-control', 'no-cache').header('pragma', 'no-cache');
  };

  const sendStream = async (invocation: Invocation, body: Readable): Promise<Buffer | StreamableFile> => {
    await started(body, invocation);
    const fileSize = await wholeFileSize(body);
    if (body.errored) throw body.errored;
    describe(invocation, typeFor(invocation));
    const declared = contentLength?.(invocation) ?? '';
    const size = /^\d+$/.test(declared) ? Number(declared) : undefined;
    // A file's own size is not promised for the whole of it, since it may be growing.
    if (size !== undefined) invocation.context.reply.header('content-length', size);
    return partToSend(invocation, body, size ?? fileSize, (size ?? fileSize) === fileSize);
  };

  return {
    description: `stream ${inputName}`,
    mayStream: true,
    watch: sourceWatcher(inputName),
    execute: (invocation) =>
      andThen(adopt(input(invocation.valueStack)), (source) => {
        const body = bodyOf(source, inputName, invocation);
        if (body instanceof Readable) return sendStream(invocation, body);
        const type = typeFor(invocation);
        const bytes = typeof body === 'string' ? encodeIn(body, charsetOf(type) ?? 'utf-8') : body;
        describe(invocation, type);
        return partToSend(invocation, bytes, bytes.length, false);
      }),
  };
};
