import { html } from '../../action/html.js';
import type { Invocation } from '../../invocation/invocation.js';
import { remember } from '../../support/memo.js';

const STYLE =
  'background: #fef3f2; border: 2px solid #b42318; color: #18181b; font: 14px/1.5 system-ui, sans-serif; margin: 1rem; padding: 0 1rem';

const reported = new WeakMap<Invocation, string[]>();

/** Logs them, and keeps them for the page, of which it is not yet known whether it is HTML. */
export function reportMistakes(invocation: Invocation, mistakes: readonly string[]): void {
  for (const mistake of mistakes) {
    invocation.runtime.logger.warn(mistake);
    remember(reported, invocation, () => []).push(mistake);
  }
}

export function mistakesOnPage(invocation: Invocation, page: string): string {
  const mistakes = reported.get(invocation);
  if (mistakes === undefined) return page;
  const items = mistakes.map((mistake) => html`<li>${mistake}</li>`);
  const panel = html`<aside id="template-mistakes" style="${STYLE}"><p><strong>Mistakes in this page's templates</strong> (shown in development only)</p><ul>${items}</ul></aside>`;
  const end = page.lastIndexOf('</body>');
  const at = end === -1 ? page.length : end;
  return page.slice(0, at) + panel.toString() + page.slice(at);
}
