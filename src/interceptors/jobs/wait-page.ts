import { SafeHtml, html } from '../../action/html.js';
import type { Invocation } from '../../invocation/invocation.js';
import { HTML } from '../../results/page.js';

const REFRESH_SECONDS = 2;

/** For an action with no result named `wait`. It sends the request again, so that the stack lets it through. */
export function sendWaitPage(invocation: Invocation): void {
  const { http, parameters, nonce, locale } = invocation.context;
  const text = invocation.builtInText('struts.messages.wait');
  const fields = parameters
    .keys()
    .flatMap((name) =>
      parameters.getAll(name).map((value) => html`<input type="hidden" name="${name}" value="${value}">`),
    );
  // A refresh would be a GET, and an address is no place for what was posted.
  const again =
    http.request.method === 'GET'
      ? html`<meta http-equiv="refresh" content="${REFRESH_SECONDS}">`
      : html`<form method="POST">${new SafeHtml(fields.join(''))}<noscript><button>${invocation.builtInText('struts.messages.postback')}</button></noscript></form>
<script nonce="${nonce}">setTimeout(() => HTMLFormElement.prototype.submit.call(document.forms[0]), ${REFRESH_SECONDS * 1000})</script>`;
  const page = html`<!doctype html>
<html lang="${locale}">
<title>${text}</title>
${again}
<p role="status">${text}</p>
</html>`;
  http.reply.header('content-type', HTML).header('cache-control', 'no-store').send(page.toString());
}
