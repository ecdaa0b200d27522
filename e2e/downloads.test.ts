import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { ActionSupport, Bindable, INPUT, SUCCESS, stream, type ActionContext } from 'nestjs-actions';
import { describe, expect, it, vi } from 'vitest';
import { folderWith, serveOne } from './support/app.js';

const DIGITS = '0123456789';

async function download(open: () => unknown, options: Parameters<typeof stream>[0] = {}) {
  const opened: unknown[] = [];
  class Download extends ActionSupport {
    @Bindable() outcome: string = SUCCESS;
    inputStream: unknown = undefined;
    override async execute({ http }: ActionContext) {
      http.reply.header('etag', '"v1"');
      opened.push((this.inputStream = open()));
      await sleep(20);
      if (this.outcome === 'throw') throw new Error('failed');
      return this.outcome;
    }
  }
  const served = await serveOne({ class: Download, results: { success: stream(options) } });
  const closed = () =>
    vi.waitFor(() =>
      expect(opened.filter((each) => each instanceof Readable && !each.destroyed)).toEqual([]),
    );
  return { ...served, closed };
}

describe.each([
  ['bytes', () => Buffer.from(DIGITS), {}],
  ['a file', (file: string) => createReadStream(file), {}],
  ['a stream with a contentLength', () => Readable.from(['012', '345', '6789']), { contentLength: '10' }],
])('a download of %s', (_, open, options) => {
  it('answers Range', async () => {
    const file = join(folderWith({ a: DIGITS }), 'a');
    const { app, closed } = await download(() => open(file), options);
    for (const [headers, ...expected] of [
      [{ range: 'bytes=2-7' }, 206, 'bytes 2-7/10', '234567'],
      [{ range: 'bytes=8-' }, 206, 'bytes 8-9/10', '89'],
      [{ range: 'bytes=-3' }, 206, 'bytes 7-9/10', '789'],
      [{ range: 'bytes=-30' }, 206, 'bytes 0-9/10', DIGITS],
      [{ range: 'bytes=10-' }, 416, 'bytes */10', ''],
      [{ range: 'bytes=0-1,5-6' }, 200, undefined, DIGITS],
      [{ range: 'lines=0-1' }, 200, undefined, DIGITS],
      [{ range: 'bytes=0-1', 'if-range': '"v1"' }, 206, 'bytes 0-1/10', '01'],
      [{ range: 'bytes=0-1', 'if-range': '"v0"' }, 200, undefined, DIGITS],
    ] as const) {
      const reply = await app.inject({ url: '/it', headers });
      expect([headers, reply.statusCode, reply.headers['content-range'], reply.body]).toEqual([
        headers,
        ...expected,
      ]);
    }
    const head = await app.inject({ method: 'HEAD', url: '/it', headers: { range: 'bytes=0-1' } });
    expect([head.statusCode, head.headers['accept-ranges'], head.headers['content-length']]).toEqual([
      200,
      'bytes',
      '10',
    ]);
    await closed();
  });
});

it('sends all of a stream of unknown length, and reads none of it for HEAD', async () => {
  let reads = 0;
  const endless = await download(
    () =>
      new Readable({
        read() {
          reads++;
          this.push(Buffer.alloc(65_536));
        },
      }),
  );
  expect((await endless.app.inject({ method: 'HEAD', url: '/it' })).statusCode).toBe(200);
  await endless.closed();
  expect(reads).toBeLessThan(4);
  const { app } = await download(() => Readable.from([DIGITS]));
  const reply = await app.inject({ url: '/it', headers: { range: 'bytes=0-1' } });
  expect([reply.statusCode, reply.headers['accept-ranges'], reply.body]).toEqual([200, undefined, DIGITS]);
});

it('answers 404 for a file that fails to open while the action is still at work', async () => {
  const { app } = await download(() => createReadStream('no/such/file'));
  expect((await app.inject('/it')).statusCode).toBe(404);
});

it('closes a stream that is never sent', async () => {
  const { app, closed } = await download(() => new Readable({ read() {} }));
  expect((await app.inject(`/it?outcome=${INPUT}`)).body).toContain('input');
  expect((await app.inject('/it?outcome=throw')).statusCode).toBe(500);
  await closed();
});

it('writes a string in the charset that it announces, and shortens an endless name', async () => {
  const { app } = await download(() => '中', { charset: 'GBK', fileName: `${'a'.repeat(5000)}.csv` });
  const reply = await app.inject('/it');
  expect(reply.rawPayload.toString('hex')).toBe('d6d0');
  expect(reply.headers['content-disposition']).toBe(`attachment; filename="${'a'.repeat(251)}.csv"`);
});
