import iconv from 'iconv-lite';
import { ActionSupport, Bindable, json, type UploadedFile } from 'nestjs-actions';
import { describe, expect, it } from 'vitest';
import { serveOne, type Site } from './support/app.js';

const FORM = 'application/x-www-form-urlencoded';
const MULTIPART = 'multipart/form-data; boundary=b';

class Echo extends ActionSupport {
  @Bindable() name: string = '';
  withUploadedFiles([file]: UploadedFile[]) {
    this.name = file!.originalName;
  }
}

/** One character for each byte. */
const bytes = (text: string, charset: string) => iconv.encode(text, charset).toString('latin1');
const part = (disposition: string, content: string, type?: string) =>
  `--b\r\nContent-Disposition: form-data; ${disposition}\r\n${type ? `Content-Type: ${type}\r\n` : ''}\r\n${content}\r\n`;
const parts = (...all: string[]) => `${all.join('')}--b--\r\n`;

async function sender(site?: Site) {
  const { app } = await serveOne({ class: Echo, results: { success: json({ root: 'name' }) } }, site);
  return async (type: string, body: string) => {
    const payload = Buffer.from(body, 'latin1');
    const reply = await app.inject({
      method: 'POST',
      url: '/it',
      headers: { 'content-type': type },
      payload,
    });
    return reply.statusCode === 200 ? reply.json() : reply.statusCode;
  };
}

it('refuses bytes that are not in the stated charset, in every kind of body', async () => {
  const send = await sender();
  for (const [label, bad] of [
    ['', '\xfc'],
    ['; charset=utf-8', '\xfc'],
    ['; charset=GBK', '\xd6 '],
    ['; charset=Shift_JIS', '\x81 '],
  ] as const) {
    expect([
      await send(FORM + label, `name=${bad}`),
      await send(`application/json${label}`, `{"name":"${bad}"}`),
      await send(MULTIPART + label, parts(part('name="name"', bad))),
      await send(MULTIPART + label, parts(part(`name="f"; filename="${bad}.txt"`, 'x'))),
      await send(MULTIPART, parts(part('name="name"', bad, `text/plain${label}`))),
    ]).toEqual([400, 400, 400, 400, 400]);
  }
});

it('gives labels the meaning that browsers give them', async () => {
  const send = await sender();
  for (const [label, sent, read] of [
    ['l1', '%80%81%E9', '€\x81é'],
    ['us-ascii', '%80', '€'],
    ['iso-8859-9', '%80%F0', '€ğ'],
    ['gb2312', bytes('镕😀\ufffd', 'gb18030'), '镕😀\ufffd'],
    ['ks_c_5601-1987', bytes('똠', 'cp949'), '똠'],
    ['base-64', 'a', 415],
    ['u-t-f-7', 'a', 415],
  ] as const)
    expect([label, await send(`${FORM}; charset=${label}`, `name=${sent}`)]).toEqual([label, read]);
});

it("follows a part's charset, then the request's, then _charset_ wherever it stands", async () => {
  const send = await sender();
  const [gbk, field] = [bytes('中文', 'gbk'), part('name="_charset_"', 'GBK')];
  expect(await send(FORM, `name=${gbk}&_charset_=GBK`)).toBe('中文');
  expect(await send(`${FORM}; charset=UTF-8`, '_charset_=GBK&name=%C3%A9')).toBe('é');
  expect(await send(FORM, 'x_charset_=GBK&_charset_=&name=%C3%A9')).toBe('é');
  expect(await send(FORM, '_charset_=klingon&name=a')).toBe(415);
  expect(await send(MULTIPART, parts(part('name="name"', gbk), field))).toBe('中文');
  expect(await send(MULTIPART, parts(part(`name="f"; filename="${gbk}.txt"`, 'x'), field))).toBe('中文.txt');
  const own = part('name="name"', bytes('Ã©\ufffd', 'utf8'), 'text/plain; charset=UTF-8');
  expect(await send(MULTIPART, parts(field, own, part('name="other"', gbk)))).toBe('Ã©\ufffd');
});

it("reads a file's name in which half a character looks like a backslash, or that names its own charset", async () => {
  const send = await sender();
  const named = (disposition: string) => parts(part(`name="f"; ${disposition}`, 'x'));
  const path = bytes('C:\\docs\\表示.txt', 'shift_jis');
  expect(await send(`${MULTIPART}; charset=Shift_JIS`, named(`filename="${path}"`))).toBe('表示.txt');
  expect(await send(MULTIPART, named("filename*=UTF-8''%C3%A9.txt"))).toBe('é.txt');
});

it('reads a form that names no charset by i18n.requestEncoding, and JSON as UTF-8', async () => {
  const send = await sender({ i18n: { requestEncoding: 'GBK' } });
  expect([
    await send(FORM, 'name=%D6%D0'),
    await send(MULTIPART, parts(part('name="name"', '\xd6\xd0'))),
    await send(`${FORM}; charset=UTF-8`, 'name=%E4%B8%AD'),
    await send('application/json', bytes('{"name":"中"}', 'utf8')),
  ]).toEqual(['中', '中', '中', '中']);
});

describe('a bundle in a legacy code page', () => {
  const templates = { ok: "<%= s.text('title') %>" };

  it.each([
    ['messages_pl', 'złożone', 'windows-1250'],
    ['messages_tr', 'ağaç', 'windows-1254'],
    ['messages', '订单', 'GBK'],
    ['messages', 'Заказ', 'windows-1251'],
  ])('%s with %s is named in a warning, and read by i18n.encoding', async (name, title, encoding) => {
    const bundles = { [`${name}.properties`]: iconv.encode(`title=${title}`, encoding) };
    const warned = await serveOne({}, { bundles });
    expect(warned.logs.join()).toMatch(new RegExp(`${name}\\.properties.*i18n\\.encoding`, 's'));
    const { app, logs } = await serveOne({}, { bundles, templates, i18n: { encoding } });
    const { body } = await app.inject({ url: '/it', headers: { 'accept-language': name.slice(9) || 'en' } });
    expect([body, logs.filter((line) => line.startsWith('warn'))]).toEqual([title, []]);
  });

  it('may stand beside one in UTF-8', async () => {
    const bundles = {
      'messages.properties': 'title=订单',
      'other.properties': Buffer.from('a=\xd6 ', 'latin1'),
    };
    const { app, logs } = await serveOne({}, { bundles, templates, i18n: { encoding: 'GBK' } });
    expect((await app.inject('/it')).body).toBe('订单');
    expect(logs.join()).toMatch(/other\.properties.*not valid GBK/s);
  });
});
