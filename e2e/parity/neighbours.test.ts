import helmet from '@fastify/helmet';
import { FastifyOtelInstrumentation } from '@fastify/otel';
import { CacheInterceptor, CacheModule } from '@nestjs/cache-manager';
import {
  Catch,
  ClassSerializerInterceptor,
  Controller,
  Get,
  Param,
  SerializeOptions,
  type ArgumentsHost,
} from '@nestjs/common';
import { APP_INTERCEPTOR, Reflector } from '@nestjs/core';
import { ApiOperation, DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import {
  BasicTracerProvider,
  InMemorySpanExporter,
  SimpleSpanProcessor,
} from '@opentelemetry/sdk-trace-base';
import { createRequire } from 'node:module';
import { ActionSupport, SUCCESS } from 'nestjs-actions';
import { map, of, tap } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { serve } from '../support/app.js';
import { bodies, fastifyOf, parity } from './scenario.js';
import { SECRET, URL } from './subjects.js';

// The copy that the library finds, so that both releases of Nest are given the same one.
const classTransformer = createRequire(import.meta.url)('class-transformer');
const { Exclude, Expose, Transform, Type } = classTransformer;
const serializing = (app) =>
  app.useGlobalInterceptors(
    new ClassSerializerInterceptor(app.get(Reflector), { transformerPackage: classTransformer }),
  );

class Member {
  name = 'Ann';
  @Exclude() passwordHash = 'hash';
  @Expose({ name: 'mail' }) email = 'ann@example.com';
  @Expose({ groups: ['admin'] }) salary = 1;
  @Transform(({ value }) => value.toUpperCase()) role = 'chair';
  @Expose() get initial() {
    return this.name[0];
  }
}
const MEMBER = { name: 'Ann', mail: 'ann@example.com', role: 'CHAIR', initial: 'A' };

parity(
  "class-transformer's decorators, at any depth",
  [{ teams: [{ id: 1, members: [MEMBER], row: { name: 'Bob' } }] }],
  () => {
    class Row {
      @Exclude() passwordHash = '';
    }
    @Exclude()
    class Team {
      @Expose() id = 1;
      @Expose() members = [new Member()];
      @Expose() @Type(() => Row) row = { name: 'Bob', passwordHash: 'hash' };
      secret = 'x';
    }
    return {
      subject: { run: () => ({ teams: [new Team()] }), host: { configure: serializing } },
      observe: bodies(URL),
    };
  },
);

parity('the groups of @SerializeOptions', [{ name: 'Ann', salary: 1 }], () => {
  class Paid {
    name = 'Ann';
    @Expose({ groups: ['admin'] }) salary = 1;
    @Expose({ groups: ['bank'] }) account = 2;
  }
  return {
    subject: {
      run: () => new Paid(),
      onMethod: [SerializeOptions({ groups: ['admin'] })],
      host: { configure: serializing },
    },
    observe: bodies(URL),
  };
});

const envelope = {
  intercept: (_context, next) => next.handle().pipe(map((data) => ({ statusCode: 200, data }))),
};

parity('an envelope round JSON', [{ statusCode: 200, data: SECRET }], () => ({
  subject: { host: { configure: (app) => app.useGlobalInterceptors(envelope) } },
  observe: bodies(URL),
}));

parity('@fastify/otel', [200, true], () => {
  const spans = new InMemorySpanExporter();
  const configure = (app) => {
    const otel = new FastifyOtelInstrumentation();
    otel.setTracerProvider(new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(spans)] }));
    return app.register(otel.plugin());
  };
  return {
    subject: { host: { configure } },
    observe: async ({ app }) => [
      (await app.inject(URL)).statusCode,
      spans
        .getFinishedSpans()
        .some(({ attributes }) => String(attributes['http.route']).startsWith('/admin/')),
    ],
  };
});

parity("an error in a parser reaches the host's filters, whatever the view engine", [418], () => {
  @Catch()
  class Everything {
    catch(_error: unknown, host: ArgumentsHost) {
      host.switchToHttp().getResponse().code(418).send('filtered');
    }
  }
  const configure = (app) => {
    fastifyOf(app).decorateReply('viewAsync', async () => '');
    app.useGlobalFilters(new Everything());
  };
  return {
    subject: { verbs: ['POST'], settings: { views: { engine: 'fastify' } }, host: { configure } },
    observe: async ({ app }) => [
      (
        await app.inject({
          method: 'POST',
          url: URL,
          headers: { 'content-type': 'application/json' },
          payload: '{',
        })
      ).statusCode,
    ],
  };
});

describe.each([
  ['fixed', { name: 'report' }],
  ['variable', { name: '{page}' }],
  ['wildcard', { name: 'rep*' }],
  ['default', { name: 'home' }],
])('the page of a %s action', (kind, { name }) => {
  const site = (host, template = '<p>page</p>', more = {}) =>
    serve([{ name, ...more }], {
      templates: { ok: template },
      package: kind === 'default' ? { defaultAction: name } : {},
      host,
    });
  const pageOf = async ({ app }) => {
    const { statusCode, headers, body } = await app.inject('/report');
    return [statusCode, headers['content-type'], body];
  };
  const PAGE = [200, 'text/html; charset=utf-8', '<p>page</p>'];
  const cache = { provide: APP_INTERCEPTOR, useClass: CacheInterceptor };
  const wrapper = { provide: APP_INTERCEPTOR, useValue: envelope };

  it.each([
    ['an envelope', [wrapper]],
    ['a cache', [cache]],
    ['a cache inside an envelope', [wrapper, cache]],
    ['an envelope inside a cache', [cache, wrapper]],
  ])('survives %s', async (_, providers) => {
    const started = await site({ providers, imports: [CacheModule.register()] });
    expect([await pageOf(started), await pageOf(started)]).toEqual([PAGE, PAGE]);
  });

  it('may still be rewritten, replaced or failed by an interceptor', async () => {
    const under = (intercept) =>
      site({ configure: (app) => app.useGlobalInterceptors({ intercept }) }).then(pageOf);
    expect(await under((_, next) => next.handle().pipe(map((page) => `${page}!`)))).toEqual([
      ...PAGE.slice(0, 2),
      '<p>page</p>!',
    ]);
    expect(await under(() => of({ closed: true }))).toEqual([
      200,
      'application/json; charset=utf-8',
      '{"closed":true}',
    ]);
    const failed = await under((_, next) => next.handle().pipe(tap(() => JSON.parse('{'))));
    expect(failed).toEqual([500, expect.stringContaining('json'), expect.not.stringContaining('page')]);
  });

  it("does not make markup of a guard's own text", async () => {
    const guard = { canActivate: (context) => context.switchToHttp().getResponse().send('<b>') && false };
    const configure = (app) => app.useGlobalGuards(guard).useGlobalInterceptors(envelope);
    expect(await site({ configure }).then(pageOf)).toEqual([200, 'text/plain; charset=utf-8', '<b>']);
  });

  it("has helmet's nonce", async () => {
    const configure = (app) => app.register(helmet, { enableCSPNonces: true });
    const { headers, body } = await (await site({ configure }, '<%= s.nonce() %>')).app.inject('/report');
    expect(body).toMatch(/^\w{16,}$/);
    expect(headers['content-security-policy']).toContain(`'nonce-${body}'`);
  });
});

it.each(['before', 'after'])(
  'Swagger lists only the actions that ask, in a document made %s start-up',
  async (when) => {
    @Controller('cats')
    class Cats {
      @Get()
      all() {}
    }
    class Orders extends ActionSupport {
      @ApiOperation({ summary: 'One order' })
      show(@Param('id') _id: string) {
        return SUCCESS;
      }
    }
    let document;
    const read = (app) => (document = SwaggerModule.createDocument(app, new DocumentBuilder().build()));
    const { app, client } = await serve(
      [
        { name: 'orders/{id:[0-9]+}', class: Orders, method: 'show', verbs: ['GET'] },
        { name: 'orders', class: Orders },
        { name: 'page_*' },
      ],
      { host: { controllers: [Cats], configure: (host) => when === 'before' && read(host) } },
    );
    if (when === 'after') read(app);
    expect(Object.entries(document.paths).map(([path, verbs]) => `${path} ${Object.keys(verbs!)}`)).toEqual([
      '/cats get',
      '/orders/{id} get',
    ]);
    expect(document.paths['/orders/{id}'].get).toMatchObject({
      summary: 'One order',
      parameters: [{ name: 'id', in: 'path' }],
    });
    expect((await client.get('/orders/1')).status).toBe(200);
  },
);
