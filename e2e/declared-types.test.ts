import { IntersectionType, OmitType, PartialType, PickType } from '@nestjs/mapped-types';
import { Transform, Type, instanceToPlain, plainToInstance } from 'class-transformer';
import {
  IsBoolean,
  IsEmail,
  IsInt,
  IsNotEmpty,
  IsOptional,
  IsString,
  MaxLength,
  ValidateNested,
} from 'class-validator';
import { ActionSupport, Bindable, Int } from 'nestjs-actions';
import { describe, expect, it } from 'vitest';
import { serve, serveOne, type Site } from './support/app.js';

class Contact {
  @Bindable() @IsEmail() email: string = '';
}

async function withModel(make: () => object, site?: Site) {
  class Edit extends ActionSupport {
    readonly model = make();
    getModel() {
      return this.model;
    }
  }
  const served = await serveOne({ class: Edit }, site);
  return { ...served, run: (request) => served.tester.run('/it', request) };
}

describe('a plain row', () => {
  it('is held to the rules of its declared type, in a property, a list or a record', async () => {
    const row = () => ({ email: 'old@example.org' });
    class Edit extends ActionSupport {
      @Bindable(() => Contact) @ValidateNested() one = row();
      @Bindable(() => Contact) @ValidateNested() bare = Object.assign(Object.create(null), row());
      @Bindable(() => [Contact]) @ValidateNested() many = [row()];
      @Bindable(() => Contact, { collection: 'map' }) @ValidateNested() byName = { ann: row() };
    }
    const { tester } = await serveOne({ class: Edit });
    const names = ['one.email', 'bare.email', 'many[0].email', "byName['ann'].email"];
    expect((await tester.run('/it')).result).toBe('success');
    const { fieldErrors } = await tester.run('/it', {
      form: Object.fromEntries(names.map((name) => [name, 'x'])),
    });
    expect(Object.keys(fieldErrors)).toEqual(names);
  });

  it('as a model takes the type that its property declares or starts with', async () => {
    class Declared extends ActionSupport {
      @Bindable(() => Contact) contact?: Contact;
      prepare() {
        this.contact = { email: 'old@example.org' };
      }
      getModel() {
        return this.contact;
      }
    }
    class Started extends ActionSupport {
      row = new Contact();
      prepare() {
        this.row = { email: 'old@example.org' };
      }
      getModel() {
        return this.row;
      }
    }
    const { tester } = await serve([Declared, Started].map((type) => ({ name: type.name, class: type })));
    for (const url of ['/Declared', '/Started']) {
      expect((await tester.run(url, { form: { email: 'a@example.org' } })).model).toEqual({
        email: 'a@example.org',
      });
      expect(Object.keys((await tester.run(url, { form: { email: 'x' } })).fieldErrors)).toEqual(['email']);
    }
  });

  it('as a model of no known type is warned of, once', async () => {
    const { run, logs } = await withModel(() => ({ city: 'Oslo' }));
    await run({ form: { other: 'x' } });
    await run({ form: { city: 'Bergen' } });
    await run({ form: { city: 'Bergen' } });
    expect(logs.filter((line) => line.includes('no bindable property'))).toEqual([
      expect.stringContaining('"city"'),
    ]);
  });
});

it('an object of a subclass binds its own fields, and no other object does', async () => {
  class Payment {
    @Bindable() reference: string = '';
  }
  class Transfer extends Payment {
    @Bindable() @IsNotEmpty() account: string = '';
    @Bindable({ converter: { fromText: (text) => text.toUpperCase() } }) override reference: string = '';
    cleared = false;
  }
  class Pay extends ActionSupport {
    @Bindable(() => [Payment]) @ValidateNested() payments = [new Payment(), new Transfer()];
  }
  const { tester } = await serveOne({ class: Pay });
  const form = Object.fromEntries(
    [0, 1, 2].flatMap((row) =>
      ['reference', 'account', 'cleared'].map((name) => [`payments[${row}].${name}`, 'a']),
    ),
  );
  expect((await tester.run('/it', { form })).action.payments).toEqual([
    { reference: 'a' },
    { reference: 'A', account: 'a', cleared: false },
    { reference: 'a' },
  ]);
});

describe('a lazy relation', () => {
  class Edit extends ActionSupport {
    @Bindable(() => Contact) @ValidateNested() contact: Promise<Contact> = Promise.resolve({
      email: 'a@example.org',
    });
    @Bindable(() => [Contact]) @IsOptional() @ValidateNested() copies: Promise<Contact[] | null> =
      Promise.resolve(null);
  }

  it('is bound, created, validated and shown', async () => {
    const { tester, client } = await serveOne(
      { class: Edit },
      { templates: { ok: "<%= s.textfield({ name: 'contact.email' }) %>" } },
    );
    const { action } = await tester.run('/it', {
      form: { 'contact.email': 'b@example.org', 'copies[0].email': 'c@example.org' },
    });
    expect([await action.contact, await action.copies]).toEqual([
      { email: 'b@example.org' },
      [{ email: 'c@example.org' }],
    ]);
    expect(Object.keys((await tester.run('/it?contact.email=x')).fieldErrors)).toEqual(['contact.email']);
    expect((await client.get('/it')).body).toContain('value="a@example.org"');
  });

  it('that leads back and forth is not followed for ever', async () => {
    class Twin {
      @Bindable() @IsNotEmpty() name: string = 'a';
      @Bindable(() => Twin)
      @ValidateNested()
      get twin(): Promise<Twin> {
        return Promise.resolve(new Twin());
      }
    }
    expect((await (await withModel(() => new Twin())).run({ form: { name: 'b' } })).response.body).toBe('ok');
  });

  it('that rejects fails the request', async () => {
    class Broken extends Edit {
      prepare() {
        Object.defineProperty(this, 'contact', { get: () => Promise.reject(new Error('No connection')) });
      }
    }
    const { client, logs } = await serveOne({ class: Broken });
    expect([(await client.get('/it?contact.email=x')).status, (await client.get('/it')).status]).toEqual([
      500, 500,
    ]);
    expect(logs.join()).toContain('No connection');
  });
});

describe('a mapped type', () => {
  class CreateBook {
    @Bindable() @IsNotEmpty() title!: string;
    @Bindable(() => Int) pages?: number;
    @Bindable({ converter: { fromText: (text) => text.split(';') } }) authors?: string[];
    @IsBoolean() approved = false;
  }
  @Bindable()
  class Stock {
    @IsInt() copies!: number;
    audited = false;
  }
  const form = {
    title: 'Tides',
    pages: '12',
    authors: 'a;b',
    approved: 'true',
    copies: '3',
    audited: 'true',
  };
  const book = { title: 'Tides', pages: 12, authors: ['a', 'b'], approved: false };

  it.each([
    ['PartialType', PartialType(CreateBook), book],
    ['PickType', PickType(CreateBook, ['pages']), { pages: 12 }],
    ['OmitType in PartialType', PartialType(OmitType(CreateBook, ['title'])), { ...book, title: undefined }],
    ['IntersectionType', IntersectionType(CreateBook, Stock), { ...book, copies: 3, audited: false }],
  ])('of %s binds what its source binds, and no more', async (_, Base, expected) => {
    const { run } = await withModel(() => new (class Derived extends Base {})());
    expect((await run({ form })).model).toEqual(expected);
  });

  it('takes nothing from a subclass of its source', async () => {
    class Approval extends CreateBook {
      @Bindable() override approved: boolean = false;
    }
    const Update = PartialType(CreateBook);
    const approved = async (make) => (await (await withModel(make)).run({ form })).model.approved;
    expect([await approved(() => new Approval()), await approved(() => new Update())]).toEqual([true, false]);
  });

  it('lets a required property be left out, but not blanked', async () => {
    const Update = PartialType(CreateBook);
    const { run } = await withModel(() => new Update());
    expect([(await run({ form: { pages: 1 } })).result, (await run({ form: { title: '' } })).result]).toEqual(
      ['success', 'input'],
    );
  });

  it('leaves class-transformer as it was', () => {
    expect(instanceToPlain(plainToInstance(CreateBook, { title: 'a' }))).toEqual({
      title: 'a',
      approved: false,
    });
  });
});

describe('@Transform', () => {
  class Dto {
    @Bindable() @Transform(({ value }) => value.trim()) @IsNotEmpty() name: string = 'x';
    @Bindable() @Transform(({ value }) => value === 'true' || value === true) active?: boolean;
    @Bindable() @Transform(({ value }) => parseFloat(value)) price?: number;
    @Bindable() @Transform(({ value }) => value.replace('$', '')) fee?: number;
    @Bindable() @Type(() => Number) @Transform(({ value }) => value + 1) page?: number;
    @Bindable() @Transform(({ value }) => new Date(value)) day?: Date;
    @Bindable(() => [Int]) @Transform(({ value }) => value.split(',')) ids?: number[];
    @Bindable(() => [String])
    @Transform(({ value }) => value.map((tag) => tag.toLowerCase()))
    tags?: string[];
    @Bindable() @Transform(({ value, ...rest }) => value || rest.obj.name) slug?: string;
    @Bindable() @Transform(() => '***', { toPlainOnly: true }) secret?: string;
    @Bindable() @Transform(async ({ value }) => `${value}!`) later?: string;
  }

  it('runs before the rules, on what it would get from a form or from JSON', async () => {
    const { run } = await withModel(() => new Dto(), { i18n: { locales: 'any' } });
    const expected = {
      name: 'Ann',
      active: true,
      price: 1.5,
      fee: 12,
      page: 2,
      day: new Date('2024-03-09T00:00Z'),
      ids: [1, 2],
      tags: ['red'],
      slug: ' Ann ',
      secret: 's',
      later: 'a!',
    };
    const same = { name: ' Ann ', fee: '$12', ids: '1,2', slug: '', secret: 's', later: 'a' };
    const form = { ...same, active: 'true', price: '1,5', page: '1', day: '09.03.2024', tags: 'RED' };
    expect((await run({ form, headers: { 'accept-language': 'de' } })).model).toEqual(expected);
    const json = { ...same, active: true, price: 1.5, page: 1, day: '2024-03-09', tags: ['RED'] };
    expect((await run({ json })).model).toEqual(expected);
    expect((await run({ form: { 'tags[0]': 'A', 'tags[2]': 'B' } })).model.tags).toEqual(['a', 'b']);
    const refused = await run({ form: { name: '  ', price: 'much', ids: '1,x' } });
    expect(Object.keys(refused.fieldErrors).sort()).toEqual(['ids', 'name', 'price']);
  });

  it('that cannot apply, and rules that are not reached, are named at start-up', async () => {
    class Order {
      @Bindable(() => [Contact]) @Transform(({ value }) => value) contacts: Contact[] = [];
    }
    const { logs } = await withModel(() => new Order());
    expect(logs.filter((line) => line.includes('Order.contacts'))).toEqual([
      expect.stringContaining('Add @ValidateNested()'),
      expect.stringContaining('@Transform'),
    ]);
  });
});

it('a line break counts once against a length, and untouched text keeps its own', async () => {
  class Note {
    @Bindable() @IsString() @MaxLength(7) short: string = '';
    @Bindable() loaded: string = 'a\nb';
    @Bindable() free: string = '';
  }
  const { run } = await withModel(() => new Note());
  expect(await run({ form: { short: 'one\r\ntwo', loaded: 'a\r\nb', free: 'a\r\nb' } })).toMatchObject({
    result: 'success',
    model: { short: 'one\ntwo', loaded: 'a\nb', free: 'a\r\nb' },
  });
});

it('changing the id of a loaded relation is warned of in development', async () => {
  class Team {
    @Bindable(() => Int) id?: number;
  }
  class Player {
    @Bindable(() => Team) team = { id: 1 };
    @Bindable(() => Team) next?: Team;
  }
  const { run, logs } = await withModel(() => new Player(), { devMode: true });
  const warnings = () => logs.filter((line) => line.includes('a converter'));
  await run({ form: { 'team.id': 1, 'next.id': 2 } });
  expect(warnings()).toEqual([]);
  await run({ form: { 'team.id': 2 } });
  expect(warnings()).toEqual([expect.stringContaining('"team.id" changes the id of a loaded Team')]);
});
