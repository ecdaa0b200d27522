import { listCode, objectCode, stringCode } from '../java/port/code.js';
import type { ModuleCode } from '../java/port/module-code.js';
import { NOT_PORTED_RESULT } from '../not-ported.js';
import { STAND_INS } from '../xml/packages.js';
import type { Placeholders } from './trial.js';

/** The results that have a function of their own, and the parameter that is its first argument. */
const MAIN_PARAMS: Readonly<Record<string, string>> = {
  redirect: 'location',
  redirectAction: 'actionName',
  chain: 'actionName',
};

const isEmpty = (value: unknown): boolean =>
  value === undefined ||
  (typeof value === 'object' && !(value instanceof RegExp) && Object.values(value!).every(isEmpty));

/** Definitions as the TypeScript that a person would write for them. */
export class DefinitionCode {
  constructor(
    private readonly module: ModuleCode,
    private readonly placeholders: Placeholders,
    private readonly hasPage: (location: string) => boolean,
  ) {}

  of(value: unknown): string {
    if (typeof value === 'string') return stringCode(value);
    if (Array.isArray(value))
      return listCode(
        '[',
        value.filter((each) => each !== STAND_INS).map((each) => this.of(each)),
        ']',
        20,
      );
    if (typeof value === 'function') {
      const ported = this.placeholders.portedFor(value);
      return ported
        ? this.module.class(ported)
        : value === Error
          ? 'Error'
          : this.module.library('ActionSupport');
    }
    if (typeof value !== 'object' || value instanceof RegExp) return String(value);
    const entries = Object.entries(value!).filter(
      ([key, each]) => !isEmpty(each) && !(key === 'abstract' && each === false),
    );
    const { name, ...rest } = Object.fromEntries(entries);
    // A reference to an interceptor that sets no parameters.
    if ('params' in value! && name !== undefined && entries.length === 1) return this.of(name);
    return objectCode(
      Object.fromEntries(
        Object.entries({ name, ...rest }).map(([key, each]) => [
          key,
          each === undefined ? each : key === 'results' ? this.#results(each) : this.of(each),
        ]),
      ),
    );
  }

  #results(results: Readonly<Record<string, Readonly<Record<string, unknown>>>>): string {
    return objectCode(
      Object.fromEntries(Object.entries(results).map(([name, result]) => [name, this.#result(result)])),
    );
  }

  #result(result: Readonly<Record<string, unknown>>): string {
    const { type, ...params } = result;
    const others = (...names: string[]): [string, unknown][] =>
      Object.entries(params).filter(([key, each]) => !names.includes(key) && !isEmpty(each));
    if (
      type === 'view' &&
      others('location', 'missing').length === 0 &&
      this.hasPage(String(params.location))
    )
      return this.of(params.location);
    if (type === NOT_PORTED_RESULT)
      return this.of({ ...result, message: `${params.message} Then name it in src/packages.ts.` });
    const main = MAIN_PARAMS[String(type)];
    if (main === undefined || others(main, 'params', 'namespace', 'method').length > 0)
      return this.of({ type, ...params });
    const options = others(main).length === 0 ? [] : [this.of(Object.fromEntries(others(main)))];
    return `${this.module.library(String(type))}(${[this.of(params[main]), ...options].join(', ')})`;
  }
}
