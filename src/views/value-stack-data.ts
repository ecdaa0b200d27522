import { ABSENT } from '../expression/members.js';
import type { Invocation } from '../invocation/invocation.js';
import { callMethod, isObject, type Bag } from '../support/classes.js';
import { ViewPromises } from './view-promises.js';

/** What guards, hooks and middleware left for the views. */
function hostLocals({ context }: Invocation): Bag {
  const { locals } = context.reply as { locals?: unknown };
  return isObject(locals) ? locals : {};
}

function readFromHost(invocation: Invocation, name: string): unknown {
  const locals = hostLocals(invocation);
  if (Object.hasOwn(locals, name)) return locals[name];
  // A form for a new user must not show the one who is signed in.
  const isUser =
    name === 'currentUser' ||
    (name === 'user' && !invocation.roots.some(({ plan }) => plan.fields.has('user')));
  if (!isUser) return undefined;
  const request = invocation.context.incoming as { user?: unknown; raw: object };
  // Nest's middleware is given Node's request, not Fastify's.
  return request.user ?? (request.raw as { user?: unknown }).user;
}

/** Makes `it` for the templates of one page: the value stack, below what a layout or a partial was given. */
export class ValueStackData implements ProxyHandler<Bag> {
  promises: ViewPromises | undefined;
  #missed: string | undefined;

  constructor(private readonly invocation: Invocation) {}

  /** Spreading it gives only the locals. */
  over(locals: Bag): Bag {
    return new Proxy(locals, this);
  }

  get(locals: Bag, name: string | symbol): unknown {
    return typeof name === 'symbol' || Object.hasOwn(locals, name)
      ? locals[name as string]
      : this.watch(this.#read(name));
  }

  has(locals: Bag, name: string | symbol): boolean {
    if (name in locals || typeof name === 'symbol') return name in locals;
    const { invocation } = this;
    return (
      this.watch(invocation.valueStack.root.find(name)) !== ABSENT ||
      readFromHost(invocation, name) !== undefined
    );
  }

  /** The last name that `it` did not have, since this was last asked. */
  takeMissedName(): string | undefined {
    const name = this.#missed;
    this.#missed = undefined;
    return name;
  }

  watch<T>(value: T): T {
    return value instanceof Promise ? ((this.promises ??= new ViewPromises()).hand(value) as T) : value;
  }

  /** As one object, for engines that copy their data. */
  flatten(): Bag {
    const names = new Set(['model', 'user', 'currentUser', ...Object.keys(hostLocals(this.invocation))]);
    for (const object of this.invocation.valueStack.objects.filter(isObject)) {
      for (
        let level: object | null = object;
        level !== null && level !== Object.prototype;
        level = Object.getPrototypeOf(level)
      ) {
        if (!Array.isArray(level)) for (const name of Object.getOwnPropertyNames(level)) names.add(name);
      }
    }
    names.delete('constructor');
    return Object.fromEntries([...names].flatMap((name) => this.#entriesOf(name)));
  }

  /** A getter that is meant for another result must not fail this page. Through `it`, it still throws. */
  #entriesOf(name: string): [string, unknown][] {
    try {
      const value = this.#read(name);
      // The engine may have a default of its own under this name.
      if (value === undefined && (name === 'user' || name === 'currentUser') && !this.#isOnStack(name))
        return [];
      return [[name, value instanceof Promise ? (this.promises ??= new ViewPromises()).offer(value) : value]];
    } catch {
      return [];
    }
  }

  #isOnStack(name: string): boolean {
    return this.invocation.valueStack.root.find(name) !== ABSENT;
  }

  /** Text that did not convert stands in for its property. */
  #read(name: string): unknown {
    const { binder, valueStack, runtime, action, model } = this.invocation;
    const failure = binder.failures?.get(name);
    if (failure !== undefined) return failure.typed;
    const top = valueStack.objects.at(-1);
    // Most names are a field of the model or the action, and the search costs more than the rest of a row.
    if ((top === action || top === model) && name !== 'top' && isObject(top) && Object.hasOwn(top, name)) {
      const own = top[name];
      if (typeof own !== 'function') return own;
    }
    const value = valueStack.root.find(name);
    if (value !== ABSENT) return value;
    const owner = valueStack.root.ownerOfMethod(name);
    if (owner !== undefined) return (...args: unknown[]) => this.watch(callMethod(owner, name, ...args));
    const other =
      valueStack.variable(name) ??
      runtime.registry.constants.get(name) ??
      this.#watched(runtime.registry.functions.get(name)) ??
      readFromHost(this.invocation, name);
    if (other === undefined) this.#missed = name;
    return other;
  }

  #watched(registered: ((...args: never[]) => unknown) | undefined): unknown {
    return registered && ((...args: never[]) => this.watch(registered(...args)));
  }
}
