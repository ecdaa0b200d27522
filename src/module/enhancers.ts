import type { ApplicationConfig } from '@nestjs/core';
import type { Endpoint } from '../invocation/endpoint.js';
import type { Bag } from '../support/classes.js';

/** The metadata that the compiler and the injector write. */
export const INJECTION_KEY = /^(?:design:|self:|optional:|scope:options$|__injectable__$)/;

/** Any key but those and our own decorators' may mean something to Nest's router. */
function isDecorated(target: object): boolean {
  return (Reflect.getMetadataKeys(target) as unknown[]).some(
    (key) => typeof key !== 'string' || !(INJECTION_KEY.test(key) || key.startsWith('nestjs-actions:')),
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
