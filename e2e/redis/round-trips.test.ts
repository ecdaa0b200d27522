import { IsNotEmpty } from 'class-validator';
import { ActionSupport, Bindable, SUCCESS, redirect, type ActionContext } from 'nestjs-actions';
import { redisStore } from 'nestjs-actions/redis';
import { expect, it } from 'vitest';
import { serve } from '../support/app.js';
import { describeWithRedis, redisWithClient } from '../support/redis.js';

class Show {
  @Bindable() as: string = SUCCESS;
  @Bindable() renews: boolean = false;
  execute({ session }: ActionContext) {
    if (this.renews) session.regenerate();
    return this.as;
  }
}

class Save extends ActionSupport {
  @Bindable() @IsNotEmpty() title: string = '';
  override execute() {
    this.addActionMessage('Saved.');
    return SUCCESS;
  }
}

/** The visitor has a session, and has been shown the form twice. */
async function start() {
  const { client: redis } = await redisWithClient();
  let commands = 0;
  const counting = { eval: (script, options) => (commands++, redis.eval(script, options)) };
  const { client, tester } = await serve(
    [
      { name: 'form', class: Show, results: { success: 'form', bare: 'ok' } },
      { name: 'submit', class: Save, results: { success: redirect('/form'), input: 'form' } },
    ],
    { strict: true, store: redisStore({ client: counting, timeoutMs: 10_000 }) },
  );
  await client.get('/form');
  await client.get('/form');
  const counts: number[] = [];
  async function counted<T>(request: () => Promise<T>) {
    commands = 0;
    return request().finally(() => counts.push(commands));
  }
  const save = (page) =>
    client.post('/submit', { ...page.form().fields, title: 'a' }, { followRedirects: false });
  const liveTokens = () => redis.zCard(`actions:v1:{${client.cookies.get('actions.sid')}}:tokens`);
  return { redis, client, tester, counts, counted, save, liveTokens };
}

describeWithRedis('Redis under strict', () => {
  it('gets one command for a form, and two for each other step', async () => {
    const { client, counts, counted, save } = await start();
    const form = await counted(() => client.get('/form'));
    const refused = await counted(() => form.form().submit());
    const saved = await counted(() => save(refused));
    await counted(() => client.get('/form'));
    expect([refused.status, saved.status, counts]).toEqual([422, 302, [1, 2, 2, 2]]);
  });

  it("takes a form's token once", async () => {
    const { client, save } = await start();
    const form = await client.get('/form');
    expect([(await save(form)).status, (await save(form)).status]).toEqual([302, 422]);
  });

  it('keeps no token for a page that has no form after all', async () => {
    const { client, liveTokens } = await start();
    await client.get('/form?as=bare');
    expect(await liveTokens()).toBe(2);
  });

  it("keeps a form's token under the session's new id", async () => {
    const { client, save, liveTokens } = await start();
    const form = await client.get('/form?renews=true');
    expect([await liveTokens(), (await save(form)).status]).toEqual([1, 302]);
  });

  it('stores nothing under an id that it does not know', async () => {
    const { redis, tester } = await start();
    const stranger = tester.client();
    stranger.cookies.set('actions.sid', 'a'.repeat(32));
    await stranger.get('/form');
    expect(await redis.keys('*{aaaa*')).toEqual([]);
  });
});
