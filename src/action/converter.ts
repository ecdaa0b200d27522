import type { Type } from '@nestjs/common';

export interface ConversionContext {
  /** A BCP 47 tag such as `zh-CN`. */
  readonly locale: string;
  readonly timeZone: string;
}

/**
 * Reads a value from request text, and writes it back into forms and URLs.
 * Throwing from `fromText` gives the field a conversion error. So does a promise that rejects, or finds nothing.
 *
 * @example
 * const cents: Converter<number> = { fromText: (text) => parseCents(text), toText: (n) => formatCents(n) };
 */
export interface Converter<T = unknown> {
  fromText(
    text: string,
    context: ConversionContext,
  ): T | null | undefined | PromiseLike<T | null | undefined>;
  toText?(value: T, context: ConversionContext): string;
}

/** A converter, or its class: a provider of the application, or else one that is built with no arguments. */
export type ConverterSource = Converter | Type<Converter>;
