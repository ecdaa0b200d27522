import {
  Controller,
  Get,
  Module,
  Query,
  RequestMethod,
  UseGuards,
  type MiddlewareConsumer,
} from '@nestjs/common';
import { RouterModule } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import fc from 'fast-check';
import {
  ActionModule,
  ActionRoutes,
  ActionSupport,
  Bindable,
  SUCCESS,
  chain,
  json,
  redirect,
  redirectAction,
  type ActionContext,
} from 'nestjs-actions';
import { describe, expect, it } from 'vitest';
import { settings, textOf } from '../test/property.js';
import { serve } from './support/app.js';

const says = (text: string) => ({ results: { success: json({ root: `'${text} '.trim()` }) } });

class Echo extends ActionSupport {
  @Bindable() id: string = '';
}
const echo = { class: Echo, results: { success: json({ root: 'id' }) } };

function wall(...routes: Parameters<ReturnType<MiddlewareConsumer['apply']>['forRoutes']>) {
  @Module({})
  class Wall {
    configure(consumer: MiddlewareConsumer) {
      consumer.apply((_request, response) => response.writeHead(401).end()).forRoutes(...routes);
    }
  }
  return { imports: [Wall] };
}

const outcomes = (app, ...requests: string[]) =>
  Promise.all(
    requests.map(async (request) => {
      const [url, method = 'GET'] = request.split(' ').reverse();
      const reply = await app.inject({ method, url });
      return reply.statusCode === 200 ? reply.json() : reply.statusCode;
    }),
  );

describe('actions that share a URL', () => {
  it.each(['it', '{id}', 'i*'])('are told apart by their verbs: %s', async (name) => {
    const { app } = await serve([
      { name, verbs: ['GET'], ...says('read') },
      { name, verbs: ['POST', 'PUT'], ...says('write') },
    ]);
    expect(await outcomes(app, '/it', 'POST /it', 'PUT /it.action', 'DELETE /it')).toEqual([
      'read',
      'write',
      'write',
      405,
    ]);
    expect((await app.inject({ method: 'DELETE', url: '/it' })).headers.allow).toBe('GET, HEAD, POST, PUT');
  });

  it('stop start-up when they share a verb', async () => {
    await expect(
      serve([
        { name: 'a', verbs: ['GET', 'POST'] },
        { name: 'a', verbs: ['POST'] },
      ]),
    ).rejects.toThrow('or give them different verbs');
  });
});

it('an action that lists no verbs serves the usual seven', async () => {
  const { app } = await serve([{ name: 'a', ...says('a') }]);
  expect(await outcomes(app, 'OPTIONS /a', 'PATCH /a', 'TRACE /a')).toEqual(['a', 'a', 404]);
});

describe('patterns', () => {
  it('keep the order in which they are declared, whatever the router prefers', async () => {
    const { app } = await serve([
      { name: 'a/x*', ...says('wildcard') },
      { name: 'a/{id:[0-9]+}', ...says('number') },
      { name: 'a/{name}', ...says('name') },
      { name: '{any}/b', ...says('any') },
    ]);
    expect(await outcomes(app, '/a/x1', '/a/1', '/a/b', '/c/b')).toEqual([
      'wildcard',
      'number',
      'name',
      'any',
    ]);
  });

  it("fill their captures into a result's name", async () => {
    class Home {
      execute() {
        return 'top';
      }
    }
    const results = { '{1}': json({ root: "'named'" }), '*': json({ root: "'other'" }) };
    const { client } = await serve([{ name: 'home_*', class: Home, results }]);
    expect([(await client.get('/home_top')).json(), (await client.get('/home_left')).json()]).toEqual([
      'named',
      'other',
    ]);
  });

  it('may be more than the router holds at one path, each with its own guards', async () => {
    @UseGuards({ canActivate: () => false })
    class Shut extends ActionSupport {}
    const open = Array.from({ length: 40 }, (_, index) => ({ name: `*-${index}`, ...says(`${index}`) }));
    const { app } = await serve([...open, { name: '*-shut', class: Shut }]);
    expect(await outcomes(app, '/a-0', '/a-39', '/a-shut')).toEqual(['0', '39', 403]);
  });

  it("take long values, unless strict or the router's own limit says otherwise", async () => {
    const status = async (site) =>
      (await outcomes((await serve([{ name: 'a/{id}', ...echo }], site)).app, `/a/${'x'.repeat(200)}`))[0];
    expect(await status({})).toBe('x'.repeat(200));
    expect(await status({ strict: true })).toBe(414);
    expect(
      await status({ host: { adapter: new FastifyAdapter({ routerOptions: { maxParamLength: 150 } }) } }),
    ).toBe(414);
  });

  it('leave a path of the same shape to the host, and say so', async () => {
    @Controller()
    class Own {
      @Get('a/:key')
      show() {
        return ['host'];
      }
    }
    const actions = [{ name: 'a/{id}', ...echo }];
    const { app, logs } = await serve(actions, { host: { controllers: [Own] } });
    expect(await outcomes(app, '/a/1', 'POST /a/1')).toEqual([['host'], '1']);
    expect(logs.join()).toContain('The route GET /a/:id is a duplicate');
    await expect(serve(actions, { strict: true, host: { controllers: [Own] } })).rejects.toThrow(
      'is a duplicate',
    );
  });

  it('serve an excluded URL without the prefix, and the others with it', async () => {
    const configure = (app) => app.setGlobalPrefix('api', { exclude: ['page-open', 'public/{*rest}'] });
    const { app } = await serve(
      [
        { name: 'page-*', ...says('page') },
        { name: '**', ...says('any') },
      ],
      { host: { configure } },
    );
    expect(await outcomes(app, '/page-open', '/api/page-shut', '/public/a/b', '/api/other')).toEqual([
      'page',
      'page',
      'any',
      'any',
    ]);
    expect(
      await outcomes(app, '/api/page-open', '/api/page-open.action', '/page-shut', '/api/public/a'),
    ).toEqual([404, 404, 404, 404]);
  });
});

describe('middleware', () => {
  it('for a name covers its other spellings', async () => {
    const { app } = await serve(
      [
        { name: 'a', ...says('a') },
        { name: 'b/{id}/c', ...echo },
        { name: 'open', ...says('open') },
      ],
      {
        dynamicMethodInvocation: true,
        host: wall('a.action', 'b/:id/c'),
      },
    );
    const spellings = [
      '/a',
      '/a.action',
      '/a!input',
      '/a!input.action',
      '/a;jsessionid=1',
      '/b/1/c',
      '/b/1/c.action',
    ];
    expect(await outcomes(app, ...spellings, '/open')).toEqual([...spellings.map(() => 401), 'open']);
  });

  it("for a namespace covers the namespace's own action", async () => {
    const packages = [{ name: 'admin', namespace: '/admin', actions: [{ name: '', ...says('index') }] }];
    expect(await outcomes((await serve([], { packages })).app, '/admin/', '/admin', '/admin.action')).toEqual(
      ['index', 'index', 404],
    );
    expect(
      await outcomes((await serve([], { packages, host: wall('admin/{*rest}') })).app, '/admin/', '/admin'),
    ).toEqual([401, 401]);
  });
});

it(";jsessionid is ignored wherever it stands in an action's URL, and left in the host's", async () => {
  @Controller()
  class Legacy {
    @Get('legacy/:page')
    show() {
      return ['host'];
    }
  }
  const seen: string[] = [];
  const configure = (app) =>
    app
      .getHttpAdapter()
      .getInstance()
      .addHook('onRequest', async ({ url }) => void seen.push(url));
  const { app } = await serve(
    [
      { name: 'a/b', ...echo },
      { name: 'c/{id}', ...echo },
    ],
    { host: { controllers: [Legacy], configure } },
  );
  const urls = [
    '/a/b.action;jsessionid=A?id=1',
    '/a;JSESSIONID=A.n1/b?id=;jsessionid=2',
    '/c/3;jsessionid=A',
    '/legacy/x;jsessionid=A',
  ];
  expect(await outcomes(app, ...urls)).toEqual(['1', ';jsessionid=2', '3', ['host']]);
  expect(seen).toContain(urls[3]);
});

describe('a form that names its verb', () => {
  class Item extends ActionSupport {
    @Bindable() name: string = '';
    seen: unknown[] = [];
    withUploadedFiles(files) {
      this.seen.push(files.length);
    }
    override execute({ http }: ActionContext) {
      this.seen.push(http.request.method, this.name);
      return SUCCESS;
    }
  }
  const item = { name: 'items/{id}', class: Item, results: { success: json({ root: 'seen' }) } };

  it('reaches the action of that verb, with its fields and files', async () => {
    const { client } = await serve([
      { ...item, verbs: ['PUT'] },
      { ...item, verbs: ['POST'], ...says('post') },
    ]);
    expect((await client.post('/items/1', { _method: 'put', name: 'a' })).json().slice(-2)).toEqual([
      'PUT',
      'a',
    ]);
    const file = new File(['x'], 'a.txt');
    expect((await client.post('/items/1', { file, name: 'b', _method: 'PUT' })).json()).toEqual([
      1,
      'PUT',
      'b',
    ]);
    expect((await client.post('/items/1?_method=PUT', { file, name: 'c' })).json()).toEqual([1, 'PUT', 'c']);
    expect((await client.post('/items/1', { file, _method: 'GET' })).json()).toBe('post');
  });

  it("meets that verb's middleware", async () => {
    const { client } = await serve([{ ...item, verbs: ['DELETE'] }], {
      host: wall({ path: 'items/:id', method: RequestMethod.DELETE }),
    });
    expect((await client.post('/items/1', { _method: 'DELETE' })).status).toBe(401);
  });

  it('is no more than it was when it is a GET, or comes from another site', async () => {
    const { client } = await serve([{ ...item, verbs: ['DELETE'] }]);
    const post = async (headers) =>
      (await client.post('/items/1', { _method: 'DELETE' }, { headers })).status;
    expect((await client.get('/items/1?_method=DELETE')).status).toBe(405);
    expect([
      await post({ 'sec-fetch-site': 'cross-site' }),
      await post({ origin: 'https://other.example' }),
    ]).toEqual([405, 405]);
    expect(await post({ 'sec-fetch-site': 'same-origin' })).toBe(200);
  });
});

describe('links', () => {
  it("lead back to the value that they were made from, and so does a page's own address", async () => {
    const { app } = await serve(
      [
        { name: 'link', class: Echo, results: { success: 'link' } },
        { name: '@files/{id:[^!]+}', class: Echo, results: { success: 'own' } },
      ],
      {
        templates: {
          link: "<%~ s.url({ action: '@files/{id}', params: { id: it.id } }) %>",
          own: '<%~ JSON.stringify([it.id, s.url()]) %>',
        },
      },
    );
    const values = textOf(
      ['a', '/', '%', '%2F', '%40', '@', ' ', '?', '#', ';jsessionid=1', '.action', 'é', '+'],
      5,
    );
    await fc.assert(
      fc.asyncProperty(values.filter(Boolean), async (id) => {
        const { body: link } = await app.inject({ url: '/link', query: { id } });
        const [shown, own] = (await app.inject(link)).json();
        expect([shown, (await app.inject(own)).json()[0]]).toEqual([id, id]);
      }),
      settings(100),
    );
  });

  it('and redirects have the prefix that a proxy strips', async () => {
    const { app } = await serve(
      [
        { name: 'page', results: { success: 'links' } },
        { name: 'next', results: { success: redirectAction('page') } },
        { name: 'back', class: Echo, results: { success: redirect('${id}') } },
      ],
      {
        publicPrefix: '/shop',
        templates: { links: "<%= s.url() %> <%= s.url({ value: '/logo.png' }) %>" },
        host: { configure: (app) => app.setGlobalPrefix('api') },
      },
    );
    expect((await app.inject('/api/page')).body).toBe('/shop/api/page /shop/api/logo.png');
    for (const url of [
      '/api/next',
      '/api/back?id=/page',
      '/api/back?id=/api/page',
      '/api/back?id=/shop/api/page',
    ])
      expect((await app.inject(url)).headers.location).toBe('/shop/api/page');
    await expect(serve([], { publicPrefix: '//other.example' })).rejects.toThrow(
      'Write a path such as /shop',
    );
  });

  it('follow RouterModule, under which two features may use the same names', async () => {
    const feature = (name: string, namespace?: string) => {
      const actions = [
        { name: 'list', ...says(name) },
        { name: 'go/{id}', results: { success: redirectAction('list', { namespace }) } },
      ];
      @Module({ imports: [ActionModule.forFeature({ packages: [{ name, namespace, actions }] })] })
      class Feature {}
      return { path: name, module: Feature };
    };
    const routes = [feature('a'), feature('b'), feature('c', '/deep')];
    const { app, client } = await serve([], {
      host: { imports: [...routes.map(({ module }) => module), RouterModule.register(routes)] },
    });
    const pages = await Promise.all(['/a/go/1', '/b/go/1', '/c/deep/go/1'].map((url) => client.get(url)));
    expect(pages.map((page) => `${page.url} ${page.json()}`)).toEqual([
      '/a/list a',
      '/b/list b',
      '/c/deep/list c',
    ]);
    expect(
      app
        .get(ActionRoutes)
        .list()
        .map(({ url }) => url),
    ).toContain('/c/deep/go/{id}');
  });
});

it('an action with a path has that URL alone, and with false only a chain reaches it', async () => {
  const { app } = await serve([
    { name: 'home', path: '/', results: { success: chain('hidden') } },
    { name: 'hidden', path: false, ...says('hidden') },
    { name: 'go', results: { success: redirectAction('home') } },
  ]);
  expect(await outcomes(app, '/', '/home', '/hidden')).toEqual(['hidden', 404, 404]);
  expect((await app.inject('/go')).headers.location).toBe('/');
});

it('a chain to a method with decorated parameters is refused, since nothing would fill them', async () => {
  class Decorated {
    execute(@Query('a') _a: string) {}
  }
  const { client, logs } = await serve([
    { name: 'it', results: { success: chain('next') } },
    { name: 'next', class: Decorated },
  ]);
  expect([(await client.get('/it')).status, logs.join()]).toEqual([
    500,
    expect.stringContaining('has decorated parameters'),
  ]);
});

it('"/" is no default action when the extensions leave it out', async () => {
  const { app } = await serve([{ name: 'home', ...says('home') }], {
    extensions: ['action'],
    package: { defaultAction: 'home' },
  });
  expect(await outcomes(app, '/', '/lost.action')).toEqual([404, 'home']);
});
