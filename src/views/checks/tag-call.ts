import { isPlainObject, type Bag } from '../../support/classes.js';

/** Stands for a value that is known only when the page is rendered. */
export class Unknown {
  constructor(
    /** `x`, if it is written `it.x`. */
    readonly member?: string,
    /** For a name such as `rows[${i}].sku`: the same with 0 in the brackets. */
    readonly sample?: string,
  ) {}
}

/** A key of options that have a spread or a computed name, and so may hold anything else. */
export const HAS_MORE = Symbol('has more');

/** A call of a tag, as start-up reads it from a template or as development sees it run. */
export interface TagCall {
  readonly tag: string;
  readonly args: readonly unknown[];
}

const ANYTHING = { [HAS_MORE]: true };

export function optionsOf({ args: [first] }: TagCall): Bag {
  return isPlainObject(first) ? first : first instanceof Unknown ? ANYTHING : {};
}

export function optionOf(call: TagCall, name: string): unknown {
  const options = optionsOf(call);
  return Object.hasOwn(options, name) ? options[name] : HAS_MORE in options ? new Unknown() : undefined;
}
