import { Controller, Get, Injectable } from '@nestjs/common';
import {
  ActionModule,
  ActionSupport,
  Bindable,
  InputConfig,
  Int,
  chain,
  json,
  redirect,
  redirectAction,
  view,
} from 'nestjs-actions';
import { describe, expect, it } from 'vitest';
import { boot, serve, serveOne } from './support/app.js';

class Shop extends ActionSupport {
  save() {
    return 'success';
  }
  @InputConfig({ methodName: 'nowhere' })
  revise() {
    return 'success';
  }
}
class Untyped extends ActionSupport {
  @Bindable() count = 0;
}
class Listed {
  @Bindable() names: string[] = [];
}
class HoldsListed extends ActionSupport {
  model = new Listed();
  getModel() {
    return this.model;
  }
}
class Money {
  cents = 0;
}
class Priced extends ActionSupport {
  @Bindable() price?: Money;
}
class Needy {
  constructor(readonly money: Money) {}
}
@Injectable()
class Unresolved extends ActionSupport {
  constructor(readonly money: Money) {
    super();
  }
}
@Controller()
class Taken {
  @Get('it')
  get() {}
}

const HERE = 'package "site", action "it"';

describe('start-up stops, naming the place and the remedy, for', () => {
  it.each([
    [
      'a result type',
      { results: { success: { type: 'redirekt' } } },
      `${HERE}, result "success": There is no result type "redirekt". Did you mean "redirect"?`,
    ],
    [
      'a result option',
      { results: { success: json({ rot: 'x' } as never) } },
      'has no parameter "rot". Did you mean "root"?',
    ],
    ['a status', { results: { success: view('ok', { status: 42 }) } }, 'Make it an HTTP status'],
    [
      'an interceptor',
      { interceptors: ['defaultStak'] },
      `${HERE}: There is no interceptor or stack "defaultStak". Did you mean "defaultStack"?`,
    ],
    [
      'a stack override',
      { interceptors: [{ name: 'defaultStack', params: { 'workflo.x': 1 } }] },
      'Did you mean "workflow"?',
    ],
    [
      'an interceptor parameter',
      { interceptors: [{ name: 'workflow', params: { inputResult: 'x' } }] },
      `${HERE}, interceptor workflow: It has no parameter "inputResult". Did you mean "inputResultName"?`,
    ],
    [
      'a class that is no interceptor',
      { interceptors: [Money] },
      'Money is no class with an intercept() method',
    ],
    ['a method', { class: Shop, method: 'sav' }, `${HERE}: Shop has no method "sav". Did you mean "save"?`],
    ['a missing execute', { class: Money }, 'Money has no method "execute". Add it.'],
    ['an input method', { class: Shop, method: 'revise' }, 'names the method "nowhere"'],
    ['a class name', { class: 'app.Shop' }, 'The class "app.Shop" is not in the option classes. Add it.'],
    ['a key', { result: {} }, 'There is no option "result". Did you mean "results"?'],
    ['a verb', { verbs: ['FETCH'] }, 'List one or more of GET'],
    ['a token mode', { token: 'yes' }, "Make it true or 'replay'"],
    [
      'a property of unknown type',
      { class: Untyped },
      `${HERE}, property Untyped.count: Its type is unknown. Name it, as in @Bindable(() => Int)`,
    ],
    ["a model's list of unknown type", { class: HoldsListed }, 'property Listed.names: Its type is unknown'],
    [
      'a class that nothing can bind',
      { class: Priced },
      'Mark properties of Money with @Bindable(), or give it a converter',
    ],
    ['a constructor with no types', { class: Needy }, 'Add @Injectable()'],
    ['a dependency', { class: Unresolved }, 'Unresolved, whose dependencies come from the "imports"'],
    [
      'a view file',
      { results: { success: 'okk' } },
      /There is no file okk\.eta in .*Did you mean "ok\.eta"\?/,
    ],
    ['an expression', { results: { success: redirect('/a/${id = 1}') } }, 'there is no assignment'],
    [
      'a static call',
      { results: { success: redirect('/${@java.lang.Math@max(1, 2)}') } },
      '"java.lang.Math@max" is not registered',
    ],
    [
      'a chain to nowhere',
      { results: { success: chain('itt') } },
      'It leads to /itt, which is no action. Did you mean "it"?',
    ],
    [
      'a mapping to no result',
      { exceptionMappings: [{ exception: TypeError, result: 'inptu' }] },
      'TypeError is mapped to "inptu", which is no result. Did you mean "input"?',
    ],
  ])('%s', async (_, action, message) => {
    await expect(serveOne(action as never)).rejects.toThrow(message);
  });

  it.each([
    [
      'a parent',
      { package: { extends: 'struts-defualt' } },
      'package "site": It extends "struts-defualt", which is no package. Did you mean "struts-default"?',
    ],
    [
      'a circle of parents',
      { package: { extends: 'b' }, packages: [{ name: 'b', extends: 'site' }] },
      'site -> b -> site',
    ],
    ['a package name used twice', { packages: [{ name: 'site' }] }, 'Rename one of them'],
    [
      'a duplicate route',
      { packages: [{ name: 'b', actions: [{ name: 'it' }] }] },
      `package "b", action "it": The route /it is a duplicate of the one in ${HERE}. Rename`,
    ],
    [
      'a duplicate at the root',
      { packages: [{ name: 'b', namespace: '/', actions: [{ name: 'it' }] }] },
      'The route /it is a duplicate',
    ],
    [
      'a duplicate by extension',
      { packages: [{ name: 'b', actions: [{ name: 'it.action' }] }] },
      'is a duplicate',
    ],
    [
      'a route of the host',
      { host: { controllers: [Taken] } },
      `${HERE}: The route GET /it is a duplicate of one of the application's own`,
    ],
    ['a default action', { package: { defaultAction: 'its' } }, 'Did you mean "it"?'],
    [
      'a default stack',
      { package: { defaultStack: 'basic' } },
      'package "site", defaultStack: There is no interceptor or stack "basic"',
    ],
    ['an unused stack', { package: { stacks: { a: ['b'], b: ['a'] } } }, 'contains itself'],
    ['a template', { templates: { ok: 'a\n<%= ) %>' } }, /ok\.eta:2: Bad template syntax/],
    ['an option', { statusses: {} }, 'Did you mean "statuses"?'],
    [
      'a nested option',
      { limits: { parameter: 5 } },
      'option limits: It has no parameter "parameter". Did you mean "parameters"?',
    ],
    ['a limit', { limits: { depth: 0 } }, 'Make it a whole number above 0'],
    ['a time zone', { i18n: { timeZone: 'Mars/Base' } }, 'is not a time zone'],
    ['a locale', { i18n: { defaultLocale: 'english' } }, 'is not a locale'],
    [
      'a bundle',
      { bundles: { 'texts.properties': '' }, i18n: { bundles: ['text'] } },
      'Did you mean "texts"?',
    ],
    ['an upload folder', { uploads: { directory: '/no/such/folder' } }, 'is no folder'],
    ['an engine that is not set', { views: { engine: 'fastify' } }, 'Call app.setViewEngine()'],
    ['a second root', { host: { imports: [ActionModule.forRoot()] } }, 'forRoot() is imported twice'],
  ])('%s', async (_, site, message) => {
    await expect(serveOne({}, site as never)).rejects.toThrow(message);
  });

  it('an action declared twice in a package', async () => {
    await expect(serve([{ name: 'a' }, { name: 'a' }])).rejects.toThrow('The route /a is a duplicate');
    await expect(serve([{ name: 'a/{x}' }, { name: 'a/:y' }])).rejects.toThrow('is a duplicate');
  });

  it('a wildcard inside an expression', async () => {
    await expect(serve([{ name: 'a*', results: { success: redirect('/${{1}}') } }])).rejects.toThrow(
      'would make request text code',
    );
  });

  it('a feature with no root, and packages from a factory', async () => {
    await expect(boot({ imports: [ActionModule.forFeature({})] })).rejects.toThrow(
      'It needs ActionModule.forRoot()',
    );
    await expect(
      boot({ imports: [ActionModule.forRootAsync({ useFactory: () => ({ packages: [] }) as never })] }),
    ).rejects.toThrow('beside useFactory');
  });

  it('several mistakes, all at once', async () => {
    await expect(
      serveOne({ class: Shop, method: 'x', interceptors: ['y'], results: { a: 'z' } }),
    ).rejects.toThrow('3 configuration problems');
  });
});

it('warns of what is probably an oversight, and starts', async () => {
  class Counted extends ActionSupport {
    @Bindable(() => Int) count?: number;
  }
  const { logs, client } = await serve(
    [
      { name: 'count', class: Counted },
      { name: 'once', token: true, results: { success: redirectAction('receipt') } },
      { name: 'later', results: { success: 'unwritten' } },
    ],
    { package: { globalResults: { success: 'ok' } }, views: { missing: 'warn' } },
  );
  expect(logs.filter((line) => line.startsWith('warn'))).toEqual([
    expect.stringContaining('There is no file unwritten.eta'),
    expect.stringContaining(
      'action "count": Counted.execute can fail binding or validation but has no "input" result',
    ),
    expect.stringContaining('has no "invalid.token" result'),
    expect.stringContaining('It leads to /receipt, which is no action'),
  ]);
  const refused = await client.get('/count?count=x');
  expect([refused.status, refused.json<{ fieldErrors: object }>().fieldErrors]).toEqual([
    400,
    { count: ['Invalid field value for field "count".'] },
  ]);
  expect([(await client.post('/once')).status, (await client.get('/later')).status]).toEqual([409, 404]);
});
