import type { Type } from '@nestjs/common';
import type { Verb } from '../action/decorators.js';
import type { Declarations } from '../compiler/declarations.js';
import { joinPath, withExtension } from '../routing/links.js';
import { NamePattern } from '../routing/name-pattern.js';
import { normalizeNamespace } from '../routing/namespace.js';
import { parametricPath } from '../routing/route-paths.js';
import { hasMethod } from '../support/classes.js';
import { requestMethods } from './route-declarations.js';
import { addHandler } from './route-handlers.js';
import { asksForSwagger } from './swagger.js';

/**
 * An OpenAPI document is often made before the application starts, when the controllers have no routes
 * yet. So an action that asks to be listed gets a handler for that alone, which start-up replaces.
 */
export function documentEarly(
  { packages, classes }: Declarations,
  controllers: ReadonlyMap<Type<object>, Type<object>>,
  extension = '',
): void {
  let index = 0;
  for (const { actions, namespace: usual } of packages.filter(({ abstract }) => abstract !== true)) {
    for (const { name, class: named, method: methodName = 'execute', verbs, namespace = usual } of actions) {
      const type = typeof named === 'string' ? classes.find(named) : named;
      const controller = type && controllers.get(type);
      if (!controller || !hasMethod(type, methodName) || !asksForSwagger(type, methodName)) continue;
      const pattern = NamePattern.of(name);
      const folder = normalizeNamespace(namespace);
      const path = pattern ? parametricPath(folder, name, pattern) : joinPath(folder, name);
      if (path === undefined) continue;
      const paths = [withExtension(path, String(extension).replace(/^\./, ''))];
      const upper = verbs && [verbs].flat().map((verb) => verb.toUpperCase() as Verb);
      for (const method of requestMethods(upper, true)) {
        const options = {
          type,
          methodName,
          method,
          paths,
          asksTable: false,
          documented: true,
          passthrough: true,
          decorators: [],
        };
        addHandler(controller, { ...options, index: index++ });
      }
    }
  }
}
