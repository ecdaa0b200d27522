import { ABSENT, findProperty, ownMethod } from './members.js';

/** The value stack from some depth downwards: what `#root` and `[1]` stand for. */
export class ValueStackView {
  /** The object whose property was last read, so that the property's converter can print the value. */
  lastOwner: unknown;

  /** @param objects Bottom first. */
  constructor(
    private readonly objects: readonly unknown[],
    private readonly depth: number,
  ) {}

  get top(): unknown {
    return this.objects[this.objects.length - 1 - this.depth];
  }

  below(levels: number): ValueStackView {
    return new ValueStackView(this.objects, this.depth + levels);
  }

  /** The property of the highest object that has it, or ABSENT. */
  find(name: string): unknown {
    return name === 'top' ? this.top : this.search(findProperty, name);
  }

  search(find: (target: unknown, name: string) => unknown, name: string): unknown {
    const { objects } = this;
    for (let index = objects.length - 1 - this.depth; index >= 0; index--) {
      const value = find(objects[index], name);
      if (value === ABSENT) continue;
      this.lastOwner = objects[index];
      return value;
    }
    return ABSENT;
  }

  ownerOfMethod(name: string): object | undefined {
    for (let index = this.objects.length - 1 - this.depth; index >= 0; index--) {
      if (ownMethod(this.objects[index], name)) return this.objects[index] as object;
    }
    return undefined;
  }
}

/** What an expression can see. */
export interface ExpressionScope {
  readonly root: ValueStackView;
  /** `#name`. A bare name that no object has ends here too. */
  variable(name: string): unknown;
  /** `#name = value` */
  set?(name: string, value: unknown): void;
  /** Whether a key that was worked out, and so may be request text, must not give this value. */
  hides?(owner: unknown, key: string, value: unknown): boolean;
  /** What only the request can tell of a value: a date's `year` in its time zone, or an enum's `ordinal`. */
  memberOf?(value: unknown, name: string): unknown;
  /** Whether the property is declared to be a decimal number. */
  isDouble?(owner: unknown, name: string): boolean;
  /** The property by which `list(key)` finds an item of the owner's list. */
  keyProperty?(owner: object, list: string): string | undefined;
}
