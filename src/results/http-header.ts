import { STATUS_CODES, validateHeaderName } from 'node:http';
import { HttpException } from '@nestjs/common';
import { isLiteral } from '../expression/template.js';
import { fillText } from './fill-text.js';
import { isStatus } from '../support/param-reader.js';
import { quote } from '../support/text.js';
import { logThrottled } from '../support/throttled-log.js';
import { headerText } from './headers.js';
import { assertAllowedTarget, fixesOrigin } from './redirect-safety.js';
import type { Filled, ResultCompiler, ResultParams } from './result-context.js';

/** As in Struts, a filled-in value that is no status is logged and passed over. */
function statusParam(params: ResultParams, name: string): Filled<number | undefined> {
  if (isLiteral(params.parts(params.string(name) ?? ''))) {
    const fixed = params.status(name);
    return () => fixed;
  }
  const text = params.text(name)!;
  return (invocation) => {
    const filled = text(invocation);
    const status = [Number(filled)].find(isStatus);
    if (status === undefined && filled !== '') {
      const { runtime, endpoint } = invocation;
      logThrottled(
        runtime.logger,
        'warn',
        `${endpoint.place}: ${name} came out as ${quote(filled)}, which is no status.`,
      );
    }
    return status;
  };
}

export const compileHttpHeader: ResultCompiler = (params, site) => {
  const [status, error] = [statusParam(params, 'status'), statusParam(params, 'error')];
  const errorMessage = params.text('errorMessage');
  const [givenStatus, givenError] = [params.string('status'), params.string('error')];
  if (errorMessage !== undefined && givenError === undefined)
    site.warn('errorMessage has no effect without error. Add error, or remove it.');
  if (givenStatus !== undefined && givenError !== undefined && isLiteral(params.parts(givenStatus)))
    site.warn('error has no effect beside a fixed status. Remove one of them.');
  const headers = Object.entries(params.record('headers')).map(([name, value]) => {
    validateHeaderName(name);
    const parts = params.parts(String(value));
    return { name, parts, redirects: name.toLowerCase() === 'location' && !fixesOrigin(parts) };
  });
  return {
    description: `httpHeader ${givenStatus ?? givenError ?? ''}`.trim(),
    execute(invocation) {
      const { reply } = invocation.context;
      for (const { name, parts, redirects } of headers) {
        const value = fillText(parts, invocation);
        if (redirects) assertAllowedTarget(value, invocation);
        reply.header(name, headerText(value));
      }
      const [code, errorCode] = [status(invocation), error(invocation)];
      if (code !== undefined) reply.code(code);
      if (code !== undefined || errorCode === undefined) return undefined;
      // The developer chose this answer, so no exception mapping may replace it.
      invocation.exceptionMapped = true;
      throw new HttpException(errorMessage?.(invocation) ?? STATUS_CODES[errorCode] ?? 'Error', errorCode);
    },
  };
};
