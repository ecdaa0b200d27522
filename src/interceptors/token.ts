import { INVALID_TOKEN, NONE } from '../action/result-names.js';
import type { Invocation } from '../invocation/invocation.js';
import { presentedToken, removeToken, type PresentedToken } from '../invocation/presented-token.js';
import { refuseToken } from '../invocation/refused-input.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import type { TokenOutcome } from '../store/action-store.js';
import { andThen, type MaybePromise } from '../support/maybe-promise.js';
import { logThrottled } from '../support/throttled-log.js';
import { keepReplyFor, sendKeptReply, waitForReply } from './replay.js';
import { lendToken } from './reusable-token.js';

/** Lets a request through only if it spends a live token of its session. */
export class TokenInterceptor extends StepInterceptor {
  /**
   * @param replays A duplicate gets the first request's reply, as under Struts' `tokenSession`.
   * @param lends A page that stays keeps its token.
   */
  constructor(
    private readonly replays: boolean,
    private readonly lends = false,
  ) {
    super();
  }

  before(invocation: Invocation): MaybePromise<string | void> {
    const { context, endpoint } = invocation;
    const { parameters } = context;
    if (context.spentToken !== undefined || invocation.withheld !== undefined) return undefined;
    if (context.multipart?.tooLarge === true) {
      // The token was dropped with the body. The action will not run, and the query must not bind unguarded.
      for (const name of parameters.keys()) parameters.delete(name);
      context.setVariables(invocation.mapping);
      return undefined;
    }
    const id = context.session.presentedId;
    const token = presentedToken(context, endpoint);
    if (token !== undefined && endpoint.strict.token) removeToken(context, token);
    if (id === undefined) return this.#refuse(invocation, 'the session cookie is missing');
    if (token === undefined)
      return this.#refuse(invocation, 'the form has no token; add s.token() to it, or send X-CSRF-Token');
    return andThen(context.session.takeToken(id, token.stored, this.replays), (outcome) =>
      this.#answer(invocation, outcome, id, token),
    );
  }

  #answer(
    invocation: Invocation,
    outcome: TokenOutcome,
    id: string,
    token: PresentedToken,
  ): MaybePromise<string | void> {
    const { context } = invocation;
    if (outcome === 'unknown')
      return this.#refuse(invocation, 'the token is spent, expired or of another session');
    if (outcome === 'pending')
      return waitForReply(context, id, token.stored).then((later) =>
        this.#answer(invocation, later, id, token),
      );
    if (outcome !== 'taken') {
      sendKeptReply(context, outcome.reply);
      return NONE;
    }
    if (this.replays) keepReplyFor(context, id, token.stored);
    return andThen(this.lends ? lendToken(invocation, id, token) : true, (isNew) => {
      if (!isNew) return this.#refuse(invocation, 'the same request was sent a moment ago');
      context.spentToken = token;
      return undefined;
    });
  }

  #refuse(invocation: Invocation, reason: string): string | undefined {
    const { runtime, endpoint, messages } = invocation;
    logThrottled(runtime.logger, 'warn', `${endpoint.place}: ${INVALID_TOKEN}, because ${reason}.`);
    if (!this.replays || endpoint.strict.token)
      messages.actionErrors.push(invocation.builtInText('struts.messages.invalid.token'));
    return refuseToken(invocation);
  }
}
