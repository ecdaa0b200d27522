// What has no controller to compare with, but rests on parts of Nest and Fastify that differ between releases.
import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { Module, RequestMethod, type MiddlewareConsumer } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { ActionModule, ActionSupport, Bindable, json, type ActionDefinition } from 'nestjs-actions';
import { describe, expect, it, onTestFinished } from 'vitest';
import { serve } from '../support/app.js';
import { FORM, fastifyOf, refuse } from './scenario.js';

function moduleWith(configure: (consumer: MiddlewareConsumer) => unknown) {
  @Module({})
  class Host {
    configure = configure;
  }
  return Host;
}

const statuses = (app, urls: string[]) =>
  Promise.all(urls.map(async (url) => (await app.inject(url)).statusCode));

describe('middleware for one spelling', () => {
  const actions = ['a', 'a/b', 'ab', 'c/{id}/d', 'e/{id}'].map((name) => ({ name }));
  const site = (host) => serve(actions, { dynamicMethodInvocation: true, host });
  const A = ['/a', '/a.action', '/a!input', '/a!input.action', '/a.action;jsessionid=1?x=1'];

  it.each([
    ['/a', A, ['/ab', '/ab.action']],
    ['/a/', A, ['/ab']],
    ['/a.action', A, ['/a/b']],
    [['/ab', '/a'], [...A, '/ab.action'], ['/e/1']],
    ['/a\\!input', ['/a!input', '/a!input.action'], ['/a', '/a!execute']],
    ['/c/:id/d', ['/c/1/d', '/c/1/d.action', '/c/1/d!', '/c/1/d!.action'], ['/a']],
    ['/e/:id.action', ['/e/1', '/e/1.action'], ['/a']],
  ])('covers the others with app.use(%j)', async (path, shut, open) => {
    const { app } = await site({ configure: (each) => each.use(path, refuse) });
    expect(await statuses(app, [...shut, ...open])).toEqual([...shut.map(() => 401), ...open.map(() => 200)]);
  });

  it('covers them in an application from NestFactory', async () => {
    const packages = [{ name: 'site', actions: [{ name: 'a', results: { success: json({ root: '1' }) } }] }];
    @Module({ imports: [ActionModule.forRoot({ packages })] })
    class App {}
    const app = await NestFactory.create(App, new FastifyAdapter(), { logger: false });
    onTestFinished(() => app.close());
    await app.use('/a', refuse).init();
    expect(await statuses(app, ['/a', '/a.action'])).toEqual([401, 401]);
  });

  it('is not replaced by other middleware at another spelling', async () => {
    const pass = (_request, _response, next) => next();
    const host = moduleWith((consumer) =>
      consumer.apply(refuse).forRoutes('a').apply(pass).forRoutes('a.action'),
    );
    expect(await statuses((await site({ imports: [host] })).app, A)).toEqual(A.map(() => 401));
  });

  it('runs once and in its turn where both spellings are listed', async () => {
    const seen: string[] = [];
    const [first, second, third] = ['first', 'second', 'third'].map(
      (name) => (_request, _response, next) => (seen.push(name), next()),
    );
    const { app } = await site({
      configure: (each) => each.use('/a', first).use('/a.action', first).use(second),
      imports: [moduleWith((consumer) => consumer.apply(third!).forRoutes('a', 'a.action'))],
    });
    for (const url of ['/a', '/a.action']) {
      await app.inject(url);
      expect(seen.splice(0)).toEqual(['first', 'second', 'third']);
    }
  });
});

describe('a form with _method', () => {
  class Item extends ActionSupport {
    @Bindable() name: string = '';
  }

  async function site(name: string, ...verbs: ActionDefinition['verbs'][]) {
    const seen: string[] = [];
    const note = (what: string) => (raw, _response, next) => (seen.push(`${what} ${raw.method}`), next());
    const results = { success: json({ root: 'name' }) };
    const served = await serve(
      verbs.map((each) => ({ name, class: Item, verbs: each, results })),
      {
        host: {
          imports: [
            moduleWith((consumer) =>
              consumer.apply(note('own')).forRoutes({ path: 'items/1', method: RequestMethod.PUT }),
            ),
          ],
          configure(app) {
            app.use(note('use'));
            for (const hook of ['preValidation', 'onResponse']) fastifyOf(app).addHook(hook, note(hook));
          },
        },
      },
    );
    const post = async (payload: string, headers = {}) => {
      const reply = await served.app.inject({
        method: 'POST',
        url: '/items/1',
        headers: { ...FORM, ...headers },
        payload,
      });
      await new Promise(setImmediate);
      return [reply.statusCode === 200 ? reply.json() : reply.statusCode, ...seen.splice(0)];
    };
    return { ...served, post };
  }
  const AS_PUT = ['é', 'use PUT', 'own PUT', 'preValidation PUT', 'onResponse PUT'];
  const AS_POST = ['use POST', 'preValidation POST', 'onResponse POST'];

  describe.each(['items/1', 'items/{id}', 'items/*'])('at %s', (name) => {
    it('passes hooks and middleware once, with its real verb', async () => {
      const { post } = await site(name, ['GET'], ['PUT']);
      expect(await post('_method=delete&name=%C3%A9&_method=put')).toEqual(AS_PUT);
      expect(await post('name=a')).toEqual([405, ...AS_POST]);
      expect(await post('_method=put', { 'sec-fetch-site': 'cross-site' })).toEqual([405, ...AS_POST]);
    });

    it('does so beside an action that takes the POST', async () => {
      const { post } = await site(name, ['POST'], ['PUT']);
      expect(await post('_method=put&name=%C3%A9')).toEqual(AS_PUT);
      expect(await post('name=a')).toEqual(['a', ...AS_POST]);
    });
  });

  it("meets Fastify's rewriteUrl once", async () => {
    const adapter = new FastifyAdapter({ rewriteUrl: ({ url }) => `/shop${url}` });
    const { client } = await serve([{ name: 'shop/item', verbs: ['PUT'] }], { host: { adapter } });
    for (const more of [{}, { file: new File(['x'], 'a.txt') }])
      expect((await client.post('/item', { _method: 'PUT', ...more })).body).toBe('ok');
  });

  it('may come in pieces, and is refused when it is too long', async () => {
    const { listen, post } = await site('items/{id}', ['PUT']);
    const [head, tail] = [`name=${'a'.repeat(300_000)}`, '&_method=PUT'];
    const headers = { ...FORM, 'content-length': head.length + tail.length };
    const sending = request(`${await listen()}/items/1`, { method: 'POST', headers, agent: false });
    sending.write(head);
    await setTimeout(20);
    const [reply] = await once(sending.end(tail), 'response');
    expect(JSON.parse(await text(reply))).toHaveLength(300_000);
    expect((await post(head.repeat(4) + tail))[0]).toBe(413);
  });
});
