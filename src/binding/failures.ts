import { HttpException } from '@nestjs/common';
import { ConversionError, type Explanation } from '../formats/conversion-error.js';
import { listOf, type Texts } from '../request/parameters.js';
import { messageOf } from '../support/errors.js';
import { quote } from '../support/text.js';
import { showable } from './stored-value.js';

export interface ConversionFailure {
  /** What was typed: one text, or a list where the field is one. */
  readonly typed: string | readonly string[];
  readonly explanation: Explanation | undefined;
  /** It is more than a typing mistake, so it stops even an action that takes no notice of those. */
  readonly refused: boolean;
  readonly cause: unknown;
}

export interface BindingLog {
  readonly devMode: boolean;
  readonly logger: { warn(message: string): void };
}

/** What did not bind in one action, by the parameter's name as it was sent. */
export class Failures {
  byName: Map<string, ConversionFailure> | undefined;
  #logged = false;

  constructor(private readonly log: BindingLog | undefined) {}

  /** Text that does not convert. */
  mistake(name: string, typed: Texts, error: unknown): void {
    this.#add(name, typed, error, false);
    if (this.log?.devMode === true) this.#logCause(name, error);
  }

  /** The error of a setter or a look-up may be the application's, such as a database that is down, so it is logged. */
  refuse(name: string, typed: Texts, error: unknown): void {
    this.#add(name, typed, error, true);
    this.#logCause(name, error);
  }

  /** A stack may bind twice, and only after `prepare` with success. */
  forget(name: string): void {
    if (this.byName?.delete(name) === true && this.byName.size === 0) this.byName = undefined;
  }

  #add(name: string, typed: Texts, error: unknown, refused: boolean): void {
    // Whoever threw this has said that the fault is not the visitor's.
    if (error instanceof HttpException && error.getStatus() >= 500) throw error;
    (this.byName ??= new Map()).set(showable(name), {
      typed: typeof typed === 'string' ? showable(typed) : listOf(typed).map(showable),
      explanation: error instanceof ConversionError ? error.explanation : undefined,
      refused,
      cause: error,
    });
  }

  /** Once, or a table of a thousand rows would fill the log. */
  #logCause(name: string, error: unknown): void {
    if (this.#logged || error instanceof ConversionError) return;
    this.#logged = true;
    this.log?.logger.warn(
      `${quote(name)} got a field error, because of: ${JSON.stringify(messageOf(error).slice(0, 300))}`,
    );
  }
}
