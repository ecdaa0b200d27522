import type { Scope } from '../action/scope.js';
import { readIndex } from '../expression/members.js';
import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import { parsePath } from '../request/path.js';
import { isObject, type Bag } from '../support/classes.js';
import type { ParamReader } from '../support/param-reader.js';

/** A property by its name as it was written, such as `order.note`, and its steps. */
type Property = readonly [name: string, steps: readonly string[]];

interface ScopeOptions {
  readonly session: readonly Property[];
  readonly application: readonly Property[];
  readonly key: string;
  readonly type: 'start' | 'end' | 'step';
  readonly reset: boolean;
  readonly resetParameter: string;
  readonly createsSession: boolean;
}

function propertiesIn(params: ParamReader, parameter: string): Property[] {
  return params.list(parameter).map((name) => {
    const steps = parsePath(name);
    if (steps !== undefined) return [name, steps];
    throw new Error(
      `The parameter "${parameter}" lists "${name}". Write a property, such as cart or order.note.`,
    );
  });
}

function ownerOf({ subjects, action }: Invocation, steps: readonly string[]): object {
  return subjects.find((subject) => steps[0]! in subject) ?? action;
}

function restore(
  invocation: Invocation,
  properties: readonly Property[],
  scope: Scope,
  prefix: string,
): void {
  for (const [name, steps] of properties) {
    if (!scope.has(prefix + name)) continue;
    const holder = steps.slice(0, -1).reduce<unknown>(readIndex, ownerOf(invocation, steps));
    if (holder instanceof Map) holder.set(steps.at(-1), scope.get(prefix + name));
    else if (isObject(holder)) (holder as Bag)[steps.at(-1)!] = scope.get(prefix + name);
  }
}

function keep(invocation: Invocation, properties: readonly Property[], scope: Scope, prefix: string): void {
  for (const [name, steps] of properties)
    scope.set(prefix + name, steps.reduce<unknown>(readIndex, ownerOf(invocation, steps)));
}

/** Restores the listed properties from the session or the application, and saves them before the result. */
export class ScopeInterceptor extends StepInterceptor {
  private constructor(private readonly options: ScopeOptions) {
    super();
  }

  static build(params: ParamReader): ScopeInterceptor {
    return new ScopeInterceptor({
      session: propertiesIn(params, 'session'),
      application: propertiesIn(params, 'application'),
      key: params.string('key') ?? 'CLASS',
      type: params.choice('type', ['start', 'end', 'step'], 'step'),
      reset: params.boolean('reset', false),
      resetParameter: params.string('sessionReset') ?? 'session.reset',
      createsSession: params.boolean('autoCreateSession', true),
    });
  }

  before(invocation: Invocation): void {
    const { context, endpoint } = invocation;
    const { session, application, type, reset, resetParameter, createsSession } = this.options;
    // The name as it was declared, since a wildcard would let requests fill the application without end.
    const shared = this.#prefix(invocation, endpoint.name);
    const own = this.#prefix(invocation, invocation.name);
    restore(invocation, application, context.application, shared);
    if (type !== 'start' && !reset && !context.parameters.has(resetParameter))
      restore(invocation, session, context.session, own);
    invocation.addPreResultListener(() => {
      keep(invocation, application, context.application, shared);
      if (type === 'end') for (const [name] of session) context.session.delete(own + name);
      else if (createsSession || context.session.alive) keep(invocation, session, context.session, own);
    });
  }

  #prefix({ endpoint, namespace }: Invocation, actionName: string): string {
    const { key } = this.options;
    if (key === 'CLASS') return `struts.ScopeInterceptor:class ${endpoint.type.name}`;
    return key === 'ACTION' ? `struts.ScopeInterceptor:${namespace}:${actionName}` : key;
  }
}
