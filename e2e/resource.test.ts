import {
  Catch,
  ForbiddenException,
  HttpException,
  NotFoundException,
  UnauthorizedException,
  UseFilters,
  UseGuards,
  type ArgumentsHost,
  type ExecutionContext,
} from '@nestjs/common';
import { MinLength, ValidateNested } from 'class-validator';
import {
  ActionContext,
  ActionSupport,
  Bindable,
  Int,
  SUCCESS,
  json,
  redirectAction,
  resource,
} from 'nestjs-actions';
import { describe, expect, it } from 'vitest';
import { serve } from './support/app.js';

class Post {
  @Bindable() @MinLength(3) title: string = '';
}

const FIELDS = "<%= s.textfield({ name: 'post.title' }) %></form>";
const templates = {
  'posts/index': '<%= it.titles.join() %>',
  'posts/new': `<%= s.form({ action: 'posts' }) %>${FIELDS}`,
  'posts/edit': `<%= s.form({ action: 'posts/{id}', method: 'put' }) %>${FIELDS}`,
  'posts/show': "<%= it.post.title %><%= s.form({ action: 'posts/{id}', method: 'delete' }) %></form>",
};

async function blog(options?: Parameters<typeof resource>[2]) {
  const rows = new Map<number, Post>([[1, { title: 'x' }]]);
  class PostAction extends ActionSupport {
    @Bindable(() => Int) id?: number;
    @Bindable(() => Post) @ValidateNested() post = new Post();
    titles: string[] = [];

    prepare() {
      if (this.id === undefined) return;
      if (!rows.has(this.id)) throw new NotFoundException();
      Object.assign(this.post, rows.get(this.id));
    }
    index() {
      this.titles = [...rows.values()].map(({ title }) => title);
      return SUCCESS;
    }
    editNew() {
      return SUCCESS;
    }
    show() {
      return SUCCESS;
    }
    edit() {
      return SUCCESS;
    }
    create() {
      rows.set((this.id ??= rows.size + 1), this.post);
      return SUCCESS;
    }
    update() {
      rows.set(this.id!, this.post);
      return SUCCESS;
    }
    destroy() {
      rows.delete(this.id!);
      return SUCCESS;
    }
  }
  return { rows, ...(await serve(resource('posts', PostAction, options), { strict: true, templates })) };
}

describe('a resource', () => {
  it('is created, refused, edited and deleted through its forms', async () => {
    const { client, logs } = await blog();
    const refused = await (await client.get('/posts/new')).form().submit({ 'post.title': 'a' });
    expect(refused.status).toBe(422);
    expect(await refused.form().submit({ 'post.title': 'First' })).toMatchObject({
      url: '/posts/2',
      status: 200,
    });

    const again = await (await client.get('/posts/2/edit')).form().submit({ 'post.title': 'b' });
    expect([again.status, again.body]).toEqual([422, expect.stringContaining('action="/posts/2"')]);
    const shown = await again.form().submit({ 'post.title': 'Second' });
    expect([shown.url, shown.body]).toEqual(['/posts/2', expect.stringMatching(/^Second/)]);
    expect(await shown.form().submit()).toMatchObject({ url: '/posts', body: 'x' });
    expect(logs.filter((line) => !line.startsWith('log'))).toEqual([]);
  });

  it('validates only create and update', async () => {
    const { client } = await blog({ token: false });
    expect([(await client.get('/posts/1')).status, (await client.get('/posts/1/edit')).status]).toEqual([
      200, 200,
    ]);
    expect((await client.request('/posts/1', { method: 'PATCH' })).status).toBe(422);
    expect((await client.request('/posts/1', { method: 'DELETE' })).url).toBe('/posts');
  });

  it('takes its id from the path alone', async () => {
    const { client, rows } = await blog({ token: false });
    await client.post('/posts?id=1', { id: '1', __multiselect_id: '', 'post.title': 'New' });
    await client.post('/posts/2?id=1', { id: '1', _method: 'PUT', 'post.title': 'Changed' });
    expect([...rows.values()].map(({ title }) => title)).toEqual(['x', 'Changed']);
    expect([(await client.get('/posts/abc')).status, (await client.get('/posts/9')).status]).toEqual([
      404, 404,
    ]);
  });

  it('has plain definitions for the methods of its class, which options override', () => {
    class Comments {
      index() {}
      create() {}
      destroy() {}
    }
    const actions = resource('posts/{postId}/comments', Comments, {
      token: 'replay',
      destroy: false,
      create: { results: { input: 'again' } },
    });
    const index = redirectAction('posts/{postId}/comments', { params: { postId: '${postId}' } });
    expect(actions).toMatchObject([
      {
        name: 'posts/{postId}/comments',
        method: 'index',
        verbs: ['GET'],
        token: 'replay',
        results: { success: 'posts/comments/index' },
      },
      {
        method: 'create',
        verbs: ['POST'],
        pathParams: ['postId', 'id'],
        results: { success: index, input: 'again' },
      },
    ]);
    expect(() => resource('a', ActionSupport)).toThrow('ActionSupport has none of the methods');
  });
});

describe('a guard', () => {
  const signedIn = {
    async canActivate(context: ExecutionContext) {
      const { session, parameters } = await ActionContext.of(context);
      if (parameters.has('forbidden')) return false;
      if (session.has('user')) return true;
      session.set('wanted', parameters.get('id'));
      throw new UnauthorizedException();
    },
  };
  @UseGuards(signedIn)
  class Private extends ActionSupport {}
  class Login {
    wanted: unknown;
    execute({ session }: ActionContext) {
      session.set('user', 'ann');
      this.wanted = session.get('wanted');
      return SUCCESS;
    }
  }
  const site = (exception, strict = false) =>
    serve(
      [
        { name: 'orders/{id}', class: Private },
        { name: 'login', class: Login, results: { success: json({ root: 'wanted' }) } },
      ],
      {
        strict,
        package: {
          globalResults: { success: 'ok', login: redirectAction('login') },
          exceptionMappings: [{ exception, result: 'login' }],
        },
      },
    );

  it('sees the session, and its refusal may be mapped to a result', async () => {
    const { client } = await site(UnauthorizedException);
    expect(await client.get('/orders/7')).toMatchObject({ url: '/login', body: '"7"' });
    expect((await client.get('/orders/7')).body).toBe('ok');
    expect((await client.get('/orders/7?forbidden')).status).toBe(403);
    expect((await (await site(ForbiddenException)).client.get('/orders/7?forbidden')).url).toBe('/login');
  });

  it('is not caught by a mapping for every error, and keeps what it wrote', async () => {
    const { client } = await site(Error);
    expect((await client.get('/orders/7')).status).toBe(401);
    expect((await client.get('/login')).json()).toBe('7');
  });

  it.each([
    [false, 401],
    [true, 200],
  ])('goes to a mapping for all HTTP errors only under strict (%s)', async (strict, status) => {
    const { client } = await site(HttpException, strict);
    expect((await client.get('/orders/7')).status).toBe(status);
  });

  it('leaves to a filter what no mapping names', async () => {
    @Catch(ForbiddenException)
    class Filter {
      async catch(_error: unknown, host: ArgumentsHost) {
        const { parameters, http } = await ActionContext.of(host);
        http.reply.code(418).send(parameters.get('forbidden'));
      }
    }
    @UseFilters(Filter)
    class Filtered extends Private {}
    const exceptionMappings = [{ exception: UnauthorizedException, result: 'success' }];
    const { client } = await serve([{ name: 'it', class: Filtered, exceptionMappings }]);
    expect(await client.get('/it?forbidden=tea')).toMatchObject({ status: 418, body: 'tea' });
  });
});

it('under strict, json() needs a root or a model', async () => {
  const whole = { name: 'it', results: { success: json() } };
  await expect(serve([whole], { strict: true })).rejects.toThrow(
    'action "it", result "success": Under strict, json()',
  );
  expect(
    (await (await serve([{ ...whole, strict: { jsonRoot: false } }], { strict: true })).client.get('/it'))
      .status,
  ).toBe(200);
  const { client, logs } = await serve([{ name: 'it' }], {
    strict: true,
    package: { globalResults: whole.results },
  });
  expect([(await client.get('/it')).status, logs.join()]).toEqual([
    500,
    expect.stringContaining('Name what to send'),
  ]);
});
