/** One command of the `nestjs-actions` program. */
export interface Command {
  readonly usage: string;
  /** An error that it throws is printed, and ends the program with the code 1. */
  run(args: string[]): void | Promise<void>;
}

/** Wrong arguments: the usage is printed too, and the code is 2. */
export class UsageError extends Error {}
