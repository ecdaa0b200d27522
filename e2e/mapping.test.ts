import {
  Action,
  ActionSupport,
  Bindable,
  ExceptionMapping,
  InterceptorRef,
  Namespace,
  Result,
  SUCCESS,
  json,
  redirectAction,
} from 'nestjs-actions';
import { expect, it } from 'vitest';
import { serve } from './support/app.js';

class UserAction extends ActionSupport {
  @Bindable() id?: string;
  add() {
    return SUCCESS;
  }
  wipe() {
    return SUCCESS;
  }
  prepareAdd() {}
  getSecret() {
    return SUCCESS;
  }
}
class OtherAction extends UserAction {}

const statuses = (client, urls: string[]) =>
  Promise.all(urls.map(async (url) => (await client.get(url)).status));

it('has no dynamic methods unless they are turned on', async () => {
  const { client, tester } = await serve([
    { name: 'user', class: UserAction, allowedMethods: ['add'], results: { input: 'ok' } },
  ]);
  expect((await client.get('/user!add')).status).toBe(404);
  expect((await tester.run('/user?method:input=1')).result).toBe('success');
});

it('lets a client choose only allowed methods, and no hook even under *', async () => {
  const { client } = await serve(
    [
      { name: 'some', class: UserAction, allowedMethods: [/a.d/] },
      { name: 'all', class: UserAction, allowedMethods: ['*'] },
    ],
    { dynamicMethodInvocation: true },
  );
  expect(await statuses(client, ['/some!add', '/some?method:add.x=1', '/some!wipe', '/all!wipe'])).toEqual([
    200, 200, 404, 200,
  ]);
  const internals = [
    'constructor',
    'toString',
    '__proto__',
    'prepareAdd',
    'getSecret',
    'getText',
    'clearErrors',
    'id',
  ];
  expect(
    await statuses(
      client,
      internals.flatMap((name) => [`/all!${name}`, `/all?method:${name}=`]),
    ),
  ).toEqual(internals.flatMap(() => [404, 404]));
});

it('reaches only registered classes through a wildcard', async () => {
  const { client } = await serve(
    [
      { name: '*-*', class: 'app.{1}Action', method: '{2}', allowedMethods: ['add'] },
      { name: 'other', class: OtherAction },
    ],
    {
      classes: { 'app.UserAction': UserAction },
    },
  );
  expect(
    await statuses(client, [
      '/User-add',
      '/User-wipe',
      '/Other-add',
      '/constructor-add',
      '/x.User-add.action',
    ]),
  ).toEqual([200, 404, 404, 404, 404]);
});

it('matches slashes, ** and variables, and keeps captures as text', async () => {
  const show = (text: string) => ({
    class: UserAction,
    params: { id: text },
    results: { success: json({ root: 'id' }) },
  });
  const { client } = await serve([
    { name: 'a/b', ...show('exact') },
    { name: 'n/{id:[0-9]+}', class: UserAction, results: { success: json({ root: 'id' }) } },
    { name: 'files/**/of/*', ...show('{1} by {2} in {0}') },
    { name: '订单', ...show('named') },
    { name: 'a b', ...show('spaced') },
  ]);
  const bodies = await Promise.all(
    ['/a/b.action', '/n/12', '/files/x/y/of/ann', '/订单', '/a b'].map(async (url) =>
      (await client.get(url)).json(),
    ),
  );
  expect(bodies).toEqual(['exact', '12', 'x/y by ann in files/x/y/of/ann', 'named', 'spaced']);
  expect(
    await statuses(client, ['/n/1x', '/files/x/of/a/b', '/files/${1}/of/a', '/a', '/files/%ff/of/a']),
  ).toEqual([404, 404, 404, 404, 400]);
});

it('answers a name that is built to make a pattern backtrack', async () => {
  const { client } = await serve([{ name: '*-*-*-*-*-*-*-*-*-end' }]);
  expect(await statuses(client, [`/${'-'.repeat(290)}x`, `/${'-'.repeat(9)}end`])).toEqual([404, 200]);
});

it('serves every extension and links with the first', async () => {
  const { client } = await serve([{ name: 'a', results: { success: redirectAction('b') } }, { name: 'b' }], {
    extensions: ['do', 'html'],
  });
  expect([(await client.get('/a.html')).url, (await client.get('/a')).status]).toEqual(['/b.do', 404]);
});

it('never writes a namespace that a request made up into a link', async () => {
  const { client } = await serve([{ name: 'a', results: { success: redirectAction('b') } }, { name: 'b' }], {
    fallbackToEmptyNamespace: true,
  });
  expect((await client.get('/${1+1}/evil.test/a')).url).toBe('/b');
});

it('serves a folder of pages when asked, without its private files', async () => {
  const templates = {
    'www/result': "result <%= s.value('#parameters.n') %>",
    'www/sub/a': 'a',
    'www/WEB-INF/b': 'b',
    'www/_part': 'p',
  };
  const { client } = await serve([], { templates, views: { pages: 'www' } });
  expect((await client.get('/result.jsp?n=1')).body).toBe('result 1');
  expect(
    await statuses(client, ['/sub/a.jsp', '/WEB-INF/b.jsp', '/_part.jsp', '/ok.jsp', '/result']),
  ).toEqual([200, 404, 404, 404, 404]);
  expect(await statuses((await serve([], { templates })).client, ['/www/result.jsp'])).toEqual([404]);
});

it('takes actions from decorators', async () => {
  const seen: string[] = [];
  class Note {
    label = '';
    intercept(_, next) {
      seen.push(this.label);
      return next.handle();
    }
  }
  @Namespace('/shop')
  @Result('success', 'ok')
  @InterceptorRef(Note, { label: 'base' })
  class Base extends ActionSupport {}

  @Action()
  @InterceptorRef('defaultStack')
  @ExceptionMapping(RangeError, 'failed')
  class OrderListAction extends Base {
    @Action('place', { verbs: ['POST'] })
    @Action()
    @Result('failed', json({ root: 'exception.message' }))
    @InterceptorRef(Note, { label: 'first' })
    @InterceptorRef(Note, { label: 'second' })
    placeOrder() {
      throw new RangeError('too many');
    }
  }
  @Action('inherits')
  class Packaged extends ActionSupport {}

  const site = { package: { namespace: '/site' }, actions: [OrderListAction] };
  await expect(serve([Packaged], site)).rejects.toThrow(
    'OrderListAction.execute, package "@OrderListAction", action "order-list": RangeError is mapped to "failed"',
  );
  Result('failed', 'ok')(OrderListAction);
  const { client } = await serve([Packaged], site);
  expect([(await client.post('/shop/place')).json(), seen]).toEqual([
    'too many',
    ['base', 'first', 'second'],
  ]);
  expect(
    await statuses(client, ['/shop/order-list', '/shop/place-order', '/shop/place', '/site/inherits']),
  ).toEqual([200, 200, 405, 200]);
});
