import { setImmediate as nextTurn } from 'node:timers/promises';
import { Injectable, ServiceUnavailableException } from '@nestjs/common';
import { IsEmail, ValidateBy, ValidateIf } from 'class-validator';
import { ActionSupport, Bindable, Int, type ActionValidator, type PropertyRules } from 'nestjs-actions';
import { describe, expect, it } from 'vitest';
import { serve, serveOne } from './support/app.js';

class Team {
  constructor(readonly id: number) {}
}

@Injectable()
class Teams {
  running = 0;
  mostAtOnce = 0;
  async find(id: string) {
    this.mostAtOnce = Math.max(this.mostAtOnce, ++this.running);
    await nextTurn();
    this.running--;
    if (id === 'down') throw new Error('The database is down');
    return Number(id) < 5 ? new Team(Number(id)) : null;
  }
}

@Injectable()
class TeamConverter {
  constructor(private readonly teams: Teams) {}
  fromText(id: string) {
    return this.teams.find(id);
  }
  toText(team: Team) {
    return String(team.id);
  }
}

class Assign extends ActionSupport {
  @Bindable() team?: Team = new Team(1);
  @Bindable(() => [Team]) others: Team[] = [];
  @Bindable(() => Int) zone?: number;
}

const teams = { converters: [[Team, TeamConverter]], host: { providers: [Teams, TeamConverter] } };

describe('an async converter', () => {
  it('is a provider, and turns ids into entities one at a time', async () => {
    const { tester, app } = await serveOne({ class: Assign }, teams);
    const { action } = await tester.run('/it', { form: { team: 2, others: [3, 4], zone: 7 } });
    expect(action).toMatchObject({ team: new Team(2), others: [new Team(3), new Team(4)], zone: 7 });
    expect(app.get(Teams).mostAtOnce).toBe(1);
  });

  it('that finds nothing or rejects gives a field error, and only the rejection is logged', async () => {
    const { tester, logs } = await serveOne({ class: Assign }, teams);
    const missing = await tester.run('/it', { form: { team: 9, zone: 7 } });
    expect([Object.keys(missing.fieldErrors), missing.action]).toMatchObject([
      ['team'],
      { team: { id: 1 }, zone: 7 },
    ]);
    expect(logs.filter((line) => line.startsWith('warn'))).toEqual([]);
    const down = await tester.run('/it', { form: { team: 'down', others: [1, 'down'] } });
    expect(Object.keys(down.fieldErrors)).toEqual(['others', 'team']);
    expect(logs.filter((line) => line.includes('The database is down'))).toHaveLength(1);
  });

  it('serves route variables, aliases and static parameters', async () => {
    const { tester } = await serve(
      [
        { name: 'teams/{team}', class: Assign, interceptors: ['actionMappingParams'] },
        { name: 'alias', class: Assign, params: { aliases: { squad: 'team' } } },
        { name: 'fixed', class: Assign, params: { team: '4' } },
      ],
      teams,
    );
    const ids = [];
    for (const url of ['/teams/2', '/alias?squad=3', '/fixed'])
      ids.push((await tester.run(url)).action.team.id);
    expect(ids).toEqual([2, 3, 4]);
  });

  it('with dependencies must be a provider', async () => {
    await expect(serveOne({ class: Assign }, { converters: teams.converters })).rejects.toThrow(
      'TeamConverter has dependencies. List it in the providers',
    );
  });
});

it('a converter reads a number box in English, whatever the locale', async () => {
  class Pay extends ActionSupport {
    @Bindable({ converter: { fromText: (text, { locale }) => `${text} ${locale}` } }) sum?: string;
  }
  const { tester } = await serveOne({ class: Pay }, { i18n: { locales: 'any' } });
  const sum = async (form) =>
    (await tester.run('/it', { form, headers: { 'accept-language': 'de' } })).action.sum;
  expect([await sum({ sum: '1,5' }), await sum({ sum: '1.5', __number_sum: '' })]).toEqual([
    '1,5 de',
    '1.5 en-US',
  ]);
});

it('a setter that throws gives a field error, even in a plain class', async () => {
  class Tank {
    @Bindable()
    set litres(value: number) {
      if (value < 0) throw new RangeError('Not below zero');
    }
    execute() {
      return 'success';
    }
  }
  const { tester, logs } = await serveOne({ class: Tank });
  expect((await tester.run('/it?litres=1')).result).toBe('success');
  expect(await tester.run('/it?litres=-1')).toMatchObject({
    result: 'input',
    fieldErrors: { litres: [expect.any(String)] },
  });
  expect(logs.join()).toContain('Not below zero');
});

it("an exception that says the fault is the server's fails the request, from a converter or a setter", async () => {
  const fail = () => {
    throw new ServiceUnavailableException();
  };
  class Outage extends ActionSupport {
    @Bindable({ converter: { fromText: fail } }) now?: string;
    @Bindable({ converter: { fromText: async () => fail() } }) later?: string;
    @Bindable()
    set value(_: string) {
      fail();
    }
  }
  const { client } = await serveOne({ class: Outage });
  for (const name of ['now', 'later', 'value']) expect((await client.get(`/it?${name}=a`)).status).toBe(503);
});

it('a toText that gives a promise is refused, and its rejection is heard', async () => {
  class Show extends ActionSupport {
    @Bindable({ converter: { fromText: Number, toText: (() => Promise.reject(new Error('no'))) as never } })
    id = 1;
  }
  const { client, logs } = await serveOne(
    { class: Show },
    { templates: { ok: "<%= s.hidden({ name: 'id' }) %>" } },
  );
  expect((await client.get('/it')).status).toBe(500);
  expect(logs.join()).toContain('Only fromText() may be async');
});

describe('a rule', () => {
  const rule = (validate, options?) => ValidateBy({ name: 'custom', validator: { validate } }, options);

  it('that throws fails the request only when the rules before it have ended', async () => {
    const ended: string[] = [];
    const rejectLater = async (value) => {
      await nextTurn();
      ended.push(value);
      throw new Error('late');
    };
    class Fragile extends ActionSupport {
      @rule(rejectLater) first = 'first';
      @rule((item) => (item === 'a' ? rejectLater(item) : JSON.parse('{')), { each: true }) items = [
        'a',
        'b',
      ];
    }
    const { client } = await serveOne({ class: Fragile });
    expect([(await client.get('/it')).status, ended]).toEqual([500, ['first', 'a']]);
  });

  it('waits for an async condition', async () => {
    class Maybe extends ActionSupport {
      @Bindable() wanted: boolean = false;
      @ValidateIf((async (self) => self.wanted) as never) @IsEmail() email = '';
    }
    const { tester } = await serveOne({ class: Maybe });
    expect([(await tester.run('/it')).result, (await tester.run('/it?wanted=1')).result]).toEqual([
      'success',
      'input',
    ]);
  });
});

it("other validators run after class-validator's rules and before validate()", async () => {
  class Book extends ActionSupport {
    @Bindable() @IsEmail() email: string = '';
    validate() {
      this.addFieldError('email', 'validate');
    }
  }
  const asked: string[] = [];
  const other: ActionValidator = {
    forAction({ type, method }) {
      asked.push(`${type.name}.${method}`);
      return async ({ name }, errors) => {
        await nextTurn();
        errors.addFieldError('email', `other for ${name}`);
      };
    },
  };
  const { tester } = await serveOne({ class: Book }, { validators: [other] });
  expect(asked).toEqual(['Book.execute']);
  expect((await tester.run('/it')).fieldErrors.email).toEqual([
    'email must be an email',
    'other for it',
    'validate',
  ]);
});

it('property rules give converters, item and key types, and look-up by key', async () => {
  class Member {
    id: number | undefined = undefined;
    @Bindable() name: string = '';
  }
  const member = (id, name) => Object.assign(new Member(), { id, name });
  Reflect.defineMetadata('design:type', Number, Member.prototype, 'id');
  class Club extends ActionSupport {
    @Bindable() cents: number = 0;
    @Bindable() numbers: unknown[] = [];
    @Bindable() stock: Map<unknown, unknown> = new Map();
    @Bindable({ depth: 2 }) members: Member[] = [member(3, 'Bea')];
    @Bindable() guests: Member[] = [member(1, 'Cleo')];
    secret = 0;
  }
  const rules = {
    cents: { converter: { fromText: (text) => Number(text) * 100 } },
    numbers: { item: Int },
    stock: { mapKey: Int, item: Member },
    members: { item: Member, keyProperty: 'id', createIfNull: true },
    guests: { item: Member, keyProperty: 'id' },
    secret: { item: Int },
  };
  const propertyRules: PropertyRules = (type, property) => (type === Club ? rules[property] : undefined);
  const { tester } = await serveOne({ class: Club }, { propertyRules });
  const form = {
    cents: 2,
    numbers: [1, 20],
    "stock['7'].name": 'seven',
    'stock[-1].name': 'minus',
    'stock[x].name': 'bad',
    'members(3).name': 'Beatrix',
    "members('9').name": 'New',
    'guests(9).name': 'Nobody',
    secret: 1,
  };
  const { action, fieldErrors } = await tester.run('/it', { form });
  expect(Object.keys(fieldErrors)).toEqual(['stock[x].name']);
  expect({ ...action }).toEqual({
    cents: 200,
    numbers: [1, 20],
    stock: new Map([
      [7, member(undefined, 'seven')],
      [-1, member(undefined, 'minus')],
    ]),
    members: [member(3, 'Beatrix'), member(9, 'New')],
    guests: [member(1, 'Cleo')],
    secret: 0,
  });
});
