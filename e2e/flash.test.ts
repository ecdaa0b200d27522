import { ActionSupport, Bindable, chain, json, redirect, stream } from 'nestjs-actions';
import { describe, expect, it } from 'vitest';
import { serve } from './support/app.js';

class Saying extends ActionSupport {
  @Bindable() say?: string;
  text = 'text';
  override execute() {
    if (this.say) this.addActionMessage(this.say);
    return 'success';
  }
  fail(): string {
    throw new Error('Broken.');
  }
}

describe.each([
  ['strict', { strict: true }, undefined],
  ['the store interceptor', {}, ['defaultStack', 'store']],
  ['both', { strict: true }, ['store', 'defaultStack']],
])('messages under %s', (_, options, interceptors) => {
  async function site() {
    const action = (name: string, success, more = {}) => ({
      name,
      class: Saying,
      token: false,
      interceptors,
      results: { success },
      ...more,
    });
    const served = await serve(
      [
        action('save', redirect('/page')),
        action('page', 'page'),
        action('chained', chain('page')),
        action('silent', 'ok'),
        action('poll', json({ root: 'text' })),
        action('messages', json({ root: 'actionMessages' })),
        action('file', stream({ inputName: 'text' })),
        action('broken', 'page', { method: 'fail' }),
      ],
      { ...options, templates: { page: '<%= it.actionMessages.join() %>' } },
    );
    await served.client.post('/save', { say: 'Saved' }, { followRedirects: false });
    const shown = async (url = '/page') => (await served.client.get(url)).body;
    return { ...served, shown };
  }

  it('wait for a request that can show them, and are shown once', async () => {
    const { client, shown } = await site();
    for (const url of ['/poll', '/file', '/broken']) await client.get(url);
    await client.request('/page', { method: 'HEAD' });
    await client.get('/silent', { headers: { 'hx-request': 'true' } });
    await client.get('/silent', { headers: { 'sec-fetch-dest': 'empty' } });
    expect((await client.get('/page', { headers: { 'x-sec-purpose': 'prefetch' } })).body).toBe('');
    expect([await shown(), await shown()]).toEqual(['Saved', '']);
  });

  it.each([
    ['/silent', {}, 'ok'],
    ['/page', { 'hx-request': 'true' }, 'Saved'],
    ['/messages', {}, '["Saved"]'],
    ['/chained', {}, 'Saved'],
  ])('are used up by %s with %j', async (url, headers, body) => {
    const { client, shown } = await site();
    expect([(await client.get(url, { headers })).body, await shown()]).toEqual([body, '']);
  });

  it('last through a second redirect', async () => {
    const { shown } = await site();
    expect([(await shown('/save?say=Moved')).split(',').sort(), await shown()]).toEqual([
      ['Moved', 'Saved'],
      '',
    ]);
  });
});
