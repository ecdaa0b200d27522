import { SafeHtml } from '../../action/html.js';
import { DEFAULT_TOKEN_NAME } from '../../invocation/presented-token.js';
import { TOKEN_NAME_FIELD } from '../../request/parameters.js';
import { hiddenInput } from './element.js';
import { NOTHING } from './message-tags.js';
import type { Page } from './page.js';

export function tokenInputs({ invocation }: Page, name = DEFAULT_TOKEN_NAME): string {
  const { session, reply } = invocation.context;
  const value = session.issueToken(name);
  // Not no-store: the back button must bring back the spent token, or the form could be sent again.
  if (!reply.hasHeader('cache-control')) reply.header('cache-control', 'private, no-cache');
  return hiddenInput(TOKEN_NAME_FIELD, name) + hiddenInput(name, value);
}

export function token(page: Page, name = DEFAULT_TOKEN_NAME): SafeHtml {
  const { form: open } = page;
  const isThere = open.token === 'unasked' && name === DEFAULT_TOKEN_NAME;
  // An unasked token stands in only once, since the next may be for a form that was written by hand.
  if (open.target !== undefined) open.token = 'asked';
  return isThere ? NOTHING : new SafeHtml(tokenInputs(page, name));
}
