import fc from 'fast-check';
import { ActionSupport, Bindable, Int, Long, type Converter } from 'nestjs-actions';
import { textOf } from '../../test/property.js';
import { serve } from '../support/app.js';

enum State {
  Draft = 'draft',
  InReview = 'in_review',
  // Another member's name, which must not be taken for it.
  Live = 'Draft',
}
enum Size {
  Small,
  Large = 7,
}

class Shelf {
  constructor(
    readonly id: number,
    readonly title: string,
  ) {}
}
const SHELVES = [new Shelf(1, 'Tea'), new Shelf(2, '<Cake>'), new Shelf(3, 'Jam')];
const WORDS = ['a', 'B', 'a "b"', '<&>', '茶', '0'];

const byId: Converter<Shelf> = {
  fromText: async (text) => SHELVES.find(({ id }) => String(id) === text),
  toText: ({ id }) => String(id),
};
const point = (locale: string) => (locale.startsWith('de') ? ',' : '.');
const cents: Converter<number> = {
  fromText: (text, { locale }) =>
    Math.round(Number(text.split(point(locale)).join('.').replace(/,/, 'x')) * 100),
  toText: (value, { locale }) => (value / 100).toFixed(2).replace('.', point(locale)),
};

class Values {
  @Bindable(() => String) text?: string;
  @Bindable(() => String) word?: string;
  @Bindable(() => Int) int?: number;
  @Bindable(() => Long) long?: number;
  @Bindable(() => Number) decimal?: number;
  @Bindable(() => BigInt) big?: bigint;
  @Bindable(() => Boolean) flag?: boolean;
  @Bindable(() => Date) date?: Date;
  @Bindable(() => State) state?: State;
  @Bindable(() => Size) size?: Size;
  @Bindable({ converter: cents }) price?: number;
  @Bindable({ converter: byId }) shelf?: Shelf;
  @Bindable(() => [Int]) numbers?: number[];
  @Bindable(() => [State]) states?: State[];
  @Bindable(() => [Shelf], { converter: byId }) shelves?: Shelf[];
  @Bindable(() => String, { collection: 'set' }) words?: Set<string>;
}

class Model {
  @Bindable(() => Values) one?: Values;
  @Bindable(() => [Values]) rows?: Values[];
  @Bindable(() => Values, { collection: 'map' }) named?: Map<string, Values>;
}

type Control = [tag: string, options?: object];

const boxes = (...types: string[]): Control[] => [
  ['textfield'],
  ['hidden'],
  ...types.map((type): Control => ['textfield', { type }]),
];
const oneOf = (options: object): Control[] => [['select', options], ['radio', options], ['hidden']];
const someOf = (options: object): Control[] => [
  ['select', { ...options, multiple: true }],
  ['checkboxlist', options],
];
const SHELF_LIST = { list: SHELVES, listKey: 'id', listValue: 'title' };
const instants = fc.date({ min: new Date('1930-01-01'), max: new Date('2090-01-01'), noInvalidDate: true });
const dates = fc.oneof(
  instants,
  instants.map((date) => new Date(date.toISOString().slice(0, 10))),
  // The hour that Berlin has twice, and days whose week is in another year.
  fc.constantFrom(
    ...['2024-10-27T00:30Z', '2024-10-27T01:30Z', '2021-01-03', '2024-12-30'].map((text) => new Date(text)),
  ),
);
const texts = textOf([
  'a',
  ' ',
  '<',
  '>',
  '"',
  "'",
  '&amp;',
  '\n',
  '\r\n',
  '\r',
  '</textarea>',
  '%',
  '+',
  '茶',
  '😀',
]);

const KINDS: Record<keyof Values, [fc.Arbitrary<unknown>, Control[]]> = {
  text: [texts, [...boxes('search', 'tel'), ['textarea']]],
  word: [fc.constantFrom(...WORDS), oneOf({ list: WORDS })],
  int: [fc.integer(), boxes('number')],
  long: [fc.maxSafeInteger(), boxes('number')],
  decimal: [
    fc
      .oneof(fc.double({ noNaN: true, min: -1e15, max: 1e15 }), fc.constantFrom(1.234, 1234.5))
      .map((n) => n + 0),
    boxes('number'),
  ],
  big: [fc.bigInt(), boxes()],
  flag: [
    fc.boolean(),
    [['checkbox'], ...oneOf({ list: [true, false] }), ['radio', { list: { true: 'Yes', false: 'No' } }]],
  ],
  date: [dates, boxes('date', 'datetime-local', 'month', 'week', 'time')],
  state: [
    fc.constantFrom(...Object.values(State)),
    [...oneOf({ list: State }), ['select'], ['radio', { list: Object.values(State) }]],
  ],
  size: [
    fc.constantFrom(Size.Small, Size.Large),
    [...oneOf({ list: Size }), ['radio'], ['select', { list: ['Small', 'Large'] }]],
  ],
  price: [fc.constantFrom(5, 1999, 123_400), [...boxes('number'), ...oneOf({ list: [5, 1999, 123_400] })]],
  shelf: [
    fc.constantFrom(...SHELVES),
    [
      ...oneOf(SHELF_LIST),
      ['select', { list: SHELVES, listValue: 'title' }],
      ['radio', { list: new Map(SHELVES.map(({ id, title }) => [id, title])) }],
    ],
  ],
  numbers: [fc.subarray([3, -1, 1000]), someOf({ list: [3, -1, 1000] })],
  states: [fc.subarray(Object.values(State)), someOf({ list: State })],
  shelves: [fc.subarray(SHELVES), someOf(SHELF_LIST)],
  words: [fc.subarray(WORDS).map((words) => new Set(words)), someOf({ list: WORDS })],
};

const fieldOf = (property: keyof Values) =>
  fc.record({
    property: fc.constant(property),
    value: KINDS[property][0],
    control: fc.constantFrom(...KINDS[property][1]),
  });
const fields = fc
  .subarray(Object.keys(KINDS) as (keyof Values)[], { minLength: 1 })
  .chain((properties) => fc.tuple(...properties.map(fieldOf)));

/** Fields for the objects of a model: one by itself, some in a list, and some in a map. */
export const generatedForm = fc.record({
  one: fields,
  rows: fc.array(fields, { maxLength: 2 }),
  named: fc.uniqueArray(fc.tuple(fc.constantFrom('a.b', 'x y', '7', '茶'), fields), { maxLength: 1 }),
  locale: fc.constantFrom('en-US', 'de', 'fr', 'zh-CN', 'ar-EG', 'hi'),
  theme: fc.constantFrom('default', 'simple', 'bootstrap'),
});

export type GeneratedForm = typeof generatedForm extends fc.Arbitrary<infer T> ? T : never;

export function modelOf({ one, rows, named }: GeneratedForm): Model {
  const values = (chosen: typeof one) =>
    Object.assign(new Values(), Object.fromEntries(chosen.map(({ property, value }) => [property, value])));
  return Object.assign(new Model(), {
    one: values(one),
    rows: rows.length === 0 ? undefined : rows.map(values),
    named: named.length === 0 ? undefined : new Map(named.map(([key, chosen]) => [key, values(chosen)])),
  });
}

function controlsOf({ one, rows, named }: GeneratedForm) {
  const groups = [
    ['one', one] as const,
    ...rows.map((chosen, index) => [`rows[${index}]`, chosen] as const),
    ...named.map(([key, chosen]) => [`named['${key}']`, chosen] as const),
  ];
  return groups.flatMap(([prefix, chosen]) =>
    chosen.map(({ property, control: [tag, options] }) => [
      tag,
      { name: `${prefix}.${property}`, label: property, ...options },
    ]),
  );
}

const PAGE = `<!DOCTYPE html><html lang="en"><head><title>Form</title></head><body>
<%= s.form({ action: 'save', theme: it.theme }) %><% for (const [tag, options] of it.controls) { %><%= s[tag](options) %><% } %>
<%= s.submit() %></form></body></html>`;

/** `/edit` shows the form of `site.form`. `/save` binds a new model, so all of it must come from the form. */
export async function serveGeneratedForms(strict: boolean, timeZone: string) {
  const site: { form?: GeneratedForm; saved?: Model } = {};
  class Edit extends ActionSupport {
    model = modelOf(site.form!);
    controls = controlsOf(site.form!);
    theme = site.form!.theme;
    getModel() {
      return this.model;
    }
  }
  class Save extends ActionSupport {
    model = new Model();
    getModel() {
      return this.model;
    }
    override execute() {
      site.saved = this.model;
      return 'success';
    }
  }
  site.form = { one: [], rows: [], named: [], locale: 'en-US', theme: 'default' };
  const app = await serve(
    [
      { name: 'edit', class: Edit, results: { success: 'page' } },
      { name: 'save', class: Save },
    ],
    {
      strict,
      templates: { page: PAGE },
      i18n: { timeZone, locales: ['en-US', 'de', 'fr', 'zh-CN', 'ar-EG', 'hi'] },
    },
  );
  return { site, ...app };
}
