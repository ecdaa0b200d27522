import type { NestInterceptor, Type } from '@nestjs/common';
import type { StrictRules } from '../action/strict.js';
import type { Runtime } from '../invocation/runtime.js';
import type { ParamReader } from '../support/param-reader.js';

export interface ExceptionMappingDefinition {
  readonly exception: abstract new (...args: never[]) => unknown;
  readonly result: string;
}

/** What a built-in interceptor may know at start-up of the action that it is built for. */
export interface InterceptorSite {
  readonly runtime: Runtime;
  readonly type: Type<object>;
  readonly method: string;
  readonly strict: StrictRules;
  readonly staticParams: Readonly<Record<string, unknown>>;
  /** The name is a pattern, so `{1}` means something. */
  readonly captures: boolean;
  readonly hasVariables: boolean;
  /** The action's first, then its package's and the inherited ones. */
  readonly exceptionMappings: readonly ExceptionMappingDefinition[];
  classNamed(name: string): Type<object>;
}

export interface BuiltIn {
  /** Undefined where the interceptor could never have anything to do, which drops it from the stack. */
  build(params: ParamReader, site: InterceptorSite): NestInterceptor | undefined;
}
