import type { Type } from '@nestjs/common';
import type { Verb } from '../action/decorators.js';
import { redirectAction } from '../action/result-definition.js';
import { hasMethod, isObject } from '../support/classes.js';
import { ConfigurationError } from '../support/errors.js';
import { suggest } from '../support/text.js';
import type { ActionDefinition, Results } from './definitions.js';

/** The names of Struts' REST plugin. */
export type ResourceMethod = 'index' | 'editNew' | 'create' | 'show' | 'edit' | 'update' | 'destroy';

type Override = Partial<Omit<ActionDefinition, 'class'>>;

/**
 * A key of an action applies to all seven. The name of a method overrides that one action, whose
 * `results` are added to the usual ones, or with `false` leaves it out.
 */
export interface ResourceOptions
  extends
    Omit<Override, 'name' | 'path' | 'method' | 'verbs'>,
    Partial<Record<ResourceMethod, Override | false>> {}

const VERBS_OF: Readonly<Record<ResourceMethod, readonly Verb[]>> = {
  index: ['GET'],
  editNew: ['GET'],
  create: ['POST'],
  show: ['GET'],
  edit: ['GET'],
  update: ['PUT', 'PATCH'],
  destroy: ['DELETE'],
};
const METHODS = Object.keys(VERBS_OF) as ResourceMethod[];

/** The variables of a nested name, such as `users/{userId}/posts`. */
function variablesOf(name: string): string[] {
  return [...name.matchAll(/\{([A-Za-z_]\w*)[:}]|(?<=^|\/):([A-Za-z_]\w*)/g)].map(
    (match) => (match[1] ?? match[2])!,
  );
}

function usualResults(
  folder: string,
  names: Readonly<Record<ResourceMethod, string>>,
  hasShow: boolean,
): Record<ResourceMethod, Results> {
  const to = (name: string): Results[string] =>
    redirectAction(name, {
      params: Object.fromEntries(variablesOf(name).map((each) => [each, `\${${each}}`])),
    });
  const saved = to(hasShow ? names.show : names.index);
  return {
    index: { success: `${folder}/index` },
    editNew: { success: `${folder}/new` },
    create: { success: saved, input: `${folder}/new` },
    show: { success: `${folder}/show` },
    edit: { success: `${folder}/edit` },
    update: { success: saved, input: `${folder}/edit` },
    destroy: { success: to(names.index) },
  };
}

/**
 * The actions that list, show, create, edit and delete one kind of record, for the methods that the class has.
 *
 * @example actions: [...resource('posts', PostAction, { destroy: { interceptors: ['adminStack'] } })]
 */
export function resource(
  name: string,
  type: Type<object>,
  options: ResourceOptions = {},
): ActionDefinition[] {
  const refuse = (message: string): ConfigurationError =>
    new ConfigurationError([{ place: `resource("${name}")`, message }]);
  if (typeof type !== 'function') throw refuse('Its class is undefined. Look for a circular import.');
  const entries = Object.entries(options) as [string, unknown][];
  const shared = Object.fromEntries(entries.filter(([key]) => !Object.hasOwn(VERBS_OF, key))) as Override;
  const override = (method: ResourceMethod): Override => options[method] || {};
  const methods = METHODS.filter(
    (method) => options[method] !== false && (hasMethod(type, method) || isObject(options[method])),
  );
  if (methods.length === 0)
    throw refuse(`${type.name} has none of the methods ${METHODS.join(', ')}. Add one.`);
  const misplaced = ['name', 'path', 'method', 'verbs', 'class', 'new', 'delete'].find(
    (key) => key in shared,
  );
  if (misplaced !== undefined)
    throw refuse(`There is no option "${misplaced}" for all of its actions. ${suggest(misplaced, METHODS)}`);

  const base = name.replace(/^\/+|\/+$/g, '');
  const usualNames = {
    index: base,
    editNew: `${base}/new`,
    create: base,
    edit: `${base}/{id}/edit`,
  } as Record<string, string>;
  const names = Object.fromEntries(
    METHODS.map((method) => [method, override(method).name ?? usualNames[method] ?? `${base}/{id}`]),
  ) as Record<ResourceMethod, string>;
  const folder = base.replace(/(?:^|\/)(?:\{[^/]*\}|:\w+)(?=\/)/g, '').replace(/^\//, '');
  const results = usualResults(folder, names, methods.includes('show') || !methods.includes('index'));
  return methods.map((method) => ({
    name: names[method],
    class: type,
    method,
    verbs: VERBS_OF[method],
    pathParams: [...variablesOf(base), 'id'],
    validate: method === 'create' || method === 'update',
    ...shared,
    ...override(method),
    results: { ...results[method], ...shared.results, ...override(method).results },
  }));
}
