import 'reflect-metadata';
import { PickType } from '@nestjs/mapped-types';
import { Exclude, Expose, Transform, TransformationType, Type, instanceToPlain } from 'class-transformer';
import { describe, expect, it } from 'vitest';
import {
  TO_CLASS,
  TO_PLAIN,
  exposureOf,
  leaveTrace,
  tracedOrigins,
  transformerType,
  transformsOf,
} from '../../src/support/class-transformer-internals.js';

const [both, inward, grouped] = [() => 'both', () => 'inward', () => 'grouped'];

class Base {
  @Exclude({ toPlainOnly: true }) hash = 'h';
}
class Account extends Base {
  @Type(() => Date) since = undefined;
  @Transform(both) @Transform(inward, { toClassOnly: true }) @Transform(grouped, { groups: ['a'] }) name =
    'n';
  @Expose({ name: 'e-mail' }) email = 'e';
  @Expose({ groups: ['admin'] }) notes = 'x';
}

describe('if one of these fails, class-transformer has moved what src/support/class-transformer-internals.ts reads', () => {
  it('@Type and @Transform are found', () => {
    expect([TO_CLASS, TO_PLAIN]).toEqual([
      TransformationType.PLAIN_TO_CLASS,
      TransformationType.CLASS_TO_PLAIN,
    ]);
    expect(transformerType(Account, 'since')).toBe(Date);
    expect([transformsOf(Account, 'name', TO_CLASS), transformsOf(Account, 'name', TO_PLAIN)]).toEqual([
      [both, inward],
      [both],
    ]);
  });

  it('@Exclude and @Expose are found', () => {
    @Exclude()
    class Closed {}
    expect(exposureOf(Account, TO_PLAIN)).toEqual({
      onlyExposed: false,
      excluded: new Set(['hash', 'notes']),
      exposed: new Map([['email', 'e-mail']]),
    });
    expect([exposureOf(Base, TO_CLASS), exposureOf(Closed, TO_PLAIN)?.onlyExposed]).toEqual([
      undefined,
      true,
    ]);
  });

  it('groups and versions select as they do in class-transformer', () => {
    class Versioned {
      @Expose({ since: 2 }) recent = 1;
      @Expose({ until: 2 }) dated = 1;
      @Expose({ groups: ['a'] }) grouped = 1;
      @Expose() plain = 1;
    }
    for (const options of [{}, { version: 1 }, { version: 2 }, { groups: ['a'] }, { groups: ['b'] }]) {
      const ours = [...exposureOf(Versioned, TO_PLAIN, options)!.exposed.keys()];
      expect(ours).toEqual(Object.keys(instanceToPlain(new Versioned(), options)));
    }
  });

  it('a trace is copied to a mapped type, and changes nothing', () => {
    class Source {
      a = 1;
      b = 2;
    }
    for (const property of ['a', 'b']) leaveTrace(Source, property);
    expect([tracedOrigins(PickType(Source, ['b'])), tracedOrigins(Source)]).toEqual([[['b', Source]], []]);
    expect([transformsOf(Source, 'a', TO_CLASS), instanceToPlain(new Source())]).toEqual([
      [],
      { a: 1, b: 2 },
    ]);
  });
});
