import { Inject, Injectable, Module } from '@nestjs/common';
import {
  ArrayMinSize,
  IsEmail,
  IsEnum,
  IsInt,
  IsNotEmpty,
  IsOptional,
  IsUrl,
  Max,
  MaxLength,
  Min,
  ValidateNested,
} from 'class-validator';
import { ActionSupport, Bindable, Int } from 'nestjs-actions';
import { parse } from 'node-html-parser';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { attributesOf, render, servePage } from './render.js';

enum State {
  Draft = 'draft',
  Live = 'live',
}

class Address {
  @Bindable() @IsNotEmpty() street: string = '';
}

const Note = z.object({ title: z.string().min(3).max(9), from: z.email() });

class Edit extends ActionSupport {
  @Bindable() @MaxLength(9) name: string = 'Ann';
  @Bindable(() => Int) @Min(18) @Max(99) age = 30;
  @Bindable(() => Int) balance = -2;
  @Bindable() @Min(0) weight: number = 1.5;
  @Bindable() @IsInt() count: number = 1;
  @Bindable() @IsEmail() email: string = 'a@example.org';
  @Bindable() @IsUrl() site: string = 'example.org';
  @Bindable() day: Date = new Date('2031-04-01');
  @Bindable() moment: Date = new Date('2031-04-01T14:30:05Z');
  @Bindable() alarm?: Date;
  @Bindable({
    converter: { fromText: (text) => Math.round(+text * 100), toText: (n) => (Number(n) / 100).toFixed(2) },
  })
  @Min(100)
  price: number = 1999;
  @Bindable({ converter: { fromText: (text) => +text.slice(1), toText: (n) => `$${String(n)}` } })
  fee: number = 5;
  @Bindable() @IsEnum(State) @IsOptional() ruled?: string;
  @Bindable() loose: string = State.Live;
  @Bindable(() => [String]) @IsEmail({}, { each: true }) @MaxLength(20, { each: true }) copies: string[] = [];
  @Bindable(() => Address) @IsOptional() @ValidateNested() billing?: Address;
  @Bindable(() => Note) note: z.infer<typeof Note> = { title: 'Tea', from: 'a@example.org' };
  states = State;
  people = [
    { id: 1, first: 'Ann', last: 'Lee', 'job title': 'Cook', style: 'new', key: 'ann' },
    { id: 2, first: 'Bo', last: '<Wu>', 'job title': 'Host' },
  ];
}

const simple = { views: { theme: 'simple' } } as const;
const strict = { strict: true, ...simple };

describe('a box', () => {
  it.each([
    ["name: 'age'", { type: 'text', value: '30' }],
    ["name: 'age', type: 'number'", { type: 'number', value: '30', min: '18', max: '99' }],
    ["name: 'name', type: 'number'", { type: 'number', value: 'Ann' }],
    ["name: 'price', type: 'number'", { type: 'number', value: '19.99', step: 'any' }],
    ["name: 'fee', type: 'number'", { type: 'text', value: '$5' }],
    ["name: 'copies[0]'", { type: 'text', value: '', maxlength: '20' }],
    ["name: 'moment', type: 'week'", { type: 'week', value: '2031-W14' }],
    ["name: 'weight', format: '{0,number,0.00}'", { type: 'text', value: '1.50' }],
    ["name: 'note.title'", { type: 'text', value: 'Tea', required: '', minlength: '3', maxlength: '9' }],
  ])('{ %s } has only what fits its type', async (options, expected) => {
    const [{ name: _name, id: _id, ...rest }] = attributesOf(
      await render(Edit, [`s.textfield({ ${options} })`], simple),
      'input',
    );
    expect(rest).toEqual(expected);
  });

  it('takes its type and its keypad from the property under strict', async () => {
    const names = [
      'name',
      'age',
      'balance',
      'weight',
      'count',
      'email',
      'site',
      'day',
      'moment',
      'price',
      'note.from',
    ];
    const body = await render(
      Edit,
      names.map((name) => `s.textfield({ name: '${name}' })`),
      strict,
    );
    const boxes = attributesOf(body, 'input:not([type=hidden])');
    expect(
      boxes.map(({ type, inputmode, step }) => [type, inputmode, step].filter(Boolean).join(' ')),
    ).toEqual([
      'text',
      'number numeric',
      'number',
      'number decimal any',
      'number',
      'email',
      'text url',
      'date',
      'datetime-local',
      'text decimal',
      'email',
    ]);
  });

  it('gives way to a text box under strict, to keep what was typed', async () => {
    const calls = ["s.textfield({ name: 'age' })", "s.textfield({ name: 'day' })"];
    const { client } = await servePage(Edit, calls, strict, { token: false });
    const { body } = await client.post('/it', { age: 'ten', day: 'soon' });
    expect(attributesOf(body, 'input').map(({ type, value }) => [type, value])).toEqual([
      ['text', 'ten'],
      ['text', 'soon'],
    ]);
  });

  it('is not required in a group that may be left blank', async () => {
    const required = async (site) =>
      'required' in
      attributesOf(await render(Edit, ["s.textfield({ name: 'billing.street' })"], site), 'input')[0]!;
    expect([await required(simple), await required(strict)]).toEqual([true, false]);
  });

  it.each([
    ['moment', 'time', '09:15', '2031-04-01T09:15:00.000Z'],
    ['alarm', 'time', '09:15', '1970-01-01T09:15:00.000Z'],
    ['moment', 'date', '2032-11-02', '2032-11-02T00:00:00.000Z'],
    ['moment', 'month', '2032-11', '2032-11-01T00:00:00.000Z'],
    ['moment', 'week', '2026-W01', '2025-12-29T00:00:00.000Z'],
    ['moment', 'time', '', undefined],
  ])('%s in a %s box can be changed to "%s"', async (name, type, typed, expected) => {
    const { client, tester } = await servePage(Edit, [
      's.form()',
      `s.textfield({ name: '${name}', type: '${type}' })`,
      's.endForm()',
    ]);
    const { fields } = (await client.get('/it')).form();
    const { action, fieldErrors } = await tester.run<Edit>('/it', { form: { ...fields, [name]: typed } });
    expect([action[name]?.toISOString(), fieldErrors]).toEqual([expected, {}]);
  });

  it('shows a date in its own format when the token is refused', async () => {
    const calls = ['s.form({ token: true })', "s.textfield({ name: 'moment', type: 'time' })", 's.endForm()'];
    const { client } = await servePage(Edit, calls, {}, { token: true });
    const { fields } = (await client.get('/it')).form();
    const refused = await client.post('/it', { ...fields, token: 'spent', moment: '09:15' });
    expect(refused.form().fields.moment).toBe('09:15');
  });

  it('takes no notice of a marker that is not one of ours', async () => {
    const { tester } = await servePage(Edit, '');
    for (const marker of ['{', '7', '["Bo"]', '["Bo",{}]']) {
      const { action } = await tester.run<Edit>('/it', { form: { name: 'Bo', __shown_name: marker } });
      expect(action.name).toBe('Bo');
    }
  });
});

it("a plain row's values are shown by their declared types", async () => {
  class Row {
    @Bindable() price: number = 0;
    @Bindable() weight: number = 0;
    @Bindable() length: number = 0;
    @Bindable() paid: boolean = false;
    @Bindable() day: Date = new Date(0);
  }
  class Load extends ActionSupport {
    @Bindable(() => Row) row: object = {
      price: '1.230',
      weight: '1.230',
      length: '1.230',
      paid: 1,
      day: '2031-04-01T14:30:00.000Z',
    };
  }
  const calls = [
    "s.textfield({ name: 'row.price' })",
    "s.hidden({ name: 'row.weight' })",
    "s.textfield({ name: 'row.length', type: 'number' })",
    "s.checkbox({ name: 'row.paid' })",
    "s.textfield({ name: 'row.day', type: 'date' })",
  ];
  const site = { i18n: { defaultLocale: 'de' } };
  const boxes = attributesOf(await render(Load, calls, site), '[id]');
  expect(boxes.map((box) => ('checked' in box ? 'checked' : box.value))).toEqual([
    '1,230',
    '1.2300',
    '1.230',
    'checked',
    '2031-04-01',
  ]);
});

it.each([
  "s.textfield({ name: 'late' })",
  "s.select({ name: 'x', list: 'late' })",
  "s.submit({ title: s.value('late') })",
])('%s refuses a promise', async (call) => {
  class Late extends ActionSupport {
    get late() {
      return Promise.reject(new Error('The database is down.'));
    }
  }
  expect(await render(Late, [call])).toContain('The database is down.');
});

it('every control shows what was sent when strict refuses the token', async () => {
  class Profile extends ActionSupport {
    @Bindable() news: boolean = true;
    @Bindable(() => [String]) tags = ['a'];
    @Bindable(() => [String]) kept = ['a'];
    @Bindable(() => Int) size = 1;
  }
  const calls = [
    "s.checkbox({ name: 'news' })",
    "s.checkboxlist({ name: 'tags', list: ['a', 'b'] })",
    "s.hidden({ name: 'kept' })",
    "s.radio({ name: 'size', list: [1, 2] })",
  ];
  const { client } = await servePage(Profile, ['s.form()', ...calls, 's.endForm()'], strict);
  const form = (await client.get('/it')).form();
  const refused = await form.submit({ token: 'spent', news: false, tags: [], kept: ['x', 'y'], size: 2 });
  const { news, tags, kept, size } = refused.form().fields;
  expect([refused.status, news, tags, kept, size]).toEqual([422, undefined, undefined, ['x', 'y'], '2']);
});

describe('a choice', () => {
  const options = (body: string) =>
    parse(body)
      .querySelectorAll('option')
      .map((each) => `${each.getAttribute('value')}=${each.text}${each.hasAttribute('selected') ? '*' : ''}`);

  it.each([
    ["name: 'ruled', list: it.states", ['draft=draft', 'live=live']],
    ["name: 'ruled'", ['draft=draft', 'live=live']],
    ["name: 'loose', list: it.states", ['draft=draft', 'live=live*']],
    ["name: 'loose', list: { live: 'Live', draft: 'Draft' }", ['live=Live*', 'draft=Draft']],
    [
      `name: 'count', list: 'people', listKey: 'id', listValue: "first + ' ' + last"`,
      ['1=Ann Lee*', '2=Bo <Wu>'],
    ],
    ["name: 'count', list: 'people', listKey: 'id', listValue: 'first.length() * 2'", ['1=6*', '2=4']],
    ["name: 'count', list: 'people', listKey: 'id', listValue: 'job title'", ['1=Cook*', '2=Host']],
    [
      "name: 'count', list: 'people', listKey: 'id', listValue: 'first', listLabelKey: 'key'",
      ['1=Annie*', '2=Bo'],
    ],
    [
      "name: 'age', list: [1], optgroups: [{ label: 'Adults', list: [18, 30] }], emptyOption: 'true'",
      ['=', '1=1', '18=18', '30=30*'],
    ],
  ])('{ %s }', async (given, expected) => {
    const bundles = { 'messages.properties': 'ann=Annie' };
    expect(options(await render(Edit, [`s.select({ ${given} })`], { bundles }))).toEqual(expected);
  });

  it("gives each item the attributes of Struts' list options", async () => {
    const call =
      "s.radio({ name: 'count', list: it.people, listKey: 'id', listCssClass: 'style', listTitle: 'last' })";
    expect(attributesOf(await render(Edit, [call]), 'input').map((each) => [each.class, each.title])).toEqual(
      [
        ['new', 'Lee'],
        [undefined, '<Wu>'],
      ],
    );
  });
});

describe('errors', () => {
  const linked = (body: string) =>
    attributesOf(body, 'a').map(({ href }) => parse(body).getElementById(href!.slice(1)) !== null);

  it("of a list's item show at its box, or at the control for the whole list", async () => {
    const form = { 'copies[0]': 'a@example.org', 'copies[1]': 'junk' };
    for (const [calls, marked] of [
      [["s.textfield({ name: 'copies[0]' })", "s.textfield({ name: 'copies[1]' })"], 'copies[1]'],
      [["s.select({ name: 'copies', list: [], multiple: true })"], 'copies'],
    ] as const) {
      const { body } = await (await servePage(Edit, ['s.errorSummary()', ...calls])).client.post('/it', form);
      expect([attributesOf(body, '[aria-invalid]').map(({ name }) => name), linked(body)]).toEqual([
        [marked],
        [true],
      ]);
    }
  });

  it('of a whole list are linked to its first box', async () => {
    class Few extends ActionSupport {
      @Bindable(() => [String]) @ArrayMinSize(3) copies: string[] = ['a', 'b'];
    }
    const body = await render(Few, [
      's.errorSummary()',
      "s.textfield({ name: 'copies[0]' })",
      "s.textfield({ name: 'copies[1]' })",
    ]);
    expect(attributesOf(body, 'a')).toEqual([{ href: '#copies-0' }]);
  });

  it('point out the file that a refused form has lost', async () => {
    class Upload extends Edit {
      withUploadedFiles() {}
    }
    const { client } = await servePage(Upload, ["s.file({ name: 'doc' })", "s.file({ name: 'other' })"]);
    const doc = new File(['x'], '<notes>.txt');
    const refused = await client.post('/it', { doc, age: 1 });
    expect(refused.text('#doc--error')).toBe('The file "<notes>.txt" was not kept. Choose it again.');
    expect(attributesOf(refused.body, '[aria-describedby]').map(({ name }) => name)).toEqual(['doc']);
    expect((await client.post('/it', { doc })).body).not.toContain('again');
  });
});

it("a field's name cannot read what was injected", async () => {
  @Injectable()
  class Mailer {
    password = 'secret';
  }
  @Module({ providers: [Mailer, { provide: 'KEY', useValue: 'secret' }], exports: [Mailer, 'KEY'] })
  class Services {}
  @Injectable()
  class Survey extends ActionSupport {
    shown = { text: 'fine' };
    constructor(
      readonly mailer: Mailer,
      @Inject('KEY') readonly key: string,
    ) {
      super();
    }
    get helpers() {
      return [this.mailer];
    }
  }
  const names = [
    'mailer.password',
    "mailer['password']",
    'key',
    'top.key',
    'helpers[0].password',
    'shown.text',
  ];
  const calls = names.flatMap((name) =>
    ['textfield', 'hidden'].map((tag) => `s.${tag}({ name: "${name}" })`),
  );
  const body = await render(Survey, calls, { imports: [Services] });
  expect(
    attributesOf(body, 'input')
      .map(({ value }) => value)
      .filter(Boolean),
  ).toEqual(['fine', 'fine']);
});

describe("Struts' options", () => {
  it.each([
    [
      "s.textfield({ value: 'x' })",
      '<div class="field field-textfield"><input type="text" id="field" value="x"></div>',
    ],
    [
      "s.textfield({ name: 'loose', disabled: 'false', readonly: 'true', required: 'false', theme: 'simple' })",
      '<input type="text" name="loose" id="loose" value="live" readonly>',
    ],
    [
      "s.textfield({ name: 'loose', label: 'L', tooltip: 'T', requiredLabel: 'true', labelposition: 'right', labelSeparator: ':' })",
      '<div class="field field-textfield field-required field-label-right"><input type="text" name="loose" id="loose" value="live" title="T"><label for="loose">L:</label></div>',
    ],
    [
      "s.select({ name: 'loose', list: [], multiple: 'false', theme: 'simple' })",
      '<select name="loose" id="loose"></select>',
    ],
    [
      "s.checkbox({ name: 'x', submitUnchecked: 'false', theme: 'simple' })",
      '<input type="checkbox" name="x" id="x" value="true">',
    ],
    ["s.label({ name: 'age', theme: 'simple' })", '<output id="age">30</output>'],
    [
      "s.form({ validate: 'true', acceptcharset: 'UTF-8' })",
      '<form method="post" action="/it" accept-charset="UTF-8">',
    ],
    ['s.form({ validate: false })', '<form method="post" action="/it" novalidate>'],
    ['s.reset()', '<button type="reset">Reset</button>'],
    [
      "s.submit({ type: 'image', src: 'javascript:x', label: 'Go' })",
      '<input type="image" src="#" alt="Go">',
    ],
    [
      "(it.addActionError('<b>'), s.actionerror({ cssClass: 'box', id: 'e' }))",
      '<div class="errorMessage box" role="alert" id="e"><ul><li>&lt;b&gt;</li></ul></div>',
    ],
    [
      "(it.addActionMessage('<b>x</b>'), s.actionmessage({ escape: 'false' }))",
      '<div class="actionMessage" role="status"><ul><li><b>x</b></li></ul></div>',
    ],
  ])('%s', async (call, expected) => {
    expect(await render(Edit, [call])).toBe(expected);
  });

  it('that can have no effect are logged, once', async () => {
    const { client, logs } = await servePage(Edit, ["s.textfield({ name: 'name', template: 'own' })"]);
    expect((await client.get('/it')).body).not.toContain('template');
    await client.get('/it');
    expect(logs.filter((line) => /warn.*option template of the textfield tag/.test(line))).toHaveLength(1);
  });

  it('a name that is there must be text', async () => {
    expect(await render(Edit, ['s.textfield({ name: it.slip })'])).toContain('needs a name that is text');
  });
});
