import type { ResultDefinition } from '../../action/result-definition.js';
import { SUCCESS } from '../../action/result-names.js';
import type { ResultType } from '../../action/result-type.js';
import { simpleName } from '../../compiler/class-registry.js';
import type { PackageDefinition, Results } from '../../definitions/definitions.js';
import { splitList } from '../../support/text.js';
import { brokenResult } from '../not-ported.js';
import { isStrutsClass } from './needs.js';
import { expressionMistakeIn } from './result-expressions.js';
import { RESULT_SHAPES, SHAPES_BY_CLASS, type ResultShape } from './result-shapes.js';
import type { PackageScope } from './scope.js';
import { childrenOf, paramsOf, type Element } from './elements.js';

function shapeOfClass({ attributes }: Element, { translation }: PackageScope): ResultShape | undefined {
  const name = attributes.class?.trim() ?? '';
  if (!isStrutsClass(name) || translation.needs.find(name) !== undefined) return undefined;
  return RESULT_SHAPES.get(SHAPES_BY_CLASS.get(simpleName(name)) ?? '');
}

function definitionFrom(element: Element, scope: PackageScope): ResultDefinition | undefined {
  const { needs, report, extensions, whole } = scope.translation;
  const types = scope.visible('result-types', 'result-type');
  const type =
    element.attributes.type?.trim() ||
    (types.find(({ attributes }) => attributes.default === 'true')?.attributes.name ?? 'dispatcher');
  const declared = types.find(({ attributes }) => attributes.name === type);
  const params = { ...(declared && paramsOf(declared)), ...paramsOf(element) };
  const standIn = declared === undefined && scope.hasStandIn('resultTypes', type);
  const shape = declared === undefined ? RESULT_SHAPES.get(type) : shapeOfClass(declared, scope);
  if (standIn || shape === undefined) {
    if (declared === undefined && !standIn) needs.note('result type', type, element);
    return { ...(element.text !== '' && { location: element.text }), ...params, type };
  }
  const warn = (message: string): void => report.warn(element, message);
  if (element.text !== '' && whole !== undefined && shape === RESULT_SHAPES.get('json'))
    warn(
      `As in Struts, the text ${element.text} of a json result is passed over. The parameter root says what to send.`,
    );
  else if (element.text !== '' && (params[shape.main] ??= element.text) !== element.text)
    warn(`The text ${element.text} is passed over, since the parameter ${shape.main} is given too.`);
  const needsView = (name: string): void => needs.note('view', name, element);
  const insteadOfView = (location: string): ResultDefinition | undefined =>
    type === 'freemarker' || type === 'velocity' || /\.(?:ftl[hx]?|vm)$/.test(location)
      ? whole?.unportedTemplate(location, warn)
      : (whole?.forwardToFile(location) ?? whole?.missingView?.(location, element));
  const definition = shape.build({
    params,
    namespace: scope.namespace,
    extensions,
    warn,
    needsView,
    insteadOfView,
    isFile: (location) => whole?.hasFile(location) === true,
  });
  for (const name of Object.keys(params)) warn(`The parameter ${name} of a ${type} result is not supported.`);
  if (definition === undefined) warn(`The ${type} result has no ${shape.main}, and is left out.`);
  const mistake = whole && definition && expressionMistakeIn(definition, whole.registry);
  if (mistake !== undefined) return brokenResult(mistake, element, report);
  // Struts starts with a chain that leads nowhere, and applications have them.
  return whole !== undefined && definition?.type === 'chain'
    ? { ...definition, missing: 'warn' }
    : definition;
}

export function resultsFrom(elements: readonly Element[], scope: PackageScope): Results {
  const results = new Map<string, ResultDefinition>();
  for (const element of elements) {
    const definition = definitionFrom(element, scope);
    for (const name of definition === undefined
      ? []
      : splitList(element.attributes.name?.trim() || SUCCESS)) {
      if (results.has(name))
        scope.translation.report.warn(
          element,
          `The result ${name} is repeated. As in Struts, the last one counts.`,
        );
      results.set(name, definition!);
    }
  }
  return Object.fromEntries(results);
}

export function resultTypesFrom(scope: PackageScope): PackageDefinition['resultTypes'] {
  const own = childrenOf(scope.element, 'result-types', 'result-type').filter(
    (each) => shapeOfClass(each, scope) === undefined,
  );
  return Object.fromEntries(
    own.flatMap((each) => {
      const type = scope.translation.needs.require<ResultType>(
        'result type',
        each.attributes.class ?? '',
        each,
      );
      return type === undefined ? [] : [[each.attributes.name!, type]];
    }),
  );
}
