import { setTimeout as sleep } from 'node:timers/promises';
import { NONE } from '../action/result-names.js';
import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import { RequestRefusedError } from '../support/errors.js';
import type { MaybePromise } from '../support/maybe-promise.js';
import type { ParamReader } from '../support/param-reader.js';
import type { ExceptionMappingDefinition, InterceptorSite } from './interceptor-site.js';
import { JobRecord, type Run } from './jobs/job-record.js';
import { Job, LocalJobs, type Outcome } from './jobs/job.js';
import { readError, readState, showState, stateOf } from './jobs/stored-action.js';
import { sendWaitPage } from './jobs/wait-page.js';

const WAIT = 'wait';

function deliver(outcome: Outcome): string {
  if ('error' in outcome) throw outcome.error;
  return outcome.result;
}

function wait(invocation: Invocation): string {
  // The wait page sends the form's parameters again, its token too.
  invocation.context.restoreToken();
  if (invocation.endpoint.results.has(WAIT)) return WAIT;
  sendWaitPage(invocation);
  return NONE;
}

async function endsWithin(ms: number, work: Promise<void>): Promise<boolean> {
  const timer = new AbortController();
  const timeUp = sleep(ms, false, { signal: timer.signal }).catch(() => false);
  return Promise.race([work.then(() => true), timeUp]).finally(() => timer.abort());
}

/** Runs the action's method in the background, and answers `wait` until a later request collects its result. */
export class ExecAndWaitInterceptor extends StepInterceptor {
  private constructor(
    private readonly delayMs: number,
    private readonly maxJobs: number,
    private readonly mappings: readonly ExceptionMappingDefinition[],
  ) {
    super();
  }

  static build(params: ParamReader, { exceptionMappings }: InterceptorSite): ExecAndWaitInterceptor {
    // There is no thread and no polling, and a job always starts after the whole stack.
    params.number('threadPriority');
    params.number('delaySleepInterval');
    params.boolean('executeAfterValidationPass', false);
    const maxJobs = params.number('maxJobs') ?? 100;
    if (!Number.isInteger(maxJobs) || maxJobs < 1)
      throw new Error(`The parameter "maxJobs" is ${maxJobs}. Make it a whole number above 0.`);
    return new ExecAndWaitInterceptor(Math.max(params.number('delay') ?? 0, 0), maxJobs, exceptionMappings);
  }

  async before(invocation: Invocation): Promise<string | void> {
    const record = JobRecord.find(invocation);
    const run = await record?.current();
    const result = run && (await this.#follow(invocation, record!, run));
    if (result !== undefined) return result;
    invocation.aroundMethod = (callMethod) => this.#start(invocation, callMethod);
  }

  /** Undefined when another request has just taken the outcome. */
  async #follow(invocation: Invocation, record: JobRecord, run: Run): Promise<string | undefined> {
    const { runtime, endpoint, valueStack } = invocation;
    const { byRun } = LocalJobs.of(runtime);
    const local = byRun.get(run.id);
    const done = run.phase === 'done';
    if (!done && run.until < Date.now() && (local === undefined || local.outcome !== undefined)) {
      await record.remove(run);
      throw new Error(
        `${endpoint.place}: its job was lost with the server that ran it, and may have done part of its work.`,
      );
    }
    if (done && !(await record.collect(run))) return undefined;
    showState(
      local === undefined ? readState(run.action!, runtime.sessions.codec) : stateOf(local.invocation),
      invocation,
    );
    // What the action keeps private is only in the object itself.
    if (local !== undefined) valueStack.push(local.invocation.action);
    if (!done) return wait(invocation);
    byRun.delete(run.id);
    return deliver(
      local?.outcome ??
        (run.error ? { error: readError(run.error, this.mappings) } : { result: run.result! }),
    );
  }

  async #start(invocation: Invocation, callMethod: () => MaybePromise<string>): Promise<string> {
    const jobs = LocalJobs.of(invocation.runtime);
    if (jobs.running >= this.maxJobs) {
      invocation.context.reply.header('retry-after', '10');
      throw new RequestRefusedError(
        'E_BUSY',
        `Too many jobs are running: maxJobs is ${this.maxJobs}. Try again later.`,
      );
    }
    jobs.running++;
    let work: Promise<void> | undefined;
    try {
      const record = JobRecord.open(invocation);
      const { run, mine } = await record.claim();
      if (!mine) return (await this.#follow(invocation, record, run)) ?? wait(invocation);
      const job = new Job(invocation, record, run);
      await job.announce();
      jobs.byRun.set(run.id, job);
      work = job.execute(callMethod).finally(() => jobs.running--);
      if (await endsWithin(this.delayMs, work)) {
        jobs.byRun.delete(run.id);
        // The work is done, so its result counts for more than a record that expires anyway.
        await record.remove(run).catch(() => undefined);
        return deliver(job.outcome!);
      }
      invocation.context.holdCleanups(work);
      invocation.runtime.inFlight.add(work.then(() => job.publish()));
      return wait(invocation);
    } finally {
      if (work === undefined) jobs.running--;
    }
  }
}
