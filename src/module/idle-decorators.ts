import { RequestMethod } from '@nestjs/common';
import type { Endpoint } from '../invocation/endpoint.js';
import type { Problem } from '../support/errors.js';
import { METHOD_METADATA, PATH_METADATA, RENDER_METADATA } from '../support/nest-internals.js';
import { methodOf } from './controllers.js';

/** A decorator by which a controller says what an action's definition says. `@Post()` would seem to keep GET out. */
export function idleDecorator({ type, method, place }: Endpoint): Problem | undefined {
  const handler = methodOf(type, method);
  const verb = Reflect.getMetadata(METHOD_METADATA, handler) as RequestMethod | undefined;
  const where = `${type.name}.${method}()`;
  if (Reflect.hasMetadata(RENDER_METADATA, handler))
    return {
      place,
      message: `${where} has @Render(). Remove it, and name the view in the action's results.`,
    };
  // A class that is a controller too has them for its own routes.
  if (verb === undefined || Reflect.hasMetadata(PATH_METADATA, type)) return undefined;
  const message = `${where} is decorated as a ${RequestMethod[verb]} route, which does nothing on an action. Remove that, and give the action a name and verbs.`;
  return { place, message };
}
