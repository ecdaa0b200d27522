import { SetMetadata, type CustomDecorator } from '@nestjs/common';

export const SKIP_VALIDATION = 'nestjs-actions:skip-validation';
export const INPUT_CONFIG = 'nestjs-actions:input-config';
export const ALLOWED_HTTP_METHODS = 'nestjs-actions:allowed-http-methods';

export type Verb = 'GET' | 'HEAD' | 'POST' | 'PUT' | 'PATCH' | 'DELETE' | 'OPTIONS';

export const VERBS: readonly Verb[] = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'];

export interface InputConfigOptions {
  /** The result to use in place of `input`. */
  readonly resultName?: string;
  /** A method of the action that returns that name. */
  readonly methodName?: string;
}

/** Skips the rules and the `validate*` methods. A conversion error still gives `input`. */
export function SkipValidation(): MethodDecorator {
  return SetMetadata(SKIP_VALIDATION, true);
}

/** @example @InputConfig({ resultName: 'retry' }) */
export function InputConfig(options: InputConfigOptions): MethodDecorator {
  return SetMetadata(INPUT_CONFIG, options);
}

/** Other HTTP methods get the result `bad-request`, or a 405 if there is none. GET includes HEAD. */
export function AllowedHttpMethod(...verbs: Verb[]): CustomDecorator {
  return SetMetadata(ALLOWED_HTTP_METHODS, verbs);
}

export function withHead(verbs: readonly Verb[]): readonly Verb[] {
  return verbs.includes('GET') && !verbs.includes('HEAD') ? [...verbs, 'HEAD'] : verbs;
}

/** Metadata on a method, or on the method that it overrides, as Struts finds annotations. */
export function methodMetadata<T>(
  key: string,
  type: { readonly prototype: unknown },
  method: string,
): T | undefined {
  for (let level = type.prototype; level !== null; level = Object.getPrototypeOf(level)) {
    const candidate: unknown = Object.getOwnPropertyDescriptor(level, method)?.value;
    if (typeof candidate === 'function' && Reflect.hasMetadata(key, candidate)) {
      return Reflect.getMetadata(key, candidate) as T;
    }
  }
  return undefined;
}
