import type { FastifyReply, FastifyRequest } from 'fastify';
import { ActionContext } from '../action/action-context.js';
import { MapScope, type Scope } from '../action/scope.js';
import type { StrictRules } from '../action/strict.js';
import type { LocaleFormats } from '../formats/locale-formats.js';
import { canonicalLocale } from '../i18n/locale-tags.js';
import { multipartPayloadOf } from '../request/body-parsers.js';
import { unreadFormOf } from '../request/form-body.js';
import { readMultipart, type MultipartBody } from '../request/multipart.js';
import { Parameters } from '../request/parameters.js';
import { readParameters } from '../request/read-parameters.js';
import { TemporaryFiles } from '../request/temporary-files.js';
import { HostSession, hasHostSession } from '../store/host-session.js';
import type { RequestSession } from '../store/request-session.js';
import { LOCALE_KEY } from '../store/session-keys.js';
import { StoredSession } from '../store/stored-session.js';
import { andThen, attempt, type MaybePromise } from '../support/maybe-promise.js';
import { randomNonce } from '../support/random.js';
import { shortLivedList } from '../support/short-lived.js';
import { quote } from '../support/text.js';
import { addVary, keepPrivate } from './cache-headers.js';
import { Cleanups } from './cleanups.js';
import type { ActionMapping, Endpoint } from './endpoint.js';
import type { TakenFlash } from './flash.js';
import type { Invocation } from './invocation.js';
import { logError, watchStream } from './outcome-log.js';
import { DEFAULT_TOKEN_NAME, type PresentedToken } from './presented-token.js';
import { ReplyWatch, whenOver } from './reply-watch.js';
import type { Runtime } from './runtime.js';
import { forecastTokens } from './token-forecast.js';
import { RequestValueStack } from './value-stack.js';

// A property, since an entry in a WeakMap for each request is dear to the garbage collector.
const EXCHANGE = Symbol('exchange');

/** One request and its reply, shared by the actions of a chain. Everything dear is made on first use. */
export class Exchange extends ActionContext {
  parameters!: Parameters;
  readonly stack: RequestValueStack = new RequestValueStack(this);
  multipart: MultipartBody | undefined;
  /** The latest of the chain. */
  invocation: Invocation | undefined;
  /** The token that let the request in. */
  spentToken: PresentedToken | undefined;
  /** What the request sent as `token`, where a variable of the route has taken that name. */
  displacedTokens: readonly string[] | undefined;
  takenFlash: TakenFlash | undefined;
  /** The body is a stream, whose end is watched. */
  streaming = false;
  /** From the start of Nest's handler until the outcome is handed over. */
  busy = false;
  /** Gives the arguments of the first action's method, when it has parameter decorators. */
  methodArguments: ((context: ActionContext) => MaybePromise<unknown[]>) | undefined;
  /** The error that the request ends in, if no result answers it. */
  failure: { readonly error: unknown } | undefined;
  #input: { outcome: MaybePromise<void> } | { error: unknown } | undefined;
  #loading: MaybePromise<void> = undefined;
  #loadBegun = false;
  #session: RequestSession | undefined;
  #attributes: Scope | undefined;
  #formats: LocaleFormats | undefined;
  #nonce: string | undefined;
  #watch: ReplyWatch | undefined;
  #commitHooks: (() => void)[] | undefined;
  #cleanups: Cleanups | undefined;

  constructor(
    readonly runtime: Runtime,
    readonly incoming: FastifyRequest,
    /** For the library's own use. User code gets it through `http`. */
    readonly reply: FastifyReply,
  ) {
    super();
  }

  get request(): Scope {
    return (this.#attributes ??= new MapScope());
  }

  get session(): RequestSession {
    this.#session ??= new (hasHostSession(this.incoming) ? HostSession : StoredSession)(
      this.runtime.sessions,
      this.incoming,
      this.reply,
    );
    return this.#session;
  }

  /** The session, if the client may have one and it could be read. For what is nice to have. */
  get existingSession(): RequestSession | undefined {
    return this.sessionFailure === undefined ? this.#session : undefined;
  }

  get sessionFailure(): RequestSession['failure'] {
    return this.#session?.failure;
  }

  get application(): Scope {
    return this.runtime.application;
  }

  get http(): ActionContext['http'] {
    this.watchReply();
    return { request: this.incoming, reply: this.reply };
  }

  get locale(): string {
    return this.formats.locale;
  }

  set locale(tag: string) {
    const locale = canonicalLocale(tag);
    if (locale === undefined)
      throw new RangeError(`${quote(tag)} is not a locale. Write one like de or zh-CN.`);
    this.#formats = this.#formatsFor(locale);
  }

  override get lang(): string {
    return this.formats.textLocale;
  }

  get formats(): LocaleFormats {
    if (this.#formats !== undefined) return this.#formats;
    const remembered = this.existingSession?.recall(LOCALE_KEY);
    const chosen =
      typeof remembered === 'string' ? this.runtime.locales.accept(remembered, this.#rules) : undefined;
    return (this.#formats = this.#formatsFor(chosen));
  }

  get #rules(): StrictRules | undefined {
    return this.invocation?.endpoint.strict ?? this.runtime.strict;
  }

  #formatsFor(chosen: string | undefined): LocaleFormats {
    const { locales } = this.runtime;
    if (locales.readsHeader(this.#rules, chosen)) addVary(this.reply, 'Accept-Language');
    return locales.formatsFor(this.incoming.headers['accept-language'], this.#rules, chosen);
  }

  /** For Content-Security-Policy. Helmet's, if it made one, since its policy is the one that is enforced. */
  get nonce(): string {
    return (this.#nonce ??=
      (this.reply as { cspNonce?: { script?: string } }).cspNonce?.script ?? randomNonce());
  }

  /** User code has sent the reply itself. */
  get answered(): boolean {
    return this.#watch?.answered ?? false;
  }

  watchReply(): ReplyWatch {
    return (this.#watch ??= new ReplyWatch(this.reply, this));
  }

  /**
   * Makes the context usable before the action, or without it. Input that cannot be read leaves the
   * parameters empty here, and refuses the request when it reaches the action.
   */
  open(mapping: ActionMapping, keepFiles = mapping.endpoint.acceptsFiles): MaybePromise<this> {
    this.watchReply();
    const read = attempt(
      () => this.readInput(keepFiles),
      () => void (this.parameters ??= new Parameters()),
    );
    return andThen(read, () => {
      if (this.invocation === undefined) this.setVariables(mapping);
      return andThen(this.loadSession(mapping.endpoint), () => this);
    });
  }

  /** A guard may have checked the route's value, so the query and the body cannot replace it. */
  setVariables({ variables }: ActionMapping): void {
    for (const name in variables) {
      if (name === DEFAULT_TOKEN_NAME) this.displacedTokens ??= this.parameters.getAll(name);
      this.parameters.deletePath(name);
      this.parameters.set(name, variables[name]!);
    }
  }

  /** Reads a multipart body and then the parameters. A second call has the outcome of the first. */
  readInput(keepFiles: boolean): MaybePromise<void> {
    try {
      this.#input ??= { outcome: this.#read(keepFiles) };
    } catch (error) {
      this.#input = { error };
    }
    if ('error' in this.#input) throw this.#input.error;
    return this.#input.outcome;
  }

  #read(keepFiles: boolean): MaybePromise<void> {
    const { incoming, runtime } = this;
    const read = (): void => {
      const body = this.multipart?.fields ?? unreadFormOf(incoming) ?? incoming.body;
      this.parameters = readParameters(incoming, body, runtime.limits);
    };
    const payload = multipartPayloadOf(incoming);
    if (payload === undefined) return read();
    const files = keepFiles ? new TemporaryFiles(runtime.uploadDirectory) : undefined;
    if (files !== undefined) this.onEnd(() => files.removeAll());
    return readMultipart(incoming, payload, runtime.limits, files, runtime.requestEncoding).then(
      async (body) => {
        if (body.tooLarge) await files?.removeAll();
        this.multipart = body;
        read();
      },
    );
  }

  loadSession(endpoint: Endpoint): MaybePromise<void> {
    const { cookie } = this.incoming.headers;
    if (cookie === undefined || this.#loadBegun) return this.#loading;
    this.#loadBegun = true;
    const { session } = this;
    if (!(session instanceof StoredSession)) return undefined;
    return (this.#loading = session.load(cookie, () => forecastTokens(this, endpoint)));
  }

  /** Makes the token that this request spent, if any, live again, for a page that will send it once more. */
  restoreToken(): void {
    if (this.spentToken !== undefined) this.session.restoreToken(this.spentToken.stored);
  }

  /** Runs once, just before the session is saved, however the request ends. */
  beforeCommit(hook: () => void): void {
    (this.#commitHooks ??= shortLivedList()).push(hook);
  }

  commit(): MaybePromise<void> {
    if (this.#commitHooks !== undefined) for (const hook of this.#commitHooks.splice(0)) hook();
    const session = this.#session;
    if (session === undefined) return undefined;
    return andThen(session.commit(), () => keepPrivate(this.reply, session));
  }

  sending(payload: unknown): void {
    watchStream(this, payload);
  }

  /** Saves the session and hands the reply back to Nest. */
  release(): MaybePromise<void> {
    if (this.#watch === undefined) return this.commit();
    const watch = this.#watch;
    if (!watch.answered) return andThen(this.commit(), () => watch.release());
    return andThen(watch.release(), () => this.commit());
  }

  /** Runs when the action has finished and the reply is over, whichever is later. */
  onEnd(cleanup: () => unknown): void {
    (this.#cleanups ??= new Cleanups()).add(cleanup);
  }

  /** For work that goes on after the reply: uploads and the like are kept until it is over too. */
  holdCleanups(work: Promise<unknown>): void {
    (this.#cleanups ??= new Cleanups()).waitFor(work);
  }

  end(): void {
    const cleanups = this.#cleanups;
    if (cleanups === undefined || cleanups.isEmpty || this.busy) return;
    const report = (error: unknown): void => logError(this, 'Cleaning up failed', error);
    this.runtime.inFlight.add(cleanups.run(whenOver(this.reply), report));
  }
}

/** The one exchange of a request, made by whoever needs it first. */
export function exchangeOf(runtime: Runtime, request: FastifyRequest, reply: FastifyReply): Exchange {
  return ((request as { [EXCHANGE]?: Exchange })[EXCHANGE] ??= new Exchange(runtime, request, reply));
}
