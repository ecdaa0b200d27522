import type { Type } from '@nestjs/common';
import { SWAGGER_KEY } from '../support/nest-internals.js';
import { methodOf } from './controllers.js';

/** Actions are pages, so an API's document lists only those with a decorator of @nestjs/swagger. */
export function asksForSwagger(type: Type<object>, method: string): boolean {
  return [type, methodOf(type, method)].some((target) =>
    (Reflect.getMetadataKeys(target) as unknown[]).some(
      (key) => typeof key === 'string' && SWAGGER_KEY.test(key),
    ),
  );
}
