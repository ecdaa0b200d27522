import { AsyncLocalStorage } from 'node:async_hooks';
import { Inject, Injectable, Module, Scope, type CallHandler, type ExecutionContext } from '@nestjs/common';
import { REQUEST } from '@nestjs/core';
import {
  ActionInvocation,
  ActionSupport,
  AllowedHttpMethod,
  Bindable,
  INPUT,
  Int,
  SUCCESS,
  chain,
  json,
  view,
  type ActionContext,
} from 'nestjs-actions';
import { concat, map, of, tap } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { serve, serveOne } from './support/app.js';

@Injectable()
class Journal {
  lines: string[] = [];
}

@Module({ providers: [Journal], exports: [Journal] })
class JournalModule {}

@Injectable()
class Mark {
  label = 'plain';
  times = 1;
  loud = false;

  constructor(private readonly journal: Journal) {}

  intercept(host: ExecutionContext, next: CallHandler) {
    const label = this.label.repeat(this.times) + (this.loud ? '!' : '');
    this.journal.lines.push(`${label} ${ActionInvocation.of(host).method}`);
    return next.handle().pipe(tap((result) => this.journal.lines.push(`${label} saw ${result}`)));
  }
}

describe('your own interceptors', () => {
  it('are injected, take parameters, nest in stacks and are overridden by path', async () => {
    const { app, client } = await serveOne(
      {
        interceptors: [
          Mark,
          { name: 'outer', params: { 'inner.mark.times': '2', 'outer.mark.loud': 'true' } },
        ],
      },
      {
        imports: [JournalModule],
        package: {
          interceptors: { mark: { class: Mark, params: { label: 'a' } } },
          stacks: { outer: [{ name: 'mark', params: { label: 'b' } }, 'inner'], inner: ['mark'] },
        },
      },
    );
    await client.get('/it');
    expect(app.get(Journal).lines).toEqual([
      'plain execute',
      'b! execute',
      'aa execute',
      'aa saw success',
      'b! saw success',
      'plain saw success',
    ]);
  });

  it('follow includeMethods and excludeMethods, and may wrap the inherited defaultStack', async () => {
    const { app, client } = await serve([{ name: 'a' }, { name: 'b', method: 'input' }], {
      imports: [JournalModule],
      package: {
        stacks: {
          defaultStack: [
            { class: Mark, params: { excludeMethods: 'in*' } },
            { class: Mark, params: { includeMethods: ['input'], label: 'only' } },
            'defaultStack',
          ],
        },
      },
    });
    await client.get('/a');
    expect((await client.get('/b')).headers['cross-origin-opener-policy']).toBe('same-origin');
    expect(app.get(Journal).lines).toEqual([
      'plain execute',
      'plain saw success',
      'only input',
      'only saw input',
    ]);
  });

  it('may short-circuit, and change the result before it renders', async () => {
    const order: string[] = [];
    const outer = {
      intercept(host: ExecutionContext, next: CallHandler) {
        ActionInvocation.of(host).addPreResultListener(
          async (_, result) => void order.push(`listener ${result}`),
        );
        return next.handle().pipe(map((result) => (order.push(`map ${result}`), 'other')));
      },
    };
    const { tester } = await serveOne(
      { interceptors: [outer, { intercept: async () => of(INPUT) }], results: { other: 'noted' } },
      {
        templates: { noted: '<%= it.note() %>' },
        expressions: { functions: { note: () => order.push('render') } },
      },
    );
    expect(await tester.run('/it')).toMatchObject({ result: 'other', stoppedBy: 'Object' });
    expect(order).toEqual(['listener input', 'map input', 'render']);
  });

  it('keep async context across next.handle()', async () => {
    const storage = new AsyncLocalStorage<string>();
    class Reader {
      seen?: string;
      async execute() {
        await Promise.resolve();
        this.seen = storage.getStore();
        return SUCCESS;
      }
    }
    const { tester } = await serveOne({
      class: Reader,
      interceptors: [
        { intercept: (_, next) => storage.run('transaction', () => next.handle()) },
        'defaultStack',
      ],
    });
    expect((await tester.run<Reader>('/it')).action.seen).toBe('transaction');
  });

  it('cannot run the action twice', async () => {
    let runs = 0;
    class Counted {
      execute() {
        runs++;
        return SUCCESS;
      }
    }
    const { client, logs } = await serveOne({
      class: Counted,
      interceptors: [{ intercept: (_, next) => concat(next.handle(), next.handle()) }],
    });
    expect([(await client.get('/it')).status, runs]).toEqual([500, 1]);
    expect(logs.join()).toContain('ran the rest of the stack twice');
  });

  it('may be request-scoped', async () => {
    @Injectable({ scope: Scope.REQUEST })
    class ByHeader {
      header = 'x-result';
      constructor(@Inject(REQUEST) private readonly request: { headers: Record<string, string> }) {}
      intercept() {
        return of(this.request.headers[this.header]);
      }
    }
    const { tester } = await serve([
      { name: 'a', interceptors: [ByHeader] },
      { name: 'b', interceptors: [{ class: ByHeader, params: { header: 'x-other' } }] },
    ]);
    const headers = { 'x-result': 'input', 'x-other': 'success' };
    expect([
      (await tester.run('/a', { headers })).result,
      (await tester.run('/b', { headers })).result,
    ]).toEqual(['input', 'success']);
  });
});

describe('exception mappings', () => {
  class Broad extends Error {}
  class Narrow extends Broad {}
  class Thrower extends ActionSupport {
    @Bindable() kind: string = '';
    get broken() {
      throw new Narrow('from the view');
    }
    override async execute() {
      if (this.kind === 'text') throw 'just text';
      if (this.kind !== '') throw new { Narrow, Broad, TypeError }[this.kind]!('went <wrong>');
      return SUCCESS;
    }
  }
  const templates = {
    broad: 'broad <%= it.exception.message %>',
    narrow: 'narrow <%= it.exception.message %>',
    broken: '<%= it.broken %>',
  };
  const site = {
    templates,
    package: {
      globalResults: { success: 'broken', narrow: view('narrow', { status: 409 }) },
      exceptionMappings: [{ exception: Narrow, result: 'narrow' }],
    },
  };

  it('choose the closest class, and leave the rest to Nest', async () => {
    const { client } = await serveOne(
      {
        class: Thrower,
        results: { broad: 'broad' },
        exceptionMappings: [{ exception: Broad, result: 'broad' }],
      },
      site,
    );
    expect(await client.get('/it?kind=Narrow')).toMatchObject({
      status: 409,
      body: 'narrow went &lt;wrong&gt;',
    });
    expect((await client.get('/it?kind=Broad')).body).toBe('broad went &lt;wrong&gt;');
    expect((await client.get('/it?kind=TypeError')).status).toBe(500);
  });

  it("take an error from a result, once, and never one of the library's refusals", async () => {
    const everything = [{ exception: Error, result: 'any' }];
    const { client } = await serve(
      [
        { name: 'once', class: Thrower },
        { name: 'twice', class: Thrower, results: { narrow: 'broken' } },
        { name: 'any', class: Thrower, token: false, results: { any: 'ok' }, exceptionMappings: everything },
      ],
      site,
    );
    expect((await client.get('/once')).body).toBe('narrow from the view');
    expect((await client.get('/twice')).status).toBe(500);
    expect((await client.get('/any?kind=text')).body).toBe('ok');
    expect((await client.post('/any', {}, { headers: { 'sec-fetch-site': 'cross-site' } })).status).toBe(403);
  });
});

describe('the built-in interceptors', () => {
  it('call prepare and validate in order, waiting for each, under each stack', async () => {
    class Steps extends ActionSupport {
      @Bindable() id: string = 'none';
      steps: string[] = [];
      async prepareDoSave() {
        await Promise.resolve();
        this.steps.push('prepareDoSave');
      }
      prepare() {
        this.steps.push(`prepare ${this.id}`);
      }
      validateSave() {
        return of(1).pipe(tap(() => this.steps.push('validateSave')));
      }
      validate() {
        this.steps.push('validate');
      }
      save() {
        return SUCCESS;
      }
    }
    const stacks = [
      'defaultStack',
      'paramsPrepareParamsStack',
      'basicStack',
      'validationWorkflowStack',
      'emptyStack',
    ];
    const { tester } = await serve(
      stacks.map((name) => ({ name, class: Steps, method: 'save', interceptors: [name] })),
    );
    const runs = await Promise.all(stacks.map((name) => tester.run<Steps>(`/${name}?id=1`)));
    expect(runs.map(({ action }) => action.steps.join())).toEqual([
      'prepareDoSave,prepare none,validateSave,validate',
      'prepareDoSave,prepare 1,validateSave,validate',
      'prepareDoSave,prepare none',
      'prepareDoSave,prepare none,validateSave,validate',
      '',
    ]);
  });

  it('staticParams sets any property, afresh for each request', async () => {
    class Configured extends ActionSupport {
      @Bindable(() => Int) page = 1;
      size = 10;
      strict = false;
      tags: string[] = [];
      override execute() {
        this.tags.push('seen');
        return SUCCESS;
      }
    }
    const params = { page: '2', size: '25', strict: 'true', tags: ['a'] };
    const { client } = await serve([
      { name: 'open', class: Configured, params, results: { success: json() } },
      {
        name: 'locked',
        class: Configured,
        params,
        results: { success: json() },
        interceptors: [{ name: 'defaultStack', params: { 'staticParams.overwrite': true } }],
      },
    ]);
    expect((await client.get('/open?page=3&size=1')).json()).toEqual({
      page: 3,
      size: 25,
      strict: true,
      tags: ['a', 'seen'],
    });
    expect((await client.get('/locked?page=3&page[]=4')).json()).toEqual({
      page: 2,
      size: 25,
      strict: true,
      tags: ['a', 'seen'],
    });
  });

  it('alias keeps conversion errors, reaches a model and reads a chain', async () => {
    class Person {
      @Bindable(() => Int) age?: number;
    }
    class Aliased extends ActionSupport {
      person = new Person();
      carried?: string;
      getModel() {
        return this.person;
      }
    }
    class Source extends ActionSupport {
      made = 'by the first';
    }
    const { tester } = await serve([
      { name: 'it', class: Aliased, params: { aliases: { years: 'age', made: 'carried' } } },
      { name: 'first', class: Source, results: { success: chain('it') } },
    ]);
    expect((await tester.run('/it?years=7&made=x')).action).toEqual({ person: { age: 7 } });
    expect(Object.keys((await tester.run('/it?years=old')).fieldErrors)).toEqual(['age']);
    expect((await tester.run<Aliased>('/first')).action.carried).toBe('by the first');
  });

  it('datetime joins the pieces of a date', async () => {
    class Born extends ActionSupport {
      @Bindable() born?: Date;
    }
    const { tester } = await serveOne({ class: Born });
    const run = (day: string, more = {}) =>
      tester.run<Born>('/it', {
        form: { __year_born: day && '1990', __month_born: day && '2', __day_born: day, ...more },
      });
    expect((await run('7', { __hour_born: 9, __minute_born: 5 })).action.born).toEqual(
      new Date('1990-02-07T09:05Z'),
    );
    expect((await run('30')).result).toBe('input');
    expect((await run('7', { __month_born: '' })).result).toBe('input');
    expect(await run('')).toMatchObject({ result: 'success', action: { born: undefined } });
  });

  it('modelDriven can refresh the model, params can filter names, and json can bind below a root', async () => {
    class Person {
      @Bindable() name: string = '';
      @Bindable() role: string = '';
    }
    class Swapper extends ActionSupport {
      @Bindable() person: Person = new Person();
      getModel() {
        return this.person;
      }
      override execute() {
        this.person = { ...this.person, name: `new ${this.person.name}` };
        return SUCCESS;
      }
    }
    const params = { 'modelDriven.refreshModelBeforeResult': true, 'params.excludeParams': 'ro.*' };
    const { client } = await serve([
      {
        name: 'swap',
        class: Swapper,
        interceptors: [{ name: 'defaultStack', params }],
        results: { success: json() },
      },
      {
        name: 'rooted',
        class: Swapper,
        interceptors: [{ name: 'json', params: { root: 'person' } }],
        results: { success: json({ root: 'person' }) },
      },
    ]);
    expect((await client.get('/swap?name=Ann&role=admin')).json()).toEqual({ name: 'new Ann', role: '' });
    expect((await client.request('/rooted', { json: { name: 'Bo', role: 'r' } })).json()).toEqual({
      name: 'new Bo',
      role: 'r',
    });
  });

  it('httpMethod follows @AllowedHttpMethod', async () => {
    @AllowedHttpMethod('POST')
    class Posted extends ActionSupport {
      @AllowedHttpMethod('GET')
      list() {
        return SUCCESS;
      }
    }
    const { tester } = await serve([
      { name: 'a', class: Posted, results: { 'bad-request': 'ok' } },
      { name: 'b', class: Posted, method: 'list' },
    ]);
    expect([
      (await tester.run('/a')).result,
      (await tester.run('/a', { form: {} })).result,
      (await tester.run('/b')).result,
    ]).toEqual(['bad-request', 'success', 'success']);
    expect((await tester.run('/b', { form: {} })).response.status).toBe(405);
  });

  it('csp, coop and coep set their headers', async () => {
    const params = {
      'csp.enforcingMode': true,
      'csp.reportUri': '/report',
      'coep.enforcingMode': true,
      'coop.exemptedPaths': '/strict',
    };
    const { client } = await serve(
      [{ name: 'usual' }, { name: 'strict', interceptors: [{ name: 'defaultStack', params }] }],
      { templates: { ok: '<%= s.nonce() %>' } },
    );
    const [usual, again, strict] = [
      await client.get('/usual'),
      await client.get('/usual'),
      await client.get('/strict'),
    ];
    expect(usual.headers).toMatchObject({
      'content-security-policy-report-only': `object-src 'none'; script-src 'nonce-${usual.body}' 'strict-dynamic' http: https:; base-uri 'none'`,
      'cross-origin-embedder-policy-report-only': 'require-corp',
      'cross-origin-opener-policy': 'same-origin',
    });
    expect(again.body).not.toBe(usual.body);
    expect(strict.headers['content-security-policy']).toContain('; report-uri /report');
    expect([
      strict.headers['cross-origin-embedder-policy'],
      strict.headers['cross-origin-opener-policy'],
    ]).toEqual(['require-corp', undefined]);
  });

  it.each([
    ['POST', 'same-origin', 'cors', 'empty', 200],
    ['POST', 'cross-site', 'cors', 'empty', 403],
    ['POST', 'cross-site', 'navigate', 'document', 200],
    ['GET', 'cross-site', 'no-cors', 'image', 200],
    ['GET', 'cross-site', 'navigate', 'embed', 403],
  ])(
    'fetchMetadata answers %s %s %s %s with %i, as Struts does',
    async (method, site, mode, destination, status) => {
      const { client } = await serveOne({});
      const page = await client.request('/it', {
        method,
        headers: { 'sec-fetch-site': site, 'sec-fetch-mode': mode, 'sec-fetch-dest': destination },
      });
      expect([page.status, page.headers.vary]).toEqual([status, expect.stringContaining('Sec-Fetch-Site')]);
    },
  );

  it('roles reads the user or the session', async () => {
    const signIn = {
      intercept: (host, next) => (
        (host.switchToHttp().getRequest().user = { roles: ['editor'] }),
        next.handle()
      ),
    };
    const roles = { name: 'roles', params: { allowedRoles: 'admin, editor', disallowedRoles: 'banned' } };
    const { tester } = await serve([
      { name: 'a', interceptors: [roles] },
      { name: 'b', interceptors: [signIn, roles] },
    ]);
    const status = async (url: string, held?: string[]) =>
      (await tester.run(url, { session: { roles: held } })).response.status;
    expect([
      await status('/a'),
      await status('/a', ['admin']),
      await status('/a', ['admin', 'banned']),
      await status('/b'),
    ]).toEqual([403, 200, 403, 200]);
  });

  it('createSession, clearSession, logger and timer do their jobs', async () => {
    class Peek {
      execute({ session }: ActionContext) {
        return session.has('a') ? INPUT : SUCCESS;
      }
    }
    const { tester, client, logs } = await serve([
      { name: 'create', interceptors: ['logger', 'timer', 'noop', 'createSession'] },
      { name: 'clear', class: Peek, interceptors: ['clearSession'] },
    ]);
    await client.get('/create');
    expect([...client.cookies.keys()]).toEqual(['actions.sid']);
    expect(logs.slice(-3).join('\n')).toMatch(
      /Starting \/create\n(?=[^]*\/create!execute took [\d.]+ ms)(?=[^]*Finishing \/create)/,
    );
    expect(await tester.run('/clear', { session: { a: 1 } })).toMatchObject({
      result: 'success',
      session: {},
    });
  });
});
