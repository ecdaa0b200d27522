import { IsNotEmpty, MaxLength, ValidateNested } from 'class-validator';
import fc from 'fast-check';
import { ActionSupport, Bindable, Int, html, type Theme } from 'nestjs-actions';
import { expect, it, onTestFinished, vi } from 'vitest';
import { Places } from '../../src/views/fields/places.js';
import { settings, textOf } from '../../test/property.js';
import { attributesOf, render, servePage } from './render.js';

class Line {
  @Bindable() @IsNotEmpty() sku: string = '';
  @Bindable(() => Int) quantity?: number | null;
  @Bindable() gift: boolean = false;
}

const TABLE = `<% for (const { index, item } of s.iterator('lines')) { %>
<%= s.textfield({ name: \`lines[\${index}].sku\` }) %>
<%= s.textfield({ name: \`lines[\${index}].quantity\`, type: 'number', label: item.sku, 'aria-label': item.sku, class: item.gift && 'gift' }) %>
<%= s.hidden({ name: \`lines.\${index}.quantity\` }) %><%= s.checkbox({ name: \`lines[\${index}].gift\` }) %>
<%= s.radio({ name: \`lines[\${index}].sku\`, list: it.choices }) %><%= s.select({ name: 'chosen', list: it.choices, value: item.sku }) %>
<% } %>`;

it('what an application has kept from earlier pages never shows in a later one', async () => {
  let data = { lines: [] as object[], choices: [] as string[] };
  class Order extends ActionSupport {
    @Bindable(() => [Line]) @ValidateNested() lines: Line[] = [];
    @Bindable() chosen: string = '';
    choices: string[] = [];
    prepare() {
      this.choices = data.choices;
      this.lines = data.lines.map((line) => Object.assign(new Line(), line));
    }
  }
  const bundles = {
    'messages.properties': 'lines.sku=Item ${sku}\nlines.gift=Gift',
    'messages_de.properties': 'lines.gift=Geschenk',
  };
  const site = { bundles, i18n: { locales: ['en', 'de'] } };
  const { client: kept } = await servePage(Order, TABLE, site);
  // In development nothing is kept between requests.
  const { client: fresh } = await servePage(Order, TABLE, { ...site, devMode: true });
  const text = textOf(['a', 'b', '"', '<', '\n'], 2);
  const line = fc.record({ sku: text, quantity: fc.option(fc.nat(3)), gift: fc.boolean() });
  const page = fc.record({
    lines: fc.array(line, { maxLength: 12 }),
    choices: fc.constantFrom(['a', 'b'], ['a', '<'], ['a', 'a'], []),
  });
  await fc.assert(
    fc.asyncProperty(
      page,
      fc.constantFrom('en', 'de'),
      fc.constantFrom('', '?lines[0].quantity=x', '?lines[0].quantity=01'),
      async (values, locale, query) => {
        data = values;
        const request = { headers: { 'accept-language': locale } };
        const [one, other] = [
          await kept.get(`/it${query}`, request),
          await fresh.get(`/it${query}`, request),
        ];
        expect([one.status, one.body]).toEqual([200, other.body]);
      },
    ),
    settings(60),
  );
});

it('each row has the rules of its own class', async () => {
  class Short extends Line {
    @Bindable() @MaxLength(3) code: string = 'abc';
  }
  class Order extends ActionSupport {
    @Bindable(() => [Line]) lines = [new Line(), new Short(), new Line()];
  }
  const body = await render(
    Order,
    [0, 1, 2].map((row) => `s.textfield({ name: 'lines[${row}].code' })`),
  );
  expect(attributesOf(body, 'input').map(({ maxlength }) => maxlength)).toEqual([undefined, '3', undefined]);
});

it("a theme's own functions run for each field", async () => {
  let calls = 0;
  const theme: Theme = {
    field: ({ control }) => html`${++calls}${control}`,
    choice: ({ label }) => html`[${label}${calls}]`,
  };
  const { client } = await servePage(
    ActionSupport,
    ["s.textfield({ name: 'sku' })", "s.radio({ name: 'sku', list: ['a'] })"],
    { views: { theme } },
  );
  for (const first of [1, 3, 5, 7]) {
    const { body } = await client.get('/it');
    expect(body).toBe(`${first}<input type="text" name="sku" id="sku" value="">${first + 1}[a${first}]`);
  }
});

it('a checkbox in each row reads its list once', async () => {
  let writes = 0;
  class Pick extends ActionSupport {
    @Bindable(() => [Number], { converter: { fromText: Number, toText: (id) => (writes++, String(id)) } })
    picked = Array.from({ length: 300 }, (_, index) => index);
  }
  const page =
    "<% for (const id of it.picked) { %><%= s.checkbox({ name: 'picked', fieldValue: id }) %><% } %>";
  const { body } = await (await servePage(Pick, page)).client.get('/it');
  expect(attributesOf(body, '[checked]')).toHaveLength(300);
  expect(writes).toBeLessThanOrEqual(600);
});

it('names that requests choose do not pile up', async () => {
  class Survey extends ActionSupport {
    @Bindable(() => Int) batch = 0;
  }
  const find = vi.spyOn(Places.prototype, 'find');
  onTestFinished(() => find.mockRestore());
  const page =
    "<% for (let n = 0; n < 100; n++) { %><%= s.hidden({ name: `${it.batch}-${n}`.padEnd(10_000, 'x') }).toString().length %><% } %>";
  const { client } = await servePage(Survey, page);
  for (let batch = 0; batch < 5; batch++) await client.get(`/it?batch=${batch}`);
  const tables = new Set(find.mock.contexts);
  expect([find.mock.calls.length, tables.size]).toEqual([500, 2]);
});
