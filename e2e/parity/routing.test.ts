import { AsyncLocalStorage } from 'node:async_hooks';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { once } from 'node:events';
import { Agent, request as httpRequest } from 'node:http';
import { createRequire } from 'node:module';
import { json } from 'node:stream/consumers';
import {
  Controller,
  Get,
  Header,
  HttpCode,
  RequestMethod,
  UseGuards,
  Version,
  VersioningType,
} from '@nestjs/common';
import { ApplicationConfig } from '@nestjs/core';
import { FastifyAdapter, RouteConfig, RouteConstraints, RouteSchema } from '@nestjs/platform-fastify';
import { describe, expect, it } from 'vitest';
import { FORM, bodies, fastifyOf, parity, refuse, statuses } from './scenario.js';
import { NEST_RELEASE, SECRET, URL, start } from './subjects.js';

it('runs on the release of Nest that it claims to', async () => {
  const from = NEST_RELEASE === 11 ? '../nest11/package.json' : '../../package.json';
  const require = createRequire(new globalThis.URL(from, import.meta.url));
  expect(require('@nestjs/core/package.json').version).toMatch(new RegExp(`^${NEST_RELEASE}\\.`));
  expect('getRouteConflictPolicy' in ApplicationConfig.prototype).toBe(NEST_RELEASE === 12);
});

parity('a global prefix', [200, 404], () => ({
  subject: { host: { configure: (app) => app.setGlobalPrefix('api') } },
  observe: statuses(`/api${URL}`, URL),
}));

for (const exclusion of ['admin/{*rest}', 'admin/:page']) {
  parity(`an exclusion of ${exclusion} from the prefix`, [200, 404, 404], () => ({
    subject: { host: { configure: (app) => app.setGlobalPrefix('api', { exclude: [exclusion] }) } },
    observe: statuses(URL, `/api${URL}`, `/api${URL}.action`),
  }));
}

parity('an exclusion for one verb', [200, 404], () => ({
  subject: {
    verbs: ['POST'],
    host: {
      configure: (app) =>
        app.setGlobalPrefix('api', { exclude: [{ path: 'admin/{*rest}', method: RequestMethod.POST }] }),
    },
  },
  observe: statuses({ method: 'POST' }, { method: 'POST', url: `/api${URL}` }),
}));

parity('a path from RouterModule', [200, 404], () => ({
  subject: { modulePath: 'office' },
  observe: statuses(`/office${URL}`, URL),
}));

parity('a path from RouterModule with a parameter', [200, 404], () => ({
  subject: { modulePath: 'tenants/:tenant' },
  observe: statuses(`/tenants/acme${URL}`, URL),
}));

parity('a version in the URL', [200, 404, 404], () => ({
  subject: {
    onMethod: [Version('2')],
    host: { configure: (app) => app.enableVersioning({ type: VersioningType.URI }) },
  },
  observe: statuses(`/v2${URL}`, `/v1${URL}`, URL),
}));

parity('a version in a header', [200, 404, 404], () => ({
  subject: {
    onMethod: [Version('2')],
    host: { configure: (app) => app.enableVersioning({ type: VersioningType.HEADER, header: 'x-v' }) },
  },
  observe: statuses({ headers: { 'x-v': '2' } }, { headers: { 'x-v': '1' } }, URL),
}));

for (const [title, versioning, requests] of [
  ['the URL', { type: VersioningType.URI }, [`/v1${URL}`, `/v2${URL}`, URL]],
  [
    'a header',
    { type: VersioningType.HEADER, header: 'x-v' },
    [{ headers: { 'x-v': '1' } }, { headers: { 'x-v': '2' } }, URL],
  ],
] as const) {
  parity(`under strict, a default version in ${title}`, [200, 404, 404], () => ({
    subject: {
      versionless: true,
      settings: { strict: true },
      host: { configure: (app) => app.enableVersioning({ ...versioning, defaultVersion: '1' }) },
    },
    observe: statuses(...requests),
  }));
}

parity('a host constraint', [200, 404], () => ({
  subject: { onMethod: [RouteConstraints({ host: 'admin.example' })] },
  observe: statuses({ headers: { host: 'admin.example' } }, { headers: { host: 'www.example' } }),
}));

parity('a route config', 5, () => {
  let limit: unknown;
  return {
    subject: {
      onMethod: [RouteConfig({ rateLimit: 5 })],
      host: {
        configure: (app) =>
          fastifyOf(app).addHook(
            'onRequest',
            async (request) => void (limit = request.routeOptions.config.rateLimit),
          ),
      },
    },
    observe: ({ app }) => app.inject(URL).then(() => limit),
  };
});

parity('a schema for the body', [200, 400], () => ({
  subject: {
    verbs: ['POST'],
    onMethod: [
      RouteSchema({ body: { type: 'object', required: ['a'], properties: { a: { type: 'integer' } } } }),
    ],
  },
  observe: statuses(
    { method: 'POST', headers: FORM, payload: 'a=1' },
    { method: 'POST', headers: FORM, payload: 'a=x' },
  ),
}));

parity('a guard, @Header and HEAD', [403, [200, 'yes'], [200, 'yes']], () => ({
  subject: {
    verbs: ['GET'],
    onClass: [UseGuards({ canActivate: (host) => 'x-admin' in host.switchToHttp().getRequest().headers })],
    onMethod: [Header('x-own', 'yes'), HttpCode(200)],
  },
  async observe({ app }) {
    const admitted = async (method) => {
      const reply = await app.inject({ url: URL, method, headers: { 'x-admin': '' } });
      return [reply.statusCode, reply.headers['x-own']];
    };
    return [(await app.inject(URL)).statusCode, await admitted('GET'), await admitted('HEAD')];
  },
}));

parity('a route of the host at the same URL with another verb', [{ own: true }, SECRET], () => {
  @Controller()
  class Other {
    @Get('admin/report')
    show() {
      return { own: true };
    }
  }
  return {
    subject: { verbs: ['POST'], host: { controllers: [Other] } },
    observe: bodies(URL, { method: 'POST' }),
  };
});

parity('middleware for one verb', [401], () => ({
  subject: {
    verbs: ['DELETE'],
    middleware: (consumer) =>
      consumer.apply(refuse).forRoutes({ path: 'admin/report', method: RequestMethod.DELETE }),
  },
  observe: statuses({ method: 'DELETE' }),
}));

describe.each([
  ['ignoreTrailingSlash', true, `${URL}/`],
  ['ignoreDuplicateSlashes', true, '//admin//report'],
  ['caseSensitive', false, '/ADMIN/Report'],
  ['useSemicolonDelimiter', true, `${URL};a=1`],
])('%s: %s', (option, value, spelling) => {
  const adapter = () => new FastifyAdapter({ routerOptions: { [option]: value } });
  const raw = ({ app }) =>
    app.inject({ url: `http://localhost${spelling}` }).then(({ statusCode }) => statusCode);
  parity('gives a second spelling', 200, () => ({ subject: { host: { adapter: adapter() } }, observe: raw }));
  parity('which middleware guards too', 401, () => ({
    subject: {
      host: { adapter: adapter() },
      middleware: (consumer) => consumer.apply(refuse).forRoutes('admin/{*rest}'),
    },
    observe: raw,
  }));
});

parity(
  'hooks see the content type that was sent, and a body of plain data',
  [FORM['content-type'], { a: ['1', '2'], b: 'é' }],
  () => {
    let seen: unknown[] = [];
    return {
      subject: {
        verbs: ['POST'],
        host: {
          configure: (app) =>
            fastifyOf(app)
              .addHook('onRequest', async (request) => void request.mediaType)
              .addHook('preHandler', async ({ headers, body }) => {
                seen = [headers['content-type'], { ...structuredClone(body as object) }];
              }),
        },
      },
      observe: ({ app }) =>
        app.inject({ method: 'POST', url: URL, headers: FORM, payload: 'a=1&a=2&b=%C3%A9' }).then(() => seen),
    };
  },
);

parity("the host's own JSON parser", [{ parsedBy: 'host' }], () => {
  let body: unknown;
  return {
    subject: {
      verbs: ['POST'],
      host: {
        configure(app) {
          app
            .getHttpAdapter()
            .useBodyParser('application/json', false, {}, (_request, _bytes, done) =>
              done(null, { parsedBy: 'host' }),
            );
          fastifyOf(app).addHook('preHandler', async (request) => void (body = request.body));
        },
      },
    },
    observe: ({ app }) => app.inject({ method: 'POST', url: URL, payload: { a: 1 } }).then(() => [body]),
  };
});

parity("Fastify's diagnostics channel spans the handler", ['start', 'run', 'asyncEnd'], () => {
  const events: string[] = [];
  return {
    subject: { run: async () => (await new Promise(setImmediate), events.push('run'), SECRET) },
    async observe({ app }) {
      const listeners = ['start', 'asyncEnd'].map(
        (name) => [`tracing:fastify.request.handler:${name}`, () => void events.push(name)] as const,
      );
      for (const [channel, listener] of listeners) subscribe(channel, listener);
      await app.inject(URL);
      await new Promise(setImmediate);
      for (const [channel, listener] of listeners) unsubscribe(channel, listener);
      return events;
    },
  };
});

// Nest 11 does not give each route an async scope, so there a controller sees the last request's store too.
describe.skipIf(NEST_RELEASE === 11)('over one connection', () => {
  parity("a request does not see the last one's async store", [{ user: 'first' }, {}], () => {
    const storage = new AsyncLocalStorage<string>();
    let count = 0;
    const run = () => (count++ === 0 && storage.enterWith('first'), { user: storage.getStore() });
    return {
      subject: { run },
      async observe({ listen }) {
        const [url, agent] = [(await listen()) + URL, new Agent({ keepAlive: true, maxSockets: 1 })];
        const get = async () => json((await once(httpRequest(url, { agent }).end(), 'response'))[0]);
        const seen = [await get(), await get()];
        agent.destroy();
        return seen;
      },
    };
  });
});

it('a name with a variable is a parametric route, as a controller has', async () => {
  const routeOf = async (kind) => {
    let seen: unknown;
    const configure = (app) =>
      fastifyOf(app).addHook(
        'onRequest',
        async (request) => void (seen = [request.routeOptions.url, { ...request.params }]),
      );
    await (await start(kind, { host: { configure } }, ':page')).app.inject('/admin/a%2Fb%40%25');
    return seen;
  };
  expect(await routeOf('controller')).toEqual(['/admin/:page', { page: 'a/b@%' }]);
  expect(await routeOf('variable')).toEqual(await routeOf('controller'));
});
