import type { ActionDefinition } from '../definitions/definitions.js';
import { PathParamsInterceptor } from '../interceptors/path-params.js';
import { isBuiltIn, type InterceptorItem } from './interceptor-stacks.js';

const READ_PARAMETERS = [
  'alias',
  'prepare',
  'scopedModelDriven',
  'modelDriven',
  'actionMappingParams',
  'params',
];

function withPathParams(items: readonly InterceptorItem[], names: readonly string[]): InterceptorItem[] {
  if (!Array.isArray(names) || names.some((name) => typeof name !== 'string'))
    throw new Error(`pathParams is ${JSON.stringify(names)}. Write a list such as ['id'].`);
  const item = {
    name: 'pathParams',
    via: [],
    params: {},
    source: { instance: new PathParamsInterceptor(names) },
  };
  const first = items.findIndex((each) => isBuiltIn(each, ...READ_PARAMETERS));
  // Once before prepare, and again when the model, which may hold the property, is there.
  return items
    .map((each) => (isBuiltIn(each, 'actionMappingParams') ? item : each))
    .toSpliced(first === -1 ? items.length : first, 0, item);
}

/** Applies an action's `validate` and `pathParams` to its interceptor stack. */
export function applyActionOptions(
  items: readonly InterceptorItem[],
  { validate = true, pathParams }: ActionDefinition,
): InterceptorItem[] {
  if (typeof validate !== 'boolean')
    throw new Error(`validate is ${JSON.stringify(validate)}. Make it true or false.`);
  const kept = items.filter((item) => validate || !isBuiltIn(item, 'validation', 'workflow'));
  return pathParams === undefined ? kept : withPathParams(kept, pathParams);
}
