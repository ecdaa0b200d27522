import { isNothing, isPlainObject } from './classes.js';
import { splitList, suggest } from './text.js';

/** Reads the parameters of an interceptor or a result, typed or as XML spells them, and notices misspelt ones. */
export class ParamReader {
  readonly #known: string[] = [];

  constructor(private readonly params: Readonly<Record<string, unknown>>) {}

  raw(name: string): unknown {
    this.#known.push(name);
    return this.params[name] ?? undefined;
  }

  string(name: string): string | undefined {
    const value = this.raw(name);
    if (value === undefined || typeof value === 'string') return value;
    if (typeof value === 'number') return String(value);
    throw this.#wrong(name, 'text');
  }

  required(name: string): string {
    const value = this.string(name);
    if (value === undefined) throw new Error(`The parameter "${name}" is missing. Add it.`);
    return value;
  }

  boolean(name: string, fallback: boolean): boolean {
    const given = this.raw(name) ?? fallback;
    if (typeof given === 'boolean') return given;
    const value = String(given).trim().toLowerCase();
    if (value !== 'true' && value !== 'false') throw this.#wrong(name, 'true or false');
    return value === 'true';
  }

  number(name: string): number | undefined {
    const value = this.raw(name);
    if (value === undefined) return undefined;
    if (!/^\s*-?\d+(?:\.\d+)?\s*$/.test(String(value))) throw this.#wrong(name, 'a number');
    return Number(value);
  }

  status(name: string): number | undefined {
    const value = this.number(name);
    if (value !== undefined && !isStatus(value)) throw this.#wrong(name, 'an HTTP status from 200 to 599');
    return value;
  }

  /** A list, or text with commas. */
  list(name: string): string[] {
    return this.patterns(name).map(String);
  }

  patterns(name: string): (string | RegExp)[] {
    const value = this.raw(name);
    if (value === undefined) return [];
    if (typeof value === 'string') return splitList(value);
    const items: unknown[] = [value].flat();
    if (items.every((item) => typeof item === 'string' || item instanceof RegExp)) return items;
    throw this.#wrong(name, 'a list');
  }

  record(name: string): Readonly<Record<string, unknown>> {
    const value = this.raw(name) ?? {};
    if (!isPlainObject(value)) throw this.#wrong(name, 'an object');
    return value;
  }

  choice<const T extends string>(name: string, choices: readonly T[], fallback: T): T {
    const value = (this.string(name) ?? fallback).trim().toLowerCase();
    const choice = choices.find((candidate) => candidate.toLowerCase() === value);
    if (choice === undefined) throw this.#wrong(name, `one of ${choices.join(', ')}`);
    return choice;
  }

  /** The parameters that nobody has asked for. */
  rest(): [string, unknown][] {
    return Object.entries(this.params).filter(
      ([name, value]) => !this.#known.includes(name) && !isNothing(value),
    );
  }

  rejectRest(): void {
    const [name] = this.rest()[0] ?? [];
    if (name !== undefined) throw new Error(`It has no parameter "${name}". ${suggest(name, this.#known)}`);
  }

  #wrong(name: string, wanted: string): Error {
    return new Error(`The parameter "${name}" is ${JSON.stringify(this.params[name])}. Make it ${wanted}.`);
  }
}

export function isStatus(value: unknown): value is number {
  return Number.isInteger(value) && (value as number) >= 200 && (value as number) <= 599;
}
