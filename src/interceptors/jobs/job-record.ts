import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Invocation } from '../../invocation/invocation.js';
import type { SessionConfig } from '../../store/request-session.js';
import { storeUnavailable } from '../../support/errors.js';
import type { MaybePromise } from '../../support/maybe-promise.js';
import { randomId } from '../../support/random.js';
import type { StoredAction, StoredError } from './stored-action.js';

/** One run of a job, as every server can see it. */
export interface Run {
  readonly id: string;
  readonly phase: 'claimed' | 'running' | 'done';
  /** Unless the run is done or its server has written it again by then, that server is gone. */
  readonly until: number;
  readonly action?: StoredAction;
  readonly result?: string;
  readonly error?: StoredError;
}

/** Long enough for the clocks of two servers to differ, and for a job that keeps its process busy. */
export const LEASE_MS = 60_000;
const CLAIM_MS = 5_000;
const CLAIM_TRIES = 12;
const OWNER_KEY = 'nestjs-actions.jobs';

const digest = (...texts: string[]): string =>
  createHash('sha256').update(JSON.stringify(texts)).digest('base64url');

/**
 * The job of one session and one action. To the store it is a session of its own, whose id no cookie
 * can spell, with a key for each run. So any `ActionStore` can hold it.
 */
export class JobRecord {
  private constructor(
    private readonly config: SessionConfig,
    private readonly id: string,
  ) {}

  /** Undefined where the session has never started a job. */
  static find(invocation: Invocation): JobRecord | undefined {
    const owner = invocation.context.session.get<string>(OWNER_KEY);
    const { runtime, namespace, name, method } = invocation;
    return owner === undefined
      ? undefined
      : new JobRecord(runtime.sessions, `job.${digest(owner, namespace, name, method)}`);
  }

  static open(invocation: Invocation): JobRecord {
    const { session } = invocation.context;
    // Two requests that are both a session's first must agree, and the name must outlast a new session id.
    if (!session.has(OWNER_KEY))
      session.set(OWNER_KEY, digest((session.alive && session.presentedId) || randomId(24)));
    return JobRecord.find(invocation)!;
  }

  async current(): Promise<Run | undefined> {
    return (await this.#runs()).find(({ phase }) => phase !== 'claimed');
  }

  /**
   * Gives a new run, or the one that was there first. A store has no conditional write, so each request
   * writes its claim and then reads: of two that overlap, at least one sees the other and steps back.
   */
  async claim(): Promise<{ run: Run; mine: boolean }> {
    for (let attempt = 1; attempt <= CLAIM_TRIES; attempt++) {
      const run: Run = { id: randomId(12), phase: 'claimed', until: Date.now() + CLAIM_MS };
      await this.write(run);
      const others = (await this.#runs()).filter(
        ({ id, phase, until }) => id !== run.id && (phase !== 'claimed' || until > Date.now()),
      );
      if (others.length === 0) return { run, mine: true };
      await this.remove(run);
      const started = others.find(({ phase }) => phase !== 'claimed');
      if (started !== undefined) return { run: started, mine: false };
      await sleep(Math.random() * 20 * attempt);
    }
    throw storeUnavailable(new Error('Another request has claimed this job and has not started it.'));
  }

  async write(run: Run): Promise<void> {
    const { store, idleMs } = this.config;
    // Only one request can spend a token, so the outcome is delivered once.
    if (run.phase === 'done') await this.#ask(() => store.addTokens(this.id, [run.id], this.#policy));
    const set = new Map([[run.id, JSON.stringify(run)]]);
    await this.#ask(() => store.writeSession(this.id, { create: true, set, remove: [] }, idleMs));
  }

  async remove({ id }: Run): Promise<void> {
    const { store, idleMs } = this.config;
    await this.#ask(() =>
      store.writeSession(this.id, { create: false, set: new Map(), remove: [id] }, idleMs),
    );
  }

  /** Whether this request is the one that gets the outcome. */
  async collect(run: Run): Promise<boolean> {
    const outcome = await this.#ask(() => this.config.store.takeToken(this.id, run.id, false, this.#policy));
    await this.remove(run);
    return outcome === 'taken';
  }

  get #policy(): SessionConfig['tokens'] {
    return { lifetimeMs: this.config.idleMs + LEASE_MS, perSession: 8 };
  }

  async #runs(): Promise<Run[]> {
    const stored = await this.#ask(() => this.config.store.readSession(this.id, this.config.idleMs));
    return [...(stored?.values() ?? [])].map((text) => JSON.parse(text) as Run);
  }

  async #ask<T>(work: () => MaybePromise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      throw storeUnavailable(error);
    }
  }
}
