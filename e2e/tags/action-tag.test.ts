import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, UseGuards, type CanActivate, type ExecutionContext } from '@nestjs/common';
import { ActionSupport, Bindable, redirect, type ActionContext } from 'nestjs-actions';
import { expect, it } from 'vitest';
import { serve, type Site } from '../support/app.js';

@Injectable()
class AdminsOnly implements CanActivate {
  canActivate(context: ExecutionContext) {
    return context.switchToHttp().getRequest().headers['x-role'] === 'admin';
  }
}

async function site(page: string, options: Site = {}) {
  const runs: string[] = [];
  class Outer extends ActionSupport {
    @Bindable() name: string = 'outer';
  }
  class Inner extends ActionSupport {
    @Bindable() word: string = 'none';
    override execute({ session }: ActionContext) {
      runs.push(this.word);
      session.set('seen', this.word);
      if (this.word === 'crash') throw new Error('The database is down');
      return this.word === 'away' ? 'away' : 'success';
    }
  }
  @UseGuards(AdminsOnly)
  class Secret extends Inner {}
  const results = { success: 'inner', away: redirect('/elsewhere') };
  const served = await serve(
    [
      { name: 'page', class: Outer, results: { 'success, input': 'page' } },
      { name: 'inner', class: Inner, results },
      { name: 'secret', class: Secret, results },
    ],
    { templates: { page, inner: "(<%= it.word %><%= s.property('#mine') %>)" }, ...options },
  );
  return { ...served, runs };
}

it('prints the result, and leaves the page as it was', async () => {
  const { client } = await site(
    "<% s.set('mine', '!') %><%= await s.action({ name: 'inner', executeResult: true, params: { word: '<a>' } }) %><%= s.property('name + #mine + word + #parameters.word + #session.seen') %>",
  );
  expect((await client.get('/page?word=sent')).body).toBe('(&lt;a&gt;)outer!sent&lt;a&gt;');
});

it("gives the action as a variable, with or without the request's parameters", async () => {
  const { client } = await site(
    "<%= await s.action({ name: 'inner', var: 'a' }) %><% await s.action({ name: 'inner', var: 'b', ignoreContextParams: true }) %><%= s.property('#a.word + #b.word') %>",
  );
  expect((await client.get('/page?word=sent')).body).toBe('sentnone');
});

it("runs the target's guards", async () => {
  const { client, runs, logs } = await site(
    "[<%= await s.action({ name: 'secret', executeResult: true }) %>]",
  );
  expect([(await client.get('/page')).body, runs]).toEqual(['[]', []]);
  expect(logs.at(-1)).toContain('goes on without the action "secret"');
  expect((await client.get('/page', { headers: { 'x-role': 'admin' } })).body).toBe('[(none)]');
});

it('keeps its status and headers when the inner action redirects or fails', async () => {
  const { client, logs } = await site("[<%= await s.action({ name: 'inner', executeResult: true }) %>]");
  for (const word of ['away', 'crash']) {
    const page = await client.get(`/page?word=${word}`, { followRedirects: false });
    expect([page.status, page.body, page.headers.location]).toEqual([200, '[]', undefined]);
  }
  expect(logs.at(-1)).toMatch(/^error: .*The database is down/);
});

it.each(['await ', ''])('fails the page if asked to, with "%s" before it', async (wait) => {
  const { client } = await site(`<% ${wait}s.action({ name: 'inner', rethrowException: true }) %>`);
  expect((await client.get('/page?word=crash')).status).toBe(500);
  await sleep(5);
});

it('stops a page that runs itself', async () => {
  const { client, logs } = await site("a<%= await s.action({ name: 'page', executeResult: true }) %>");
  expect((await client.get('/page')).body).toMatch(/^a{2,20}$/);
  expect(logs.at(-1)).toContain('too deep');
});

it('hands on nothing of a post whose token was refused', async () => {
  const { client, runs } = await site("<%= s.form() %><% await s.action({ name: 'inner' }) %>", {
    strict: true,
  });
  await client.post('/page', { word: 'forged' });
  expect(runs).not.toContain('forged');
});
