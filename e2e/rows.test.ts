import { ArrayMaxSize, IsEmail, IsNotEmpty, Min, ValidateNested } from 'class-validator';
import { ActionSupport, Bindable, Int } from 'nestjs-actions';
import { describe, expect, it } from 'vitest';
import { serveOne } from './support/app.js';

class Part {
  id: string | undefined = undefined;
  @Bindable() name: string = '';
}
class Line {
  @Bindable(() => Int) id?: number;
  @Bindable() @IsNotEmpty() sku: string = '';
  @Bindable(() => Int) count?: number;
  @Bindable() gift: boolean = false;
  @Bindable(() => [Part], { key: 'id' }) parts: Part[] = [];
}

describe('a gap', () => {
  class Order extends ActionSupport {
    @Bindable(() => [Line]) @ValidateNested() @ArrayMaxSize(2) lines: Line[] = [];
    @Bindable(() => [String]) @IsEmail({}, { each: true }) copies: string[] = [];
    @Bindable(() => [Int]) @Min(1, { each: true }) sizes: number[] = [];
  }
  const ROWS = "<% for (const { index } of s.iterator('lines')) { %>[<%= index %>]<% } %>";
  const order = () => serveOne({ class: Order }, { templates: { input: ROWS } });

  it('gets no error, is not counted, and is closed for the action', async () => {
    const { tester } = await order();
    const form = { 'lines[0].sku': 'tea', 'lines[7].sku': 'jam', 'copies[2]': 'a@example.org' };
    expect(await tester.run('/it', { form })).toMatchObject({
      result: 'success',
      action: { lines: [{ sku: 'tea' }, { sku: 'jam' }], copies: ['a@example.org'] },
    });
  });

  it('gets no row in a refused form, whose other rows keep their indexes', async () => {
    const { tester } = await order();
    const { fieldErrors, response } = await tester.run('/it', {
      form: { 'lines[0].sku': 'tea', 'lines[7].sku': '' },
    });
    expect([Object.keys(fieldErrors), response.body]).toEqual([['lines[7].sku'], '[0][7]']);
  });

  it('is bounded, in whatever order the names come', async () => {
    const { client } = await order();
    expect((await client.post('/it', { 'lines[9999].sku': 'a' })).json().message).toContain(
      'limits.listGaps is',
    );
    const backwards = Array.from({ length: 1500 }, (_, index) => [`sizes[${1499 - index}]`, 1]);
    expect((await client.post('/it', Object.fromEntries(backwards))).body).toBe('ok');
  });

  it('is not a blank box, which gets its own error as any other item does', async () => {
    const { tester } = await order();
    const errorsOf = async (form) => Object.keys((await tester.run('/it', { form })).fieldErrors);
    expect(await errorsOf({ 'sizes[0]': 0, 'sizes[1]': '', 'sizes[3]': 'x', 'sizes[4]': 1 })).toEqual([
      'sizes[3]',
      'sizes[0]',
      'sizes[1]',
    ]);
    expect(await errorsOf({ copies: ['a@example.org', 'junk'] })).toEqual(['copies']);
  });
});

describe('keyed rows', () => {
  const loaded = () =>
    [1, 2, 3].map((id) => ({ id, sku: `sku${id}`, cost: id * 10, parts: [{ id: `p${id}`, name: 'old' }] }));
  class Order extends ActionSupport {
    @Bindable(() => [Line], { key: 'id' }) lines: Line[] = [];
    @Bindable() note: string = '';
    prepare() {
      this.lines = loaded() as never;
    }
  }
  const FORM = `<%= s.form() %><% for (const { index } of s.iterator('lines')) { %>
<%= s.hidden({ name: \`lines[\${index}].id\` }) %><%= s.textfield({ name: \`lines[\${index}].count\` }) %>
<% } %></form>`;
  async function order(definition = {}) {
    const served = await serveOne({ class: Order, ...definition }, { templates: { ok: FORM, input: FORM } });
    const run = (request) => served.tester.run<Order>('/it', request);
    return { ...served, run, linesOf: async (request) => (await run(request)).action.lines };
  }
  const [one, two, three] = loaded();

  it.each([[{}], [{ interceptors: ['paramsPrepareParamsStack'] }]])(
    'are matched, added, removed and ordered as posted, with %j',
    async (definition) => {
      const { run } = await order(definition);
      const { action, result } = await run({
        form: {
          'lines[1700000000000].sku': 'new',
          'lines[1700000000000].id': '',
          'lines[4][id]': 1,
          'lines[0].id': 3,
          'lines[0].sku': 'changed',
        },
      });
      expect([result, action.lines]).toEqual([
        'success',
        [{ ...three, sku: 'changed' }, one, { ...new Line(), sku: 'new' }],
      ]);
    },
  );

  it('are left alone by a form that did not show them, and emptied by one that did', async () => {
    const { linesOf } = await order();
    for (const form of [
      { note: 'x' },
      { 'lines[0].unknown': 'x' },
      { lines: 'x' },
      { '__checkbox_lines[0].gift': 'true' },
    ])
      expect(await linesOf({ form })).toEqual(loaded());
    expect(await linesOf({ form: { __rows_lines: '', '__checkbox_lines[0].gift': 'true' } })).toEqual([]);
  });

  it('are validated with no @ValidateNested()', async () => {
    const { run, logs } = await order();
    expect(Object.keys((await run({ form: { 'lines[5].sku': '' } })).fieldErrors)).toEqual(['lines[0].sku']);
    expect(logs.join()).not.toContain('ValidateNested');
  });

  it('come from JSON too', async () => {
    const { linesOf } = await order();
    expect(await linesOf({ json: { lines: [{ id: 2, count: 5 }, null, { sku: 'new' }] } })).toEqual([
      { ...two, count: 5 },
      { ...new Line(), sku: 'new' },
    ]);
    expect(await linesOf({ json: { lines: [] } })).toEqual([]);
  });

  it('nest, with a key that is not bindable', async () => {
    const { linesOf } = await order();
    const form = {
      'lines[1].id': 2,
      'lines[1].parts[3].id': 'p2',
      'lines[1].parts[3].name': 'kept',
      'lines[2].id': 3,
      '__rows_lines[0].parts': '',
      '__rows_lines[2].parts': '',
    };
    expect(await linesOf({ form })).toEqual([
      { ...two, parts: [{ id: 'p2', name: 'kept' }] },
      { ...three, parts: [] },
    ]);
  });

  it.each([
    ['is not among the loaded rows', { 'lines[0].id': 1, 'lines[1].id': 9 }],
    ['does not convert', { 'lines[0].id': 1, 'lines[1].id': 'x' }],
    ['comes twice', { 'lines[0].id': 1, 'lines[1].id': 1 }],
    ['has two values', { 'lines[0].id': 1, 'lines[1].id': 2, 'lines[1][id]': 3 }],
  ])('refuse a key that %s, and never set it', async (_, form) => {
    const { fieldErrors, action } = await (await order()).run({ form: { ...form, 'lines[1].sku': 'a' } });
    expect([Object.keys(fieldErrors), action.lines.map(({ id }) => id)]).toEqual([
      ['lines[1].id'],
      [1, undefined],
    ]);
  });

  it('are shown again under their new indexes, with their errors and what was typed', async () => {
    const { run } = await order();
    const { fieldErrors, response } = await run({ form: { 'lines[2].id': 3, 'lines[2].count': 'ten' } });
    expect(Object.keys(fieldErrors)).toEqual(['lines[0].count']);
    expect(response.form().fields).toMatchObject({
      'lines[0].id': '3',
      'lines[0].count': 'ten',
      __rows_lines: '',
    });
  });

  it('need a list of objects that have the key', async () => {
    class Wrong {
      @Bindable(() => [String], { key: 'id' }) tags = [];
      @Bindable(() => [Part], { key: 'code' }) parts = [];
      execute() {}
    }
    await expect(serveOne({ class: Wrong })).rejects.toThrow(
      /Wrong.tags: Only a list of objects[^]*no property "code"/,
    );
  });
});
