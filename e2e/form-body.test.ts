import { Body } from '@nestjs/common';
import { ActionSupport, Bindable, SUCCESS, type ActionContext } from 'nestjs-actions';
import { describe, expect, it } from 'vitest';
import { serveOne, type Site } from './support/app.js';

const headers = { 'content-type': 'application/x-www-form-urlencoded' };
const templates = { ok: '<%= it.title %> <%= it.tags.join() %>' };

class Save extends ActionSupport {
  @Bindable() title: string = '';
  @Bindable(() => [String]) tags: string[] = [];
}

const withHook = (name: string, hook: (request) => unknown): Site => ({
  templates,
  host: {
    configure: (app) =>
      app
        .getHttpAdapter()
        .getInstance()
        .addHook(name as 'preHandler', async (request) => void hook(request)),
  },
});

describe.each([
  ['a small form', 'x'],
  ['a large form', 'x'.repeat(5000)],
])('%s', (_, filler) => {
  const payload = `title=%C3%A9&tags=a&filler=${filler}&tags=b`;
  const fields = { title: 'é', tags: ['a', 'b'], filler };
  const post = async (site: Site, action: object = Save, sent = payload) => {
    const { app } = await serveOne({ class: action as typeof Save }, site);
    return app.inject({ method: 'POST', url: '/it', headers, payload: sent });
  };

  it('binds when nothing reads request.body', async () => {
    expect((await post({ templates })).body).toBe('é a,b');
  });

  it.each(['preValidation', 'preHandler', 'onSend'])('is plain data in the hook %s', async (name) => {
    let seen: unknown;
    const { body } = await post(withHook(name, (request) => (seen = structuredClone(request.body))));
    expect([body, seen]).toEqual(['é a,b', fields]);
  });

  it('binds as a hook has changed it', async () => {
    expect((await post(withHook('preHandler', ({ body }) => (body.title = 'new')))).body).toBe('new a,b');
  });

  it('binds what a hook has put in its place', async () => {
    const site = withHook('preHandler', (request) => (request.body = { title: 'other' }));
    expect((await post(site)).body).toBe('other ');
  });

  it('reaches @Body()', async () => {
    let seen: unknown;
    class Decorated extends Save {
      override execute(@Body() body) {
        seen = body;
        return SUCCESS;
      }
    }
    expect([(await post({ templates }, Decorated)).body, seen]).toEqual(['é a,b', fields]);
  });

  it('may name its verb', async () => {
    const site = { templates: { ok: '<%= it.title %> <%= it.action.verb %>' }, strict: true };
    class Any extends Save {
      verb = '';
      override execute({ http }: ActionContext) {
        this.verb = http.request.method;
        return SUCCESS;
      }
    }
    const { app } = await serveOne({ class: Any, token: false }, site);
    const reply = await app.inject({
      method: 'POST',
      url: '/it',
      headers,
      payload: `${payload}&_method=PUT`,
    });
    expect(reply.body).toBe('é PUT');
  });

  it('is refused before the guards if its bytes are bad', async () => {
    let guarded = false;
    const site = withHook('preHandler', () => (guarded = true));
    expect([(await post(site, Save, `${payload}&title=%FF`)).statusCode, guarded]).toEqual([400, false]);
  });
});
