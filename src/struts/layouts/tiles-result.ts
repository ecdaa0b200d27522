import type { Type } from '@nestjs/common';
import type { ResultType } from '../../action/result-type.js';
import { isLiteral } from '../../expression/template.js';
import { fillText } from '../../results/fill-text.js';
import { sendPage } from '../../results/page.js';
import type { ResultCompiler } from '../../results/result-context.js';
import { RequestRefusedError } from '../../support/errors.js';
import type { MaybePromise } from '../../support/maybe-promise.js';
import type { TemplatePart } from '../jsp/runtime/template-part.js';
import { TilesContext } from './tiles-context.js';
import type { TilesDefinitions } from './tiles-definitions.js';
import { TilesRenderer } from './tiles-renderer.js';

/** A definition is rendered as a view with this extension, since its template is known only as it runs. */
export const DEFINITION_EXTENSION = '.tiles';

export function renderDefinition(part: TemplatePart, definitions: TilesDefinitions): MaybePromise<string> {
  const definition = part.template.locals.definition as TilesContext;
  return new TilesRenderer(part, definitions, true).definition(definition, new TilesContext());
}

/** The result type `tiles`. */
export function tilesResult(definitions: TilesDefinitions): Type<ResultType> {
  const compileResult: ResultCompiler = (params, site) => {
    const location = params.required('location');
    const parts = params.parts(location);
    const options = { status: params.status('status'), contentType: params.string('contentType') };
    if (isLiteral(parts) && !definitions.has(location)) site.warn(definitions.missing(location).message);
    return {
      description: `tiles ${location}`,
      execute(invocation) {
        site.views.folder.refresh();
        const definition = definitions.find(fillText(parts, invocation), invocation.context.locale);
        if (definition === undefined) throw new RequestRefusedError('E_NO_VIEW', 'There is no such page.');
        const view = location.replaceAll('/', ' ') + DEFINITION_EXTENSION;
        return sendPage(invocation, () => site.views.render(view, invocation, { definition }), options);
      },
    };
  };
  // The compiler takes a result type that has this function for one of the library's own.
  return Object.assign(class TilesResult {}, { compileResult }) as unknown as Type<ResultType>;
}
