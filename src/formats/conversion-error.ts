/** The built-in message that says why text has several readings. */
type UnclearKey =
  `struts.messages.unclear.${'comma' | 'order' | 'calendar' | 'time' | 'values' | 'row' | 'character'}`;

export interface Explanation {
  readonly key: UnclearKey;
  readonly args: readonly string[];
}

/** Text that does not convert. It is no `Error`: typing mistakes are common, and stack traces are dear. */
export class ConversionError {
  constructor(
    readonly message: string,
    readonly explanation?: Explanation,
  ) {}

  /** For text with several readings, where the field error also says why it was refused. */
  static unclear(key: UnclearKey, ...args: string[]): ConversionError {
    return new ConversionError('It is ambiguous.', { key, args });
  }
}
