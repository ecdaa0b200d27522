import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import { HTML } from '../results/page.js';
import { toXml } from '../results/xml.js';
import type { ParamReader } from '../support/param-reader.js';
import { debugHtml, debugReport } from '../views/debug-report.js';
import type { InterceptorSite } from './interceptor-site.js';

const asPage = (invocation: Invocation): [string, string] => [
  HTML,
  `<!doctype html><title>Debug</title>${debugHtml(invocation).toString()}`,
];

/** Struts' `command` mode is missing on purpose: it evaluates request text. */
const REPORTS = new Map<string | undefined, (invocation: Invocation) => [type: string, body: string]>([
  ['xml', (invocation) => ['text/xml; charset=utf-8', toXml('debug', debugReport(invocation))]],
  ['json', (invocation) => ['application/json; charset=utf-8', JSON.stringify(debugReport(invocation))]],
  ['browser', asPage],
  ['console', asPage],
]);

/** In development, `?debug=xml`, `json` or `browser` shows the value stack in place of the result. */
export class DebuggingInterceptor extends StepInterceptor {
  static build(_params: ParamReader, { runtime }: InterceptorSite): DebuggingInterceptor | undefined {
    return runtime.devMode ? new DebuggingInterceptor() : undefined;
  }

  before(invocation: Invocation): void {
    const { context } = invocation;
    const report = REPORTS.get(context.parameters.get('debug'));
    if (report === undefined) return;
    invocation.beforeResult(() => {
      const [type, body] = report(invocation);
      context.http.reply.type(type).send(body);
    });
  }
}
