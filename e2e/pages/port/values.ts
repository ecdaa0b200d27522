import { Bindable, Int, type Converter } from 'nestjs-actions';
import type { FieldValidator } from 'nestjs-actions/struts';

export enum Level {
  BRONZE = 'BRONZE',
  SILVER = 'SILVER',
  GOLD = 'GOLD',
}

export class Address {
  @Bindable() city?: string;
  @Bindable() zip?: string;
}

export class Member {
  @Bindable(() => Int) id?: number;
  @Bindable() name?: string;
  @Bindable() email?: string;
  @Bindable(() => Int) age?: number;
  @Bindable() active: boolean = false;
  @Bindable() address?: Address;

  static of(id: number, name: string, age: number, active: boolean, city?: string): Member {
    const email = `${name.toLowerCase()}@club.example`;
    const address = city === undefined ? undefined : Object.assign(new Address(), { city });
    return Object.assign(new Member(), { id, name, email, age, active, address });
  }
}

export function sample(): Member[] {
  return [
    Member.of(1, 'Cleo', 41, true, 'Oslo'),
    Member.of(2, 'Abe', 17, false),
    Member.of(3, 'Bea', 29, true, 'Lima'),
  ];
}

export class Item {
  @Bindable() sku?: string;
  @Bindable(() => Int) quantity?: number;
  @Bindable(() => Int) cents?: number;
}

export class CentsConverter implements Converter<number> {
  fromText(text: string) {
    if (text === '') return null;
    if (!/^\d{1,6}\.\d\d$/.test(text)) throw new Error('Not an amount');
    return Number(text.replace('.', ''));
  }

  toText(cents: number) {
    return `${Math.trunc(cents / 100)}.${String(cents % 100).padStart(2, '0')}`;
  }
}

export class MultipleValidator implements FieldValidator {
  factor = 2;

  isValid(value: unknown) {
    return !Number.isInteger(value) || (value as number) % this.factor === 0;
  }
}
