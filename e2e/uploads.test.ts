import { once } from 'node:events';
import { createReadStream, readFileSync, readdirSync, statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { request } from 'node:http';
import { basename } from 'node:path';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { UseGuards } from '@nestjs/common';
import {
  ActionSupport,
  Bindable,
  SUCCESS,
  stream,
  type ActionContext,
  type UploadedFile,
} from 'nestjs-actions';
import { expect, it, vi } from 'vitest';
import { folderWith, gate, serve, type Site } from './support/app.js';

const part = (name: string, content: string, fileName?: string, type = 'text/plain') =>
  `--b\r\nContent-Disposition: form-data; name="${name}"${fileName === undefined ? '' : `; filename="${fileName}"\r\nContent-Type: ${type}`}\r\n\r\n${content}\r\n`;
const END = '--b--\r\n';

async function uploads(limits: Record<string, unknown> = {}, site: Site = {}) {
  const directory = folderWith();
  const received: (UploadedFile & { content: string; mode: number })[] = [];
  class Upload extends ActionSupport {
    @Bindable() title: string = '';
    files: UploadedFile[] = [];
    most = 3;
    withUploadedFiles(files: UploadedFile[]) {
      this.files = files;
    }
    get echo() {
      return createReadStream(this.files[0]!.path);
    }
    override execute() {
      received.push(
        ...this.files.map((file) => ({
          ...file,
          content: readFileSync(file.path, 'utf8'),
          mode: statSync(file.path).mode & 0o777,
        })),
      );
      if (this.title === 'throw') throw new Error('failed');
      return SUCCESS;
    }
  }
  @UseGuards({ canActivate: () => false })
  class Forbidden extends Upload {}
  const params = Object.fromEntries(
    Object.entries(limits).map(([name, value]) => [`actionFileUpload.${name}`, value]),
  );
  const served = await serve(
    [
      { name: 'form', results: { success: 'form' } },
      {
        name: 'submit',
        class: Upload,
        token: true,
        interceptors: [{ name: 'defaultStack', params }],
        results: { 'input, invalid.token': 'again' },
      },
      { name: 'echo', class: Upload, results: { success: stream({ inputName: 'echo' }) } },
      { name: 'forbidden', class: Forbidden },
      { name: 'unchecked', class: Upload, interceptors: ['actionFileUpload'] },
    ],
    {
      uploads: { directory },
      templates: { again: '<%= it.title %>|<%~ JSON.stringify(it.fieldErrors) %>|<%= it.actionErrors %>' },
      ...site,
    },
  );
  const url = await served.listen();
  const open = (path: string) => {
    const cookie = [...served.client.cookies].map((pair) => pair.join('=')).join('; ');
    return request(url + path, {
      method: 'POST',
      agent: false,
      headers: { cookie, 'content-type': 'multipart/form-data; boundary=b' },
    });
  };
  /** The token goes last, after any file. Unless `chunked`, the length is declared. */
  const send = async (parts: string, { path = '/submit', chunked = false } = {}) => {
    const { token } = (await served.client.get('/form')).form().fields;
    const body = parts + part('struts.token.name', 'token') + part('token', token as string) + END;
    const outgoing = open(path);
    if (chunked) outgoing.write(body);
    const [response] = await once(outgoing.end(chunked ? undefined : body), 'response');
    const answer = { status: response.statusCode, body: Buffer.concat(await response.toArray()).toString() };
    await vi.waitFor(() => expect(readdirSync(directory)).toEqual([]));
    return answer;
  };
  return { ...served, directory, received, send, open };
}

it('hands over files under names of our own, in any order, and removes them', async () => {
  const { send, received, directory } = await uploads();
  const names = ['报告.txt', 'C:\\Users\\ann\\plan.txt', '../../etc/passwd', 'a%22b.txt'];
  expect(
    (await send(names.map((name) => part('doc', '你好', name)).join('') + part('title', 'T'))).body,
  ).toBe('ok');
  expect(received.map(({ originalName }) => originalName)).toEqual([
    '报告.txt',
    'plan.txt',
    'passwd',
    'a"b.txt',
  ]);
  expect(received[0]).toMatchObject({
    fieldName: 'doc',
    contentType: 'text/plain',
    size: 6,
    content: '你好',
    mode: 0o600,
  });
  for (const { path } of received)
    expect([path.startsWith(directory), basename(path)]).toEqual([
      true,
      expect.stringMatching(/^upload-[\da-f-]{36}$/),
    ]);
});

it('takes an untouched file input for no file', async () => {
  const { send, received } = await uploads();
  expect([(await send(part('doc', '', '', 'application/octet-stream'))).body, received]).toEqual(['ok', []]);
});

it('reports a file one byte over the limit as a field error, and keeps the title', async () => {
  const { send, received } = await uploads({ maximumSize: 100_000 });
  expect((await send(part('title', 'Kept') + part('doc', 'x'.repeat(100_001), 'a.txt'))).body).toBe(
    'Kept|{"doc":["The file \\"a.txt\\" has 100001 bytes, and the limit is 100,000."]}|',
  );
  await send(part('doc', 'x'.repeat(100_000), 'a.txt'));
  expect(received.map(({ size }) => size)).toEqual([100_000]);
});

it('reports type, extension and count as field errors', async () => {
  const { send, received } = await uploads({
    allowedTypes: 'image/*',
    allowedExtensions: ['png'],
    maximumFiles: '${most}',
  });
  const good = part('pic', 'x', 'A.PNG', 'image/png');
  expect((await send(part('pic', 'x', 'a.png', 'text/html'))).body).toContain('is of the type text/html');
  expect((await send(part('pic', 'x', 'a.png.exe', 'image/png'))).body).toContain(
    'has an extension that is not accepted',
  );
  expect((await send(good.repeat(4))).body).toContain('Choose at most 3 files.');
  expect([(await send(good.repeat(3))).body, received.length]).toEqual(['ok', 3]);
});

it.each([false, true])(
  'answers a request past the cap with input, about the size and not the token (chunked: %s)',
  async (chunked) => {
    const { send, received } = await uploads({}, { limits: { uploadSize: 50_000 } });
    const large = part('small', 'x', 'a.txt') + part('doc', 'x'.repeat(300_000), 'b.txt');
    expect(await send(large, { chunked })).toEqual({
      status: 200,
      body: '|{}|The upload is too large: the size limit is 50,000 bytes.',
    });
    expect((await send(large, { chunked, path: '/unchecked' })).body).toContain('too large');
    expect(received).toEqual([]);
  },
);

it('answers 413, naming the limit, for too many files or where there is no input result', async () => {
  const { send } = await uploads(
    {},
    { limits: { uploadCount: 2, uploadSize: 5000 }, package: { globalResults: { success: 'ok' } } },
  );
  expect(await send(part('doc', 'x', 'a.txt').repeat(3))).toEqual({
    status: 413,
    body: expect.stringContaining('limits.uploadCount is 2'),
  });
  expect(await send(part('doc', 'x'.repeat(6000), 'a.txt'), { path: '/echo' })).toEqual({
    status: 413,
    body: expect.stringContaining('limits.uploadSize is 5000'),
  });
});

it('leaves no file after an error, a guard, a download of it or a broken body', async () => {
  const { send, open, directory, received } = await uploads();
  const file = part('doc', 'content', 'a.txt');
  expect((await send(file + part('title', 'throw'))).status).toBe(500);
  expect((await send(file, { path: '/forbidden' })).status).toBe(403);
  expect((await send(file, { path: '/echo' })).body).toBe('content');
  received.length = 0;
  const [response] = await once(open('/echo').end(file), 'response');
  expect([response.resume().statusCode, received]).toEqual([400, []]);
  await vi.waitFor(() => expect(readdirSync(directory)).toEqual([]));
});

it.each([false, true])(
  'leaves no file, and runs no action, when the client goes away midway (method parameters: %s)',
  async (dynamicMethodInvocation) => {
    const { open, directory, received } = await uploads({}, { dynamicMethodInvocation });
    const outgoing = open('/echo').on('error', () => undefined);
    outgoing.write(part('first', 'whole', 'a.txt') + part('second', 'x'.repeat(200_000), 'b.txt'));
    await vi.waitFor(() => expect(readdirSync(directory)).toHaveLength(2));
    outgoing.destroy();
    await vi.waitFor(() => expect(readdirSync(directory)).toEqual([]));
    expect(received).toEqual([]);
  },
);

it('reads a download only as fast as the client does, and stops when it goes away', async () => {
  const closed = gate();
  let produced = 0;
  class Endless extends ActionSupport {
    inputStream = new Readable({
      read() {
        produced += 65_536;
        this.push(Buffer.alloc(65_536));
      },
    }).on('close', closed.open);
  }
  const { listen } = await serve([{ name: 'it', class: Endless, results: { success: stream() } }]);
  const [response] = await once(request(`${await listen()}/it`, { agent: false }).end(), 'response');
  let earlier = -1;
  await vi.waitFor(() => expect(earlier).toBe((earlier = produced)), { interval: 100, timeout: 10_000 });
  expect(produced).toBeLessThan(32 * 2 ** 20);
  response.destroy();
  await closed.opened;
});

it.each([false, true])(
  'keeps the files until the action is done, though its client has gone (dynamic methods: %s)',
  async (dynamicMethodInvocation) => {
    const directory = folderWith();
    const [started, read] = [gate(), gate()];
    let content: string | undefined;
    class Slow {
      private files: UploadedFile[] = [];
      withUploadedFiles(files: UploadedFile[]) {
        this.files = files;
      }
      async execute({ http }: ActionContext) {
        started.open();
        await once(http.reply.raw, 'close');
        await sleep(100);
        content = await readFile(this.files[0]!.path, 'utf8').catch(() => undefined);
        read.open();
        return SUCCESS;
      }
    }
    const { listen } = await serve([{ name: 'it', class: Slow }], {
      dynamicMethodInvocation,
      uploads: { directory },
    });
    const headers = { 'content-type': 'multipart/form-data; boundary=b' };
    const outgoing = request(`${await listen()}/it`, { method: 'POST', agent: false, headers });
    outgoing.on('error', () => {}).end(part('file', 'kept', 'a.txt') + END);
    await started.opened;
    outgoing.destroy();
    await read.opened;
    expect(content).toBe('kept');
    await vi.waitFor(() => expect(readdirSync(directory)).toEqual([]));
  },
);
