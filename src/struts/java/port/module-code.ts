import { posix } from 'node:path';
import { remember } from '../../../support/memo.js';
import { capitalize } from '../../../support/text.js';
import type { Position } from '../../report.js';
import { NOTE_MARK, type Todo, type Topic } from '../todo.js';
import { freeName, listCode, stringCode } from './code.js';
import type { PortedClass } from './ported-class.js';

/** Where the names come from that are not the library's main entry point's. */
const PACKAGES = Object.entries({
  '@nestjs/common': 'CallHandler ExecutionContext Injectable Module NestInterceptor Provider',
  fastify: 'FastifyReply FastifyRequest',
  'nestjs-actions/struts':
    'FieldValidator loadStrutsApp notPorted Realm ServletFilter Validation ValidatorContext',
  'node:stream': 'Readable',
  rxjs: 'Observable',
});

export type Use = 'value' | 'type';

interface Import {
  readonly name: string;
  readonly local: string;
  isValue: boolean;
}

/** Where the classes go. */
export interface Layout {
  fileOf(ported: PortedClass): string;
  nameOf(ported: PortedClass): string;
  /** Whether each needs the other's file to be loaded. */
  inCycle(a: PortedClass, b: PortedClass): boolean;
}

/** One TypeScript file that is being written: its imports, and what is left to do in it. */
export class ModuleCode {
  readonly todo: Todo[] = [];
  /** The classes that it needs at run time. */
  readonly needs = new Set<PortedClass>();
  readonly #imports = new Map<string, Map<string, Import>>();
  readonly #locals: Set<string>;

  constructor(
    readonly file: string,
    readonly layout: Layout,
    private readonly own: readonly PortedClass[] = [],
  ) {
    this.#locals = new Set(own.flatMap((each) => [layout.nameOf(each), ...each.java.typeParameters]));
  }

  /** The name under which this file knows one of the library's, Nest's or Fastify's. */
  library(name: string, use: Use = 'value'): string {
    const from = PACKAGES.find(([, names]) => names.split(' ').includes(name))?.[0] ?? 'nestjs-actions';
    return this.#import(from, name, use, `Library${capitalize(name)}`);
  }

  /** Imports the types that the code has in braces. */
  withTypes(code: string): string {
    return code.replace(/\{(\w+)\}/g, (_, name: string) => this.library(name, 'type'));
  }

  class(ported: PortedClass, use: Use = 'value'): string {
    if (use === 'value') this.needs.add(ported);
    const name = this.layout.nameOf(ported);
    if (this.own.includes(ported)) return name;
    const file = this.layout.fileOf(ported);
    const from = posix
      .relative(posix.dirname(this.file), file)
      .replace(/^(?!\.\.\/)/, './')
      .replace(/\.ts$/, '.js');
    const holder = (ported.java.outer ?? ported.java.unit.package).split(/[.$]/).at(-1)!;
    return this.#import(from, name, use, capitalize(holder) + name);
  }

  /** Something from a file in the same folder. */
  sibling(name: string, stem: string): string {
    return this.#import(`./${stem}.js`, name, 'value', name);
  }

  /** The call that answers 501 for the Java at this place. */
  refusal({ file, line }: Position, topic: Topic, message: string): string {
    this.todo.push({ file, line, topic, kind: 'method', message, target: this.file });
    return `${this.library('notPorted')}(${stringCode(`${file}:${line}`)})`;
  }

  /** A comment for something that is left to do, and that stops no request. */
  note({ file, line }: Position, message: string): string[] {
    this.todo.push({ file, line, topic: 'note', kind: 'method', message, target: this.file });
    return `${NOTE_MARK} ${message}`.match(/\S.{0,99}(?=\s|$)|\S+/g)!.map((part) => `// ${part}`);
  }

  /** One whose imports go nowhere, for code that is only tried. */
  scratch(): ModuleCode {
    return new ModuleCode(this.file, this.layout, this.own);
  }

  importLines(): string[] {
    const order = (from: string): string => (from.startsWith('.') ? `~${from}` : from.replace(/^node:/, ' '));
    return [...this.#imports]
      .sort(([a], [b]) => (order(a) < order(b) ? -1 : 1))
      .map(([from, byName]) => {
        const imports = [...byName.values()].sort(
          (a, b) => Number(b.isValue) - Number(a.isValue) || a.name.localeCompare(b.name, 'en'),
        );
        const onlyTypes = imports.every(({ isValue }) => !isValue);
        const items = imports.map(
          ({ name, local, isValue }) =>
            `${isValue || onlyTypes ? '' : 'type '}${name}${local === name ? '' : ` as ${local}`}`,
        );
        return listCode(onlyTypes ? 'import type {' : 'import {', items, `} from ${stringCode(from)};`, 0);
      });
  }

  #import(from: string, name: string, use: Use, alias: string): string {
    const entry = remember(
      remember(this.#imports, from, () => new Map()),
      name,
      () => {
        const local = this.#locals.has(name) ? freeName(alias, (each) => this.#locals.has(each)) : name;
        this.#locals.add(local);
        return { name, local, isValue: false };
      },
    );
    entry.isValue ||= use === 'value';
    return entry.local;
  }
}
