import { ForbiddenException } from '@nestjs/common';
import { IsNotEmpty, MinLength, ValidateNested } from 'class-validator';
import { ActionSupport, Bindable, Int, NONE, SUCCESS, resource } from 'nestjs-actions';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { serve, serveOne } from './support/app.js';

class Line {
  id?: number;
  @Bindable() @IsNotEmpty() sku: string = '';
  @ValidateNested() order?: object;
}

class Order {
  @Bindable() @MinLength(3) title: string = '';
  @Bindable(() => [Line], { key: 'id' }) @ValidateNested() lines: Line[] = [];
  @Bindable(() => [Line]) @ValidateNested() extras: Line[] = [];
  @Bindable(() => [String]) phones: string[] = [];
}

const FIELDS = `<%= s.textfield({ name: 'title' }) %>
<% for (const { index } of s.iterator('lines')) { %>
<%= s.hidden({ name: \`lines[\${index}].id\` }) %><%= s.textfield({ name: \`lines[\${index}].sku\` }) %>
<% } for (const { index } of s.iterator('extras')) { %><%= s.textfield({ name: \`extras[\${index}].sku\` }) %>
<% } for (const { index } of s.iterator('phones')) { %><%= s.textfield({ name: \`phones[\${index}]\` }) %><% } %>`;

/** Its orders are shared between requests, and each line points back at its order. */
async function shop(form = `<%= s.form() %>${FIELDS}</form>`) {
  const first = Object.assign(new Order(), { title: 'First' });
  first.lines = ['tea', 'jam'].map((sku, index) =>
    Object.assign(new Line(), { id: 10 + index, sku, order: first }),
  );
  const orders = [first];
  class OrderAction extends ActionSupport {
    @Bindable(() => Int) id?: number;
    order = new Order();
    prepare() {
      if (this.id !== undefined) this.order = orders[this.id]!;
    }
    getModel() {
      return this.order;
    }
    index() {}
    editNew() {
      return SUCCESS;
    }
    show() {
      return NONE;
    }
    edit() {
      return SUCCESS;
    }
    create() {
      this.id = orders.push(this.order) - 1;
      return SUCCESS;
    }
    update() {
      return SUCCESS;
    }
  }
  const templates = { 'orders/index': '', 'orders/show': '', 'orders/new': form, 'orders/edit': form };
  return { orders, ...(await serve(resource('orders', OrderAction), { strict: true, templates })) };
}

const rowsOf = ({ lines, extras, phones }: Order) => [
  lines.map(({ id, sku }) => [id, sku]),
  extras.map(({ sku }) => sku),
  phones,
];

describe("a resource's form", () => {
  it('goes to create or update when it names no action', async () => {
    const { client, orders } = await shop();
    for (const [page, saved] of [
      ['/orders/new', '/orders/1'],
      ['/orders/0/edit', '/orders/0'],
    ]) {
      const refused = await (await client.get(page)).form().submit({ title: 'x' });
      expect(refused.status).toBe(422);
      expect((await refused.form().submit({ title: page })).url).toBe(saved);
    }
    expect(orders.map(({ title }) => title)).toEqual(['/orders/0/edit', '/orders/new']);
  });

  it('stays on its page when it is sent by GET', async () => {
    const { client } = await shop("<%= s.form({ method: 'get' }) %></form>");
    expect((await client.get('/orders/new')).body).toContain('action="/orders/new"');
  });

  it('judges an object once that its rows lead back to', async () => {
    const { client } = await shop();
    const page = await (await client.get('/orders/0/edit')).form().submit({ title: 'x', 'lines[1].sku': '' });
    expect(page.text('.field-error')).toBe('Title must have at least 3 characters. Sku is required.');
  });

  it('keeps added and removed rows when its token has expired, and changes nothing until it is sent again', async () => {
    const { client, orders } = await shop();
    const before = rowsOf(orders[0]);
    const page = await client.post('/orders/0', {
      _method: 'PUT',
      token: 'expired',
      title: 'Typed',
      __rows_lines: '',
      'lines[1].id': '11',
      'lines[1].sku': 'honey',
      'lines[1700].sku': 'new',
      'extras[1].sku': 'bag',
      'phones[0]': '555',
    });
    expect([page.status, orders[0].title, rowsOf(orders[0])]).toEqual([422, 'First', before]);
    expect((await page.form().submit()).url).toBe('/orders/0');
    expect(rowsOf(orders[0])).toEqual([
      [
        [11, 'honey'],
        [undefined, 'new'],
      ],
      ['bag'],
      ['555'],
    ]);
  });

  it('keeps an emptied list when its token has expired', async () => {
    const { client, orders } = await shop();
    const page = await client.post('/orders/0', { _method: 'PUT', title: 'Typed', __rows_lines: '' });
    expect(orders[0].lines).toHaveLength(2);
    await page.form().submit();
    expect(orders[0].lines).toEqual([]);
  });

  it('may hold a row for scripts to copy, with a placeholder for its index', async () => {
    const row = (index: string, name = 'sku') => `<%= s.textfield({ name: 'lines[${index}].${name}' }) %>`;
    const form = (rows: string) => `<%= s.form() %><template>${rows}</template></form>`;
    await shop(form(['__INDEX__', 'NEW_ROW', '{{i}}', '%d'].map((index) => row(index)).join('')));
    await expect(shop(form(row('__INDEX__', 'skuu')))).rejects.toThrow('Did you mean "sku"?');
    await expect(shop(form(row('i')))).rejects.toThrow('a list needs a number as its index');
  });

  it('is told how to name a field that was given as a text', async () => {
    await expect(shop("<%= s.textfield('title') %>")).rejects.toThrow(
      'Write s.textfield({ name: "title" }).',
    );
  });
});

it('under strict, a method that returns nothing is named in the log', async () => {
  const { client, logs } = await shop();
  await client.get('/orders/0');
  await client.get('/orders');
  expect(logs.filter((line) => line.startsWith('warn'))).toEqual([
    expect.stringContaining('index() returned nothing'),
  ]);
});

it("a resource's id is looked up once, so the record that was edited is the one that is saved", async () => {
  const [asked, saved] = [[] as string[], [] as string[]];
  const converter = {
    async fromText(id: string) {
      asked.push(id);
      if (id === 'private') throw new ForbiddenException();
      if (id === 'down') throw new Error('The database is down');
      return id === '1' ? Object.assign(new Order(), { title: 'Loaded' }) : undefined;
    },
  };
  class OrderAction extends ActionSupport {
    @Bindable({ converter }) id?: Order;
    getModel() {
      return this.id;
    }
    update() {
      saved.push(this.id!.title);
      return NONE;
    }
  }
  const update = { token: false, results: { success: 'ok', input: 'input' } };
  const { client, logs } = await serve(resource('orders', OrderAction, { update }), { strict: true });
  const put = async (id: string) =>
    (await client.request(`/orders/${id}`, { method: 'PUT', form: { title: 'Edited' } })).status;
  expect([await put('1'), await put('2'), await put('private')]).toEqual([200, 404, 403]);
  expect([asked, saved]).toEqual([['1', '2', 'private'], ['Edited']]);
  expect(await put('down')).toBe(500);
  expect(logs).toContainEqual(expect.stringMatching(/^error: .*The database is down/));
});

it("loaded rows in a schema's list keep what the schema does not mention", async () => {
  const Form = z.object({ day: z.iso.date(), rows: z.array(z.object({ sku: z.string().trim() })) });
  let form: unknown;
  class Edit extends ActionSupport {
    @Bindable(() => Form) form = { day: '2024-03-09', rows: [{ id: 5, sku: 'old' }] };
    execute() {
      form = this.form;
      return SUCCESS;
    }
  }
  const { client } = await serveOne({ class: Edit, token: false }, { strict: true });
  await client.post('/it', { 'form.rows[0].sku': ' tea ', 'form.rows[2].sku': 'jam' });
  expect(form).toEqual({ day: '2024-03-09', rows: [{ id: 5, sku: 'tea' }, { sku: 'jam' }] });
  expect((await client.post('/it', { 'form.day': '' })).body).toContain('Day is required.');
});

it("a refused form shows the action's rows, although the loaded model has a list of that name", async () => {
  const Form = z.object({ title: z.string().min(3) });
  class Edit extends ActionSupport {
    @Bindable(() => Form) order = { title: 'Loaded', lines: [{ id: 1, sku: 'tea' }] };
    @Bindable(() => [Line], { key: 'id' }) lines = this.order.lines;
    getModel() {
      return this.order;
    }
  }
  const input = FIELDS.replace(/<% } for[^]*/, '<% } %>');
  const { client } = await serveOne(
    { class: Edit },
    { strict: true, templates: { input: `<%= s.form() %>${input}</form>`, form: '' } },
  );
  const expired = await client.post('/it', { title: 'x', __rows_lines: '', 'lines[4].sku': 'jam' });
  const rows = { 'lines[0].id': '', 'lines[0].sku': 'jam' };
  expect(expired.form().fields).toMatchObject(rows);
  expect((await expired.form().submit()).form().fields).toMatchObject(rows);
  const emptied = await client.post('/it', { title: 'x', __rows_lines: '' });
  expect(emptied.form().fields).not.toHaveProperty(['lines[0].sku']);
});

it('a date that a schema keeps as text gets a date box', async () => {
  const Day = z.iso.date();
  class Edit extends ActionSupport {
    @Bindable(() => Day) day = '2024-03-09';
  }
  const templates = { ok: "<%= s.textfield({ name: 'day' }) %>" };
  const { client } = await serveOne({ class: Edit }, { strict: true, templates });
  expect((await client.get('/it')).body).toMatch(/type="date"[^>]* value="2024-03-09"/);
});

it("a resource's id that is blank, or that a plain converter does not know, is a 404", async () => {
  const known = new Map([['1', new Order()]]);
  class OrderAction extends ActionSupport {
    @Bindable({ converter: { fromText: (id: string) => known.get(id) } }) id?: Order;
    show() {
      return NONE;
    }
  }
  const { app } = await serve(resource('orders', OrderAction), { templates: { 'orders/show': '' } });
  const statuses = ['1', '2', '%20'].map(async (id) => (await app.inject(`/orders/${id}`)).statusCode);
  expect(await Promise.all(statuses)).toEqual([200, 404, 404]);
});
