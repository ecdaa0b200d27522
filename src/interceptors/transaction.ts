import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import { lastValueFrom, of, type Observable } from 'rxjs';
import type { ActionInvocation } from '../action/action-invocation.js';
import { ERROR, INPUT, INVALID_TOKEN } from '../action/result-names.js';
import { invocationOf } from '../invocation/step-interceptor.js';

/**
 * Runs the rest of the stack in a transaction of your database. A refused form and a mapped exception reach
 * an interceptor as result names, so a plain one would commit. This one rolls back.
 *
 * @example
 * class Transaction extends TransactionInterceptor {
 *   constructor(private readonly db: DataSource) { super(); }
 *   protected transaction(work: () => Promise<void>, { context }: ActionInvocation) {
 *     return this.db.transaction((manager) => (context.request.set('db', manager), work()));
 *   }
 * }
 */
export abstract class TransactionInterceptor implements NestInterceptor {
  /** Calls `work` in a transaction: commits if it resolves, and rolls back and rejects if it rejects. */
  protected abstract transaction(
    work: () => Promise<void>,
    invocation: ActionInvocation,
  ): PromiseLike<unknown>;

  /** Whether to commit for this result. An exception and input that failed validation always roll back. */
  protected commits(result: string, _invocation: ActionInvocation): boolean {
    return result !== INPUT && result !== ERROR;
  }

  async intercept(host: ExecutionContext, next: CallHandler): Promise<Observable<unknown>> {
    const invocation = invocationOf(host);
    const { endpoint, messages } = invocation;
    let result: string | undefined;
    let rollback: Error | undefined;
    let stackFailed = false;
    const run = async (): Promise<void> => {
      stackFailed = true;
      result = (await lastValueFrom(next.handle())) as string;
      stackFailed = false;
      const refused =
        invocation.exceptionMapped || invocation.rejectedAs !== undefined || result === INVALID_TOKEN;
      if (refused || !this.commits(result, invocation))
        throw (rollback = new Error(`The result is ${result}, so the transaction is rolled back.`));
    };
    const work = (): Promise<void> => {
      const running = run();
      // A transaction() that forgets to wait is reported below, and must not end the process as well.
      running.catch(() => {});
      return running;
    };
    try {
      await this.transaction(work, invocation);
    } catch (error) {
      if (stackFailed) throw error;
      if (rollback !== undefined && (error === rollback || (error as Error | undefined)?.cause === rollback))
        return of(result);
      // The database refused to begin or to commit, so what the action reported is not true.
      messages.actionMessages.length = 0;
      const mapped = invocation.exceptionMapped ? undefined : endpoint.mapException?.(error, invocation);
      if (mapped === undefined) throw error;
      return of(mapped);
    }
    if (result !== undefined && rollback === undefined) return of(result);
    throw new Error(
      `${endpoint.place}: ${this.constructor.name}.transaction() must return a promise that waits for work(), and rejects when it rejects.`,
    );
  }
}
