import { setTimeout as sleep } from 'node:timers/promises';
import fastifyView from '@fastify/view';
import { Catch, ForbiddenException, NotFoundException, type ArgumentsHost } from '@nestjs/common';
import ejs from 'ejs';
import { Bindable } from 'nestjs-actions';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { folderWith, serve, serveOne, type Site } from './support/app.js';

const down = () => sleep(1).then(() => Promise.reject(new Error('The database is down.')));

class Orders {
  title = 'Orders';
  order = {
    get lines() {
      return down();
    },
  };
  get later() {
    return down();
  }
  get broken(): string {
    throw new Error('The database is down.');
  }
  async count() {
    return '<3>';
  }
  load() {
    return down();
  }
  async find() {
    throw new NotFoundException();
  }
  execute() {
    return 'success';
  }
}

const show = (page: string, site: Site = {}, action = {}) =>
  serveOne(
    { class: Orders, results: { success: 'page' }, ...action },
    { ...site, templates: { page, ...site.templates } },
  );

afterEach(() => vi.unstubAllEnvs());

// Vitest fails the run on an unhandled rejection.
describe('a promise in a view', () => {
  it.each([
    ['<%= await it.count() %>', '&lt;3&gt;'],
    ['<% try { await it.load() } catch { %>none<% } %>', 'none'],
    ["<%= await it.later.catch(() => 'none') %>", 'none'],
    ['<%= await Promise.all([it.count(), it.count()]) %>', '&lt;3&gt;,&lt;3&gt;'],
    ["<% layout('slow') %>a", '&lt;3&gt;a'],
    ["<%~ await includeAsync('slow', { body: 'b' }) %>", '&lt;3&gt;b'],
    ['<%~ await captureAsync(async () => { %><%= await it.count() %><% }) %>', '&lt;3&gt;'],
  ])('is awaited in %s', async (page, expected) => {
    const { client } = await show(page, { templates: { slow: '<%= await it.count() %><%~ it.body %>' } });
    expect((await client.get('/it')).body).toBe(expected);
  });

  it.each([
    '<%= it.broken %>',
    '<%= it.load() %>',
    '<%~ it.later %>',
    '<%= it.order.lines %>',
    '<%= [it.order.lines, it.order.lines] %>',
    '<%= `${it.load()}` %>',
    '<% it.load() %>',
    '<% if (it.later) { %>a<% } %>',
    '<% it.load().then(() => {}) %>',
    '<% await it.count(); it.load() %>',
    "<% include('failing') %>",
    "<%~ include('failing') %>",
    '<%= await it.load() %>',
    "<%= s.property('load()') %>",
    "<%= s.textfield({ name: 'a', value: it.load() }) %>",
  ])('that rejects in %s is one 500 and one log line with the cause', async (page) => {
    const { client, logs } = await show(page, { templates: { failing: '<%= await it.load() %>' } });
    expect((await client.get('/it')).status).toBe(500);
    await sleep(5);
    expect(logs.filter((line) => line.startsWith('error'))).toEqual([
      expect.stringMatching(/\.eta.*The database is down/),
    ]);
  });

  it('that is printed is refused with the remedy, and an HttpException keeps its status', async () => {
    const { client, logs } = await show('\n<%= it.count() %>');
    expect([(await client.get('/it')).status, logs.at(-1)]).toEqual([
      500,
      expect.stringContaining('page.eta:2: This value is a promise. Put `await`'),
    ]);
    expect((await (await show('<%= it.find() %>')).client.get('/it')).status).toBe(404);
  });

  it.each([
    ['<%= title %> <%= user %> <%= site %>', 200, 'Orders ann Shop'],
    ['<%= later %>', 500, expect.not.stringContaining('Promise')],
  ])('in EJS, %s gives %d', async (page, status, body) => {
    const root = folderWith({ 'page.ejs': page });
    const configure = (app) => {
      app.register(fastifyView, { engine: { ejs }, root });
      signIn(app);
    };
    const { client } = await show('', {
      views: { engine: 'fastify', extension: 'ejs', root },
      package: { globalResults: {} },
      host: { configure },
    });
    expect(await client.get('/it')).toMatchObject({ status, body });
    await sleep(5);
  });
});

function signIn(app) {
  app.useGlobalGuards({
    canActivate(context) {
      context.switchToHttp().getRequest().user = 'ann';
      context.switchToHttp().getResponse().locals = { site: 'Shop', title: 'hidden' };
      return true;
    },
  });
}

describe('request.user and reply.locals', () => {
  const page = "<%= it.user %>|<%= it.currentUser %>|<%= it.site %>|<%= 'site' in it %>|<%= it.title %>";

  it('reach views, below the value stack', async () => {
    const { client } = await show("<%~ include('part') %>", {
      templates: { part: page },
      host: { configure: signIn },
    });
    expect((await client.get('/it')).body).toBe('ann|ann|Shop|true|Orders');
  });

  it('are not taken for the user that a form edits', async () => {
    class Users {
      @Bindable(() => String) declare user?: string;
      execute() {
        return 'success';
      }
    }
    const { client } = await show(page, { host: { configure: signIn } }, { class: Users });
    expect([(await client.get('/it')).body, (await client.get('/it?user=bob')).body]).toEqual([
      '|ann|Shop|true|hidden',
      'bob|ann|Shop|true|hidden',
    ]);
  });
});

describe('a fragment', () => {
  const page = "<% layout('frame') %>page <%~ include('card') %>";
  const templates = { frame: '[<%~ it.body %>]', card: "<% layout('frame') %>card" };

  it.each([
    [{}, '[page [card]]'],
    [{ 'hx-request': 'true' }, 'page [card]'],
    [{ 'hx-request': 'true', 'hx-request-type': 'partial' }, 'page [card]'],
    [{ 'turbo-frame': 'post' }, 'page [card]'],
    [{ 'hx-request': 'true', 'hx-boosted': 'true' }, '[page [card]]'],
    [{ 'hx-request': 'true', 'hx-request-type': 'full' }, '[page [card]]'],
    [{ 'hx-request': 'true', 'hx-history-restore-request': 'true' }, '[page [card]]'],
  ])('under strict, %j gets %s, and Vary names what decided', async (headers, expected) => {
    const reply = await (await show(page, { strict: true, templates })).client.get('/it', { headers });
    expect(reply.body).toBe(expected);
    expect(String(reply.headers.vary).toLowerCase().split(/, ?/)).toEqual(
      expect.arrayContaining(['hx-request', 'turbo-frame', ...Object.keys(headers)]),
    );
  });

  it.each([
    [{}, {}],
    [{ strict: true }, { strict: { fragments: false } }],
  ])('is not sent with %j and %j', async (site, action) => {
    const reply = await (
      await show(page, { ...site, templates }, action)
    ).client.get('/it', { headers: { 'hx-request': 'true' } });
    expect([reply.body, String(reply.headers.vary)]).toEqual([
      '[page [card]]',
      expect.not.stringContaining('Turbo'),
    ]);
  });
});

it.each(['production', 'development'])(
  'a template means the same in %s, and errors name its line',
  async (mode) => {
    vi.stubEnv('NODE_ENV', mode);
    const templates = {
      page: "<% ['a'].forEach((x) => { %><%= x %><% }) %><% if (it.x) { %>b<% } %>\n<% else { %>c<% } %><% switch (1) { %>\n<% case 1: %>d<% return } %>e",
      bad: 'a\n<% if (it.no.such) {} %>',
      loop: "<%~ include('loop') %>",
    };
    const { client, logs } = await serve(
      Object.keys(templates).map((name) => ({ name, results: { success: name } })),
      { templates },
    );
    expect((await client.get('/page')).body).toBe('acd');
    await client.get('/bad');
    await client.get('/loop');
    expect(logs.join()).toMatch(/bad\.eta:2: Cannot read[^]*loop\.eta:1: Templates are nested 500 deep/);
  },
);

describe('an exception in an action', () => {
  class Filtered extends Error {}
  @Catch(Filtered)
  class Teapot {
    catch(_: unknown, host: ArgumentsHost) {
      host.switchToHttp().getResponse().code(418).send('filtered');
    }
  }
  class Failing {
    plain() {
      throw new RangeError('<No> stock', { cause: new Error('The shelf is empty') });
    }
    filtered() {
      throw new Filtered();
    }
    forbidden() {
      throw new ForbiddenException();
    }
  }
  function site(mode: string) {
    vi.stubEnv('NODE_ENV', mode);
    const actions = ['plain', 'filtered', 'forbidden'].map((name) => ({
      name,
      class: Failing,
      method: name,
    }));
    return serve(actions, { host: { configure: (app) => app.useGlobalFilters(new Teapot()) } });
  }

  it('gets a page in development, with its code and its cause, and is logged once', async () => {
    const { client, logs } = await site('development');
    const page = await client.get('/plain');
    expect([page.status, page.text('h1')]).toEqual([500, 'RangeError']);
    expect(page.body).toMatch(
      /&lt;No&gt; stock[^]*Failing\.plain[^]*<mark>.*throw new RangeError[^]*Caused by[^]*shelf is empty/,
    );
    expect(logs.filter((line) => line.startsWith('error'))).toHaveLength(1);
  });

  it("is left to the host's filters, to its own status, and as JSON for a JSON client", async () => {
    const { client } = await site('development');
    const replies = [
      await client.get('/filtered'),
      await client.get('/forbidden'),
      await client.get('/plain', { headers: { accept: 'application/json' } }),
    ];
    expect(replies.map(({ status, body }) => `${status} ${body[0]}`)).toEqual(['418 f', '403 {', '500 {']);
  });

  it('shows nothing in production', async () => {
    expect((await (await site('production')).client.get('/plain')).body).not.toContain('stock');
  });
});
