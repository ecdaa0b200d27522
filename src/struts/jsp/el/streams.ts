import { isNothing } from '../../../support/classes.js';
import { ExpressionError } from '../../../support/errors.js';
import { BINARY, compare, equals } from './operators.js';
import { plain, toBoolean, toInteger, toNumber } from './values.js';

/** `x -> x + 1`. It is no function, so that nothing outside an expression can be made to call it. */
export class Lambda {
  readonly #run: (args: readonly unknown[]) => unknown;

  constructor(run: (args: readonly unknown[]) => unknown) {
    this.#run = run;
  }

  static call(lambda: unknown, ...args: unknown[]): unknown {
    if (lambda instanceof Lambda) return lambda.#run(args);
    throw new ExpressionError('Only a lambda, such as x -> x + 1, can be called here.');
  }
}

const { call } = Lambda;

const comparing = (lambda: unknown) => (a: unknown, b: unknown) =>
  lambda === undefined ? compare(a, b) : Number(toNumber(call(lambda, a, b)));

/** The methods of these two classes are EL's operations on collections, and expressions call them by name. */
class Optional {
  readonly #value: unknown;

  constructor(value: unknown) {
    this.#value = value;
  }

  get(): unknown {
    if (isNothing(this.#value)) throw new ExpressionError('get() found no value. Use orElse().');
    return this.#value;
  }

  ifPresent(consumer: unknown): void {
    if (!isNothing(this.#value)) call(consumer, this.#value);
  }

  orElse(other: unknown): unknown {
    return this.#value ?? other;
  }

  orElseGet(supplier: unknown): unknown {
    return this.#value ?? call(supplier);
  }
}

export class Stream {
  readonly #items: readonly unknown[];

  constructor(items: Iterable<unknown>) {
    this.#items = [...items];
  }

  filter(predicate: unknown): Stream {
    return new Stream(this.#items.filter((item) => toBoolean(call(predicate, item))));
  }

  map(mapper: unknown): Stream {
    return new Stream(this.#items.map((item) => call(mapper, item)));
  }

  flatMap(mapper: unknown): Stream {
    return new Stream(this.#items.flatMap((item) => (call(mapper, item) as Stream).#items));
  }

  distinct(): Stream {
    const items = this.#items;
    return new Stream(
      items.filter((item, index) => items.findIndex((other) => equals(item, other)) === index),
    );
  }

  sorted(comparator?: unknown): Stream {
    return new Stream(this.#items.toSorted(comparing(comparator)));
  }

  peek(consumer: unknown): Stream {
    this.forEach(consumer);
    return this;
  }

  forEach(consumer: unknown): void {
    for (const item of this.#items) call(consumer, item);
  }

  limit(count: unknown): Stream {
    return this.substream(0, count);
  }

  substream(start: unknown, end: unknown = this.#items.length): Stream {
    return new Stream(this.#items.slice(Math.max(0, toInteger(start)), Math.max(0, toInteger(end))));
  }

  toList(): unknown[] {
    return this.#items.map(plain);
  }

  toArray(): unknown[] {
    return this.toList();
  }

  iterator(): unknown[] {
    return this.toList();
  }

  reduce(...args: unknown[]): unknown {
    const combine = (left: unknown, right: unknown): unknown => call(args.at(-1), left, right);
    if (args.length > 1) return this.#items.reduce(combine, args[0]);
    return new Optional(this.#items.length === 0 ? undefined : this.#items.reduce(combine));
  }

  max(comparator?: unknown): Optional {
    return new Optional(this.#items.toSorted((a, b) => comparing(comparator)(b, a))[0]);
  }

  min(comparator?: unknown): Optional {
    return this.sorted(comparator).findFirst();
  }

  sum(): unknown {
    return this.#items.reduce((total, item) => BINARY['+']!(total, item), 0);
  }

  average(): Optional {
    return new Optional(this.count() === 0 ? undefined : BINARY['/']!(this.sum(), this.count()));
  }

  count(): number {
    return this.#items.length;
  }

  anyMatch(predicate: unknown): Optional {
    return this.#matches(predicate, (count) => count > 0);
  }

  allMatch(predicate: unknown): Optional {
    return this.#matches(predicate, (count) => count === this.count());
  }

  noneMatch(predicate: unknown): Optional {
    return this.#matches(predicate, (count) => count === 0);
  }

  findFirst(): Optional {
    return new Optional(this.#items[0]);
  }

  #matches(predicate: unknown, judge: (count: number) => boolean): Optional {
    return new Optional(this.count() === 0 ? undefined : judge(this.filter(predicate).count()));
  }
}

export function takesLambdas(target: unknown): boolean {
  return target instanceof Stream || target instanceof Optional;
}
