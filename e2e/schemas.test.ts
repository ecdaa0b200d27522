import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import { ActionSupport, Bindable, Int } from 'nestjs-actions';
import * as v from 'valibot';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { serveOne, type Site } from './support/app.js';

async function withSchema(
  schema,
  { options = {}, loaded = () => undefined as unknown, model = false, site = {} as Site } = {},
) {
  class Edit extends ActionSupport {
    @Bindable(() => schema, options) post: unknown = loaded();
    getModel() {
      return model ? this.post : undefined;
    }
  }
  const served = await serveOne({ class: Edit, token: false }, site);
  const run = (request) => served.tester.run<Edit>('/it', request);
  return {
    ...served,
    run,
    post: async (form) => (await run({ form })).action.post,
    errors: async (form) => Object.keys((await run({ form })).fieldErrors).sort(),
  };
}

describe.each([
  [
    'Zod',
    z.object({
      title: z.string().trim().min(3).max(9),
      email: z.email().optional(),
      rating: z.number().int().min(1).optional(),
      price: z.number().nullable(),
      day: z.date(),
      views: z.bigint().optional(),
      state: z.enum(['draft', 'live']).default('draft'),
      tags: z.array(z.string()),
      lines: z.array(z.object({ sku: z.string().min(1) })),
    }),
  ],
  [
    'ArkType',
    type({
      title: type('3 <= string <= 9').pipe((text) => text.trim()),
      'email?': 'string.email',
      'rating?': 'number.integer >= 1',
      price: 'number | null',
      day: 'Date',
      'views?': 'bigint',
      state: "'draft' | 'live' = 'draft'",
      tags: 'string[]',
      lines: type({ sku: 'string > 0' }).array(),
    }),
  ],
  [
    'Valibot',
    toStandardJsonSchema(
      v.object({
        title: v.pipe(v.string(), v.trim(), v.minLength(3), v.maxLength(9)),
        email: v.optional(v.pipe(v.string(), v.email())),
        rating: v.optional(v.pipe(v.number(), v.integer(), v.minValue(1))),
        price: v.nullable(v.number()),
        day: v.date(),
        views: v.optional(v.bigint()),
        state: v.optional(v.picklist(['draft', 'live']), 'draft'),
        tags: v.array(v.string()),
        lines: v.array(v.object({ sku: v.pipe(v.string(), v.minLength(1)) })),
      }),
    ),
  ],
])('a schema of %s', (_, schema) => {
  const valid = { 'post.title': ' Tides ', 'post.day': '3/9/24' };
  const least = {
    title: 'Tides',
    day: new Date('2024-03-09T00:00Z'),
    price: null,
    state: 'draft',
    tags: [],
    lines: [],
  };

  it('says what binds and how it converts, and its output is the value', async () => {
    const { post } = await withSchema(schema);
    expect(
      await post({ ...valid, 'post.email': '', 'post.rating': '', 'post.price': '', 'post.admin': 'true' }),
    ).toEqual(least);
    expect(
      await post({
        ...valid,
        'post.rating': '4',
        'post.price': '1,234.5',
        'post.views': '12',
        'post.state': 'LIVE',
        'post.tags': 'a',
        'post.lines[3].sku': 'tea',
      }),
    ).toEqual({
      ...least,
      rating: 4,
      price: 1234.5,
      views: 12n,
      state: 'live',
      tags: ['a'],
      lines: [{ sku: 'tea' }],
    });
  });

  it('gives field errors, one for a value that did not convert, and by the real index of a row', async () => {
    const { run, errors } = await withSchema(schema);
    const form = {
      'post.title': 'a',
      'post.email': 'x',
      'post.rating': '0',
      'post.day': 'x',
      'post.lines[2].sku': '',
    };
    expect(await errors(form)).toEqual(Object.keys(form).sort());
    expect((await run({ form })).fieldErrors['post.day']).toHaveLength(1);
    expect(await errors({})).toEqual(['post.day', 'post.title']);
  });

  it("is the model's type, even before there is a model", async () => {
    const { run, errors } = await withSchema(schema, { model: true });
    const { model, action } = await run({ form: { title: ' Tides ', day: '3/9/24' } });
    expect([model, model === action.post]).toEqual([least, true]);
    expect([await errors({ title: 'a' }), await errors({ 'post.title': 'a' })]).toEqual([
      ['day', 'title'],
      ['post.day', 'post.title'],
    ]);
  });

  it('gives boxes their constraints', async () => {
    const input = ['title', 'email'].map((name) => `<%= s.textfield({ name: 'post.${name}' }) %>`).join('');
    const { client } = await withSchema(schema, { site: { templates: { input } } });
    const [title, email] = (await client.get('/it')).body.match(/<input[^>]*>/g)!;
    for (const attribute of [' required', 'minlength="3"', 'maxlength="9"'])
      expect(title).toContain(attribute);
    expect(email).not.toContain('required');
  });

  it("has its stock messages worded by the bundles, as class-validator's are", async () => {
    const { run } = await withSchema(schema, {
      site: {
        strict: true,
        bundles: { 'global.properties': 'validation.minLength={0}: {1}' },
        i18n: { bundles: ['global'] },
      },
    });
    expect((await run({ form: { ...valid, 'post.title': 'a' } })).fieldErrors).toEqual({
      'post.title': [expect.stringMatching(/title: 3$/i)],
    });
  });
});

describe('a schema', () => {
  it('keeps what it does not mention of a loaded record, and takes its nulls as absent', async () => {
    const schema = z.strictObject({
      title: z.string(),
      note: z.string().optional(),
      rating: z.number().optional(),
    });
    const loaded = () => ({ id: 7, title: 'Old', note: null, rating: 3 });
    const { post } = await withSchema(schema, { loaded, site: { strict: true } });
    expect(await post({ 'post.title': 'New', 'post.rating': '' })).toEqual({
      id: 7,
      title: 'New',
      note: null,
      rating: null,
    });
  });

  it('may describe one value, the items of a list, or keyed rows', async () => {
    const one = await withSchema(z.string().transform((text) => text.length));
    expect([await one.post({ post: 'abc' }), await one.errors({})]).toEqual([3, ['post']]);
    const Row = z.object({ id: z.int().optional(), sku: z.string().trim().min(1) });
    for (const schema of [[Row], z.array(Row)]) {
      const loaded = () => [1, 2].map((id) => ({ id, sku: 'old', cost: id }));
      const { post, errors } = await withSchema(schema, { options: { key: 'id' }, loaded });
      expect(await post({ 'post[1].id': 2, 'post[1].sku': ' a ', 'post[5].sku': 'b' })).toEqual([
        { id: 2, sku: 'a', cost: 2 },
        { sku: 'b' },
      ]);
      expect(await errors({ 'post[1].sku': '' })).toEqual(['post[0].sku']);
    }
  });

  it('may be optional as a whole, and have a default', async () => {
    for (const schema of [
      z.email().optional(),
      toStandardJsonSchema(v.optional(v.pipe(v.string(), v.email()))),
    ]) {
      const { errors } = await withSchema(schema);
      expect([await errors({ post: '' }), await errors({ post: 'x' })]).toEqual([[], ['post']]);
    }
    expect(await (await withSchema(z.int().default(1))).post({})).toBe(1);
  });

  it('may hold records, unions and itself', async () => {
    const Node = z.object({
      size: z.number(),
      get children() {
        return z.array(Node);
      },
    });
    const { post, errors } = await withSchema(
      z.object({
        tree: Node,
        scores: z.record(z.string(), z.int().max(9)),
        site: z.url().or(z.literal('')),
        extra: z.json().optional(),
        pay: z.discriminatedUnion('kind', [
          z.object({ kind: z.literal('card'), number: z.string().min(4) }),
          z.object({ kind: z.literal('cash'), change: z.boolean() }),
        ]),
      }),
    );
    const form = {
      'post.tree.size': 1,
      'post.tree.children[0].size': 2,
      'post.scores.ann': 3,
      'post.site': '',
    };
    expect(
      await post({ ...form, 'post.pay.kind': 'cash', 'post.pay.change': 'on', 'post.pay.number': '' }),
    ).toEqual({
      tree: { size: 1, children: [{ size: 2, children: [] }] },
      scores: { ann: 3 },
      site: '',
      pay: { kind: 'cash', change: true },
    });
    expect(await errors({ ...form, 'post.scores.ann': 10, 'post.pay.kind': 'card' })).toEqual([
      'post.pay.number',
      "post.scores['ann']",
    ]);
  });

  it('runs an async refinement once, and one that rejects only fails the request', async () => {
    let runs = 0;
    const free = async (name) => (
      runs++,
      name === 'crash' ? Promise.reject(new Error('No connection')) : name !== 'taken'
    );
    const { run } = await withSchema(z.object({ name: z.string().refine(free, 'Taken') }));
    expect([(await run({ form: { 'post.name': 'taken' } })).fieldErrors, runs]).toEqual([
      { 'post.name': ['Taken'] },
      1,
    ]);
    expect((await run({ form: { 'post.name': 'crash' } })).response.status).toBe(500);
  });

  it('that refuses the model as a whole gives an action error', async () => {
    const schema = z.object({ a: z.int(), b: z.int() }).refine(({ a, b }) => a < b, 'Out of order');
    const { run } = await withSchema(schema, { model: true });
    expect((await run({ form: { a: 2, b: 1 } })).actionErrors).toEqual(['Out of order']);
  });

  it('is checked inside a class, for a plain action too', async () => {
    class Line {
      @Bindable(() => z.email()) email?: string;
      @Bindable(() => Int) count?: number;
    }
    class Plain {
      @Bindable(() => [Line]) lines: Line[] = [];
      execute() {}
    }
    const { tester } = await serveOne({ class: Plain });
    const { fieldErrors } = await tester.run('/it?lines[1].email=x&lines[1].count=x');
    expect(Object.keys(fieldErrors)).toEqual(['lines[1].count', 'lines[1].email']);
  });

  it('that cannot be bound stops start-up', async () => {
    await expect(withSchema(v.object({}))).rejects.toThrow(
      /Edit.post: Its valibot schema gives no JSON Schema.*toStandardJsonSchema/,
    );
    for (const schema of [
      z.object({ a: z.file() }),
      type({ a: 'File' }),
      toStandardJsonSchema(v.object({ a: v.file() })),
    ])
      await expect(withSchema(schema)).rejects.toThrow('withUploadedFiles');
    const endless = v.lazy(() => v.set(v.string()));
    await expect(withSchema(toStandardJsonSchema(v.object({ endless })))).rejects.toThrow('in a constant');
  });
});

describe.each([
  [
    'Zod',
    z.object({
      ids: z.set(z.int().min(2)).max(2),
      stock: z.map(z.int(), z.object({ sku: z.string().trim().min(2), sizes: z.set(z.enum(['s', 'm'])) })),
    }),
  ],
  [
    'Valibot',
    toStandardJsonSchema(
      v.object({
        ids: v.pipe(v.set(v.pipe(v.number(), v.integer(), v.minValue(2))), v.maxSize(2)),
        stock: v.map(
          v.number(),
          v.object({
            sku: v.pipe(v.string(), v.minLength(2), v.trim()),
            sizes: v.set(v.picklist(['s', 'm'])),
          }),
        ),
      }),
    ),
  ],
])('a Set and a Map of %s', (_, schema) => {
  it('bind, and are empty when nothing was sent', async () => {
    const { post } = await withSchema(schema);
    expect(
      await post({ 'post.ids': ['2', '3', '2'], 'post.stock[7].sku': 'ab ', 'post.stock[7].sizes': 'm' }),
    ).toEqual({
      ids: new Set([2, 3]),
      stock: new Map([[7, { sku: 'ab', sizes: new Set(['m']) }]]),
    });
    expect(await post({})).toEqual({ ids: new Set(), stock: new Map() });
  });

  it('keep what a loaded value has beyond the schema', async () => {
    const loaded = () => ({ ids: new Set(), stock: new Map([[7, { id: 1, sku: 'old', sizes: new Set() }]]) });
    const { post } = await withSchema(schema, { loaded });
    expect(await post({ 'post.stock[7].sku': 'new' })).toMatchObject({
      stock: new Map([[7, { id: 1, sku: 'new', sizes: new Set() }]]),
    });
  });

  it('get their errors at the fields', async () => {
    const { run, errors } = await withSchema(schema, { site: { strict: true } });
    const texts = async (form) => (await run({ form })).fieldErrors;
    expect(await texts({ 'post.ids': ['2', '1'] })).toEqual({
      'post.ids': ['Each value of Ids must be at least 2.'],
    });
    expect(await texts({ 'post.ids': ['2', '3', '4'] })).toEqual({
      'post.ids': ['Ids must have at most 2 items.'],
    });
    expect(await texts({ "post.stock['7'].sku": 'a' })).toEqual({
      "post.stock['7'].sku": ['Sku must have at least 2 characters.'],
    });
    expect(await errors({ 'post.ids': 'x', 'post.stock[x].sku': 'ab' })).toEqual([
      'post.ids',
      'post.stock[x].sku',
    ]);
  });
});

it('a Map may hold its own schema, and the Set of ArkType holds text', async () => {
  const Node = z.object({
    size: z.int(),
    get below() {
      return z.map(z.string(), Node);
    },
  });
  expect(await (await withSchema(Node)).post({ 'post.size': '1', 'post.below[a].size': '2' })).toEqual({
    size: 1,
    below: new Map([['a', { size: 2, below: new Map() }]]),
  });
  expect(await (await withSchema(type({ tags: 'Set' }))).post({ 'post.tags': ['a', 'b'] })).toEqual({
    tags: new Set(['a', 'b']),
  });
});

const NEW_YEAR = new Date('2030-01-01T00:00Z');

it.each([
  [
    'Zod',
    z.object({
      code: z.string().regex(/^x/),
      count: z.number().multipleOf(5),
      day: z.date().min(NEW_YEAR),
      iso: z.iso.date(),
    }),
  ],
  [
    'Valibot',
    toStandardJsonSchema(
      v.object({
        code: v.pipe(v.string(), v.regex(/^x/)),
        count: v.pipe(v.number(), v.multipleOf(5)),
        day: v.pipe(v.date(), v.minValue(NEW_YEAR)),
        iso: v.pipe(v.string(), v.isoDate()),
      }),
    ),
  ],
])("under strict, %s's patterns, multiples and dates get the library's own words", async (_, schema) => {
  const { run } = await withSchema(schema, { model: true, site: { strict: true } });
  const { fieldErrors } = await run({ form: { code: 'a', count: '3', day: '2029-01-01', iso: 'soon' } });
  expect(Object.values(fieldErrors).flat()).toEqual([
    'Code is not in the right format.',
    'Count must be a multiple of 5.',
    expect.stringMatching(/^Day must not be before .*30\.$/),
    'Iso must be a date.',
  ]);
});
