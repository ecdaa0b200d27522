import { ConfigurationError, messageOf, type Problem } from '../support/errors.js';
import { isObject } from '../support/classes.js';
import { suggest } from '../support/text.js';

/** Collects what is wrong, so that one start-up reports all of it. */
export class Problems {
  readonly #errors = new Map<string, Problem>();
  readonly #warnings = new Set<string>();

  static joining(earlier: readonly Problems[]): Problems {
    const all = new Problems();
    for (const problems of earlier) {
      for (const [key, problem] of problems.#errors) all.#errors.set(key, problem);
      for (const warning of problems.#warnings) all.#warnings.add(warning);
    }
    return all;
  }

  get warnings(): string[] {
    return [...this.#warnings];
  }

  error(place: string, message: string): void {
    this.#errors.set(`${place}: ${message}`, { place, message });
  }

  warn(place: string, message: string): void {
    this.#warnings.add(`${place}: ${message}`);
  }

  /** Notes what the work throws, and then gives undefined. */
  check<T>(place: string, work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof ConfigurationError)) this.error(place, messageOf(error));
      else for (const problem of error.problems) this.error(`${place}, ${problem.place}`, problem.message);
      return undefined;
    }
  }

  checkKeys(place: string, given: unknown, known: readonly string[]): void {
    if (!isObject(given)) return this.error(place, `It is ${String(given)}. Make it an object.`);
    for (const key of Object.keys(given)) {
      if (!known.includes(key)) this.error(place, `There is no option "${key}". ${suggest(key, known)}`);
    }
  }

  throwIfAny(): void {
    if (this.#errors.size > 0) throw new ConfigurationError([...this.#errors.values()]);
  }
}
