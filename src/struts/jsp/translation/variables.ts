import type { JavaValue } from '../scriptlets/java-values.js';
import { isIdentifier } from './eta-code.js';

/** What a Struts application's templates have in scope besides `s` and `it`. */
export const HELPER_NAMES = [
  'jsp',
  'el',
  'c',
  'fmt',
  'tiles',
  'sitemesh',
  'struts',
  'request',
  'response',
  'session',
  'application',
  'pageContext',
] as const;

const RESERVED = new Set([
  ...HELPER_NAMES,
  ...(
    's it __eta include includeAsync layout output capture captureAsync block blockAsync String undefined ' +
    'arguments async await break case catch class const continue debugger default delete do else enum eval ' +
    'export extends false finally for function if implements import in instanceof interface let new null of ' +
    'package private protected public return static super switch this throw true try typeof var void while ' +
    'with yield'
  ).split(' '),
]);

/** The JavaScript names that are in scope at a point of a template, and the Java variables behind some. */
export class Variables {
  readonly #taken: string[] = [];
  readonly #java: [string, JavaValue][] = [];

  get count(): number {
    return this.#taken.length;
  }

  reserve(wanted: string): string {
    const base = isIdentifier(wanted) ? wanted : 'item';
    let name = base;
    for (let count = 2; RESERVED.has(name) || this.#taken.includes(name); count++) name = base + count;
    this.#taken.push(name);
    return name;
  }

  /** Frees the names that were reserved since `count` was read. */
  release(count: number): void {
    this.#taken.length = count;
  }

  declare(name: string, value: JavaValue): void {
    this.#java.push([name, value]);
  }

  java(name: string): JavaValue | undefined {
    return this.#java.findLast(([declared]) => declared === name)?.[1];
  }

  /** What is declared during `work` ends with it. */
  inBlock(work: () => void): void {
    const [taken, java] = [this.#taken.length, this.#java.length];
    work();
    this.release(taken);
    this.#java.length = java;
  }
}
