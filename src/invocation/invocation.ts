import { ActionInvocation, type PreResultListener } from '../action/action-invocation.js';
import { ActionSupport, attachHost, type SupportHost } from '../action/action-support.js';
import { Messages } from '../action/messages.js';
import { Binder } from '../binding/binder.js';
import { noteInitialClasses, rootsOf, type Root } from '../binding/roots.js';
import type { Snapshot } from '../binding/snapshot.js';
import { valueText, type TextStyle } from '../binding/value-text.js';
import type { TemplateSource } from '../expression/template.js';
import type { BuiltInKey } from '../i18n/built-in-messages.js';
import type { Bundle } from '../i18n/bundles.js';
import type { LocaleFormats } from '../formats/locale-formats.js';
import { compileMessage } from '../i18n/message-format.js';
import type { TextContext } from '../i18n/translator.js';
import type { Parameters } from '../request/parameters.js';
import { adopt, andThen, inTurn, isPromise, type MaybePromise } from '../support/maybe-promise.js';
import { shortLivedList } from '../support/short-lived.js';
import { UnawaitedError } from '../support/unawaited-error.js';
import type { Endpoint, ActionMapping, Result } from './endpoint.js';
import type { Exchange } from './exchange.js';
import type { Runtime } from './runtime.js';
import type { RequestValueStack } from './value-stack.js';

/** One action's run within a request. */
export class Invocation extends ActionInvocation implements SupportHost, TextContext, TemplateSource {
  readonly runtime: Runtime;
  readonly endpoint: Endpoint;
  readonly messages = new Messages();
  readonly binder: Binder;
  /** The invocation that chained to this one. */
  readonly previous: Invocation | undefined;
  /** How many objects of the value stack belong to earlier actions. */
  readonly valueStackBase: number;
  model: object | undefined;
  /** The name of the result, once it is final. */
  result: string | undefined;
  /** The interceptor that answered in place of the action. */
  stoppedBy: string | undefined;
  /** The name under which the workflow turned the input down. */
  rejectedAs: string | undefined;
  parametersBound = false;
  exceptionMapped = false;
  /** The error that an exception mapping took. */
  mappedError: { readonly error: unknown; readonly logged: boolean } | undefined;
  /** The parameters of a request with a bad token, while the stack prepares its form without them. */
  withheld: Parameters | undefined;
  /** The model as it was before binding, under strict's `restoreModel`. */
  snapshot: Snapshot | undefined;
  /** The `store` interceptor is in charge of the messages. */
  storesMessages = false;
  /** Nothing of the action runs: the invocation only carries the result that the refusal is mapped to. */
  refusedByGuard = false;
  /** Parameters that were not bound, and why. Kept in development only. */
  dropped: Map<string, string> | undefined;
  /** Stands between the whole stack and the action's method, which it may call later or never. */
  aroundMethod: ((callMethod: () => MaybePromise<string>) => MaybePromise<string>) | undefined;
  #listeners: PreResultListener[] | undefined;
  #resultHooks: ((result: Result | undefined) => void)[] | undefined;
  #afterResult: (() => unknown)[] | undefined;
  #settled = false;
  #bundles: readonly Bundle[] | undefined;

  constructor(
    readonly context: Exchange,
    readonly mapping: ActionMapping,
    readonly action: object,
  ) {
    super();
    const { runtime, stack: valueStack } = context;
    this.runtime = runtime;
    this.endpoint = mapping.endpoint;
    this.binder = new Binder(runtime.targets, runtime.limits, this.endpoint.strict, runtime);
    noteInitialClasses(action);
    this.previous = context.invocation;
    this.valueStackBase = valueStack.objects.length;
    context.invocation = this;
    // Views of a plain action still find getText() and the errors, on a helper below it.
    const support = action instanceof ActionSupport ? action : new ActionSupport();
    attachHost(support, this);
    if (support !== action && this.previous === undefined) valueStack.push(support);
    valueStack.push(action);
    valueStack.action = action;
  }

  get method(): string {
    return this.endpoint.method;
  }

  get name(): string {
    return this.mapping.name;
  }

  get namespace(): string {
    return this.mapping.namespace;
  }

  get captures(): readonly string[] {
    return this.mapping.captures;
  }

  get valueStack(): RequestValueStack {
    return this.context.stack;
  }

  get formats(): LocaleFormats {
    return this.context.formats;
  }

  /** The model, if there is one, and then the action. */
  get subjects(): object[] {
    return this.roots.map(({ object }) => object);
  }

  get roots(): Root[] {
    return rootsOf(this.action, this.model, this.runtime.plans);
  }

  get bundles(): readonly Bundle[] {
    const { type, packageName } = this.endpoint;
    return (this.#bundles ??= this.runtime.translator.searchPath(
      type,
      this.model && this.roots[0]!.plan.type,
      packageName,
    ));
  }

  /** For a part of a page that takes its texts from another bundle first. */
  set bundles(path: readonly Bundle[]) {
    this.#bundles = path;
  }

  /** A new model takes the place of the old one on the stack. */
  setModel(model: object): void {
    const { objects } = this.valueStack;
    const place = this.model === undefined ? -1 : objects.lastIndexOf(this.model);
    objects[place === -1 ? objects.length : place] = model;
    this.model = model;
    this.#bundles = undefined;
  }

  addPreResultListener(listener: PreResultListener): void {
    (this.#listeners ??= shortLivedList()).push(listener);
  }

  /** Passes the first name that the action or an interceptor gives through the listeners. */
  settle(result: string, interceptor?: string): MaybePromise<string> {
    if (this.#settled) return result;
    this.#settled = true;
    this.stoppedBy = interceptor;
    if (this.#listeners === undefined) return result;
    let name = result;
    const tell = (listener: PreResultListener): unknown =>
      andThen(
        adopt(listener(this, name)),
        (changed) => void (name = typeof changed === 'string' ? changed : name),
      );
    return andThen(inTurn(this.#listeners, tell), () => name);
  }

  /** Unlike a listener, this sees the result that is really about to run. */
  beforeResult(hook: (result: Result | undefined) => void): void {
    (this.#resultHooks ??= shortLivedList()).push(hook);
  }

  announceResult(result: Result | undefined): void {
    if (this.#resultHooks !== undefined) for (const hook of this.#resultHooks) hook(result);
  }

  /** Runs when the result has given its body, before the session is saved; not if the result threw. */
  afterResult(hook: () => unknown): void {
    (this.#afterResult ??= shortLivedList()).push(hook);
  }

  concludeResult(body: MaybePromise<unknown>): MaybePromise<unknown> {
    const hooks = this.#afterResult;
    if (hooks === undefined) return body;
    return andThen(body, (given) =>
      andThen(
        inTurn(hooks, (hook) => hook()),
        () => given,
      ),
    );
  }

  getText(key: string, defaultOrArgs?: string | readonly unknown[], moreArgs?: readonly unknown[]): string {
    const fallback = typeof defaultOrArgs === 'string' ? defaultOrArgs : undefined;
    // An expression may pass one argument without braces.
    const given = (fallback === undefined ? defaultOrArgs : moreArgs) ?? [];
    const args: readonly unknown[] = Array.isArray(given) ? given : [given];
    const text = this.findText(key, args);
    if (text !== undefined || fallback === undefined) return text ?? key ?? '';
    return args.length === 0 ? fallback : compileMessage(fallback)(args, this.formats);
  }

  findText(key: string, args?: readonly unknown[]): string | undefined {
    return this.runtime.translator.find(this, key, args);
  }

  builtInText(key: BuiltInKey, args?: readonly unknown[]): string {
    return this.runtime.translator.builtIn(this, key, args);
  }

  display(value: unknown, style: TextStyle = 'local'): string {
    if (typeof value === 'string') return value;
    if (isPromise(value)) throw new UnawaitedError(value);
    return valueText(value, style, this.formats, this.runtime.plans);
  }
}
