import type { TokenForecast } from '../store/stored-session.js';
import { isSafe } from '../support/request-kinds.js';
import type { Endpoint } from './endpoint.js';
import type { Exchange } from './exchange.js';
import { DEFAULT_TOKEN_NAME, presentedToken } from './presented-token.js';

/** The endpoints whose latest page had a token. */
const showingForms = new WeakSet<Endpoint>();

/** The token that strict's check is sure to take, unless the request is stopped before. A replay has to claim its own. */
function tokenToSpend(exchange: Exchange, endpoint: Endpoint): string | undefined {
  if (!endpoint.strict.token || endpoint.interceptorStack.some(({ name }) => name === 'tokenSession'))
    return undefined;
  return presentedToken(exchange, endpoint)?.stored;
}

export function forecastTokens(exchange: Exchange, endpoint: Endpoint): TokenForecast {
  if (!isSafe(exchange.incoming)) return { spends: tokenToSpend(exchange, endpoint) };
  exchange.beforeCommit(() => {
    if (exchange.session.hasIssued(DEFAULT_TOKEN_NAME)) showingForms.add(endpoint);
    else showingForms.delete(endpoint);
  });
  return { issues: showingForms.has(endpoint) ? DEFAULT_TOKEN_NAME : undefined };
}
