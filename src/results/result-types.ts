import type { ResultType } from '../action/result-type.js';
import type { Provide } from '../invocation/endpoint.js';
import { adopt, andThen } from '../support/maybe-promise.js';
import { compileChain } from './chain.js';
import { compileHttpHeader } from './http-header.js';
import { compileJson } from './json.js';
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
      execute: (invocation) =>
        andThen(provide(invocation.context.incoming), (type) =>
          adopt(
            type.execute(
              invocation,
              Object.fromEntries(values.map(([key, value]) => [key, value(invocation)])),
            ),
          ),
        ),
    };
  };
}
