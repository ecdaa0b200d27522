import { ABSENT } from '../expression/members.js';
import type { Invocation } from '../invocation/invocation.js';
import { isObject, type Bag } from '../support/classes.js';

/** A name as a view sees it: text that did not convert stands in for its property. */
function readForView({ binder, valueStack, runtime }: Invocation, name: string): unknown {
  const failure = binder.failures?.get(name);
  if (failure !== undefined) return failure.typed;
  const value = valueStack.root.find(name);
  if (value !== ABSENT) return value;
  const owner = valueStack.root.ownerOfMethod(name) as Record<string, () => unknown> | undefined;
  return (
    owner?.[name]!.bind(owner) ??
    valueStack.variable(name) ??
    runtime.registry.constants.get(name) ??
    runtime.registry.functions.get(name)
  );
}

/** `it`: the value stack, below what a layout or a partial was given. Spreading it gives only the latter. */
export function valueStackData(invocation: Invocation, locals: Bag): Bag {
  return new Proxy(locals, {
    get: (own, name) =>
      typeof name === 'symbol' || Object.hasOwn(own, name)
        ? own[name as string]
        : readForView(invocation, name),
    has: (own, name) =>
      name in own || (typeof name === 'string' && invocation.valueStack.root.find(name) !== ABSENT),
  });
}

/** The stack as one object, for engines that copy their data. */
export function flattenValueStack(invocation: Invocation): Bag {
  const names = new Set(['model']);
  for (const object of invocation.valueStack.objects.filter(isObject)) {
    for (
      let level: object | null = object;
      level !== null && level !== Object.prototype;
      level = Object.getPrototypeOf(level)
    ) {
      if (!Array.isArray(level)) for (const name of Object.getOwnPropertyNames(level)) names.add(name);
    }
  }
  names.delete('constructor');
  const entriesOf = (name: string): [string, unknown][] => {
    try {
      return [[name, readForView(invocation, name)]];
    } catch {
      // A getter that is meant for another result must not fail this page. Through `it`, it still throws.
      return [];
    }
  };
  return Object.fromEntries([...names].flatMap(entriesOf));
}
