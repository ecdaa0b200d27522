import { ActionSupport, Bindable, SUCCESS, type ActionContext } from 'nestjs-actions';
import { redisStore } from 'nestjs-actions/redis';
import { expect, it, vi } from 'vitest';
import { serve } from '../support/app.js';
import { describeWithRedis, redisCluster, redisWithClient } from '../support/redis.js';

class Draft {
  @Bindable() title: string = '';
}

class Reader extends ActionSupport {
  values?: object;
  override execute({ session }: ActionContext) {
    this.values = Object.fromEntries(session.keys().map((key) => [key, session.get(key)]));
    return SUCCESS;
  }
}

const site = (store) =>
  serve(
    [
      { name: 'form', results: { success: 'form' } },
      {
        name: 'submit',
        class: Reader,
        token: 'replay',
        interceptors: ['defaultStack', 'store'],
        results: { 'invalid.token': 'input' },
      },
    ],
    { store, classes: [Draft] },
  );

describeWithRedis('the format in Redis', () => {
  // Released data: these literals may never change. A new format gets a new version and a test of its own.
  it('version 1 opens whole', async () => {
    const { client, ...redis } = await redisWithClient();
    const id = 'i'.repeat(32);
    const key = (kind: string) => `actions:v1:{${id}}:${kind}`;
    const later = (Date.now() + 60_000) * 1000;
    await client.hSet(key('session'), {
      live: '1',
      'v:user': '["ann"]',
      'v:rich':
        '[{"when":1,"map":2,"big":5,"bytes":6,"none":-1},["Date","2024-03-09T00:00:00.000Z"],["Map",3,4],"k",["Set",3],["BigInt","7"],["Buffer",7],[8],"aGk="]',
      'v:draft': '[["Instance",1],[2,3],"Draft",{"title":4},"Plan"]',
      'v:WW_TRANS_I18N_LOCALE': '["en-US"]',
      'v:nestjs-actions.flash':
        '[{"actionErrors":1,"actionMessages":2,"fieldErrors":4},[],[3],"Saved",[5],[6,7],"name",[8],"Too short"]',
    });
    await client.zAdd(key('tokens'), { score: later, value: 'token:live' });
    await client.zAdd(key('claims'), { score: later, value: 'token:spent' });
    await client.hSet(
      key('replies'),
      'token:spent',
      '{"status":201,"headers":{"content-type":"text/plain"},"body":"a2VwdA=="}',
    );

    const { tester } = await site(redisStore({ url: redis.url }));
    const submit = (token: string) =>
      tester.run<Reader>('/submit', {
        form: { 'struts.token.name': 'token', token },
        headers: { cookie: `actions.sid=${id}` },
      });
    const run = await submit('live');
    expect(run.action.values).toStrictEqual({
      user: 'ann',
      rich: {
        when: new Date('2024-03-09'),
        map: new Map([['k', new Set(['k'])]]),
        big: 7n,
        bytes: Buffer.from('hi'),
        none: undefined,
      },
      draft: Object.assign(new Draft(), { title: 'Plan' }),
      WW_TRANS_I18N_LOCALE: 'en-US',
    });
    expect([run.actionMessages, run.fieldErrors]).toEqual([['Saved'], { name: ['Too short'] }]);
    expect((await submit('spent')).response).toMatchObject({ status: 201, body: 'kept' });
  });

  it('every key has the version and expires', async () => {
    const { client, ...redis } = await redisWithClient();
    const served = await site(redisStore({ url: redis.url, prefix: 'shop' }));
    await served.client.get('/form');
    await (await served.client.get('/form')).form().submit();
    const expected = ['claims', 'replies', 'session', 'tokens'].map(
      (kind) => `shop:v1:{${served.client.cookies.get('actions.sid')}}:${kind}`,
    );
    await vi.waitFor(async () => expect((await client.keys('*')).sort()).toEqual(expected));
    for (const key of expected) expect(await client.pTTL(key)).toBeGreaterThan(0);
  });

  it('works on Redis Cluster', { timeout: 60_000 }, async () => {
    const { cluster, nodes } = await redisCluster();

    const { tester } = await site(redisStore({ client: cluster, timeoutMs: 10_000 }));
    for (let visitor = 0; visitor < 30; visitor++) {
      const form = (await tester.client().get('/form')).form();
      expect([(await form.submit()).body, (await form.submit()).body]).toEqual(['ok', 'ok']);
    }
    for (const { client } of nodes) expect(await client.dbSize()).toBeGreaterThan(0);
  });
});
