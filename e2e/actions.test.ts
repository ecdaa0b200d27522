import { setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable, Module, Optional, Scope } from '@nestjs/common';
import { REQUEST } from '@nestjs/core';
import {
  ActionContext,
  ActionModule,
  ActionRoutes,
  ActionSupport,
  Bindable,
  ERROR,
  LOGIN,
  NONE,
  SUCCESS,
  json,
  type Scope as ValueScope,
  type Session,
} from 'nestjs-actions';
import { delay, of } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { boot, folderWith, serve, serveOne } from './support/app.js';

@Injectable()
class Greeter {
  greet() {
    return 'hello';
  }
}

@Module({ providers: [Greeter, { provide: 'KEY', useValue: 'secret-key' }], exports: [Greeter, 'KEY'] })
class GreeterModule {}

@Injectable()
class GreetAction {
  @Inject('KEY') key!: string;
  text = '';

  constructor(
    private readonly greeter: Greeter,
    @Optional() @Inject('ABSENT') readonly absent?: string,
  ) {}

  execute() {
    this.text = `${this.greeter.greet()} ${this.key.length}`;
    return SUCCESS;
  }
}

const greet = { name: 'greet', class: GreetAction, results: { success: json() } };

describe('an action', () => {
  it('may be sync, a promise, an observable, or have no class', async () => {
    class Kinds {
      sync = 0;
      plain() {
        return SUCCESS;
      }
      async promised() {
        return ERROR;
      }
      observed() {
        return of('first', LOGIN).pipe(delay(1));
      }
      silent() {
        return NONE;
      }
    }
    const results = { error: 'ok', login: 'ok' };
    const methods = ['plain', 'promised', 'observed', 'silent'];
    const { tester } = await serve([
      ...methods.map((method) => ({ name: method, class: Kinds, method, results })),
      { name: 'bare' },
    ]);
    const runs = await Promise.all([...methods, 'bare'].map((name) => tester.run(`/${name}`)));
    expect(runs.map(({ result, response }) => [result, response.status, response.body])).toEqual([
      ['success', 200, 'ok'],
      ['error', 200, 'ok'],
      ['login', 200, 'ok'],
      ['none', 200, ''],
      ['success', 200, 'ok'],
    ]);
  });

  it('that returns no name is a clear error', async () => {
    class Wrong {
      execute() {
        return { ok: true };
      }
    }
    const { client, logs } = await serveOne({ class: Wrong });
    expect((await client.get('/it')).status).toBe(500);
    expect(logs.join()).toContain('action "it": execute() gave a value of type object');
  });

  it('is injected by constructor and by property, and json sends neither', async () => {
    const { client } = await serve([greet], { imports: [GreeterModule] });
    expect((await client.get('/greet')).json()).toEqual({ text: 'hello 10' });
  });

  it('gets what overrideProvider gives', async () => {
    const override = (builder) => builder.overrideProvider(Greeter).useValue({ greet: () => 'fake' });
    const { client } = await serve([greet], { imports: [GreeterModule], host: { override } });
    expect((await client.get('/greet')).json()).toEqual({ text: 'fake 10' });
  });

  it('may depend on request-scoped and transient providers', async () => {
    @Injectable({ scope: Scope.REQUEST })
    class Caller {
      constructor(@Inject(REQUEST) readonly request: { headers: Record<string, string> }) {}
    }
    @Injectable({ scope: Scope.TRANSIENT })
    class Stamp {
      mark = '!';
    }
    @Module({ providers: [Caller, Stamp], exports: [Caller, Stamp] })
    class CallerModule {}
    @Injectable()
    class Who extends ActionSupport {
      name: string;
      constructor(caller: Caller, stamp: Stamp) {
        super();
        this.name = caller.request.headers['x-name'] + stamp.mark;
      }
    }
    const { client } = await serveOne(
      { class: Who, results: { success: json() } },
      { imports: [CallerModule] },
    );
    const pages = await Promise.all(
      ['a', 'b'].map((name) => client.get('/it', { headers: { 'x-name': name } })),
    );
    expect(pages.map((page) => page.json())).toEqual([{ name: 'a!' }, { name: 'b!' }]);
  });

  it("never sees another's model or context among 200 interleaved requests", async () => {
    class Model {
      @Bindable() id: string = '';
      @Bindable(() => [String]) seen: string[] = [];
    }
    class Slow extends ActionSupport {
      readonly model = new Model();
      getModel() {
        return this.model;
      }
      prepare() {
        return sleep(Math.random() * 10);
      }
      override async execute() {
        await sleep(Math.random() * 10);
        this.model.seen.push(ActionContext.current().parameters.get('id')!);
        return SUCCESS;
      }
    }
    const { client } = await serveOne(
      { class: Slow, results: { success: json() } },
      { ambientContext: true },
    );
    const ids = Array.from({ length: 200 }, (_, id) => `${id}`);
    const pages = await Promise.all(ids.map((id) => client.post('/it', { id, 'seen[0]': id })));
    expect(pages.map((page) => page.json())).toEqual(ids.map((id) => ({ id, seen: [id, id] })));
  });

  it('has no ambient context unless the option is on', () => {
    expect(() => ActionContext.current()).toThrow('ambientContext: true');
  });

  it('answers 405 to other verbs, and HEAD with GET', async () => {
    const { client } = await serve([
      { name: 'read', verbs: ['GET'] },
      { name: 'write', verbs: ['POST', 'PUT'] },
    ]);
    const refused = await client.get('/write.action');
    expect([refused.status, refused.headers.allow]).toEqual([405, 'POST, PUT']);
    expect((await client.request('/write', { method: 'PUT' })).status).toBe(200);
    expect((await client.request('/read', { method: 'HEAD' })).status).toBe(200);
    expect((await client.post('/read')).status).toBe(405);
  });

  it("is handed the scopes and Fastify's objects", async () => {
    class Aware extends ActionSupport {
      session!: Session;
      seen: unknown[] = [];
      withServletRequest(request) {
        this.seen.push(request.method, { ...request.body });
      }
      withServletResponse(reply) {
        reply.header('x-aware', 'yes');
      }
      withParameters(parameters) {
        this.seen.push(parameters.getAll('a'));
      }
      withApplication(application: ValueScope) {
        application.set('visits', (application.get<number>('visits') ?? 0) + 1);
      }
      withSession(session: Session) {
        this.session = session;
      }
      override execute(context: ActionContext) {
        this.seen.push(context.session === this.session, context.application.get('visits'));
        return SUCCESS;
      }
    }
    const { client } = await serveOne({ class: Aware, results: { success: json() } });
    await client.get('/it');
    const page = await client.post('/it?a=1', { a: '2' });
    expect(page.json()).toEqual({ seen: ['POST', { a: '2' }, ['1', '2'], true, 2] });
    expect(page.headers['x-aware']).toBe('yes');
  });

  it('may send its own reply, and keeps its session', async () => {
    class Direct {
      async execute({ http, session }: ActionContext) {
        session.set('count', (session.get<number>('count') ?? 0) + 1);
        await http.reply.code(202).send(`count ${session.get('count')}`);
        return SUCCESS;
      }
    }
    const { client, tester } = await serveOne({ class: Direct });
    await client.get('/it');
    expect(await client.get('/it')).toMatchObject({ status: 202, body: 'count 2' });
    expect((await tester.run('/it')).result).toBe('success');
  });

  it('is refused when a hook is a function in a property, which would be skipped', async () => {
    class Arrow extends ActionSupport {
      validate = () => this.addActionError('never');
    }
    const { client, logs } = await serveOne({ class: Arrow });
    expect((await client.get('/it')).status).toBe(500);
    expect(logs.join()).toContain('Arrow.validate is a property');
  });
});

describe('packages', () => {
  it('inherit from several parents, abstract ones too', async () => {
    class Fallback extends ActionSupport {
      override execute() {
        return 'left';
      }
    }
    const { client } = await serve([], {
      templates: { left: 'left', right: 'right', other: 'other' },
      packages: [
        {
          name: 'child',
          namespace: 'shop/',
          extends: ['left', 'right'],
          defaultAction: 'own',
          actions: [{ name: 'own' }],
        },
        {
          name: 'left',
          abstract: true,
          namespace: '/left',
          globalResults: { left: 'left' },
          actions: [{ name: 'shared', results: { success: 'other' } }],
        },
        { name: 'right', abstract: true, defaultClass: Fallback, globalResults: { left: 'right' } },
      ],
    });
    const paths = ['/shop/own', '/shop/unknown', '/shop/shared', '/left/shared', '/shop/logo.png'];
    const pages = await Promise.all(paths.map((path) => client.get(path)));
    expect(pages.map(({ status, body }) => (status === 200 ? body : status))).toEqual([
      'left',
      'left',
      'other',
      404,
      404,
    ]);
  });

  it("of a feature extend the root's, whose settings may come from a factory", async () => {
    const root = folderWith({ 'ok.eta': 'root view' });
    @Module({
      imports: [
        ActionModule.forFeature({
          imports: [GreeterModule],
          packages: [
            { name: 'feature', namespace: '/f', extends: 'base', actions: [greet, { name: 'page' }] },
          ],
        }),
      ],
    })
    class FeatureModule {}
    const rootModule = ActionModule.forRootAsync({
      imports: [GreeterModule],
      inject: [Greeter],
      useFactory: async (greeter: Greeter) => ({ views: { root }, extensions: [greeter.greet()] }),
      packages: [{ name: 'base', globalResults: { success: 'ok' }, actions: [{ name: 'home' }] }],
    });
    // Twice, since tests build many applications from one module.
    for (const _ of [1, 2]) {
      const { client } = await boot({ imports: [FeatureModule, rootModule] });
      expect((await client.get('/f/greet.hello')).json()).toEqual({ text: 'hello 10' });
      expect((await client.get('/f/page.hello')).body).toBe('root view');
      expect((await client.get('/f/home.hello')).body).toBe('root view');
      expect((await client.get('/f/page')).status).toBe(404);
    }
  });

  it('are listed by ActionRoutes', async () => {
    const { app } = await serve([{ ...greet, verbs: ['POST'], token: true, interceptors: ['basicStack'] }], {
      imports: [GreeterModule],
      host: { configure: (host) => host.setGlobalPrefix('app') },
    });
    expect(app.get(ActionRoutes).list()).toEqual([
      {
        url: '/app/greet',
        package: 'site',
        namespace: '',
        name: 'greet',
        class: GreetAction,
        method: 'execute',
        verbs: ['POST'],
        stack: ['token', 'checkbox', 'datetime', 'multiselect', 'params', 'conversionError'],
        results: { success: 'json', input: 'view input' },
      },
    ]);
  });
});
