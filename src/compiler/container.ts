import type { NestInterceptor, Type } from '@nestjs/common';
import type { Provide } from '../invocation/endpoint.js';

/** What the compiler needs of Nest's injector. The package's name tells whose module to ask first. */
export interface Container {
  /** Gives a new instance each time. */
  actions(type: Type<object>, packageName: string): Provide<object>;
  /** An instance to look at during start-up, if one can be had with no request. */
  sample(type: Type<object>, packageName: string): object | undefined;
  /** The shared instance, or with `configure` one of its own. */
  interceptor(
    type: Type<NestInterceptor>,
    packageName: string,
    configure?: (instance: object) => void,
  ): NestInterceptor | Provide<NestInterceptor>;
  /** The application's one instance of the class, if any module provides it. */
  findProvider<T>(type: Type<T>): T | undefined;
  provider<T>(type: Type<T>, packageName: string): Provide<T>;
}
