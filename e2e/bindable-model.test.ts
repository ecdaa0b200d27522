import { NotFoundException } from '@nestjs/common';
import { MinLength, ValidateNested } from 'class-validator';
import { ActionSupport, Bindable, Int, SUCCESS, resource } from 'nestjs-actions';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { serve, serveOne } from './support/app.js';

class Titled {
  @Bindable() @MinLength(3) title: string = '';
}

describe("a model that is a bindable property's value", () => {
  class Post {
    @Bindable(() => Int) id: number | undefined = undefined;
    @Bindable() @MinLength(3) title: string = '';
  }
  const created: Post[] = [];
  class PostAction extends ActionSupport {
    id?: number;
    @Bindable(() => Post) @ValidateNested() post = new Post();
    getModel() {
      return this.post;
    }
    create() {
      this.id = created.push(this.post);
      return SUCCESS;
    }
    update() {
      this.post.id = undefined;
      return SUCCESS;
    }
    show() {
      return SUCCESS;
    }
  }
  const options = { token: false, results: { input: 'input' }, show: { results: { success: 'ok' } } };
  const blog = () => serve(resource('posts', PostAction, options), { strict: true });

  it('has each error once, under the name that was sent', async () => {
    const { client } = await blog();
    for (const name of ['title', 'post.title']) {
      const page = await client.post('/posts', { [name]: 'x' }, { headers: { accept: 'application/json' } });
      expect(Object.keys(page.json<{ fieldErrors: object }>().fieldErrors)).toEqual([name]);
    }
  });

  it('takes no id on create, and hides none from the redirect', async () => {
    const { client } = await blog();
    const page = await client.post('/posts', { 'post.title': 'First', 'post[id]': '7', id: '7' });
    expect([page.url, created[0].id]).toEqual(['/posts/1', undefined]);
    expect((await client.post('/posts/5', { _method: 'PUT', title: 'Fifth' })).url).toBe('/posts/5');
  });
});

describe.each([
  ['a class', Titled],
  ['a schema', z.object({ title: z.string().min(3) })],
])('a model of %s that starts empty', (_, type) => {
  async function blog(prefix = '') {
    const posts = new Map([[1, { title: 'First' }]]);
    class PostAction extends ActionSupport {
      @Bindable(() => Int) id?: number;
      @Bindable(() => type) post?: Titled;
      getModel() {
        return this.post;
      }
      editNew() {
        return SUCCESS;
      }
      create() {
        posts.set((this.id = 2), { ...this.post! });
        return SUCCESS;
      }
      show() {
        this.post ??= posts.get(this.id!);
        if (this.post === undefined) throw new NotFoundException();
        return SUCCESS;
      }
      edit() {
        this.post = posts.get(this.id!);
        return SUCCESS;
      }
      update() {
        return SUCCESS;
      }
    }
    const form = `<%= s.form() %><%= s.textfield({ name: '${prefix}title' }) %></form>`;
    const templates = { 'posts/new': form, 'posts/edit': form, 'posts/show': '<%= it.title %>' };
    return serve(resource('posts', PostAction), { strict: true, templates });
  }

  it.each(['', 'post.'])('is shown, refused and bound as %stitle', async (prefix) => {
    const { client } = await blog(prefix);
    const blank = await client.get('/posts/new');
    expect(blank.body).toContain('minlength="3"');
    const refused = await blank.form().submit({ [`${prefix}title`]: 'x' });
    expect(refused.text('.field-error')).toBe('Title must have at least 3 characters.');
    expect((await refused.form().submit({ [`${prefix}title`]: 'Second' })).body).toBe('Second');
  });

  it('may be loaded by the method, which sees when there is none', async () => {
    const { client } = await blog();
    expect((await client.get('/posts/9')).status).toBe(404);
    for (const query of ['', '?title=Other'])
      expect((await client.get(`/posts/1/edit${query}`)).form().fields.title).toBe('First');
  });
});

it('without strict, an empty model of a class is left out, as in Struts', async () => {
  class Edit extends ActionSupport {
    @Bindable(() => Titled) post?: Titled;
    getModel() {
      return this.post;
    }
  }
  const { client } = await serveOne({ class: Edit }, { templates: { ok: '<%= typeof it.post %>' } });
  expect((await client.post('/it', { title: 'x' })).body).toBe('undefined');
});
