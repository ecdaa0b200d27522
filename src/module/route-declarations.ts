import { RequestMethod } from '@nestjs/common';
import type { Verb } from '../action/decorators.js';
import { VERBS } from '../action/decorators.js';
import type { Route } from '../compiler/routes.js';
import { asksForSwagger } from './swagger.js';
import type { PrefixExclusions } from './prefix-exclusions.js';

/** One handler of a generated controller: a route as Nest sees it. */
export interface RouteDeclaration {
  readonly route: Route;
  readonly method: RequestMethod;
  readonly paths: readonly string[];
  /** The router finds a fixed path by itself. For the other kinds it asks the action table too. */
  readonly kind: 'fixed' | 'parametric' | 'wildcard';
  /** Swagger lists it. */
  readonly documented: boolean;
}

/** Fastify adds HEAD to a GET by itself. */
export function requestMethods(verbs: readonly Verb[] | undefined, canUseAll: boolean): RequestMethod[] {
  if (verbs === undefined && canUseAll) return [RequestMethod.ALL];
  const listed = verbs ?? VERBS;
  return listed
    .filter((verb) => verb !== 'HEAD' || !listed.includes('GET'))
    .map((verb) => RequestMethod[verb]);
}

export function declareRoute(
  route: Route,
  canUseAll: boolean,
  exclusions: PrefixExclusions,
): RouteDeclaration[] {
  const { type, method: name, verbs } = route.mapping.endpoint;
  const asks = asksForSwagger(type, name);
  return requestMethods(verbs, canUseAll).flatMap((method) => {
    const declare = (
      kind: RouteDeclaration['kind'],
      paths: readonly string[],
      documented = false,
    ): RouteDeclaration[] => (paths.length === 0 ? [] : [{ route, method, paths, kind, documented }]);
    const spellings = (kind: RouteDeclaration['kind'], paths: readonly string[]): RouteDeclaration[] => {
      const served = paths.filter((path) => !exclusions.isStrayed(path, method));
      return asks
        ? [...declare(kind, served.slice(0, 1), true), ...declare(kind, served.slice(1))]
        : declare(kind, served);
    };
    const wildcards = new Set([...route.wildcardPaths, ...exclusions.below(route.wildcardPaths)]);
    return [
      ...spellings('fixed', route.fixedPaths),
      ...spellings('parametric', route.parametricPaths),
      ...[...wildcards].flatMap((path) => declare('wildcard', [path])),
    ];
  });
}
