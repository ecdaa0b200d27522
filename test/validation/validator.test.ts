import {
  ArrayMinSize,
  IsDefined,
  IsEmail,
  IsIn,
  IsInt,
  IsNotEmpty,
  IsOptional,
  Length,
  Max,
  Min,
  ValidateBy,
  ValidateIf,
  ValidateNested,
  ValidatePromise,
  validate,
  type ValidationError,
  type ValidationOptions,
} from 'class-validator';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parsePath } from '../../src/request/path.js';
import { Validator } from '../../src/validation/validator.js';
import { violationMessage } from '../../src/validation/violation-message.js';
import { settings } from '../property.js';

const custom =
  (name: string, check: (value: unknown) => boolean | Promise<boolean>) => (options: ValidationOptions) =>
    ValidateBy(
      {
        name,
        constraints: [[1, 2]],
        validator: {
          validate: check,
          defaultMessage: () => `${name}: $property of $target is $value, not $constraint1`,
        },
      },
      options,
    );

const RULES: ((options: ValidationOptions) => PropertyDecorator)[] = [
  IsDefined,
  IsNotEmpty,
  IsInt,
  IsOptional,
  ValidateNested,
  ValidateNested,
  ValidateNested,
  ValidatePromise,
  (options) => IsEmail({}, options),
  (options) => Min(2, options),
  (options) => Min(4, options),
  (options) => Max(3, options),
  (options) => Length(1, 2, options),
  (options) => IsIn(['a', 3], options),
  (options) => ArrayMinSize(2, options),
  (options) => ValidateIf((object) => object.a !== 'a', options),
  custom('even', (value) => Number(value) % 2 === 0),
  custom('later', async (value) => typeof value === 'string'),
  custom('sometimesLater', (value) =>
    typeof value === 'number' ? Promise.resolve(value > 2) : value === 'a',
  ),
];

const groups = fc.subarray(['x', 'y']);
const options = fc.record(
  {
    each: fc.boolean(),
    groups,
    always: fc.boolean(),
    message: fc.constantFrom('Wrong $property: $value', ({ value }) => `Not ${typeof value}`),
    validateIf: fc.constant((_, value) => value !== 3),
  },
  { requiredKeys: [] },
);
const classes = fc.array(
  fc.record({
    parent: fc.option(fc.nat()),
    rules: fc.array(fc.tuple(fc.constantFrom('a', 'b', 'c'), fc.constantFrom(...RULES), options), {
      maxLength: 8,
      size: 'max',
    }),
  }),
  { minLength: 1, maxLength: 4 },
);

const { model } = fc.letrec((tie) => ({
  model: fc.record({ type: fc.nat(), a: tie('value'), b: tie('value'), c: tie('value') }),
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(undefined, null, '', 'a', 'abc', 'a@example.com', 1, 3, 4, 2.5, true),
    tie('model'),
    fc.record({
      kind: fc.constantFrom('list', 'set', 'map', 'promise'),
      items: fc.array(tie('value'), { maxLength: 3 }),
    }),
  ),
}));

function build(value, types): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if ('type' in value)
    return Object.assign(
      new types[value.type % types.length](),
      ...['a', 'b', 'c'].map((name) => ({ [name]: build(value[name], types) })),
    );
  const items = value.items.map((item) => build(item, types));
  if (value.kind === 'promise') return Promise.resolve(typeof items[0] === 'object' ? 1 : items[0]);
  return { list: items, set: new Set(items), map: new Map(items.map((item, index) => [`k${index}`, item])) }[
    value.kind
  ];
}

function flatten(errors: ValidationError[], prefix: string[] = []): string[] {
  return errors.flatMap(({ property, constraints = {}, children = [] }) => [
    ...Object.entries(constraints).map(
      ([type, message]) => `${[...prefix, property].join('/')} ${type} ${message}`,
    ),
    ...flatten(children, [...prefix, property]),
  ]);
}

it("reports the same errors as class-validator's validate()", async () => {
  let compared = 0;
  await fc.assert(
    fc.asyncProperty(
      classes,
      model,
      fc.option(groups, { nil: undefined }),
      async (definitions, shape, chosen) => {
        const types: (new () => object)[] = [];
        for (const { parent, rules } of definitions) {
          const Base = (parent !== null && types[parent % (types.length || 1)]) || class {};
          const type = class Model extends Base {};
          // Two nested rules on one property make class-validator walk it twice, and report it twice.
          const distinct = rules.filter(
            ([name, rule], index) =>
              rule !== ValidateNested ||
              rules.findIndex((other) => other[0] === name && other[1] === rule) === index,
          );
          for (const [name, rule, given] of distinct) rule({ ...given })(type.prototype, name);
          types.push(type);
        }
        const object = build(shape, types) as object;
        const theirs = flatten(await validate(object, { groups: chosen, forbidUnknownValues: false }));
        const violations = await new Validator(chosen).validate([object]);
        const ours = violations.map(
          (violation) =>
            `${parsePath(violation.path)!.join('/')} ${violation.type} ${violationMessage(violation)}`,
        );
        expect(ours.sort()).toEqual([...new Set(theirs)].sort());
        compared += theirs.length;
      },
    ),
    settings(1000),
  );
  expect(compared).toBeGreaterThan(1000);
});

it('stays synchronous when every rule is', () => {
  class Plain {
    @Min(1) count = 0;
  }
  expect(new Validator().validate([new Plain()])).toMatchObject([{ path: 'count', type: 'min' }]);
});
