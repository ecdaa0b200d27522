import { Readable } from 'node:stream';
import { StreamableFile } from '@nestjs/common';
import { create as createDisposition } from 'content-disposition';
import { fillTemplate } from '../expression/template.js';
import type { Invocation } from '../invocation/invocation.js';
import { isNothing, isObject } from '../support/classes.js';
import { RequestRefusedError } from '../support/errors.js';
import { adopt, andThen } from '../support/maybe-promise.js';
import { headerText } from './headers.js';
import type { Filled, ResultCompiler, ResultParams } from './result-context.js';

/** How Struts configurations name a file: `attachment;filename="${name}"`. */
const NAMED_DISPOSITION = /^\s*(?:(inline|attachment)\s*;\s*)?filename\s*=\s*(?:"(.*)"|([^;]*?))\s*;?\s*$/i;

function fileNameOf(text: string): string {
  return text
    .slice(Math.max(text.lastIndexOf('/'), text.lastIndexOf('\\')) + 1)
    .replace(/\p{Cc}|\p{Surrogate}/gu, '_');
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

function bodyOf(source: unknown, inputName: string, { endpoint }: Invocation): Buffer | Readable {
  if (typeof source === 'string') return Buffer.from(source);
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
    if (body.destroyed) return resolve(body);
    const begin = (): void => {
      body.off('readable', begin).off('close', begin);
      context.reply.raw.off('close', begin);
      resolve(body);
    };
    body.on('error', fail).on('readable', begin).on('close', begin);
    context.reply.raw.on('close', begin);
  });
}

export const compileStream: ResultCompiler = (params) => {
  const inputName = params.string('inputName') ?? 'inputStream';
  const input = params.expression('inputName', inputName)!;
  const [contentType, charset, contentLength] = ['contentType', 'charset', 'contentLength'].map((name) =>
    params.text(name),
  );
  const dispositionFor = disposition(params);
  const allowCaching = params.boolean('allowCaching', true);

  const send = (invocation: Invocation, body: Buffer | Readable): Buffer | StreamableFile => {
    const { reply } = invocation.context;
    const [encoding, length = ''] = [charset?.(invocation), contentLength?.(invocation)];
    reply.header(
      'content-type',
      headerText((contentType?.(invocation) || 'text/plain') + (encoding ? `; charset=${encoding}` : '')),
    );
    reply
      .header('content-disposition', dispositionFor(invocation))
      .header('x-content-type-options', 'nosniff');
    if (!allowCaching) reply.header('cache-control', 'no-cache').header('pragma', 'no-cache');
    if (Buffer.isBuffer(body)) return body;
    if (/^\d+$/.test(length)) reply.header('content-length', length);
    return body.readableEnded ? Buffer.alloc(0) : new StreamableFile(body);
  };

  return {
    description: `stream ${inputName}`,
    execute: (invocation) =>
      andThen(adopt(input(invocation.valueStack)), (source) => {
        const body = bodyOf(source, inputName, invocation);
        return Buffer.isBuffer(body)
          ? send(invocation, body)
          : started(body, invocation).then(() => send(invocation, body));
      }),
  };
};
