import { VERSION_NEUTRAL, Version, VersioningType } from '@nestjs/common';
import { ActionSupport, json, redirectAction } from 'nestjs-actions';
import { expect, it } from 'vitest';
import { serve, type Site } from './support/app.js';

const versioned = {
  configure: (app) => app.enableVersioning({ type: VersioningType.URI, defaultVersion: '1' }),
};

it('the default version holds under strict, unless the option version gives another', async () => {
  const home = async (site: Site) => {
    const { app } = await serve(
      [{ name: 'go', results: { success: redirectAction('home') } }, { name: 'home' }],
      {
        ...site,
        host: versioned,
      },
    );
    const replies = await Promise.all(['/go', '/v1/go', '/v2/go'].map((url) => app.inject(url)));
    return replies.flatMap(({ headers }) => headers.location ?? []);
  };
  expect(await home({})).toEqual(['/home']);
  expect(await home({ strict: true })).toEqual(['/v1/home']);
  expect(await home({ strict: true, version: VERSION_NEUTRAL })).toEqual(['/home']);
  expect(await home({ version: '2' })).toEqual(['/v2/home']);
  await expect(home({ version: 2 as never })).rejects.toThrow('option version: Write a text');
});

class Item extends ActionSupport {
  @Version('1') show() {
    return 'page';
  }
  @Version('2') create() {
    return 'success';
  }
  @Version('3') update() {
    return 'success';
  }
}

const items = (['create', 'update', 'show'] as const).map((method) => ({
  name: 'item',
  class: Item,
  method,
  verbs: [({ show: 'GET', create: 'POST', update: 'PUT' } as const)[method]],
  results: { page: 'page', success: json({ root: `'${method} '.trim()` }) },
}));

it('where the verbs of a name differ in version, a link has that of GET, and _method finds its own', async () => {
  const templates = { page: "<%= s.url() %> <%= s.url({ action: 'item' }) %>" };
  const { client } = await serve(items, { host: versioned, templates });
  expect((await client.get('/v1/item')).body).toBe('/v1/item /v1/item');
  expect((await client.post('/v3/item', { _method: 'PUT' })).json()).toBe('update');
  expect((await client.post('/v2/item', { _method: 'PUT' })).json()).toBe('create');
  expect([(await client.post('/v1/item', {})).status, (await client.get('/v4/item')).status]).toEqual([
    405, 404,
  ]);
});

it('a form and its buttons have the version of their verb', async () => {
  const page = [
    "s.form({ method: 'put' })",
    's.submit()',
    "s.submit({ action: 'item', formmethod: 'post' })",
    's.endForm()',
    's.form()',
  ]
    .map((tag) => `<%= ${tag} %>`)
    .join('');
  const { client } = await serve(items, { host: versioned, strict: true, templates: { page } });
  const shown = await client.get('/v1/item');
  expect(shown.body.match(/action="[^"]*"/g)).toEqual([
    'action="/v3/item"',
    'action="/v2/item"',
    'action="/v2/item"',
  ]);
  expect((await shown.form().submit()).json()).toBe('update');
});
