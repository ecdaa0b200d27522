import { TOKEN_NAME_FIELD } from '../request/parameters.js';
import { looksLikeToken, storedToken } from '../store/request-session.js';
import type { Endpoint } from './endpoint.js';
import type { Exchange } from './exchange.js';

export const DEFAULT_TOKEN_NAME = 'token';
const TOKEN_HEADER = 'x-csrf-token';

export interface PresentedToken {
  readonly name: string;
  readonly value: string;
  /** As the store knows it. */
  readonly stored: string;
  readonly inHeader: boolean;
}

function token(name: string, value: string, inHeader: boolean): PresentedToken {
  return { name, value, stored: storedToken(name, value), inHeader };
}

/**
 * The token that the request brings. Under strict every form has one, so the application may well have a
 * parameter of the same name; and a script may leave out the name, or send the token in a header.
 */
export function presentedToken(exchange: Exchange, { strict }: Endpoint): PresentedToken | undefined {
  const { parameters, incoming, displacedTokens } = exchange;
  const name = parameters.get(TOKEN_NAME_FIELD) ?? (strict.token ? DEFAULT_TOKEN_NAME : undefined);
  if (name !== undefined) {
    const values = (name === DEFAULT_TOKEN_NAME ? displacedTokens : undefined) ?? parameters.getAll(name);
    const value = strict.token ? values.findLast(looksLikeToken) : values[0];
    if (value !== undefined) return token(name, value, false);
  }
  const sent = incoming.headers[TOKEN_HEADER];
  return typeof sent === 'string' ? token(DEFAULT_TOKEN_NAME, sent, true) : undefined;
}

/** Takes the token out of the parameters, so that it binds to nothing and no link repeats it. */
export function removeToken({ parameters }: Exchange, { name, value, inHeader }: PresentedToken): void {
  if (inHeader) return;
  parameters.delete(TOKEN_NAME_FIELD);
  const values = parameters.getAll(name);
  if (values.length > 1)
    parameters.set(
      name,
      values.filter((each) => each !== value),
    );
  else if (values[0] === value) parameters.delete(name);
}
