import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import fastifyView from '@fastify/view';
import { Catch, Controller, Post, type ArgumentsHost } from '@nestjs/common';
import ejs from 'ejs';
import iconv from 'iconv-lite';
import { Bindable, html, view, type ViewEngine } from 'nestjs-actions';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { folderWith, serve, serveOne, type Site } from './support/app.js';

export class PostAction {
  @Bindable() title: string = '<Hello>';
  async comments() {
    return ['<first>', 'second'];
  }
  execute() {
    return 'success';
  }
}

const showing = (name: unknown, site: Site) =>
  serveOne({ class: PostAction, results: { success: name as string } }, site);

afterEach(() => vi.unstubAllEnvs());

/** Fills in `{{name}}` and `{{> partial}}`. */
const braces: ViewEngine = {
  async render({ file, it: data, include }) {
    const pieces = file.read().split(/\{\{(.*?)\}\}/);
    const fill = (piece: string, index: number) =>
      index % 2 === 0 ? piece : piece.startsWith('> ') ? include(piece.slice(2)) : html`${data[piece]}`;
    return (await Promise.all(pieces.map(fill))).join('');
  },
};

describe('an engine', () => {
  it('is chosen by extension, and includes and lays out the templates of others', async () => {
    const templates = {
      'posts/page': "<% layout('frame', { head: 'H' }) %><%~ await include('part', { n: 1 }) %>",
      'posts/part.txt': '{{n}} {{title}} {{> leaf}}',
      leaf: 'leaf <%= it.n %>',
      'frame.txt': '{{head}}',
    };
    const engines = {
      txt: { render: async (context) => `[${await braces.render(context)}${context.locals.body ?? ''}]` },
    };
    const { client } = await showing('posts/page', { templates, views: { engines } });
    expect((await client.get('/it')).body).toBe('[H[1 &lt;Hello&gt; leaf 1]]');
  });

  it.each([
    ['a', 'a.eta'],
    ['a.txt', 'a.txt'],
    ['a.jsp', 'a.eta'],
    ['/b.jsp', 'b.jsp'],
    ['b', 'b.txt'],
    ['b.jspf', 'b.jspf'],
  ])('the name %s finds %s', async (name, file) => {
    const files = ['a.eta', 'a.txt', 'a.jsp', 'b.jsp', 'b.jspf', ...(name === 'b' ? ['b.txt'] : [])];
    const templates = Object.fromEntries(files.map((each) => [each, each]));
    const engines = { '.txt': braces, '.jsp': braces, '.jspf': braces };
    const { client } = await showing(name, { templates, views: { engines } });
    expect((await client.get('/it')).body).toBe(file);
  });

  it.each([
    [{ '.txt': {} }, 'The engine for ".txt" has no render() method'],
    [{ '*.txt': braces }, '"*.txt" in engines is no extension'],
    [{ '.txt': { ...braces, prepare: () => expect.unreachable('Not so') } }, 'Not so'],
    [{ '.txt': { ...braces, prepare: () => Promise.reject(new Error('Not later')) } }, 'page.txt: Not later'],
  ])('%j stops start-up', async (engines, message) => {
    const site = { templates: { 'page.txt': '' }, views: { engines: engines as never } };
    await expect(showing('page', site)).rejects.toThrow(message);
  });

  it.each([
    [() => undefined, 'page.txt: The view gave undefined. It must give a string.'],
    [() => Promise.reject(new Error('It broke.')), 'page.txt: It broke.'],
  ])('that fails is named with its file', async (render, message) => {
    const site = { templates: { 'page.txt': '' }, views: { engines: { '.txt': { render } as never } } };
    const { client, logs } = await showing('page', site);
    expect([(await client.get('/it')).status, logs.at(-1)]).toEqual([500, expect.stringContaining(message)]);
  });

  it.each([
    ['production', 'old old'],
    ['development', 'old new'],
  ])('that caches by file, in %s, shows %s', async (mode, expected) => {
    vi.stubEnv('NODE_ENV', mode);
    const texts = new WeakMap<object, string>();
    const render = ({ file }) => texts.get(file) ?? texts.set(file, file.read()).get(file)!;
    const { client, root } = await showing('page', {
      templates: { 'page.txt': 'old' },
      views: { engines: { '.txt': { render } } },
    });
    const first = await client.get('/it');
    writeFileSync(join(root, 'page.txt'), 'new');
    expect(`${first.body} ${(await client.get('/it')).body}`).toBe(expected);
  });

  it('may set the status and the content type, whose charset the body then has', async () => {
    const render = ({ invocation }) => {
      invocation.context.http.reply.code(203).type('text/html; charset=gbk');
      return '订单😀';
    };
    const site = { templates: { 'page.txt': '' }, views: { engines: { '.txt': { render } } } };
    const reply = await (await showing(view('page', { status: 201 }), site)).app.inject('/it');
    expect([reply.statusCode, iconv.decode(reply.rawPayload, 'gbk')]).toEqual([203, '订单&#128512;']);
  });

  it('serves pages with no action, but not their parts', async () => {
    const templates = {
      'p/a.jsp': 'jsp',
      'p/a.eta': 'eta',
      'p/b.jsp': 'b',
      'p/c.jspf': '',
      'p/c.eta': '',
      'p/d.tag.eta': '',
    };
    const { client } = await serve([], {
      templates,
      views: { pages: 'p', engines: { '.jsp': braces, '.jspf': braces } },
    });
    const replies = await Promise.all(['a', 'b', 'c', 'd.tag'].map((name) => client.get(`/${name}.jsp`)));
    expect(replies.map(({ status, body }) => (status === 200 ? body : status))).toEqual([
      'eta',
      'b',
      404,
      404,
    ]);
  });
});

it('typed JSX views get the action and the tags, from a root that is a URL', async () => {
  const jsx: ViewEngine = {
    render: async (context) => (await import(pathToFileURL(context.file.path).href)).default(context),
  };
  const views = { root: new URL('./support/jsx-views', import.meta.url), engines: { '.tsx': jsx } };
  const { client } = await showing('post', { strict: true, views, package: { globalResults: {} } });
  const main =
    '<main><h1>&lt;Hello></h1><input type="text" name="title" id="title" value="&lt;Hello&gt;"><p>&lt;first>,second</p></main>';
  expect((await client.get('/it')).body).toBe(
    `<html lang="en"><title>&lt;Hello></title><body>${main}</body></html>`,
  );
  expect((await client.get('/it', { headers: { 'hx-request': 'true' } })).body).toBe(main);
});

it("@fastify/view leaves the host's filters on", async () => {
  @Catch()
  class Teapot {
    catch(_: unknown, host: ArgumentsHost) {
      host.switchToHttp().getResponse().code(418).send();
    }
  }
  @Controller()
  class Other {
    @Post('other') post() {}
  }
  const root = folderWith({ 'page.ejs': '<%= title %>' });
  const configure = (app) => {
    app.register(fastifyView, { engine: { ejs }, root });
    app.useGlobalFilters(new Teapot());
  };
  const { app, client } = await showing('page', {
    views: { engines: { ejs: 'fastify' }, root },
    package: { globalResults: {} },
    host: { controllers: [Other], configure },
  });
  const reply = await app.inject({
    method: 'POST',
    url: '/other',
    headers: { 'content-type': 'application/json' },
    payload: '{',
  });
  expect([reply.statusCode, (await client.get('/it')).body]).toEqual([418, '&lt;Hello&gt;']);
});

describe('a template that is not UTF-8', () => {
  const gbk = (text: string) => iconv.encode(text, 'gbk');

  it.each([
    ['the option', gbk('订单'), 'gbk', '订单'],
    ['its meta element', gbk('<meta charset="gb2312">订单'), undefined, '<meta charset="gb2312">订单'],
    ['its byte-order mark', iconv.encode('订单', 'utf-16le', { addBOM: true }), 'gbk', '订单'],
    ['its being UTF-8 after all', '订单', 'gbk', '订单'],
  ])('is read by %s', async (_, page, encoding, expected) => {
    const { client, logs } = await showing('page', { templates: { page }, views: { encoding } });
    expect([(await client.get('/it')).body, logs.filter((line) => line.includes('page.eta'))]).toEqual([
      expected,
      [],
    ]);
  });

  it.each([
    [undefined, 'part.eta:2: It is not UTF-8, and was read as Windows-1252'],
    ['utf-8', 'part.eta:2: It has bytes that are not utf-8'],
  ])('is named at start-up when the encoding is %s', async (encoding, message) => {
    const { logs } = await showing('ok', { templates: { part: gbk('a\n订单') }, views: { encoding } });
    expect(logs.filter((line) => line.includes(message))).toHaveLength(1);
  });

  it('needs an encoding that exists', async () => {
    await expect(showing('ok', { views: { encoding: 'klingon' } })).rejects.toThrow('no encoding "klingon"');
  });
});
