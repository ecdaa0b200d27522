import { connect } from 'node:http2';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { Type } from 'class-transformer';
import {
  IsArray,
  IsEmail,
  IsEnum,
  IsInt,
  IsNotEmpty,
  IsOptional,
  IsString,
  Min,
  ValidateNested,
} from 'class-validator';
import iconv from 'iconv-lite';
import { ActionSupport, Bindable, Int, Long, json, type Converter } from 'nestjs-actions';
import { describe, expect, it } from 'vitest';
import { serve, serveOne, type Site } from './support/app.js';

enum Color {
  Red = 'RED',
  Green = 'GREEN',
}
enum Level {
  Low = 1,
  High,
}
class Point {
  constructor(readonly x: number) {}
}
const points: Converter<Point> = {
  fromText: (text) => new Point(Number(/^P(\d+)$/.exec(text)![1])),
  toText: ({ x }) => `P${x}`,
};

class Row {
  @Bindable() name: string = '';
  @Bindable(() => Int) size?: number;
  approved = false;
}

class Model {
  @Bindable() name: string = '';
  @Bindable(() => Int) int?: number;
  @Bindable(() => Long) long?: number;
  @Bindable() big?: bigint;
  @Bindable() decimal?: number;
  @Bindable(() => Number) nullable: number | null = 5;
  @Bindable() active?: boolean;
  @Bindable() day?: Date;
  @Bindable(() => Color) color?: Color;
  @Bindable(() => Level) level?: Level;
  @Bindable() point?: Point;
  @Bindable({ converter: { fromText: (text) => text.split(';') } }) parts?: string[];
  @Bindable() @IsOptional() @IsEmail() email?: string;
  @Bindable() row?: Row;
  @Bindable(() => [Row]) rows: Row[] = [];
  @Bindable(() => [String]) tags: string[] = ['old'];
  @Bindable(() => [Int]) ids: number[] = [9];
  @Bindable(() => [[Int]]) grid: number[][] = [];
  @Bindable(() => Int, { collection: 'set' }) unique?: Set<number>;
  @Bindable(() => Row, { collection: 'set' }) members?: Set<Row>;
  @Bindable(() => String, { collection: 'map' }) notes = new Map<string, string>();
  @Bindable(() => Row, { collection: 'map' }) people?: Map<string, Row>;
  @Bindable(() => [Int], { collection: 'map' }) scores?: Map<string, number[]>;
  approved = false;
}

class Editor extends ActionSupport {
  readonly model = new Model();
  @Bindable() own: string = '';
  approved = false;
  getModel() {
    return this.model;
  }
}

async function editor(site: Site = {}) {
  const served = await serve(
    [
      { name: 'it', class: Editor },
      { name: 'rows/{int}/:name', class: Editor },
      { name: 'echo', class: Editor, results: { success: json({ root: 'name' }) } },
    ],
    {
      converters: [[Point, points]],
      ...site,
      i18n: { locales: 'any', ...site.i18n },
    },
  );
  const run = (form, locale = 'en-US') =>
    served.tester.run<Editor, Model>('/it', { form, headers: { 'accept-language': locale } });
  return { ...served, run };
}

const day = (text: string) => new Date(`${text}Z`);

describe('a value', () => {
  it('converts as people type it', async () => {
    const { run } = await editor();
    for (const [name, text, expected, locale] of [
      ['name', ['a', 'b'], 'a, b'],
      ['name', ' padded ', ' padded '],
      ['name', '100% a+b=c&d', '100% a+b=c&d'],
      ['int', ' 42 ', 42],
      ['int', '1,234', 1234],
      ['int', '４２', 42],
      ['int', '٤٢', 42, 'ar-EG'],
      ['int', '+5', 5],
      ['int', '−7', -7, 'sv'],
      ['int', '-0', 0],
      ['int', '', undefined],
      ['int', '  ', undefined],
      ['nullable', '', null],
      ['int', ['3', '3'], 3],
      ['int', '12,34,567', 1234567, 'en-IN'],
      ['long', '9007199254740991', Number.MAX_SAFE_INTEGER],
      ['big', '123,456,789,012,345,678,901', 123456789012345678901n],
      ['decimal', '7,25', 7.25, 'de'],
      ['decimal', '1.5', 1.5, 'de'],
      ['decimal', '1.234', 1234, 'de'],
      ['decimal', '0.234', 0.234, 'de'],
      ['decimal', '.5', 0.5],
      ['decimal', '5.', 5],
      ['decimal', '1\u202f234,5', 1234.5, 'fr'],
      ['decimal', '1 234,5', 1234.5, 'ru'],
      ['decimal', "1'234.5", 1234.5, 'de-CH'],
      ['decimal', '１，２３４．５', 1234.5, 'zh-CN'],
      ...['on', 'TRUE', '1', 'Yes'].map((word) => ['active', word, true]),
      ...['false', 'off', '0', 'No'].map((word) => ['active', word, false]),
      ['active', ['false', 'true'], true],
      ['active', ['true', 'false'], true],
      ['day', '2024-03-09', day('2024-03-09T00:00')],
      ['day', '2024-03-09T14:30', day('2024-03-09T14:30')],
      ['day', '2024-03-09T14:30:00+02:00', day('2024-03-09T12:30')],
      ['day', '3/9/24', day('2024-03-09T00:00')],
      ['day', '3/9/99', day('1999-03-09T00:00')],
      ['day', '9/3/2024', day('2024-03-09T00:00'), 'en-GB'],
      ['day', '9.3.24', day('2024-03-09T00:00'), 'de'],
      ['day', '9. März 2024', day('2024-03-09T00:00'), 'de'],
      ['day', '2024. 3. 9.', day('2024-03-09T00:00'), 'ko'],
      ['day', 'mar 9, 2024 2:30 PM', day('2024-03-09T14:30')],
      ['day', '9/3/2567', day('2024-03-09T00:00'), 'th'],
      ['day', '２０２４／３／９', day('2024-03-09T00:00'), 'ja'],
      ['color', ' green ', 'GREEN'],
      ['color', 'Red', 'RED'],
      ['level', '2', 2],
      ['level', 'low', 1],
      ['point', 'P3', new Point(3)],
      ['parts', 'a;b', ['a', 'b']],
      ['email', '', undefined],
      ['tags', 'red', ['red']],
      ['ids', ['1', '', '3'], [1, null, 3]],
      ['ids', '', []],
      ['unique', ['1', '2', '1'], new Set([1, 2])],
    ] as [keyof Model, string, unknown, string?][]) {
      const { model, fieldErrors } = await run({ [name]: text }, locale);
      expect([name, text, model![name], fieldErrors]).toEqual([name, text, expected, {}]);
    }
  });

  it('that does not convert is one error, and never another value', async () => {
    const { run } = await editor();
    for (const [name, texts, locale] of [
      [
        'int',
        [
          'ten',
          '12abc',
          '0x10',
          '1.5',
          '1.0',
          '1e3',
          '2147483648',
          '3,000,000,000',
          '1²',
          '1,23',
          '--1',
          '1 2',
        ],
      ],
      ['long', ['9007199254740992']],
      ['big', ['1.5']],
      ['decimal', ['1,5', 'NaN', 'Infinity', '1.2.3', '9007199254740993', '9'.repeat(400)]],
      ['decimal', ['1,234.5', '1.23.4'], 'de'],
      ['active', ['maybe', '2']],
      ['day', ['2023-02-30', '13/13/2024', '2024-03-09xyz', '2024-03-09T25:00', '9.3.2024', '3/9/202', '1']],
      ['day', ['1403/1/5'], 'fa'],
      ['color', ['PINK', 'constructor']],
      ['level', ['3']],
      ['point', ['3']],
      ['ids', ['x']],
      ['email', ['x']],
    ] as [keyof Model, string[], string?][]) {
      for (const text of texts) {
        const { model, fieldErrors, result } = await run({ [name]: text }, locale);
        expect([text, result, fieldErrors]).toEqual([text, 'input', { [name]: [expect.any(String)] }]);
        if (name !== 'email') expect(model![name]).toEqual(new Model()[name]);
      }
    }
  });

  it('that is ambiguous is an error that says why', async () => {
    const { run } = await editor({ i18n: { timeZone: 'Europe/Berlin' } });
    expect((await run({ decimal: '1,5', day: '3.4.2024', int: ['1', '2'] })).fieldErrors).toEqual({
      decimal: [expect.stringContaining('The comma could mean decimals or thousands')],
      day: [expect.stringContaining('The order of day and month is unclear')],
      int: [expect.stringContaining('Several different values')],
    });
    expect((await run({ day: '2024-03-31T02:30' })).fieldErrors.day![0]).toContain(
      'The clocks in Europe/Berlin skip that time',
    );
  });

  it('of a date is in the configured time zone', async () => {
    const { run } = await editor({ i18n: { timeZone: 'Asia/Shanghai' } });
    expect((await run({ day: '2024-03-09' })).model!.day).toEqual(day('2024-03-08T16:00'));
  });

  it('from our number box or from JSON is the same in every locale', async () => {
    const { run, tester } = await editor();
    expect((await run({ decimal: '1.234', __number_decimal: 'true' }, 'de')).model!.decimal).toBe(1.234);
    const sendJson = (body) =>
      tester.run<Editor, Model>('/it', { json: body, headers: { 'accept-language': 'de' } });
    expect((await sendJson({ decimal: 1.234, nullable: null, tags: [], active: true })).model).toMatchObject({
      decimal: 1.234,
      nullable: null,
      tags: [],
      active: true,
    });
    expect(Object.keys((await sendJson({ int: 1.5, big: 2 ** 60 })).fieldErrors)).toEqual(['int', 'big']);
    expect((await tester.client().request('/it', { json: [1] })).status).toBe(400);
  });
});

describe('a name', () => {
  it('gives the same model in every spelling, and as JSON', async () => {
    const { run, tester } = await editor();
    const { model } = await tester.run('/it', {
      json: { row: { name: 'a' }, tags: ['x', 'y'], rows: [{ size: 1 }], notes: { "it's a.b[0]": 'n' } },
    });
    expect(model).toMatchObject({
      row: { name: 'a' },
      tags: ['x', 'y'],
      rows: [{ size: 1 }],
      notes: new Map([["it's a.b[0]", 'n']]),
    });
    for (const [row, tags, size] of [
      ['row.name', 'tags', 'rows[0].size'],
      ['row[name]', 'tags[]', 'rows[0][size]'],
      ["row['name']", 'tags[]', 'rows.0.size'],
      ['row["name"]', 'tags', "rows[0]['size']"],
    ]) {
      const form = { [row!]: 'a', [tags!]: ['x', 'y'], [size!]: '1', "notes['it's a.b[0]']": 'n' };
      expect((await run(form)).model).toEqual(model);
      expect((await run({ ...form, file: new File([''], 'f') })).model).toEqual(model);
    }
  });

  it('builds lists, sets and maps of objects', async () => {
    const { run } = await editor();
    const { model } = await run({
      ...Object.fromEntries(
        Array.from({ length: 300 }, (_, index) => [`rows[${index}].name`, `row ${index}`]),
      ),
      'members[1].name': 'b',
      'members[0].name': 'a',
      'members[0].size': 1,
      'people.ann.size': 2,
      'scores[ann]': [1, 2],
      'grid[1][0]': 5,
    });
    expect(model!.rows.map(({ name }) => name)).toEqual(
      Array.from({ length: 300 }, (_, index) => `row ${index}`),
    );
    expect(model!.rows[299]).toBeInstanceOf(Row);
    expect([...model!.members!]).toMatchObject([{ name: 'a', size: 1 }, { name: 'b' }]);
    expect([model!.people!.get('ann')!.size, model!.scores, model!.grid]).toEqual([
      2,
      new Map([['ann', [1, 2]]]),
      [null, [5]],
    ]);
  });

  it('applies in name order where the order matters', async () => {
    const { run } = await editor();
    expect(
      (await run({ 'tags[1]': 'b', tags: 'a', 'row[name]': 'last', 'row.name': 'first' })).model,
    ).toMatchObject({ tags: ['a', 'b'], row: { name: 'last' } });
  });

  it('of the route binds, and the query cannot replace it', async () => {
    const { tester } = await editor();
    const { model, action } = await tester.run<Editor, Model>(
      '/rows/7/a%2Fb%20%E4%B8%AD.txt?int=8&int[]=9&own=x',
    );
    expect([model!.int, model!.name, action.own]).toEqual([7, 'a/b 中.txt', 'x']);
  });

  it('of an unticked box gives false, or an empty list', async () => {
    const { run } = await editor();
    const { model } = await run({
      __checkbox_active: 'true',
      __checkbox_ids: ['1', '2'],
      __checkbox_tags: 'old',
      __multiselect_unique: '',
    });
    expect(model).toMatchObject({ active: false, ids: [], tags: [], unique: new Set() });
  });

  it('that is not bindable changes nothing, on any object', async () => {
    const { run } = await editor();
    const names = [
      'approved',
      'model.approved',
      'model.name',
      'row.approved',
      'rows[0].approved',
      'Name',
      'submit',
      'go.x',
      'utm_source',
      'name.length',
      'rows.length',
      'rows[-1].name',
      '__proto__',
      '__proto__.polluted',
      '__proto__[polluted]',
      'constructor.prototype.polluted',
      'row.__proto__.polluted',
      'row.constructor.name',
      'notes.__proto__',
      'notes[constructor]',
      "people['__proto__'].name",
      'fieldErrors.x',
      'getModel',
      'row',
      '(1+1)',
      "row['name'",
      '',
    ];
    const { action, result } = await run(Object.fromEntries(names.map((name) => [name, 'true'])));
    expect([result, action]).toEqual(['success', new Editor()]);
    expect({}).not.toHaveProperty('polluted');
  });
});

describe('a charset', () => {
  const FORM = 'application/x-www-form-urlencoded';
  const escaped = (text: string, charset: string) =>
    [...iconv.encode(text, charset)].map((byte) => `%${byte.toString(16)}`).join('');

  it.each([
    ['ISO-8859-1', 'Grüße'],
    ['GBK', '张三'],
    ['Shift_JIS', '表示'],
    ['"windows-1251"', 'Иван'],
    ['UTF-8', '😀'],
  ])('%s is decoded', async (label, text) => {
    const { app } = await editor();
    const charset = label.replaceAll('"', '');
    const multipart = `--b\r\nContent-Disposition: form-data; name="name"\r\n\r\n${text}\r\n--b--\r\n`;
    for (const [type, payload] of [
      [FORM, `name=${escaped(text, charset)}`],
      [FORM, iconv.encode(`name=${text}`, charset)],
      ['application/json', iconv.encode(JSON.stringify({ name: text }), charset)],
      ['multipart/form-data; boundary=b', iconv.encode(multipart, charset)],
    ]) {
      const response = await app.inject({
        method: 'POST',
        url: '/echo',
        payload,
        headers: { 'content-type': `${type}; charset=${label}` },
      });
      expect([type, response.json()]).toEqual([type, text]);
    }
  });

  it('that is unknown gets 415, and bytes that are not UTF-8 get 400', async () => {
    const { app } = await editor();
    const post = (type: string, payload: string) =>
      app.inject({ method: 'POST', url: '/echo', payload, headers: { 'content-type': type } });
    for (const charset of ['klingon', 'base64', 'utf-7'])
      expect((await post(`${FORM}; charset=${charset}`, 'name=a')).statusCode).toBe(415);
    expect((await post(FORM, 'name=%FC')).json()).toMatchObject({
      statusCode: 400,
      message: expect.stringContaining('Name its charset'),
    });
    expect((await post(FORM, '\ufeffname=100%&&=x&%zz')).json()).toBe('100%');
  });

  it('of raw bytes in a query is UTF-8', async () => {
    // Node's HTTP/1 parser answers such a request itself, with a 400.
    const { listen } = await editor({ host: { adapter: new FastifyAdapter({ http2: true }) } });
    const session = connect(await listen());
    const reply = await session
      .request({ ':path': Buffer.from('/echo?name=张三+%C3%A9').toString('latin1') })
      .toArray();
    session.close();
    expect(Buffer.concat(reply).toString()).toBe('"张三 é"');
  });

  it('of one part is followed', async () => {
    const { app } = await editor();
    const send = (text: string, charset: string) => {
      const part = `--b\r\nContent-Disposition: form-data; name="name"\r\nContent-Type: text/plain; charset=${charset}\r\n\r\n${text}\r\n--b--\r\n`;
      return app.inject({
        method: 'POST',
        url: '/echo',
        payload: iconv.encode(part, charset),
        headers: { 'content-type': 'multipart/form-data; boundary=b' },
      });
    };
    for (const [text, charset] of [
      ['é', 'UTF-8'],
      ['张', 'UTF-8'],
      ['é', 'ISO-8859-1'],
      ['张', 'GBK'],
    ] as const)
      expect((await send(text, charset)).json()).toBe(text);
  });
});

it('@Bindable() on a class takes an existing DTO', async () => {
  @Bindable()
  class Item {
    @IsInt() @Min(1) count!: number;
  }
  @Bindable()
  class Dto {
    @IsNotEmpty() @IsString() title = '';
    @IsEnum(Color) color?: Color;
    @IsArray() @IsString({ each: true }) tags!: string[];
    @ValidateNested({ each: true }) @Type(() => Item) items!: Item[];
    role = 'user';
  }
  class Creator extends ActionSupport {
    @Bindable() dto?: Dto;
  }
  const { tester } = await serveOne({ class: Creator });
  const { action, result } = await tester.run<Creator>('/it', {
    form: {
      'dto.title': 't',
      'dto.color': 'RED',
      'dto.tags': 'a',
      'dto.items[0].count': '2',
      'dto.role': 'admin',
    },
  });
  expect([result, action.dto]).toEqual([
    'success',
    { title: 't', color: 'RED', tags: ['a'], items: [{ count: 2 }], role: 'user' },
  ]);
});

describe('past a limit', () => {
  const many = (count: number, name: (index: number) => string) =>
    Object.fromEntries(Array.from({ length: count }, (_, index) => [name(index), '1']));
  const nested = (depth: number) => Array.from({ length: depth }).reduce((inner) => ({ a: inner }), 1);

  it.each([
    ['parameters', { form: many(20_001, (index) => `p${index}`) }],
    ['parameters', { json: { ids: Array.from({ length: 20_001 }, () => 1) } }],
    ['parameters', { form: { ids: Array.from({ length: 20_001 }, () => 1) } }],
    ['nameLength', { form: { ['n'.repeat(257)]: '' } }],
    ['depth', { form: { [`row${'.a'.repeat(13)}`]: '' } }],
    ['depth', { json: nested(40) }],
    ['listIndex', { form: { 'rows[10000].name': '' } }],
    ['listIndex', { form: { [`ids[${'9'.repeat(40)}]`]: '' } }],
    ['elements', { form: many(6, (index) => `grid[${index}][9999]`) }],
  ])('the answer is a 400 that names %s', async (limit, request) => {
    const page = await (await editor()).client.request('/it', request);
    expect([page.status, page.json<{ message: string }>().message]).toEqual([
      400,
      expect.stringContaining(`limits.${limit} is`),
    ]);
  });

  it('lies well above a table of 1,000 rows and 8 columns, and can be moved', async () => {
    class Wide {}
    const columns = ['a', 'b', 'c', 'd', 'e', 'f', 'g', 'h'];
    for (const column of columns) Bindable(() => Int)(Wide.prototype, column);
    class Sheet extends ActionSupport {
      @Bindable(() => [Wide]) rows: Wide[] = [];
    }
    const form = many(8000, (index) => `rows[${index >> 3}].${columns[index % 8]}`);
    const { action } = await (await serveOne({ class: Sheet })).tester.run<Sheet>('/it', { form });
    expect([action.rows.length, action.rows[999]]).toEqual([
      1000,
      Object.fromEntries(columns.map((column) => [column, 1])),
    ]);
    expect(
      (await (await serveOne({ class: Sheet }, { limits: { listIndex: 998 } })).client.post('/it', form))
        .status,
    ).toBe(400);
  });
});
