import { IsNotEmpty } from 'class-validator';
import {
  ActionSupport,
  After,
  Before,
  BeforeResult,
  Bindable,
  Int,
  SUCCESS,
  json,
  type Cookie,
} from 'nestjs-actions';
import { expect, it } from 'vitest';
import { serve, serveOne } from './support/app.js';

class Cart {
  @Bindable() note?: string;
  @Bindable(() => Int) count?: number;
}

class Shop extends ActionSupport {
  @Bindable() cart: Cart = new Cart();
  closed?: string;
}

it('scope keeps an object with its class, and a path below one', async () => {
  const keeping = (name: string, session: string) => ({
    name,
    class: Shop,
    interceptors: [{ name: 'scope', params: { session, key: 'ACTION' } }, 'defaultStack'],
    results: { success: json({ root: 'cart' }) },
  });
  const { client } = await serve([keeping('whole', 'cart'), keeping('part', 'cart.note')]);
  for (const name of ['whole', 'part']) await client.post(`/${name}`, { 'cart.note': 'a', 'cart.count': 1 });
  expect((await client.post('/whole', { 'cart.count': 2 })).json()).toEqual({ note: 'a', count: 2 });
  expect((await client.get('/part')).json()).toEqual({ note: 'a' });
});

it('cookie binds only what is bindable, and paramRemover knows every spelling', async () => {
  const { app } = await serveOne({
    class: Shop,
    interceptors: [
      { name: 'cookie', params: { cookiesName: '*' } },
      { name: 'paramRemover', params: { paramNames: 'cart.count', paramValues: '-1' } },
      'defaultStack',
    ],
    results: { success: json() },
  });
  const reply = await app.inject({
    url: '/it?cart[count]=-1',
    headers: { cookie: 'cart.note=${1}%20; closed=x; __proto__.a=1; cart.count=3' },
  });
  expect(reply.json()).toEqual({ cart: { note: '${1}%20', count: 3 } });
  expect((await app.inject({ url: '/it', headers: { cookie: 'cart.count=x' } })).json()).toEqual({
    cart: {},
  });
});

it("cookieProvider's values stay text, beside the session's cookie", async () => {
  class Giving extends ActionSupport {
    async getCookies(): Promise<Cookie[]> {
      return [
        { name: 'a', value: 'x@y; Secure\r\nb', maxAge: -1 },
        { name: 'gone', value: '', maxAge: 0, path: '/' },
      ];
    }
  }
  const { app } = await serveOne({ class: Giving, interceptors: ['createSession', 'cookieProvider'] });
  expect((await app.inject('/it')).headers['set-cookie']).toEqual([
    'a=x@y%3B%20Secure%0D%0Ab',
    'gone=; Max-Age=0; Path=/',
    expect.stringContaining('actions.sid'),
  ]);
});

it('annotationWorkflow waits for inherited methods, and skips @After when the action throws', async () => {
  const calls: string[] = [];
  class Base extends ActionSupport {
    @Before({ priority: 1 }) async late() {
      calls.push('late');
    }
    @BeforeResult() polish() {
      calls.push('polish');
    }
    @After() async tidy() {
      calls.push('tidy');
    }
  }
  class Marked extends Base {
    @Bindable() fail: boolean = false;
    @Before() async early() {
      await Promise.resolve();
      calls.push('early');
    }
    override execute() {
      if (this.fail) throw new Error();
      return SUCCESS;
    }
  }
  const { client } = await serveOne({
    class: Marked,
    interceptors: ['defaultStack', 'annotationWorkflow'],
    exceptionMappings: [{ exception: Error, result: 'success' }],
  });
  await client.get('/it');
  await client.get('/it?fail=true');
  expect(calls.join(' ')).toBe('early late polish tidy early late polish');
});

it('jsonValidation answers a script, and jsonActionRedirect tells it where to go', async () => {
  let runs = 0;
  class Signup extends ActionSupport {
    @Bindable() @IsNotEmpty({ message: 'needed' }) name?: string;
    override execute() {
      runs++;
      return SUCCESS;
    }
  }
  const results = { success: { type: 'jsonActionRedirect', actionName: 'done' } };
  const { app } = await serve([
    { name: 'it', class: Signup, interceptors: ['jsonValidationWorkflowStack'], results },
    { name: 'done' },
  ]);
  const seen = async (query: string) =>
    [await app.inject(`/it?${query}`)].map(({ statusCode, body }) => `${statusCode} ${body}`)[0];
  const asJson = 'struts.enableJSONValidation=true';
  expect(await seen(asJson)).toBe('400 {"fieldErrors":{"name":["needed"]}}');
  expect([await seen(`${asJson}&name=a&struts.validateOnly=true`), runs]).toEqual(['200 {}', 0]);
  expect(await seen(`${asJson}&name=a`)).toBe('200 {"location":"/done"}');
  expect([await seen('name=a'), await seen('')]).toEqual(['302 ', expect.stringMatching(/^200 input/)]);
});
