import { SafeHtml } from '../../action/html.js';
import { TOKEN_NAME_FIELD } from '../../request/parameters.js';
import { hiddenInput } from './element.js';
import { NOTHING } from './message-tags.js';
import type { Page } from './page.js';

const DEFAULT_TOKEN = 'token';

export function tokenInputs({ invocation }: Page, name = DEFAULT_TOKEN): string {
  const { session, reply } = invocation.context;
  const value = session.issueToken(name);
  // Not no-store: the back button must bring back the spent token, or the form could be sent again.
  if (!reply.hasHeader('cache-control')) reply.header('cache-control', 'private, no-cache');
  return hiddenInput(TOKEN_NAME_FIELD, name) + hiddenInput(name, value);
}

export function token(page: Page, name = DEFAULT_TOKEN): SafeHtml {
  const { form: open } = page;
  const isThere = open.token === 'unasked' && name === DEFAULT_TOKEN;
  // An unasked token stands in only once, since the next may be for a form that was written by hand.
  if (open.target !== undefined) open.token = 'asked';
  return isThere ? NOTHING : new SafeHtml(tokenInputs(page, name));
}
