import { andThen } from '../support/maybe-promise.js';
import { compileRedirectAction } from './redirect-action.js';
import type { ResultCompiler } from './result-context.js';

export const VALIDATE_JSON = 'struts.enableJSONValidation';
export const VALIDATE_ONLY = 'struts.validateOnly';

/** A `redirectAction` that tells a script where to go, since a script never sees a redirect. */
export const compileJsonActionRedirect: ResultCompiler = (params, site) => {
  const redirect = compileRedirectAction(params, site);
  return {
    ...redirect,
    execute: (invocation) =>
      andThen(redirect.execute(invocation), (body) => {
        const { parameters, reply } = invocation.context;
        if (parameters.get(VALIDATE_JSON) !== 'true' || parameters.get(VALIDATE_ONLY) === 'true') return body;
        return { location: reply.code(200).getHeader('location') };
      }),
  };
};
