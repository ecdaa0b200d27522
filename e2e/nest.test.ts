import {
  All,
  Body,
  Catch,
  Controller,
  Get,
  Header,
  Inject,
  Injectable,
  Module,
  Post,
  Scope,
  SetMetadata,
  UploadedFile,
  UseFilters,
  UseGuards,
  UseInterceptors,
  type ArgumentsHost,
  type CallHandler,
  type ExecutionContext,
  type MiddlewareConsumer,
} from '@nestjs/common';
import { APP_GUARD, APP_INTERCEPTOR, REQUEST, Reflector } from '@nestjs/core';
import { FileInterceptor } from '@nestjs/platform-fastify/multipart';
import {
  ActionSupport,
  Bindable,
  SUCCESS,
  chain,
  json,
  redirect,
  redirectAction,
  type ActionContext,
} from 'nestjs-actions';
import { map, tap } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { serve, serveOne } from './support/app.js';

const admitted = (host: ExecutionContext) => host.switchToHttp().getRequest().headers['x-admin'] === 'yes';
const asAdmin = { headers: { 'x-admin': 'yes' } };

@Injectable()
class AdminGuard {
  canActivate = admitted;
}

@Injectable({ scope: Scope.REQUEST })
class ScopedGuard {
  constructor(@Inject(REQUEST) private readonly request: { headers: Record<string, string> }) {}
  async canActivate() {
    return this.request.headers['x-admin'] === 'yes';
  }
}

@Injectable()
class RoleGuard {
  constructor(private readonly reflector: Reflector) {}
  canActivate(host: ExecutionContext) {
    return !this.reflector.getAllAndOverride('admin', [host.getHandler(), host.getClass()]) || admitted(host);
  }
}

describe('a guard holds on every route to its action', () => {
  const ALIASES = [
    '/secret',
    '/secret.action',
    '/open!wipe',
    '/open?method:wipe=1',
    '/w/Secret_wipe',
    '/by/7',
    '/lost/anything',
    '/child/secret',
    '/no/such/secret',
    '/chained',
    '/chained-method',
  ];
  const onMethod = (decorator) => (type) =>
    decorator(type.prototype, 'wipe', Object.getOwnPropertyDescriptor(type.prototype, 'wipe'));
  const role = [{ provide: APP_GUARD, useClass: RoleGuard }];

  it.each([
    ['on the class', UseGuards(AdminGuard), []],
    ['on the method', onMethod(UseGuards(AdminGuard)), []],
    ['on a base class', (type) => UseGuards(AdminGuard)(Object.getPrototypeOf(type)), []],
    ['as an instance', UseGuards(new AdminGuard()), []],
    ['in request scope', UseGuards(ScopedGuard), []],
    ['globally, by metadata', onMethod(SetMetadata('admin', true)), role],
    ['globally, in request scope', SetMetadata('admin', true), [{ ...role[0], scope: Scope.REQUEST }]],
  ])('%s', async (_, guard, providers) => {
    let runs = 0;
    class Base extends ActionSupport {}
    class SecretAction extends Base {
      wipe() {
        runs++;
        return SUCCESS;
      }
    }
    guard(SecretAction);
    const secret = { class: SecretAction, method: 'wipe' };
    const { client } = await serve(
      [
        { name: 'secret', ...secret },
        { name: 'open', class: SecretAction },
        { name: 'w/*_*', class: '{1}Action', method: '{2}' },
        { name: 'by/{id}', ...secret },
        { name: 'chained', results: { success: chain('secret') } },
        { name: 'chained-method', results: { success: chain('open', { method: 'wipe' }) } },
      ],
      {
        package: { allowedMethods: ['wipe'] },
        packages: [
          { name: 'child', namespace: '/child', extends: 'site' },
          { name: 'lost', namespace: '/lost', extends: 'site', defaultAction: 'secret' },
        ],
        classes: [SecretAction],
        dynamicMethodInvocation: true,
        fallbackToEmptyNamespace: true,
        host: { providers },
      },
    );
    const statuses = async (request?) =>
      Object.fromEntries(
        await Promise.all(ALIASES.map(async (url) => [url, (await client.get(url, request)).status])),
      );
    expect(await statuses()).toEqual(Object.fromEntries(ALIASES.map((url) => [url, 403])));
    expect((await client.post('/open', { 'method:wipe': '', file: new File(['x'], 'a.txt') })).status).toBe(
      403,
    );
    expect(runs).toBe(0);
    expect(await statuses(asAdmin)).toEqual(Object.fromEntries(ALIASES.map((url) => [url, 200])));
    expect(runs).toBe(ALIASES.length);
  });

  it('and can be overridden in a test', async () => {
    @UseGuards(AdminGuard)
    class Secret extends ActionSupport {}
    const override = (builder) => builder.overrideGuard(AdminGuard).useValue({ canActivate: () => true });
    const { client } = await serve(
      [
        { name: 'secret', class: Secret },
        { name: 'via', results: { success: chain('secret') } },
      ],
      { host: { override } },
    );
    expect([(await client.get('/secret')).status, (await client.get('/via')).status]).toEqual([200, 200]);
  });

  it('and may read and change the body and see route variables', async () => {
    const tidy = {
      canActivate(host: ExecutionContext) {
        const { body, params } = host.switchToHttp().getRequest();
        body.name = `${body.name.trim()} ${params.id}`;
        return true;
      },
    };
    @UseGuards(tidy)
    class Named extends ActionSupport {
      @Bindable() name: string = '';
    }
    const { tester } = await serve([{ name: 'users/:id', class: Named }]);
    expect((await tester.run<Named>('/users/7', { form: { name: ' Ann ' } })).action.name).toBe('Ann 7');
  });
});

describe('as on a hand-written controller', () => {
  class Teapot extends Error {}
  @Catch(Teapot)
  class TeapotFilter {
    catch(_: Teapot, host: ArgumentsHost) {
      host.switchToHttp().getResponse().code(418).send('teapot');
    }
  }

  it.each(['class', 'global'])('a %s filter gets unmapped errors', async (where) => {
    class Failing {
      execute() {
        throw new Teapot();
      }
      async later() {
        throw new Teapot();
      }
    }
    if (where === 'class') UseFilters(TeapotFilter)(Failing);
    const configure = (app) => where === 'global' && app.useGlobalFilters(new TeapotFilter());
    const { client } = await serve(
      [
        { name: 'now', class: Failing },
        { name: 'later/*', class: Failing, method: 'later' },
      ],
      { host: { configure } },
    );
    for (const url of ['/now', '/later/x'])
      expect(await client.get(url)).toMatchObject({ status: 418, body: 'teapot' });
  });

  it('global interceptors, @UseInterceptors and @Header work', async () => {
    const envelope = { intercept: (_, next: CallHandler) => next.handle().pipe(map((data) => ({ data }))) };
    @Injectable()
    class Stamp {
      intercept(host: ExecutionContext, next: CallHandler) {
        return next
          .handle()
          .pipe(
            tap(() =>
              host
                .switchToHttp()
                .getResponse()
                .header('x-handler', `${host.getClass().name}.${host.getHandler().name}`),
            ),
          );
      }
    }
    @UseInterceptors(envelope)
    class Data {
      value = 1;
      @Header('x-own', 'yes')
      list() {
        return SUCCESS;
      }
    }
    const { client } = await serve(
      [{ name: 'data', class: Data, method: 'list', results: { success: json() } }, { name: 'page' }],
      {
        host: { providers: [{ provide: APP_INTERCEPTOR, useClass: Stamp }] },
      },
    );
    const data = await client.post('/data');
    expect([data.status, data.json(), data.headers['x-handler'], data.headers['x-own']]).toEqual([
      200,
      { data: { value: 1 } },
      'Data.list',
      'yes',
    ]);
    expect(await client.get('/page')).toMatchObject({
      body: 'ok',
      headers: { 'x-handler': 'ActionSupport.execute' },
    });
  });

  it('middleware runs, and no second spelling of a path gets past it', async () => {
    @Module({})
    class Wall {
      configure(consumer: MiddlewareConsumer) {
        consumer.apply((_request, response) => response.writeHead(401).end()).forRoutes('admin/{*rest}');
      }
    }
    const { app } = await serve([], {
      packages: [
        { name: 'admin', namespace: '/admin', extends: 'site', actions: [{ name: 'a' }, { name: 'w*' }] },
      ],
      host: { imports: [Wall] },
    });
    const statuses = await Promise.all(
      ['/admin/a', '/admin/wx', '/%61dmin/wx', '/admin%2Fwx', '/x/..//admin/wx'].map(
        async (url) => (await app.inject({ url })).statusCode,
      ),
    );
    expect(statuses.filter((status) => status !== 401 && status !== 404)).toEqual([]);
    expect(statuses.slice(0, 3)).toEqual([401, 401, 401]);
  });

  it('a global prefix is served and written, less its exclusions', async () => {
    const { client } = await serve(
      [
        { name: 'links', results: { success: 'links' } },
        { name: 'health' },
        { name: 'p/*', results: { success: redirectAction('links') } },
        { name: 'away', results: { success: redirect('/links') } },
      ],
      {
        templates: { links: "<%= s.url() %> <%= s.url({ action: 'health' }) %>" },
        host: { configure: (app) => app.setGlobalPrefix('app', { exclude: ['health'] }) },
      },
    );
    for (const url of ['/app/p/x', '/app/away'])
      expect(await client.get(url)).toMatchObject({ url: '/app/links', body: '/app/links /health' });
    expect([
      (await client.get('/health')).status,
      (await client.get('/links')).status,
      (await client.get('/p/x')).status,
    ]).toEqual([200, 404, 404]);
  });
});

describe("the host's routes", () => {
  @Controller()
  class Api {
    @Get('api/ping')
    ping() {
      return 'pong';
    }
    @Post('api/echo')
    echo(@Body() body: object) {
      return body;
    }
    @All('*')
    rest() {
      return 'host fallback';
    }
  }

  it('are not shadowed by patterns, even their own wildcard', async () => {
    const { client } = await serve([{ name: 'api/p*' }], { host: { controllers: [Api] } });
    const bodies = await Promise.all(
      ['/api/ping', '/api/page', '/api/other', '/~pattern/0'].map(
        async (url) => (await client.get(url)).body,
      ),
    );
    expect(bodies).toEqual(['pong', 'ok', 'host fallback', 'host fallback']);
  });

  it('keep their parsers, and get no header or cookie of ours', async () => {
    const { client, app } = await serveOne({}, { host: { controllers: [Api] } });
    const echoed = await client.post('/api/echo', { 'a.b': '1' });
    expect(echoed.json()).toEqual({ 'a.b': '1' });
    expect(Object.keys(echoed.headers).sort()).toEqual([
      'connection',
      'content-length',
      'content-type',
      'date',
    ]);
    expect((await client.post('/api/echo', { file: new File(['x'], 'a.txt') })).status).toBe(415);
    for (const type of ['stream', 'buffer']) {
      const response = await app.inject({
        method: 'POST',
        url: '/api/echo',
        payload: 'a',
        headers: { 'content-type': `application/x-nestjs-actions-${type}` },
      });
      expect(response.statusCode).toBe(415);
    }
  });

  it('may use @fastify/multipart beside our uploads', async () => {
    @Controller()
    class Files {
      @Post('host')
      @UseInterceptors(FileInterceptor('file'))
      take(@UploadedFile() file: { size: number }) {
        return `${file.size}`;
      }
    }
    class Upload {
      size = 0;
      withUploadedFiles([file]) {
        this.size = file.size;
      }
      execute({ http }: ActionContext) {
        http.reply.header('x-type', http.request.headers['content-type']!.split(';')[0]);
        return SUCCESS;
      }
    }
    const { client } = await serveOne(
      { class: Upload, results: { success: json({ root: 'size' }) } },
      { host: { controllers: [Files] } },
    );
    const form = { file: new File(['abc'], 'a.txt') };
    expect((await client.post('/host', form)).body).toBe('3');
    expect(await client.post('/it', form)).toMatchObject({
      body: '3',
      headers: { 'x-type': 'multipart/form-data' },
    });
  });
});
