import type { ApplicationConfig } from '@nestjs/core';
import type { Endpoint } from '../invocation/endpoint.js';
import type { Bag } from '../support/classes.js';

/** What the compiler, the injector and our own decorators write. Any other key may mean something to Nest's router. */
const INERT = /^(?:design:|self:|optional:|scope:options$|__injectable__$|nestjs-actions:)/;

function isDecorated(target: object): boolean {
  return (Reflect.getMetadataKeys(target) as unknown[]).some(
    (key) => typeof key !== 'string' || !INERT.test(key),
  );
}

/** Whether Nest's handler could have anything to do before an error: a guard, an interceptor, a header. */
export function hasEnhancers({ type, method }: Endpoint, config: ApplicationConfig): boolean {
  const globals = [
    config.getGlobalGuards(),
    config.getGlobalRequestGuards(),
    config.getGlobalInterceptors(),
    config.getGlobalRequestInterceptors(),
  ];
  return (
    globals.some((list) => list.length > 0) ||
    isDecorated(type) ||
    isDecorated((type.prototype as Bag)[method] as object)
  );
}
