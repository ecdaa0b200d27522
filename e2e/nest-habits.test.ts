import { Readable } from 'node:stream';
import { Module, Post, Render, Res } from '@nestjs/common';
import { LazyModuleLoader, RouterModule } from '@nestjs/core';
import { ActionModule, ActionSupport, SUCCESS, redirect, redirectAction, stream } from 'nestjs-actions';
import { map } from 'rxjs';
import { expect, it } from 'vitest';
import { serve, serveOne } from './support/app.js';

it.each([
  [Post(), 'Save.execute() is decorated as a POST route'],
  [Render('page'), 'Save.execute() has @Render()'],
])("a controller's decorator that means nothing to an action is reported: %#", async (decorator, message) => {
  class Save {
    @decorator execute() {}
  }
  expect((await serveOne({ class: Save })).logs.join()).toContain(message);
  await expect(serveOne({ class: Save }, { strict: true })).rejects.toThrow(message);
});

it('a method with @Res() may still name a result', async () => {
  class Leave {
    execute(@Res() reply) {
      reply.header('x-left', 'yes');
      return SUCCESS;
    }
  }
  const { app } = await serveOne({ class: Leave, results: { success: redirect('/away') } });
  expect((await app.inject('/it')).headers).toMatchObject({ location: '/away', 'x-left': 'yes' });
});

it('a download survives an envelope', async () => {
  class Report extends ActionSupport {
    inputStream = Readable.from(['a,', 'b']);
  }
  const envelope = { intercept: (_, next) => next.handle().pipe(map((data) => ({ data }))) };
  const { app } = await serveOne(
    { class: Report, results: { success: stream({ contentType: 'text/csv' }) } },
    { host: { configure: (each) => each.useGlobalInterceptors(envelope) } },
  );
  const { headers, body } = await app.inject('/it');
  expect([headers['content-type'], body]).toEqual(['text/csv', 'a,b']);
});

it("links and redirects keep the parameters of the prefix and of a module's path", async () => {
  const actions = [
    { name: 'home', results: { success: 'links' } },
    { name: 'items/{id}', results: { success: redirectAction('home') } },
  ];
  @Module({ imports: [ActionModule.forFeature({ packages: [{ name: 'shop', actions }] })] })
  class Shop {}
  const { client } = await serve([], {
    templates: {
      links:
        "<%= s.url() %> <%= s.url({ action: 'home' }) %> <%= s.url({ action: 'home', params: { tenant: 'z' } }) %>",
    },
    host: {
      imports: [Shop, RouterModule.register([{ path: 't/:tenant', module: Shop }])],
      configure: (app) => app.setGlobalPrefix(':site'),
    },
  });
  for (const base of ['/de/t/acme', '/fr/t/a%20b']) {
    const { url, body } = await client.get(`${base}/items/1?tenant=other`);
    expect([url, body]).toEqual([`${base}/home`, `${base}/home ${base}/home ${base.slice(0, 3)}/t/z/home`]);
  }
});

it('a feature that is loaded lazily is told that it has no routes', async () => {
  const { app, logs } = await serveOne({});
  @Module({
    imports: [ActionModule.forFeature({ packages: [{ name: 'late', actions: [{ name: 'late' }] }] })],
  })
  class Late {}
  await app.get(LazyModuleLoader).load(() => Late);
  expect(logs.join()).toContain('was loaded lazily');
});
