import { HttpException } from '@nestjs/common';
import { TemplateError, messageOf } from '../../../support/errors.js';
import { andThen, attempt, type MaybePromise } from '../../../support/maybe-promise.js';
import { EndOfPage } from '../../../views/end-of-page.js';
import { EtaEngine, type EtaOptions } from '../../../views/eta/eta-engine.js';
import { EtaFrame } from '../../../views/eta/eta-frame.js';
import type { TemplateRun } from '../../../views/rendering.js';
import type { ViewContext } from '../../../views/view-engine.js';
import { Forward, renderIn } from './dispatch.js';
import { HttpRequest } from './http-request.js';
import { ERROR_ATTRIBUTES } from './page-context.js';
import { PageRequest, PageScope, type JspSite } from './page-request.js';
import { TemplatePart } from './template-part.js';

const MOST_FORWARDS = 20;

function noteError(part: TemplatePart, error: unknown): void {
  const { context, runtime } = part.invocation;
  const exception = error instanceof TemplateError ? error.cause : error;
  runtime.logger.error(messageOf(error), exception instanceof Error ? exception.stack : undefined);
  context.reply.code(500);
  const values = {
    exception,
    message: messageOf(exception),
    status_code: 500,
    request_uri: new HttpRequest(part).getRequestURI(),
  };
  for (const start of ERROR_ATTRIBUTES)
    for (const [name, value] of Object.entries(values)) context.request.set(start + name, value);
}

/** Runs a page, and then the page that it forwards to or that its `errorPage` names. */
function followed(part: TemplatePart, render: () => MaybePromise<string>, count = 0): MaybePromise<string> {
  const { request, isOutermost } = part.page;
  return attempt(render, (error) => {
    const isAnswer = error instanceof EndOfPage || error instanceof HttpException;
    const file =
      error instanceof Forward ? error.file : isAnswer || !isOutermost ? undefined : request.errorPage;
    if (file === undefined) throw error;
    if (count === MOST_FORWARDS) throw new Error(`Pages forward to ${file} without end.`);
    if (!isAnswer) noteError(part, error);
    request.errorPage = undefined;
    const next = new PageScope(request, file, error instanceof Forward ? error.parameters : [], isOutermost);
    if (isOutermost) part.invocation.context.reply.removeHeader('content-type');
    return followed(part, () => renderIn(next, part, file), count + 1);
  });
}

/**
 * Gives a result's view, whether JSP, Eta or a Tiles definition, what a container gives a page.
 *
 * @param filter Works on the whole page, as a servlet filter does.
 */
export function renderPage(
  context: ViewContext,
  site: JspSite,
  render: (part: TemplatePart) => MaybePromise<string>,
  filter: (part: TemplatePart, markup: string) => MaybePromise<string>,
): MaybePromise<string> {
  const run = context as TemplateRun;
  // There is one already when a page runs an action.
  const outer = PageScope.of(run.invocation);
  const scope = new PageScope(
    outer?.request ?? new PageRequest(site),
    run.file.name,
    outer?.parameters ?? [],
    outer === undefined,
  );
  return scope.run(run.invocation, () => {
    const part = new TemplatePart(new EtaFrame(run, {}));
    const page = followed(part, () => andThen(render(part), (markup) => scope.heading + markup));
    return andThen(page, (markup) => filter(part, markup));
  });
}

export class PageEngine extends EtaEngine {
  /** @param asPage Renders a result's own view. */
  constructor(
    options: EtaOptions,
    private readonly asPage: (
      context: ViewContext,
      render: () => MaybePromise<string>,
    ) => MaybePromise<string>,
  ) {
    // JSP keeps the line break after a tag, and a converted page must print what its JSP did.
    super({ ...options, autoTrim: false });
  }

  override render(context: ViewContext): MaybePromise<string> {
    return (context as TemplateRun).depth > 0
      ? super.render(context)
      : this.asPage(context, () => super.render(context));
  }
}
