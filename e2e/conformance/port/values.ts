import { ActionContext, Bindable, Int, type Converter } from 'nestjs-actions';

export function trace(step: string): void {
  const { request } = ActionContext.current();
  request.set('trace', [...(request.get<string[]>('trace') ?? []), step]);
}

export class Address {
  @Bindable() city?: string;
  @Bindable(() => Int) zip?: number;
}

export class User {
  @Bindable() name?: string;
  @Bindable(() => Int) age?: number;
  @Bindable() birthday?: Date;
  @Bindable() address?: Address;

  constructor(name?: string, age?: number) {
    this.name = name;
    this.age = age;
  }
}

export class Dog {
  @Bindable() name?: string;

  constructor(name?: string) {
    this.name = name;
  }
}

export class Cat {
  @Bindable() friend?: Dog;

  miaomiao() {
    return 'meow';
  }
}

export class Note {
  #text?: string;

  @Bindable(() => String)
  get text() {
    return this.#text;
  }

  set text(text) {
    trace('setText');
    this.#text = text;
  }
}

export enum Color {
  RED = 'RED',
  GREEN = 'GREEN',
  BLUE = 'BLUE',
}

export class Point {
  constructor(
    readonly x: number,
    readonly y: number,
  ) {}
}

export class PointConverter implements Converter<Point> {
  fromText(text: string) {
    const [, x, y] = /^(-?\d{1,6}),(-?\d{1,6})$/.exec(text) ?? [];
    if (x === undefined) throw new Error('Not a point');
    return new Point(Number(x), Number(y));
  }

  toText({ x, y }: Point) {
    return `${x},${y}`;
  }
}

export class AppException extends Error {}
export class DataException extends AppException {}
export class AuthException extends AppException {}
export class MissingException extends DataException {}
export class OtherException extends Error {}

export function traced(step: string, result = 'success'): string {
  trace(step);
  return result;
}
