import type { BuiltInKey } from './built-in-messages.js';

export interface Explanation {
  readonly key: BuiltInKey;
  readonly args: readonly string[];
}

/** Text that does not convert. It is no `Error`: typing mistakes are common, and stack traces are dear. */
export class ConversionError {
  constructor(
    readonly message: string,
    readonly explanation?: Explanation,
  ) {}

  /** For text with several readings, where the field error also says why it was refused. */
  static unclear(key: BuiltInKey, ...args: string[]): ConversionError {
    return new ConversionError('It is ambiguous.', { key, args });
  }
}
