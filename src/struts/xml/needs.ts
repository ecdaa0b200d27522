import type { Type } from '@nestjs/common';
import { ActionSupport } from '../../action/action-support.js';
import { simpleName } from '../../compiler/class-registry.js';
import type { Position } from '../report.js';

export type NeedKind =
  | 'action class'
  | 'wildcard class'
  | 'interceptor'
  | 'result type'
  | 'exception'
  | 'model class'
  | 'converter'
  | 'package'
  | 'view';

/** Something that the configuration names and the port has to supply. */
export interface Need extends Position {
  readonly kind: NeedKind;
  readonly name: string;
}

const OF_STRUTS = /^(?:com\.opensymphony\.xwork2|org\.apache\.struts2)\./;
const ANY_ERROR = /^java\.lang\.(?:Exception|Throwable|RuntimeException)$/;

export function isStrutsClass(name: string): boolean {
  return OF_STRUTS.test(name);
}

/** Looks up Java's class names among the port's classes, and notes what is missing. */
export class Needs {
  /** The classes under the names that the configuration uses, which is how their bundles are found. */
  readonly resolved = new Map<string, Type<object>>();
  readonly #classNames = new Set<string>();
  readonly #missing = new Map<string, Need>();

  constructor(private readonly classes: Readonly<Record<string, unknown>>) {}

  get missing(): Need[] {
    return [...this.#missing.values()];
  }

  isClassName(name: string): boolean {
    return this.#classNames.has(name);
  }

  note(kind: NeedKind, name: string, { file, line }: Position): void {
    if (!this.#missing.has(`${kind} ${name}`))
      this.#missing.set(`${kind} ${name}`, { kind, name, file, line });
  }

  find(written: string): Type<object> | undefined {
    const name = written.trim();
    const given = [name, simpleName(name)]
      .map((key) => (key in Object.prototype ? undefined : this.classes[key]))
      .find((type) => typeof type === 'function');
    if (given !== undefined) this.resolved.set(name, given as Type<object>);
    if (given === undefined && isStrutsClass(name) && simpleName(name) === 'ActionSupport')
      return ActionSupport;
    return (given ?? (ANY_ERROR.test(name) ? Error : undefined)) as Type<object> | undefined;
  }

  require<T extends object>(kind: NeedKind, name: string, at: Position): Type<T> | undefined {
    const type = this.find(name);
    this.#classNames.add(name.trim());
    if (type === undefined) this.note(kind, name.trim(), at);
    return type as Type<T> | undefined;
  }
}
