import {
  IsDefined,
  IsEmail,
  IsNotEmpty,
  Min,
  MinLength,
  Validate,
  ValidateNested,
  ValidatorConstraint,
} from 'class-validator';
import { ActionSupport, Bindable, InputConfig, Int, SUCCESS, SkipValidation } from 'nestjs-actions';
import { expect, it } from 'vitest';
import { serve, serveOne } from './support/app.js';

@ValidatorConstraint({ name: 'free', async: true })
class Free {
  async validate(name: string) {
    return name !== 'taken';
  }
  defaultMessage() {
    return '$value is taken';
  }
}

class Line {
  @Bindable(() => Int) @IsDefined() @Min(1) quantity?: number;
}

class Order {
  @Bindable() @Validate(Free) name: string = '';
  @Bindable() @IsEmail() email: string = 'a@example.com';
  @Bindable(() => [Line]) @ValidateNested() lines: Line[] = [];
  @Bindable(() => Line, { collection: 'map' }) @ValidateNested() extras = new Map<string, Line>();
  secret = 'never sent';
}

class OrderAction extends ActionSupport {
  readonly order = new Order();
  getModel() {
    return this.order;
  }
  validateSave() {
    if (this.hasFieldErrors()) this.addActionError('See below');
  }
  save() {
    return SUCCESS;
  }
  cancel() {
    return SUCCESS;
  }
  @SkipValidation()
  draft() {
    return SUCCESS;
  }
  @InputConfig({ methodName: 'where' })
  revise() {
    return SUCCESS;
  }
  where() {
    return 'retry';
  }
}

const orders = (site?) =>
  serve(
    ['save', 'cancel', 'draft', 'revise', 'input'].map((method) => ({
      name: method,
      class: OrderAction,
      method,
      results: { retry: 'ok' },
    })),
    site,
  );

it('reports rules under their full paths, async ones too, before validateX', async () => {
  const { tester } = await orders();
  const run = await tester.run('/save', {
    form: {
      name: 'taken',
      email: 'x',
      'lines[0].quantity': 1,
      'lines[1].quantity': 0,
      'extras.tea.quantity': '',
    },
  });
  expect(run).toMatchObject({ result: 'input', stoppedBy: 'workflow', actionErrors: ['See below'] });
  expect(Object.entries(run.fieldErrors)).toEqual([
    ['name', ['taken is taken']],
    ['email', ['email must be an email']],
    ['lines[1].quantity', ['quantity must not be less than 1']],
    [
      "extras['tea'].quantity",
      ['quantity should not be null or undefined', 'quantity must not be less than 1'],
    ],
  ]);
});

it('gives one error for a field that did not convert, however it was spelt', async () => {
  const { tester } = await orders();
  expect((await tester.run('/save', { form: { 'lines[0][quantity]': 'ten' } })).fieldErrors).toEqual({
    'lines[0][quantity]': ['Invalid field value for field "lines[0][quantity]".'],
  });
});

it('follows @SkipValidation, the excluded methods and @InputConfig', async () => {
  const { tester } = await orders();
  const results = (query: string) =>
    Promise.all(
      ['draft', 'cancel', 'revise'].map(async (name) => (await tester.run(`/${name}?${query}`)).result),
    );
  expect(await results('email=x')).toEqual(['success', 'success', 'retry']);
  expect(await results('lines[0].quantity=x')).toEqual(['input', 'success', 'retry']);
});

it("checks only the action's groups", async () => {
  class Account extends ActionSupport {
    @Bindable() @IsNotEmpty({ always: true }) name: string = '';
    @Bindable() @MinLength(8, { groups: ['create'] }) password: string = '';
  }
  const { tester } = await serve(
    ['create', 'update'].map((name) => ({ name, class: Account, validationGroups: [name] })),
  );
  expect(Object.keys((await tester.run('/create')).fieldErrors)).toEqual(['name', 'password']);
  expect(Object.keys((await tester.run('/update')).fieldErrors)).toEqual(['name']);
});

it('never skips the rules of a class that has no base class', async () => {
  class Plain {
    @Bindable()
    @IsNotEmpty({ message: '"$value" will not do for $property' })
    @MinLength(20, { message: 'Got $value' })
    name: string = '';
    execute() {
      return SUCCESS;
    }
  }
  const { client } = await serveOne({ class: Plain });
  expect((await client.post('/it', { name: "$property $& $'" })).body).toBe(
    `input {"name":["Got $property $& $'"]} `,
  );
});

it('answers a JSON client with a 422 problem that has no model in it', async () => {
  const { client } = await orders();
  for (const url of ['/save', '/revise']) {
    const page = await client.request(url, {
      json: { email: 'x' },
      headers: { accept: 'application/json, text/plain, */*' },
    });
    expect([page.status, page.headers['content-type']]).toEqual([
      422,
      'application/problem+json; charset=utf-8',
    ]);
    expect(page.json()).toEqual({
      type: 'about:blank',
      title: 'Unprocessable Content',
      status: 422,
      fieldErrors: { email: ['email must be an email'] },
      actionErrors: url === '/save' ? ['See below'] : [],
    });
  }
  expect(
    (await client.get('/save?email=x', { headers: { accept: 'text/html,application/json;q=0.9' } })).status,
  ).toBe(200);
});

it('takes the status of input from the options, except for a blank form', async () => {
  const { client } = await orders({ statuses: { input: 422 } });
  expect([(await client.post('/save', { email: 'x' })).status, (await client.get('/input')).status]).toEqual([
    422, 200,
  ]);
});
