import { PartialType } from '@nestjs/mapped-types';
import { IsEmail, IsNotEmpty, IsOptional, Min, ValidateNested } from 'class-validator';
import { describe, expect, it } from 'vitest';
import {
  constraintsOf,
  isCopied,
  isCopyOf,
  recordedRules,
} from '../../src/validation/class-validator-internals.js';

class Base {
  @Min(2, { each: true, groups: ['a'] }) sizes = [];
}
class Form extends Base {
  @IsOptional() @IsEmail() email = '';
  @IsNotEmpty() name = '';
  @ValidateNested() inner = {};
}
class Lookalike {
  @IsOptional() @IsEmail() email = '';
  @IsNotEmpty() name = '';
  @ValidateNested() inner = {};
}

describe('if one of these fails, class-validator has moved what src/validation/class-validator-internals.ts reads', () => {
  it('rules are recorded by class, with their inherited ones and their groups', () => {
    expect(
      recordedRules(Form).map(({ propertyName, type, name }) => `${propertyName} ${type} ${name}`),
    ).toEqual([
      'email customValidation isEmail',
      'email conditionalValidation isOptional',
      'name customValidation isNotEmpty',
      'inner nestedValidation undefined',
      'sizes customValidation min',
    ]);
    expect(recordedRules(Form, ['a'])).toMatchObject([{ target: Base, each: true, constraints: [2] }]);
  });

  it('a rule leads to the constraint that judges it', () => {
    const [{ type, constraint }] = constraintsOf(recordedRules(Base)[0]!);
    const args = { constraints: [2] } as never;
    expect([type, constraint.validate(1, args), constraint.validate(2, args)]).toEqual(['min', false, true]);
  });

  it("a mapped type's copy is told from its original, and from the same rule on another class", () => {
    const copies = recordedRules(PartialType(Form)).filter(isCopied);
    const traced = (type) =>
      copies
        .filter((copy) => recordedRules(type).some((rule) => isCopyOf(copy, rule)))
        .map((copy) => copy.propertyName);
    expect(recordedRules(Form).some(isCopied)).toBe(false);
    expect([traced(Form), traced(Lookalike)]).toEqual([['email', 'email', 'name', 'sizes'], []]);
  });
});
