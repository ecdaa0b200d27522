import { SafeHtml, html } from '../action/html.js';
import { DEFAULT_TOKEN_NAME } from '../invocation/presented-token.js';
import { NUMBER_MARKER } from '../request/parameters.js';
import { hiddenInput } from '../views/tags/element.js';
import { actionTarget } from './action-target.js';
import { contextChoice } from './redirect.js';
import type { ResultCompiler } from './result-context.js';
import { HTML } from './page.js';

export const compilePostback: ResultCompiler = (params, site) => {
  const { description, address } = actionTarget(params, site, 'link');
  const cache = params.boolean('cache', true);
  const placed = contextChoice(params, site);
  return {
    description: `postback ${description}`,
    execute(invocation) {
      const { parameters, reply, nonce, lang, spentToken } = invocation.context;
      const fields = parameters.keys().flatMap((name) => {
        const marker =
          parameters.hintOf(name) === 'machine' ? [hiddenInput(NUMBER_MARKER + name, 'true')] : [];
        return [...parameters.getAll(name).map((value) => hiddenInput(name, value)), ...marker];
      });
      const target = address(invocation);
      const action = placed(site.runtime.links.action({ ...target, verb: 'POST' }));
      // Only for a request that had a token itself. Otherwise a link from anywhere could have its parameters posted.
      if (
        spentToken !== undefined &&
        site.runtime.findAction(target.namespace, target.name)?.endpoint.strict.token
      )
        fields.push(
          hiddenInput(DEFAULT_TOKEN_NAME, invocation.context.session.issueToken(DEFAULT_TOKEN_NAME)),
        );
      const label = invocation.builtInText('struts.messages.postback');
      if (!cache) reply.header('cache-control', 'no-cache, no-store, must-revalidate');
      reply.header('content-type', HTML);
      // Through the prototype, since a field named "submit" would hide the form's own method.
      const page = html`<!doctype html>
<html lang="${lang}">
<title>${label}</title>
<body><form action="${action}" method="POST">
${new SafeHtml(fields.join(''))}
<noscript><button>${label}</button></noscript>
</form>
<script nonce="${nonce}">HTMLFormElement.prototype.submit.call(document.body.firstChild)</script>
</html>`;
      return page.toString();
    },
  };
};
