import type { Type } from '@nestjs/common';
import { ActionSupport } from '../../action/action-support.js';
import { ClassRegistry, simpleName } from '../../compiler/class-registry.js';
import type { ActionDeclarations } from '../../definitions/definitions.js';
import { isPlainObject } from '../../support/classes.js';
import type { Position } from '../report.js';

type Enum = Readonly<Record<string, string | number>>;

export type PortClasses = Readonly<Record<string, Type<unknown> | Enum>> | readonly Type<unknown>[];

export type NeedKind =
  | 'action class'
  | 'wildcard class'
  | 'interceptor'
  | 'result type'
  | 'exception'
  | 'model class'
  | 'converter'
  | 'validator'
  | 'package'
  | 'view';

/** Something that the configuration names and the port has to supply. */
export interface Need extends Position {
  readonly kind: NeedKind;
  readonly name: string;
}

const OF_STRUTS = /^(?:com\.opensymphony\.xwork2|org\.apache\.struts2)\./;
const ANY_ERROR =
  /^(?:java\.lang\.(?:Exception|Throwable|RuntimeException)|(?:javax|jakarta)\.servlet\.ServletException)$/;

export function isStrutsClass(name: string): boolean {
  return OF_STRUTS.test(name);
}

/** Looks up Java's class names among the port's classes, and notes what is missing. */
export class Needs {
  /** The classes under the names that the configuration uses, which is how their bundles are found. */
  readonly #resolved = new Map<string, Type<object>>();
  readonly #classNames = new Set<string>();
  readonly #missing = new Map<string, Need>();
  readonly #classes: ClassRegistry;

  readonly #enums: ReadonlyMap<string, unknown>;

  constructor(classes: PortClasses | undefined) {
    const named = [...new ClassRegistry(classes as ActionDeclarations['classes']).byName];
    this.#classes = new ClassRegistry(Object.fromEntries(named.filter(([, type]) => !isPlainObject(type))));
    this.#enums = new Map(named.filter(([, type]) => isPlainObject(type)));
  }

  /** The port's classes, under its own names and those that have been looked up. */
  get classesByName(): Record<string, Type<object>> {
    return Object.fromEntries([...this.#classes.byName, ...this.#resolved]);
  }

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
      .map((key) => this.#classes.byName.get(key))
      .find((type) => typeof type === 'function');
    if (given !== undefined) this.#resolved.set(name, given);
    if (given === undefined && isStrutsClass(name) && simpleName(name) === 'ActionSupport')
      return ActionSupport;
    return (given ?? (ANY_ERROR.test(name) ? Error : undefined)) as Type<object> | undefined;
  }

  findEnum(name: string): Enum | undefined {
    return (this.#enums.get(name) ?? this.#enums.get(simpleName(name))) as Enum | undefined;
  }

  /** Every class that a name such as `app.{1}Action` could become. */
  candidates(template: string): Type<object>[] {
    return this.#classes.candidates(template);
  }

  require<T extends object>(kind: NeedKind, name: string, at: Position): Type<T> | undefined {
    const type = this.find(name);
    this.#classNames.add(name.trim());
    if (type === undefined) this.note(kind, name.trim(), at);
    return type as Type<T> | undefined;
  }
}
