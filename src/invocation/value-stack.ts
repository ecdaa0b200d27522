import { ActionContext, type ValueStack } from '../action/action-context.js';
import { ActionInvocation } from '../action/action-invocation.js';
import type { Scope } from '../action/scope.js';
import { isDouble } from '../binding/doubles.js';
import { ABSENT } from '../expression/members.js';
import { ValueStackView, type ExpressionScope } from '../expression/value-stack-view.js';
import { classOf, isObject } from '../support/classes.js';
import { shortLivedList } from '../support/short-lived.js';
import type { Exchange } from './exchange.js';
import { LayeredScope, PageLocale, ParameterScope, StackScope } from './stack-scopes.js';
import { dateField, ordinalOf } from './value-members.js';

export class RequestValueStack implements ValueStack, ExpressionScope {
  /** Bottom first. */
  readonly objects: unknown[] = shortLivedList();
  readonly root = new ValueStackView(this.objects, 0);
  /** `#action`. */
  action: object | undefined;
  /** The page scope, while a page of a Struts application runs. */
  page: Scope | undefined;
  /** By variable, a value that a tag stored and that is markup already. */
  markup: Map<string, string> | undefined;
  /** The tokens that the page has written, under the names that they have in Struts' session. */
  tokens: Scope | undefined;
  #variables: Map<string, unknown> | undefined;

  constructor(private readonly context: Exchange) {}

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
    const value = this.#variables?.get(name);
    if (value !== undefined || this.#variables?.has(name) === true) return value;
    const { context, page } = this;
    switch (name) {
      case 'action':
        return this.action;
      case 'parameters':
        return new ParameterScope(context.parameters);
      case 'request':
        return page === undefined ? context.request : new LayeredScope(this.#requestLayers());
      case 'session':
        return this.tokens === undefined ? context.session : new LayeredScope([context.session, this.tokens]);
      case 'application':
        return context.application;
      case 'attr':
        return new LayeredScope([...this.#requestLayers(page), context.session, context.application]);
      case 'locale':
        return page === undefined ? context.locale : new PageLocale(context.locale);
      case 'lang':
        return context.lang;
      default:
        return undefined;
    }
  }

  /** What Nest or the library handed to an action, which request text must not lead to. */
  hides(owner: unknown, key: string, value: unknown): boolean {
    const { runtime, incoming, reply } = this.context;
    if (isObject(owner) && runtime.injected.isProperty(owner, key)) return true;
    if (typeof value !== 'object' || value === null) return false;
    return (
      runtime.injected.isService(value) ||
      value === incoming ||
      value === reply ||
      value instanceof ActionContext ||
      value instanceof ActionInvocation
    );
  }

  keyProperty(owner: object, list: string): string | undefined {
    const type = classOf(owner);
    const shape = type && this.context.runtime.plans.of(type).fields.get(list)?.shape;
    return shape !== undefined && 'keyProperty' in shape ? shape.keyProperty : undefined;
  }

  memberOf(value: unknown, name: string): unknown {
    if (value instanceof Date) return dateField(value, name, this.context.formats.timeZone);
    if (typeof value !== 'string' || (name !== 'ordinal' && name !== 'name')) return undefined;
    const ordinal = ordinalOf(
      value,
      [this.root.lastOwner, ...this.objects.toReversed()],
      this.context.runtime.plans,
    );
    return name === 'name' && ordinal !== undefined ? value : ordinal;
  }

  isDouble(owner: unknown, name: string): boolean {
    return isDouble(owner, name);
  }

  /** For an action that a page runs: it starts with no variables. The function puts the stack back as it was. */
  branch(): () => void {
    const [objects, action, variables] = [[...this.objects], this.action, this.#variables];
    this.#variables = undefined;
    return () => {
      this.objects.splice(0, this.objects.length, ...objects);
      [this.action, this.#variables] = [action, variables];
    };
  }

  /** In Struts' pages, a request attribute that is missing is looked for on the stack. */
  #requestLayers(above?: Scope): Scope[] {
    const { request } = this.context;
    if (this.page === undefined) return [request];
    const stack = new StackScope((name) => {
      const value = this.root.find(name);
      if (value === ABSENT) return this.#variables?.get(name);
      return this.hides(this.root.lastOwner, name, value) ? undefined : value;
    });
    return above === undefined ? [request, stack] : [above, request, stack];
  }
}
