import type { Type } from '@nestjs/common';

export interface ConversionContext {
  /** A BCP 47 tag such as `zh-CN`. */
  readonly locale: string;
  readonly timeZone: string;
}

/**
 * Reads a value from request text, and writes it back into forms and URLs.
 * Throwing from `fromText` gives the field a conversion error.
 *
 * @example
 * const cents: Converter<number> = { fromText: (text) => parseCents(text), toText: (n) => formatCents(n) };
 */
export interface Converter<T = unknown> {
  fromText(text: string, context: ConversionContext): T | null | undefined;
  toText?(value: T, context: ConversionContext): string;
}

/** A converter, or a class that is built once with no arguments. */
export type ConverterSource = Converter | Type<Converter>;
