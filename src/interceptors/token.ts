import { INVALID_TOKEN, NONE } from '../action/result-names.js';
import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import { TOKEN_NAME_FIELD } from '../request/parameters.js';
import type { TokenOutcome } from '../store/action-store.js';
import { storedToken } from '../store/request-session.js';
import { andThen, type MaybePromise } from '../support/maybe-promise.js';
import { keepReplyFor, sendKeptReply, waitForReply } from './replay.js';

const LONGEST_TOKEN = 300;

/** Lets a request through only if it spends a live token of its session. */
export class TokenInterceptor extends StepInterceptor {
  /** @param replays A duplicate gets the first request's reply, as under Struts' `tokenSession`. */
  constructor(private readonly replays: boolean) {
    super();
  }

  before(invocation: Invocation): MaybePromise<string | void> {
    const { context } = invocation;
    const { parameters } = context;
    if (context.spentToken !== undefined) return undefined;
    if (context.multipart?.tooLarge === true) {
      // The token was dropped with the body. The action will not run, and the query must not bind unguarded.
      for (const name of parameters.keys()) parameters.delete(name);
      return undefined;
    }
    const id = context.session.presentedId;
    if (id === undefined) return this.#refuse(invocation, 'the session cookie is missing');
    const name = parameters.get(TOKEN_NAME_FIELD);
    const value = name === undefined ? undefined : parameters.get(name);
    if (name === undefined || value === undefined)
      return this.#refuse(invocation, 'the form has no token; add s.token() to it');
    const token = storedToken(name, value).slice(0, LONGEST_TOKEN);
    return andThen(context.session.takeToken(id, token, this.replays), (outcome) =>
      this.#answer(invocation, outcome, id, token),
    );
  }

  #answer(
    invocation: Invocation,
    outcome: TokenOutcome,
    id: string,
    token: string,
  ): MaybePromise<string | void> {
    const { context } = invocation;
    if (outcome === 'unknown')
      return this.#refuse(invocation, 'the token is spent, expired or of another session');
    if (outcome === 'pending')
      return waitForReply(context, id, token).then((later) => this.#answer(invocation, later, id, token));
    if (outcome !== 'taken') {
      sendKeptReply(context, outcome.reply);
      return NONE;
    }
    context.spentToken = token;
    if (this.replays) keepReplyFor(context, id, token);
    return undefined;
  }

  #refuse(invocation: Invocation, reason: string): string {
    invocation.runtime.logger.warn(`${invocation.endpoint.place}: ${INVALID_TOKEN}, because ${reason}.`);
    if (!this.replays)
      invocation.messages.actionErrors.push(invocation.builtInText('struts.messages.invalid.token'));
    return INVALID_TOKEN;
  }
}
