import type { ActionContext, ValueStack } from '../action/action-context.js';
import { MapScope, type Scope } from '../action/scope.js';
import { ABSENT } from '../expression/members.js';
import { ValueStackView, type ExpressionScope } from '../expression/value-stack-view.js';

function snapshot(entries: Iterable<readonly [string, unknown]>): Scope {
  const scope = new MapScope();
  for (const [key, value] of entries) scope.set(key, value);
  return scope;
}

/** `#attr`: the request's value, or else the session's, or else the application's. */
class Attributes extends MapScope {
  constructor(private readonly context: ActionContext) {
    super();
  }

  override has(key: string): boolean {
    return this.#holder(key) !== undefined;
  }

  override get<T = unknown>(key: string): T | undefined {
    return this.#holder(key)?.get<T>(key);
  }

  override keys(): string[] {
    const { request, session, application } = this.context;
    return [...new Set([...request.keys(), ...session.keys(), ...application.keys()])];
  }

  #holder(key: string): Scope | undefined {
    const { request, session, application } = this.context;
    return [request, session, application].find((scope) => scope.has(key));
  }
}

const SCOPES = new Map<string, (context: ActionContext) => unknown>([
  [
    'parameters',
    ({ parameters }) => snapshot(parameters.keys().map((name) => [name, parameters.getAll(name)])),
  ],
  ['request', (context) => context.request],
  ['session', (context) => context.session],
  ['application', (context) => context.application],
  ['attr', (context) => new Attributes(context)],
  ['locale', (context) => context.locale],
]);

export class RequestValueStack implements ValueStack, ExpressionScope {
  /** Bottom first. */
  readonly objects: unknown[] = [];
  readonly root = new ValueStackView(this.objects, 0);
  /** `#action`. */
  action: object | undefined;
  #variables: Map<string, unknown> | undefined;

  constructor(private readonly context: ActionContext) {}

  push(value: unknown): void {
    this.objects.push(value);
  }

  pop(): unknown {
    return this.objects.pop();
  }

  peek(): unknown {
    return this.root.top;
  }

  get(name: string): unknown {
    const value = this.root.find(name);
    return value === ABSENT ? this.variable(name) : value;
  }

  set(name: string, value: unknown): void {
    (this.#variables ??= new Map()).set(name, value);
  }

  variable(name: string): unknown {
    if (this.#variables?.has(name) === true) return this.#variables.get(name);
    return name === 'action' ? this.action : SCOPES.get(name)?.(this.context);
  }
}
