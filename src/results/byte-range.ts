import { ReadStream, createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { Readable } from 'node:stream';
import type { FastifyReply, FastifyRequest } from 'fastify';
import parseRange from 'range-parser';

/** Both ends are included. */
export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

/** Combining ranges sorts them, and no player asks for this many. */
const LONGEST_HEADER = 256;

/** A part may only be added to the version that the client has, which a weak tag does not identify. */
function isSameVersion({ headers }: FastifyRequest, reply: FastifyReply): boolean {
  const known = headers['if-range'];
  if (known === undefined) return true;
  return (
    !String(known).startsWith('W/') &&
    (known === reply.getHeader('etag') || known === reply.getHeader('last-modified'))
  );
}

/** Sets the status and headers for the range that was asked for, and gives it. Undefined for the whole. */
export function answerRange(
  request: FastifyRequest,
  reply: FastifyReply,
  size: number,
): ByteRange | 'unsatisfiable' | undefined {
  if (reply.statusCode !== 200 || (request.method !== 'GET' && request.method !== 'HEAD')) return undefined;
  reply.header('accept-ranges', 'bytes');
  const { range = '' } = request.headers;
  if (request.method === 'HEAD' || size === 0 || range.length > LONGEST_HEADER) return undefined;
  if (!/^bytes=[\d, -]+$/i.test(range) || !isSameVersion(request, reply)) return undefined;
  // A suffix that is longer than the file means all of it.
  const asked = range.replace(/(?<=[=, ]-)\d+/g, (length) => String(Math.min(Number(length), size)));
  const ranges = parseRange(size, asked, { combine: true });
  if (ranges === -1) {
    reply.code(416).header('content-range', `bytes */${size}`);
    return 'unsatisfiable';
  }
  if (ranges === -2 || ranges.length > 1) return undefined;
  const { start, end } = ranges[0]!;
  reply.code(206).header('content-range', `bytes ${start}-${end}/${size}`);
  return { start, end };
}

/** The size of the file, if the stream will give all of its bytes and nothing else. */
export async function wholeFileSize(body: Readable): Promise<number | undefined> {
  if (!(body instanceof ReadStream) || body.readableDidRead || body.readableEncoding !== null)
    return undefined;
  const { path, start = 0, end = Infinity } = body as ReadStream & Partial<ByteRange>;
  if (path === undefined || start !== 0 || end !== Infinity) return undefined;
  // A file that was deleted after it was opened can still be sent whole.
  const file = await stat(path).catch(() => undefined);
  return file?.isFile() === true ? file.size : undefined;
}

async function* skipTo(body: Readable, { start, end }: ByteRange): AsyncGenerator<Uint8Array> {
  let at = 0;
  for await (const chunk of body as AsyncIterable<Uint8Array | string>) {
    const bytes = typeof chunk === 'string' ? Buffer.from(chunk) : chunk;
    if (at + bytes.length > start) yield bytes.subarray(Math.max(start - at, 0), end + 1 - at);
    at += bytes.length;
    if (at > end) return;
  }
  throw new Error(`The stream ended after ${at} bytes, short of its contentLength.`);
}

/** @param isWholeFile Then the range is read where it lies, and nothing before it. */
export function rangeOf(body: Readable, range: ByteRange, isWholeFile: boolean): Readable {
  return isWholeFile
    ? createReadStream((body as ReadStream).path, { ...range })
    : Readable.from(skipTo(body, range), { objectMode: false });
}
