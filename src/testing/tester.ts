import { randomUUID } from 'node:crypto';
import type { INestApplication } from '@nestjs/common';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import type { FastifyInstance } from 'fastify';
import type { MessageLists } from '../action/messages.js';
import type { Invocation } from '../invocation/invocation.js';
import { RUNTIME, type Runtime } from '../invocation/runtime.js';
import { TOKEN_NAME_FIELD } from '../request/parameters.js';
import { newToken, storedToken } from '../store/request-session.js';
import { newSessionId } from '../store/session-cookie.js';
import { withQuery } from '../routing/links.js';
import { Client, type TestClient, type TestPage, type TestRequest } from './client.js';

export interface RunOptions extends Omit<TestRequest, 'followRedirects'> {
  /** Values that the session has beforehand. */
  readonly session?: Readonly<Record<string, unknown>>;
  /** Sends a valid token, as if the form had been fetched. */
  readonly token?: boolean;
}

export interface ActionRun<A = object, M = object> extends MessageLists {
  /** The name of the result. Undefined when an error reached Nest's filters. */
  readonly result: string | undefined;
  /** After a chain, the last action. */
  readonly action: A;
  readonly model: M | undefined;
  /** The interceptor that answered in place of the action. */
  readonly stoppedBy: string | undefined;
  /** The session's values afterwards. */
  readonly session: Readonly<Record<string, unknown>>;
  /** The reply. A redirect is not followed. */
  readonly response: TestPage;
}

/** What `Test.createTestingModule(…).compile()` gives. */
interface CompiledModule {
  createNestApplication(adapter: FastifyAdapter): INestApplication;
}

const RUN_HEADER = 'x-action-run';

/**
 * Runs actions through their real stacks, with no socket.
 *
 * @example
 * const tester = await ActionTester.create(await Test.createTestingModule({ imports: [AppModule] }).compile());
 * const { result, fieldErrors } = await tester.run('/shop/place', { form: { email: 'x' }, token: true });
 */
export class ActionTester {
  readonly #fastify: FastifyInstance;
  readonly #runtime: Runtime;

  private constructor(readonly app: INestApplication) {
    this.#fastify = app.getHttpAdapter().getInstance() as FastifyInstance;
    this.#runtime = app.get<() => Runtime>(RUNTIME)();
  }

  /** Takes a testing module, or an application on Fastify that you have set up, and starts it. */
  static async create(source: CompiledModule | INestApplication): Promise<ActionTester> {
    const app =
      'createNestApplication' in source ? source.createNestApplication(new FastifyAdapter()) : source;
    await app.init();
    const tester = new ActionTester(app);
    await tester.#fastify.ready();
    return tester;
  }

  /** A client with cookies of its own. */
  client(headers?: Readonly<Record<string, string>>): TestClient {
    return new Client((options) => this.#fastify.inject(options), headers, this.#runtime.links.publicPrefix);
  }

  async run<A = object, M = object>(url: string, options: RunOptions = {}): Promise<ActionRun<A, M>> {
    const client = this.client();
    const target =
      options.session === undefined && !options.token
        ? url
        : await this.#prepareSession(client, url, options);
    const id = randomUUID();
    let invocation: Invocation | undefined;
    const observe = (finished: Invocation): void => {
      if (finished.context.incoming.headers[RUN_HEADER] === id) invocation = finished;
    };
    this.#runtime.observers.add(observe);
    let response: TestPage;
    try {
      response = await client.request(target, {
        ...options,
        headers: { ...options.headers, [RUN_HEADER]: id },
        followRedirects: false,
      });
      // An action that sends its own reply finishes after it.
      if (invocation === undefined) await this.#runtime.inFlight.drain();
    } finally {
      this.#runtime.observers.delete(observe);
    }
    if (invocation === undefined)
      throw new Error(
        `${url} ran no action. The reply was ${response.status}: ${response.body.slice(0, 200)}`,
      );
    const { result, action, model, stoppedBy, messages, context } = invocation;
    const session = context.existingSession;
    return {
      result,
      action: action as A,
      model: model as M | undefined,
      stoppedBy,
      actionErrors: messages.actionErrors,
      actionMessages: messages.actionMessages,
      fieldErrors: { ...messages.fieldErrors },
      session: Object.fromEntries(session?.keys().map((key) => [key, session.get(key)]) ?? []),
      response,
    };
  }

  close(): Promise<void> {
    return this.app.close();
  }

  async #prepareSession(
    client: TestClient,
    url: string,
    { session = {}, token }: RunOptions,
  ): Promise<string> {
    if (this.#fastify.hasRequestDecorator('session')) {
      throw new Error(
        "The options session and token work with the library's own sessions. With @fastify/session, use client().",
      );
    }
    const { store, codec, cookieName, idleMs, tokens } = this.#runtime.sessions;
    const id = newSessionId();
    const set = new Map(Object.entries(session).map(([key, value]) => [key, codec.encode(key, value)]));
    await store.writeSession(id, { create: true, set, remove: [] }, idleMs);
    client.cookies.set(cookieName, id);
    if (!token) return url;
    const value = newToken();
    await store.addTokens(id, [storedToken('token', value)], tokens);
    return withQuery(url, [
      [TOKEN_NAME_FIELD, 'token'],
      ['token', value],
    ]);
  }
}
