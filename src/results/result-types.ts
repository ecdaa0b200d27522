import type { ResultType } from '../action/result-type.js';
import type { Provide } from '../invocation/endpoint.js';
import { unwrap } from '../invocation/interceptor-stack.js';
import type { Bag } from '../support/classes.js';
import { adopt, andThen, inTurn } from '../support/maybe-promise.js';
import { compileChain } from './chain.js';
import { compileHttpHeader } from './http-header.js';
import { compileJson } from './json.js';
import { compileJsonActionRedirect } from './json-action-redirect.js';
import { compilePlainText } from './plain-text.js';
import { compilePostback } from './postback.js';
import { compileRedirectAction } from './redirect-action.js';
import { compileRedirect } from './redirect.js';
import type { ResultCompiler } from './result-context.js';
import { compileStream } from './stream.js';
import { compileView } from './view.js';
import { compileXslt } from './xslt.js';

export const BUILT_IN_RESULT_TYPES: ReadonlyMap<string, ResultCompiler> = new Map([
  ['view', compileView],
  ['redirect', compileRedirect],
  ['redirectAction', compileRedirectAction],
  ['chain', compileChain],
  ['json', compileJson],
  ['jsonActionRedirect', compileJsonActionRedirect],
  ['stream', compileStream],
  ['httpHeader', compileHttpHeader],
  ['plainText', compilePlainText],
  ['postback', compilePostback],
  ['xslt', compileXslt],
]);

export function userResultType(name: string, provide: Provide<ResultType>): ResultCompiler {
  return (params) => {
    const values = params.rest().map(([key]) => [key, params.value(params.raw(key))] as const);
    return {
      description: `${name} ${params.string('location') ?? ''}`.trim(),
      mayStream: true,
      execute: (invocation) =>
        andThen(provide(invocation.context.incoming), (type) => {
          const filled: Bag = {};
          const fill = inTurn(values, ([key, value]) =>
            andThen(adopt(value(invocation)), (given) => void (filled[key] = given)),
          );
          return andThen(fill, () => unwrap(type.execute(invocation, filled)));
        }),
    };
  };
}
