import { IsEmail, IsNotEmpty, IsOptional, ValidateNested } from 'class-validator';
import { ActionSupport, Bindable, Int, type ActionContext } from 'nestjs-actions';
import { describe, expect, it } from 'vitest';
import { serve, serveOne } from './support/app.js';

class User {
  @Bindable() name: string = 'old';
  @Bindable() role: string = 'user';
  @Bindable(() => [String]) groups: string[] = ['staff'];
  @Bindable(() => String, { collection: 'map' }) notes = new Map<string, string>();
}
class Edit extends ActionSupport {
  @Bindable(() => User) user = new User();
}

describe('JSON of the wrong shape', () => {
  it.each([
    [{ name: { $ne: 1 } }, 'user.name'],
    [{ name: {} }, 'user.name'],
    [{ name: [] }, 'user.name'],
    [{ name: [{ a: 1 }] }, 'user.name'],
    [{ name: '\ud83d' }, 'user.name'],
    [{ groups: { a: 'b' } }, 'user.groups'],
    [{ groups: ['a', '\udc00'] }, 'user.groups'],
    [{ notes: 'text' }, 'user.notes'],
    [{ notes: { '\ud83d': 'a' } }, 'user.notes.\ufffd'],
    ['text', 'user'],
    [[{ name: 'a' }], 'user'],
  ])('%j is an error of %s, which stays as it was', async (user, field) => {
    const { tester } = await serveOne({ class: Edit });
    const { fieldErrors, action } = await tester.run('/it', { json: { user } });
    expect([Object.keys(fieldErrors), action.user]).toEqual([[field], new User()]);
  });

  it('is no error where nothing is bindable, or where the shape fits', async () => {
    const { tester } = await serveOne({ class: Edit });
    for (const json of [{ user: {} }, { user: { other: { a: [{}] }, notes: {} } }, { user: { name: '😀' } }])
      expect((await tester.run('/it', { json })).result).toBe('success');
  });
});

describe('a filter', () => {
  class Driven extends Edit {
    getModel() {
      return this.user;
    }
  }
  async function userAfter(params, forms: Record<string, string>[], type = Edit) {
    const { tester } = await serveOne({ class: type, interceptors: [{ name: 'defaultStack', params }] });
    return Promise.all(forms.map(async (form) => (await tester.run<Edit>('/it', { form })).action.user));
  }
  const each = (...names: string[]) => names.map((name) => ({ [name]: 'admin' }));
  const ROLE = each('user.role', 'user[role]', "user['role']", 'user["role"]', 'user.role[]');

  it.each([
    [{ 'params.excludeParams': 'user\\.role' }, ROLE],
    [{ 'params.excludeParams': 'user\\[role\\]' }, ROLE],
    [{ 'params.acceptParamNames': '(?!user\\.role).*' }, ROLE],
    [
      { 'params.excludeParams': 'user\\.groups' },
      each('user.groups[0]', 'user.groups.1', '__multiselect_user[groups]'),
    ],
    [{ 'params.excludeParams': 'user\\.groups\\[0\\]' }, each('user.groups[00]', 'user.groups')],
    [{ 'params.excludeParams': 'user\\.notes\\.key' }, each("user.notes['key']", 'user[notes][key]')],
  ])('%j stops every spelling', async (params, forms) => {
    expect(await userAfter(params, forms)).toEqual(forms.map(() => new User()));
  });

  it('covers both names of a model that is a bindable property', async () => {
    for (const pattern of ['role', 'user\\.role']) {
      const users = await userAfter({ 'params.excludeParams': pattern }, each('role', 'user.role'), Driven);
      expect(users).toEqual([new User(), new User()]);
    }
  });

  it("is not needed to keep the model's other name from replacing a route's variable", async () => {
    const { tester } = await serve([{ name: 'users/{name}', class: Driven }]);
    expect((await tester.run<Edit>('/users/ann?user[name]=bea')).action.user.name).toBe('ann');
  });

  it('accepts every spelling, and a pattern about brackets spares the names that have none', async () => {
    const roles = async (params, forms) => (await userAfter(params, forms)).map(({ role }) => role);
    expect(await roles({ 'params.acceptParamNames': 'user\\.role' }, ROLE)).toEqual(ROLE.map(() => 'admin'));
    expect(await roles({ 'params.excludeParams': '.*\\[.*' }, ROLE.slice(0, 2))).toEqual(['admin', 'user']);
  });
});

describe('under strict', () => {
  class Address {
    @Bindable() @IsNotEmpty() street: string = '';
    @Bindable() @IsNotEmpty() town: string = 'Oslo';
    @Bindable() lift: boolean = true;
  }
  class Person extends ActionSupport {
    @Bindable(() => Int) age?: number = 30;
    @Bindable(() => Int) height?: number;
    @Bindable() @IsOptional() @IsEmail() email?: string = 'a@example.org';
    @Bindable() name: string = 'Ann';
    @Bindable(() => String) nick: string | null = null;
    @Bindable(() => Address) @IsOptional() @ValidateNested() billing?: Address;
  }
  async function person(strict?) {
    const { tester } = await serveOne({ class: Person, token: false, strict }, { strict: true });
    return (form) => tester.run<Person>('/it', { form });
  }

  it('an emptied field that held a value becomes null', async () => {
    const form = { age: '', height: '', email: '', name: '', nick: '' };
    expect({ ...(await (await person())(form)).action }).toEqual({
      age: null,
      email: null,
      name: '',
      nick: null,
    });
    expect({ ...(await (await person({ emptyAsNull: false }))(form)).action }).toEqual({
      name: '',
      nick: '',
    });
  });

  it('an optional object that is left blank stays absent, and one that is begun gets its blanks', async () => {
    const run = await person();
    const blanks = { 'billing.town': ' ', '__checkbox_billing.lift': 'true' };
    expect(await run({ ...blanks, 'billing.street': '' })).toMatchObject({
      result: 'success',
      action: { billing: undefined },
    });
    expect((await run({ ...blanks, 'billing.street': 'Mill Lane' })).action.billing).toEqual({
      street: 'Mill Lane',
      town: ' ',
      lift: false,
    });
  });

  it('a NUL is a field error', async () => {
    expect(await (await person())({ name: 'a\0b' })).toMatchObject({
      result: 'input',
      action: { name: 'Ann' },
    });
    expect((await (await person({ refuseNul: false }))({ name: 'a\0b' })).action.name).toBe('a\0b');
  });

  it('a refused step is shown again, and leaves what the session holds as it was', async () => {
    class Booking {
      @Bindable() @IsEmail() email: string = '';
      @Bindable(() => [Address]) @ValidateNested() stops: Address[] = [];
    }
    class Step extends ActionSupport {
      @Bindable(() => Booking) @ValidateNested() booking!: Booking;
      prepare({ session }: ActionContext) {
        if (!session.has('wizard')) session.set('wizard', { booking: new Booking() });
        this.booking = session.get<{ booking: Booking }>('wizard')!.booking;
      }
    }
    const { client } = await serve(
      [
        { name: 'step', class: Step, token: false },
        {
          name: 'bare',
          class: Step,
          token: false,
          interceptors: ['prepare', 'params', 'validation', 'workflow'],
          results: { input: 'show' },
        },
      ],
      {
        strict: true,
        limits: { listGaps: 1 },
        templates: Object.fromEntries(
          ['ok', 'input', 'show'].map((name) => [name, '<%~ JSON.stringify(it.booking) %>']),
        ),
      },
    );
    const accepted = (
      await client.post('/step', { 'booking.email': 'a@example.org', 'booking.stops[0].street': 'A' })
    ).body;
    const refused = {
      'booking.email': 'junk',
      'booking.stops[0].street': 'B',
      'booking.stops[1].street': 'C',
    };
    expect((await client.post('/step', refused)).body).toContain('junk');
    expect((await client.post('/bare', refused)).body).toContain('junk');
    expect((await client.post('/step', { ...refused, 'booking.stops[9].street': 'D' })).status).toBe(400);
    expect((await client.post('/step')).body).toBe(accepted);
  });
});
