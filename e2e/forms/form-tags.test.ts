import { IsNotEmpty } from 'class-validator';
import { ActionSupport, Bindable, Int, SkipValidation, resource } from 'nestjs-actions';
import { describe, expect, it } from 'vitest';
import { serve, type Site } from '../support/app.js';
import { attributesOf, servePage } from './render.js';

class Step extends ActionSupport {
  @Bindable() @IsNotEmpty() street: string = '';
  back() {
    return 'success';
  }
  @SkipValidation()
  draft() {
    return 'success';
  }
}

class Posts extends ActionSupport {
  @Bindable(() => Int) id?: number;
  update() {
    return 'updated';
  }
  destroy() {
    return 'destroyed';
  }
  show() {
    return 'success';
  }
}

async function pageWith(calls: string[], site: Site = {}) {
  const page = calls.map((call) => `<%= ${call} %>`).join('');
  const { client, logs } = await serve(
    [
      { name: 'page', results: { success: 'page' } },
      { name: 'next', class: Step, allowedMethods: ['draft', 'back'] },
      { name: 'back', class: Step, method: 'back' },
      { name: 'draft', class: Step, method: 'draft' },
      { name: 'open', token: false },
      ...resource('posts', Posts),
    ],
    {
      ...site,
      templates: {
        page,
        'posts/show': 'shown',
        'posts/edit': '',
        updated: 'updated',
        destroyed: 'destroyed',
      },
      package: {
        globalResults: { success: 'ok', input: 'input', updated: 'updated', destroyed: 'destroyed' },
      },
    },
  );
  return Object.assign(await client.get('/page'), { logs });
}

it('a button is not held up by rules that its action skips', async () => {
  const buttons = [
    "action: 'next'",
    "action: 'back'",
    "action: 'draft'",
    "method: 'draft'",
    "name: 'method:back'",
    "action: 'nowhere'",
    '',
  ];
  const { body } = await pageWith(
    ["s.form({ action: 'next' })", ...buttons.map((options) => `s.submit({ ${options} })`)],
    { dynamicMethodInvocation: true },
  );
  expect(attributesOf(body, 'button').map((button) => 'formnovalidate' in button)).toEqual([
    false,
    true,
    true,
    true,
    true,
    false,
    false,
  ]);
});

describe('under strict', () => {
  it.each([
    [["s.form({ action: 'next' })"], 1],
    [["s.form({ action: 'next' })", 's.token()'], 1],
    [["s.form({ action: 'next', token: false })"], 0],
    [["s.form({ action: 'next', method: 'get' })"], 0],
    [["s.form({ action: 'open' })"], 0],
    [["s.form({ action: 'open' })", "s.submit({ action: 'next' })", "s.submit({ action: 'back' })"], 1],
    [["s.form({ action: '/next' })"], 1],
    [["s.form({ action: '//example.org/next' })"], 0],
    [["s.form({ action: 'https://example.org/next' })"], 0],
  ])('%s has %i token', async (calls, count) => {
    expect(attributesOf((await pageWith(calls, { strict: true })).body, '[name=token]')).toHaveLength(count);
  });

  it.each([
    ["method: 'put'", '', 'updated'],
    ['', '', 'updated'],
    ["method: 'delete'", '', 'destroyed'],
    ["method: 'patch'", "formmethod: 'delete'", 'destroyed'],
    ["method: 'put'", "action: 'back'", 'ok'],
  ])('a form with { %s } and a button with { %s } reach their action', async (form, button, expected) => {
    const calls = [
      `s.form({ action: 'posts/{id}', params: { id: 7 }, ${form} })`,
      `s.submit({ ${button} })`,
      's.endForm()',
    ];
    const page = await pageWith(calls, { strict: true });
    expect(attributesOf(page.body, 'form')).toEqual([{ method: 'post', action: '/posts/7' }]);
    expect([page.text('button'), (await page.form().submit()).body]).toEqual(['Submit', expected]);
  });

  it('a method that no form can have is refused', async () => {
    const { status, logs } = await pageWith(["s.form({ method: 'psot' })"], { strict: true });
    expect([status, logs.at(-1)]).toEqual([500, expect.stringContaining('cannot have the method "psot"')]);
  });
});

describe('a keyed list', () => {
  class Line {
    id?: number;
    @Bindable() sku: string = '';
  }
  class Order extends ActionSupport {
    @Bindable() @IsNotEmpty() title: string = 'Tea';
    @Bindable(() => [Line], { key: 'id' }) lines: Line[] = [];
    prepare() {
      this.lines = [1, 2].map((id) => Object.assign(new Line(), { id, sku: `sku${id}` }));
    }
  }
  const rows = (more = '') =>
    `<% for (const { index } of s.iterator('lines')) { %><p><%= s.hidden({ name: \`lines[\${index}].id\`${more} }) %></p><% } %>`;
  const FORM = "<%= s.form() %><%= s.textfield({ name: 'title' }) %>";

  it.each([
    [`${FORM}${rows()}</form>`, 1],
    [`${FORM}<fieldset title="disabled">${rows()}</fieldset></form>${FORM}${rows()}</form>`, 2],
    [`<form method="post">${rows()}</form>`, 1],
    [`${FORM}</form>${rows()}`, 0],
    [`${FORM}<fieldset disabled><fieldset>${rows()}</fieldset></fieldset></form>`, 0],
    [`${FORM}<template>${rows()}</template></form>`, 0],
    [`${FORM}${rows(', disabled: true')}</form>`, 0],
  ])('is marked as shown only by a form that sends its rows (%#)', async (page, count) => {
    const { client } = await servePage(Order, page);
    for (let turn = 0; turn < 3; turn++) {
      const { body } = await client.get('/it');
      expect([
        attributesOf(body, 'form > [name=__rows_lines]').length,
        body.split('__rows_').length - 1,
      ]).toEqual([count, count]);
    }
  });

  it('stays empty when all its rows were removed and the form was refused once', async () => {
    const { client, tester } = await servePage(Order, `${FORM}${rows()}</form>`);
    const refused = await client.post('/it', { __rows_lines: '', title: '' });
    const { action } = await tester.run<Order>('/it', { form: { ...refused.form().fields, title: 'Jam' } });
    expect(action.lines).toEqual([]);
  });
});
