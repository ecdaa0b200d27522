import { setTimeout as sleep } from 'node:timers/promises';
import { LRUCache } from 'lru-cache';
import type { Invocation } from '../../invocation/invocation.js';
import { whenOver } from '../../invocation/reply-watch.js';
import type { Runtime } from '../../invocation/runtime.js';
import { messageOf } from '../../support/errors.js';
import type { MaybePromise } from '../../support/maybe-promise.js';
import { remember } from '../../support/memo.js';
import { LEASE_MS, type JobRecord, type Run } from './job-record.js';
import { stateOf, storeError, storeState } from './stored-action.js';

export type Outcome = { readonly result: string } | { readonly error: unknown };

/** How often other servers learn of a job's progress. */
const PROGRESS_MS = 1_000;

/** The jobs of this server. A job that drops out of here is still in the store. */
export class LocalJobs {
  static readonly #ofRuntime = new WeakMap<Runtime, LocalJobs>();
  /** Those that are being started count too. */
  running = 0;
  readonly byRun: LRUCache<string, Job>;

  private constructor({ sessions }: Runtime) {
    this.byRun = new LRUCache({ max: 1_000, ttl: sessions.idleMs, updateAgeOnGet: true });
  }

  static of(runtime: Runtime): LocalJobs {
    return remember(LocalJobs.#ofRuntime, runtime, () => new LocalJobs(runtime));
  }
}

/** An action's method that runs on after its request, and keeps the store told. */
export class Job {
  outcome: Outcome | undefined;
  readonly #leftOut = new Set<string>();
  #written = { text: '', until: 0 };

  constructor(
    readonly invocation: Invocation,
    private readonly record: JobRecord,
    private readonly run: Run,
  ) {}

  /** Call before the method, so that a store that is away refuses the request and nothing has run. */
  async announce(): Promise<void> {
    const action = this.#storedAction();
    const [text, now] = [JSON.stringify(action), Date.now()];
    if (text === this.#written.text && this.#written.until - now > LEASE_MS * 0.75) return;
    await this.record.write({ id: this.run.id, phase: 'running', until: now + LEASE_MS, action });
    this.#written = { text, until: now + LEASE_MS };
  }

  /** Settles, and never rejects, when the method has ended and nothing more is being written. */
  async execute(callMethod: () => MaybePromise<string>): Promise<void> {
    const ended = new AbortController();
    const progress = this.#reportProgress(ended.signal);
    try {
      this.outcome = { result: await callMethod() };
    } catch (error) {
      this.outcome = { error };
    }
    ended.abort();
    await progress;
  }

  /** For a job that outlasted its request. */
  async publish(): Promise<void> {
    const { context } = this.invocation;
    const outcome = this.outcome!;
    // Nobody may ever come for it.
    if ('error' in outcome) this.#log('failed', outcome.error);
    await whenOver(context.reply);
    try {
      await context.commit();
    } catch (error) {
      this.#log('could not save its session', error);
      if ('result' in outcome) this.outcome = { error };
    }
    const final = this.outcome!;
    const ending = 'error' in final ? { error: storeError(final.error) } : final;
    for (const deadline = Date.now() + LEASE_MS; ; await sleep(PROGRESS_MS, undefined, { ref: false })) {
      try {
        return await this.record.write({
          ...this.run,
          phase: 'done',
          action: this.#storedAction(),
          ...ending,
        });
      } catch (error) {
        if (Date.now() > deadline) return this.#log('could not store its outcome', error);
      }
    }
  }

  async #reportProgress(signal: AbortSignal): Promise<void> {
    let failing = false;
    while (await sleep(PROGRESS_MS, true, { signal, ref: false }).catch(() => false)) {
      try {
        await this.announce();
        failing = false;
      } catch (error) {
        if (!failing) this.#log('could not store its progress', error);
        failing = true;
      }
    }
  }

  #storedAction(): Run['action'] {
    const { runtime, endpoint } = this.invocation;
    return storeState(stateOf(this.invocation), runtime.sessions.codec, (name) => {
      if (!this.#leftOut.has(name))
        runtime.logger.warn(
          `${endpoint.place}: the property ${name} is no plain data, so only the server that runs the job can show it.`,
        );
      this.#leftOut.add(name);
    });
  }

  #log(what: string, error: unknown): void {
    const { runtime, endpoint } = this.invocation;
    const cause = error instanceof Error && error.cause !== undefined ? ` (${messageOf(error.cause)})` : '';
    runtime.logger.error(`${endpoint.place}: its job ${what}: ${messageOf(error)}${cause}`);
  }
}
