import { IsNotEmpty, ValidateNested } from 'class-validator';
import fc from 'fast-check';
import { ActionSupport, Bindable, Int } from 'nestjs-actions';
import { expect, it, onTestFinished, vi } from 'vitest';
import { CallSite } from '../../src/views/tags/call-site.js';
import { settings, textOf } from '../../test/property.js';
import { render, servePage } from './render.js';

class Line {
  @Bindable() @IsNotEmpty() sku: string = 'a';
  @Bindable(() => Int) quantity?: number | null;
  @Bindable(() => Number) price?: unknown;
  @Bindable(() => Date) due?: Date | null;
  @Bindable() gift: boolean = false;
  @Bindable(() => [String]) notes: string[] = ['x', 'y'];
}

let data = { lines: [{}, {}] as object[], indexes: [] as unknown[], form: false };

class Order extends ActionSupport {
  @Bindable(() => [Line]) @ValidateNested() lines: Line[] = [];
  indexes = data.indexes;
  inForm = data.form;
  prepare() {
    this.lines = data.lines.map((line) => Object.assign(new Line(), line));
  }
}

const CALLS = [
  'textfield({ name: `lines[${i}].sku`, label: "<Sku>", size: 4, disabled: false })',
  "textfield({ name: 'lines[' + i + '].sku', type: 'email', 'data-x': null })",
  "textfield({ name: `lines[${i}].sku`, type: 'password' })",
  'password({ name: `lines[${i}].sku`, showPassword: true })',
  'password({ name: `lines[${i}].quantity` })',
  "textarea({ name: `lines[${i}].sku`, theme: 'bootstrap' })",
  "textfield({ name: `lines[${i}].quantity`, type: 'number' })",
  'textfield({ name: `lines[${i}].price` })',
  "textfield({ name: `lines[${i}].due`, type: 'date' })",
  "textfield({ name: `lines[${i}].due`, type: 'month' })",
  'hidden({ name: `lines[${i}].quantity` })',
  "hidden({ name: `lines[${i}].sku`, value: 'own & fixed' })",
  'label({ name: `lines.${i}.sku` })',
  'checkbox({ name: `lines[${i}].gift` })',
  'checkbox({ name: `lines[1].gift` })',
  'textfield({ name: `lines[0].notes[${i}]` })',
  'textfield({ name: `lines[${i}].notes[1]` })',
  "textfield({ key: 'lines[2].sku' })",
];

const pageOf = (calls: string[]) => `<% if (it.inForm) { %><%= s.form({ theme: 'simple' }) %><% } %>
<% for (const i of it.indexes) { %>${calls.map((call) => `<%= ${call} %>`).join('\n')}<% } %>`;

it('a call that is written out gives the markup of one that is computed', async () => {
  const site = { bundles: { 'messages_de.properties': 'lines.gift=Gabe' }, i18n: { locales: ['en', 'de'] } };
  const { client: fast } = await servePage(Order, pageOf(CALLS.map((call) => `s.${call}`)), site);
  // With a spread there is no call site, and with an option that is a list nothing is kept.
  const computed = CALLS.map((call) => `s.${call.replace(/ }\)$/, ', ...{ templateDir: [] } })')}`);
  const { client: plain } = await servePage(Order, pageOf(computed), site);
  const line = fc.record({
    sku: textOf(['a', ' ', '"', "'", '&', '<', '>', '\n', '\r', 'ö'], 3),
    quantity: fc.option(fc.integer({ min: -2, max: 2000 })),
    price: fc.constantFrom(1, 1.5, '2', '2.50', '<', null),
    due: fc.constantFrom(null, new Date(0), new Date('0099-02-03'), new Date('2024-02-29T10:00Z')),
    gift: fc.boolean(),
  });
  const index = fc.oneof(fc.nat(3), fc.constantFrom('1', '01', '', -0, -1, 1.5, 1200, 1e21, null, '"', [2]));
  const page = fc.record({
    lines: fc.array(line, { maxLength: 4 }),
    indexes: fc.array(index, { maxLength: 4 }),
    form: fc.boolean(),
  });
  const queries = fc.constantFrom('', '', '', '?lines[0].quantity=x', '?lines[0].quantity=01');
  await fc.assert(
    fc.asyncProperty(page, fc.constantFrom('en', 'de'), queries, async (values, locale, query) => {
      data = values;
      const request = { headers: { 'accept-language': locale } };
      const [one, other] = [await fast.get(`/it${query}`, request), await plain.get(`/it${query}`, request)];
      expect([one.status, one.body.split('<')]).toEqual([200, other.body.split('<')]);
    }),
    settings(100),
  );
});

it('builds no options once a place is known', async () => {
  data = { lines: [{}, {}], indexes: [0, 1], form: false };
  const { client } = await servePage(Order, pageOf([`s.${CALLS[0]}`]));
  const optionsFor = vi.spyOn(CallSite.prototype, 'optionsFor');
  onTestFinished(() => optionsFor.mockRestore());
  await client.get('/it');
  expect(optionsFor).toHaveBeenCalledTimes(2);
  expect((await client.get('/it')).body).toContain('name="lines[1].sku"');
  expect(optionsFor).toHaveBeenCalledTimes(2);
});

it.each([
  '<% for (const s of [{ hidden: (options) => `<${options.name}` }]) { %>CALL<% } %>',
  '<% s.hidden = (options) => `<${options.name}` %>CALL',
])("calls the template's own function in %s", async (page) => {
  const call = '<%= s.hidden({ name: `lines[${0}].sku` }) %>';
  const body = await render(Order, call + page.replace('CALL', call));
  expect(body).toMatch(/^<input[^<]*>&lt;lines\[0\]\.sku$/);
});

it('works out the row once, and may await it', async () => {
  const page = '<% let i = 0 %><%= s.hidden({ name: `lines[${await i++}].sku` }) %><%= i %>';
  expect(await render(Order, page)).toMatch(/name="lines\[0\]\.sku"[^>]*>1$/);
});

it.each([
  ["<%= s.hidden({\n  id: 'a',\n  name: `lines[${it.no.row}].sku`,\n}) %>", 3],
  ["<%= s.hidden({\n  name: 'a',\n}) %>\n<% it.no.row %>", 4],
  ["\n<%= s.hidden({\n  name: 'a', theme: 'none' }) %>", 2],
])('an error in %j names line %i', async (page, line) => {
  expect(await render(Order, page)).toContain(`page.eta:${line}:`);
});
