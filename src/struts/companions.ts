import { posix } from 'node:path';
import type { Type } from '@nestjs/common';
import { simpleName } from '../compiler/class-registry.js';
import { lineage } from '../support/classes.js';
import { messageOf } from '../support/errors.js';
import { remember } from '../support/memo.js';
import type { Report } from './report.js';
import type { Needs } from './xml/needs.js';

const JAVA_CLASS = /\.\p{Lu}[^.]*$/u;

/** `shop/OrderAction` of `shop/OrderAction-save-validation.xml`. */
export function stemOf(file: string): string {
  return file.replace(/-[^/]*$/, '');
}

/** Tells which of the files that are named after Java's classes belong to a class of the port. */
export class Companions {
  readonly #stems: ReadonlySet<string>;
  readonly #ofClass = new Map<Type<object>, readonly string[]>();

  constructor(
    private readonly files: readonly string[],
    private readonly needs: Needs,
  ) {
    this.#stems = new Set(files.map(stemOf));
  }

  /** By Java's full name where the port or the XML gives one, and else by the simple name. */
  stemsOf(type: Type<object>): readonly string[] {
    return remember(this.#ofClass, type, () => {
      const classes = Object.entries(this.needs.classesByName);
      const names = classes.filter(([, each]) => each === type).map(([name]) => name);
      const stem = (name: string): string => name.replaceAll('.', '/');
      const full = names.filter((name) => JAVA_CLASS.test(name));
      if (full.length > 0) return full.map(stem).filter((each) => this.#stems.has(each));
      const taken = new Set(
        classes.flatMap(([name, each]) => (each !== type && JAVA_CLASS.test(name) ? stem(name) : [])),
      );
      const found = [...this.#stems].filter(
        (each) => !taken.has(each) && [type.name, ...names].includes(simpleName(posix.basename(each))),
      );
      if (found.length <= 1) return found;
      throw new Error(
        `The class ${type.name} could be ${found.map((each) => each.replaceAll('/', '.')).join(' or ')}. ` +
          'Give it its full name in the option classes.',
      );
    });
  }

  /** Struts finds these files by their names alone, so a class with another name would lose its rules unnoticed. */
  reportOrphans(report: Report): void {
    const owned = new Set<string>();
    for (const type of new Set(Object.values(this.needs.classesByName).flatMap(lineage))) {
      try {
        for (const stem of this.stemsOf(type)) owned.add(stem);
      } catch (error) {
        const file = this.files.find((each) => posix.basename(stemOf(each)) === type.name) ?? this.files[0]!;
        report.error({ file, line: 1 }, messageOf(error));
      }
    }
    for (const file of this.files.filter((each) => !owned.has(stemOf(each)))) {
      const name = stemOf(file).replaceAll('/', '.');
      report.warn(
        { file, line: 1 },
        `No class in the option classes is ${name}. Add it under that name, or delete the file.`,
      );
    }
  }
}
