import { createReadStream } from 'node:fs';
import { Injectable, Module } from '@nestjs/common';
import {
  ActionSupport,
  Bindable,
  SUCCESS,
  chain,
  httpHeader,
  json,
  plainText,
  postback,
  redirect,
  redirectAction,
  stream,
  view,
  xslt,
  type ActionInvocation,
} from 'nestjs-actions';
import { describe, expect, it } from 'vitest';
import { serve, serveOne } from './support/app.js';

class Echo extends ActionSupport {
  @Bindable() text?: string;
  @Bindable() price?: number;
  @Bindable() day?: Date;
  @Bindable(() => [String]) tags: string[] = [];
  secret = 'hidden';
}

const AWKWARD = '<b>"\'${secret}%{secret}{0}&a=b#c\r\nX-Evil: 中';

async function echoing(result, site?) {
  const served = await serveOne({ class: Echo, results: { success: result } }, site);
  const send = (form, request = {}) =>
    served.client.request('/it', { form, followRedirects: false, ...request });
  return {
    ...served,
    send,
    location: async (form, request?) => (await send(form, request)).headers.location as string,
  };
}

@Injectable()
class Service {
  password = 'service secret';
}

@Module({ providers: [Service], exports: [Service] })
class ServiceModule {}

describe('redirect', () => {
  it('keeps a value as text in the path, the query and the anchor', async () => {
    const { location } = await echoing(
      redirect('/to/${text}?q=${text}', {
        params: { p: '${text}', tags: '${tags}', none: '${price}' },
        anchor: '${text}',
      }),
    );
    const url = new URL(await location({ text: AWKWARD, tags: ['a', 'b'] }), 'http://localhost');
    expect(url.pathname.split('/').map(decodeURIComponent)).toEqual(['', 'to', AWKWARD]);
    expect([...url.searchParams]).toEqual([
      ['q', AWKWARD],
      ['p', AWKWARD],
      ['tags', 'a'],
      ['tags', 'b'],
      ['none', ''],
    ]);
    expect(decodeURIComponent(url.hash)).toBe(`#${AWKWARD}`);
  });

  it('is 303 after PUT, PATCH and DELETE', async () => {
    const { send } = await echoing(redirectAction('it'));
    const statuses = await Promise.all(
      ['POST', 'PUT', 'PATCH', 'DELETE'].map(async (method) => (await send({}, { method })).status),
    );
    expect(statuses).toEqual([302, 303, 303, 303]);
  });

  it('writes numbers and dates so that they come back the same in any locale', async () => {
    const { location, tester } = await echoing(
      redirectAction('it', { params: { price: '${price}', day: '${day}' } }),
      { i18n: { defaultLocale: 'de' } },
    );
    const url = await location({ price: '1,234', day: '9.3.2024' });
    expect((await tester.run(url)).action).toMatchObject({ price: 1.234, day: new Date('2024-03-09') });
  });

  it('refuses another site, unless its host is allowed', async () => {
    const { send, location } = await echoing(redirect('${text}'), {
      allowedRedirectHosts: ['*.example.com'],
    });
    for (const text of [
      'https://evil.test/',
      '//evil.test',
      '/\\evil.test',
      '\\/evil.test',
      ' //evil.test',
      '/\t/evil.test',
      'https:evil.test',
      'http:evil.test',
      'javascript:alert(1)',
      'https://pay.example.com@evil.test',
      'https://example.com.evil.test',
      '//a.invalid',
    ]) {
      const page = await send({ text });
      expect([text, page.status, page.headers.location]).toEqual([text, 400, undefined]);
    }
    for (const text of ['/local?a=1#b', 'https://pay.example.com/x'])
      expect(await location({ text })).toBe(text);
    expect(await location({ text: '/中 文' })).toBe('/%E4%B8%AD%20%E6%96%87');
  });

  it('cannot be led away by a value inside the address', async () => {
    const inside = await echoing(redirect('/${text}/${tags}'));
    expect(await inside.location({ text: '/evil.test', tags: 'x' })).toBe('/%2Fevil.test/x');
    for (const text of ['', '..']) expect((await inside.send({ text, tags: 'evil.test' })).status).toBe(400);
    expect(await (await echoing(redirect('https://docs.test/${text}'))).location({ text: 'a' })).toBe(
      'https://docs.test/a',
    );
    expect(
      (await (await echoing(redirect('https://docs.test${text}'))).send({ text: '.evil.test' })).status,
    ).toBe(400);
    expect(await (await echoing(redirectAction('${text}'))).location({ text: '/evil.test?x' })).toBe(
      '/evil.test%3Fx',
    );
  });
});

describe('view', () => {
  it('never leaves the folder that its name gives', async () => {
    const { send, app } = await echoing(view('pages/${text}', { status: 201, contentType: 'text/plain' }), {
      templates: { 'pages/a': 'page a' },
    });
    expect(await send({ text: 'a' })).toMatchObject({
      status: 201,
      body: 'page a',
      headers: { 'content-type': expect.stringContaining('text/plain') },
    });
    for (const text of [
      '../ok',
      'x/../../ok',
      '..\\ok',
      '../../../../etc/passwd',
      'a\0',
      'b',
      'x'.repeat(5000),
    ])
      expect((await send({ text })).status).toBe(404);
    await app.close();
    const { client } = await serve([{ name: 'p/**', results: { success: 'pages/{1}' } }], {
      templates: { 'pages/a': 'page a' },
    });
    expect([(await client.get('/p/a')).status, (await client.get('/p/..%2Fok')).status]).toEqual([200, 404]);
  });
});

describe('json', () => {
  it('sends maps, sets, bigints and dates, and no service at any depth', async () => {
    @Injectable()
    class Report extends ActionSupport {
      data: object;
      constructor(readonly service: Service) {
        super();
        this.data = {
          map: new Map([['a', 1]]),
          set: new Set([1]),
          big: 2n ** 64n,
          day: new Date(0),
          deep: [{ service, fetched: new Service() }],
          none: null,
        };
      }
    }
    const { client } = await serveOne(
      { class: Report, results: { success: json() } },
      { imports: [ServiceModule] },
    );
    expect((await client.get('/it')).json()).toEqual({
      data: {
        map: { a: 1 },
        set: [1],
        big: '18446744073709551616',
        day: '1970-01-01T00:00:00.000Z',
        deep: [{}],
        none: null,
      },
    });
  });

  it('names a cycle, which the filters can leave out', async () => {
    class Tree extends ActionSupport {
      root: Record<string, unknown> = { name: 'r', empty: null };
      prepare() {
        this.root.kids = [{ name: 'k', parent: this.root }];
      }
    }
    const { client, logs } = await serve([
      { name: 'all', class: Tree, results: { success: json() } },
      {
        name: 'cut',
        class: Tree,
        results: {
          success: json({ root: 'root', excludeProperties: [/.*parent/], excludeNullProperties: true }),
        },
      },
      {
        name: 'names',
        class: Tree,
        results: { success: json({ includeProperties: ['root\\.kids\\[\\d+\\]\\.name'] }) },
      },
    ]);
    expect((await client.get('/all')).status).toBe(500);
    expect(logs.join()).toContain('the result has a cycle, since root.kids[0].parent is root again');
    expect((await client.get('/cut')).json()).toEqual({ name: 'r', kids: [{ name: 'k' }] });
    expect((await client.get('/names')).json()).toEqual({ root: { kids: [{ name: 'k' }] } });
  });
});

describe('chain', () => {
  it('copies properties but never services, and stops loops and long chains', async () => {
    @Injectable()
    class First extends ActionSupport {
      note = 'carried';
      constructor(readonly helper: Service) {
        super();
      }
    }
    class Second extends ActionSupport {
      note = '';
      helper = 'my own';
    }
    const { tester, client, logs } = await serve(
      [
        { name: 'first', class: First, results: { success: chain('second') } },
        { name: 'second', class: Second },
        { name: 'a', results: { success: chain('b') } },
        { name: 'b', results: { success: chain('a') } },
        { name: 'grow*', results: { success: chain('grow{1}x') } },
      ],
      { imports: [ServiceModule] },
    );
    expect((await tester.run('/first')).action).toEqual({ note: 'carried', helper: 'my own' });
    expect((await client.get('/a')).status).toBe(500);
    expect(logs.join()).toContain('the chain is a loop: /a -> /b -> /a');
    expect((await client.get('/grow')).json()).toMatchObject({ statusCode: 400, limit: 'chainDepth' });
  });
});

describe('stream', () => {
  it('keeps a file name as text, in any script', async () => {
    for (const options of [
      { fileName: '${text}' },
      { contentDisposition: 'attachment;filename="${text}"' },
    ]) {
      const { send } = await echoing(stream({ inputName: 'secret', ...options }));
      const disposition = async (text: string) => (await send({ text })).headers['content-disposition'];
      expect(await disposition('报告.txt')).toBe(
        `attachment; filename=__.txt; filename*=UTF-8''%E6%8A%A5%E5%91%8A.txt`,
      );
      expect(await disposition('C:\\x\\a"; b=\r\n.txt')).toBe('attachment; filename="a\\"; b=__.txt"');
    }
  });

  it('sends a stream or an async iterable, and answers 404 for a file that is not there', async () => {
    class Files extends ActionSupport {
      get missing() {
        return createReadStream('no-such-file');
      }
      async *lines() {
        yield 'a';
        yield 'b';
      }
      async *nothing() {}
    }
    const names = ['missing', 'lines()', 'nothing()', 'absent'];
    const { client } = await serve(
      names.map((inputName, index) => ({
        name: `s${index}`,
        class: Files,
        results: { success: stream({ inputName }) },
      })),
    );
    const pages = await Promise.all(names.map((_, index) => client.get(`/s${index}`)));
    expect(pages.map(({ status, body }) => (status === 200 ? body : status))).toEqual([404, 'ab', '', 500]);
  });
});

describe('the other results', () => {
  it('httpHeader keeps a value on one line', async () => {
    const { send } = await echoing(httpHeader({ status: 204, headers: { 'X-Item': 'item ${text}' } }));
    const { status, headers } = await send({ text: AWKWARD });
    expect([status, headers['x-evil'], headers['x-item']]).toEqual([
      204,
      undefined,
      'item <b>"\'${secret}%{secret}{0}&a=b#c%0D%0AX-Evil: %E4%B8%AD',
    ]);
    expect(
      (
        await (
          await echoing(httpHeader({ status: 302, headers: { Location: '${text}' } }))
        ).send({ text: '//evil.test' })
      ).status,
    ).toBe(400);
  });

  it('plainText sends a file unevaluated, and only from the views folder', async () => {
    const { send } = await echoing(plainText('${text}'), { templates: { 'a.txt': '<%= 1 %> ${secret}' } });
    expect([
      (await send({ text: 'a.txt' })).body,
      (await send({ text: '/../../etc/passwd' })).status,
    ]).toEqual(['<%= 1 %> ${secret}', 404]);
  });

  it('postback sends the parameters on as they were', async () => {
    const { send } = await echoing(postback('it'));
    const page = await send({ text: AWKWARD, tags: ['a', 'b'] });
    expect(page.form().fields).toEqual({ text: AWKWARD, tags: ['a', 'b'] });
    expect(page.body).not.toContain('<b>');
  });

  it('xslt sends the action as XML, or through a stylesheet', async () => {
    const sheet = `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"><xsl:output method="html"/>
      <xsl:template match="/result"><p title="{text}"><xsl:value-of select="text"/></p></xsl:template></xsl:stylesheet>`;
    const text = '<i>"&amp;';
    expect((await (await echoing(xslt())).send({ text, tags: 'a' })).body).toContain(
      '<result><text>&lt;i&gt;&quot;&amp;amp;</text><tags><item>a</item></tags>',
    );
    const page = await (await echoing(xslt('page.xsl'), { templates: { 'page.xsl': sheet } })).send({ text });
    expect([page.headers['content-type'], page.text('p'), page.text('i')]).toEqual([
      'text/html; charset=utf-8',
      text,
      '',
    ]);
    expect(page.body).toMatch(/^<p title="[^"]*">[^<]*<\/p>$/);
  });

  it('your own type is injected, and gets its parameters filled in', async () => {
    @Injectable()
    class Csv {
      constructor(private readonly service: Service) {}
      async execute({ context }: ActionInvocation, { rows, title }) {
        context.http.reply.type('text/csv');
        return `${title}\n${rows.join()}\n${this.service.password.length}`;
      }
    }
    const { send } = await echoing(
      { type: 'csv', rows: '${tags}', title: 'Of ${text}' },
      { imports: [ServiceModule], package: { resultTypes: { csv: Csv } } },
    );
    expect(await send({ text: '${secret}', tags: ['a', 'b'] })).toMatchObject({
      body: 'Of ${secret}\na,b\n14',
      headers: { 'content-type': 'text/csv' },
    });
  });

  it('a name with no result is a 404 that tells the client nothing', async () => {
    class Odd {
      execute() {
        return `${SUCCESS}ful`;
      }
    }
    const page = await (await serveOne({ class: Odd })).client.get('/it');
    expect([page.status, page.body.includes('Odd')]).toEqual([404, false]);
  });
});
