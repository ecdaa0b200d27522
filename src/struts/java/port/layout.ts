import { remember } from '../../../support/memo.js';
import { capitalize } from '../../../support/text.js';
import { freeName, isKeyword } from './code.js';
import type { Layout } from './module-code.js';
import { lineOf, type PortedClass } from './ported-class.js';

/** The written code and the compiler's own use these. */
const GLOBALS =
  /^(?:Array|BigInt|Boolean|Buffer|Date|Error|Function|Map|Number|Object|Promise|Readonly|ReadonlyMap|Record|Reflect|Set|String|Symbol)$/;

function kebabCase(name: string): string {
  return (
    name
      .replace(/(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})|[$_]+/gu, '-')
      .replace(/^-|-$/g, '')
      .toLowerCase() || 'class'
  );
}

/** The steps that the packages of the application's own classes all start with. */
function commonStart(classes: readonly PortedClass[]): string[] {
  const [first = [], ...others] = classes
    .filter(({ java }) => !java.isAbsent)
    .map(({ java }) => java.unit.package.split('.'));
  const end = first.findIndex((step, index) => others.some((steps) => steps[index] !== step));
  return end === -1 ? first : first.slice(0, end);
}

/**
 * Gives each class a file, in folders like Java's packages. ES modules may import each other in a circle, but
 * not if one class extends another on the way, so such classes share a file.
 */
export class FileLayout implements Layout {
  /** The classes of each file, superclasses first. */
  readonly files = new Map<string, PortedClass[]>();
  readonly #files = new Map<PortedClass, string>();
  readonly #names = new Map<PortedClass, string>();
  readonly #reached = new Map<PortedClass, Set<PortedClass>>();

  /** @param reserved The project's other files. */
  constructor(
    classes: readonly PortedClass[],
    reserved: readonly string[],
    private readonly needs: ReadonlyMap<PortedClass, ReadonlySet<PortedClass>> = new Map(),
  ) {
    const start = commonStart(classes);
    for (const ported of classes) {
      if (this.#files.has(ported)) continue;
      const cycle = [...this.#reach(ported)].filter((each) => this.inCycle(ported, each));
      const isShared = cycle.some(({ parent }) => parent !== undefined && cycle.includes(parent));
      const group = isShared ? cycle.sort((a, b) => lineOf(a).length - lineOf(b).length) : [ported];
      const { name, unit, isAbsent } = group[0]!.java;
      const folders = isAbsent ? ['stand-ins'] : unit.package.split('.').slice(start.length).filter(Boolean);
      const stem = ['src', ...folders, kebabCase(name)].join('/');
      const file = `${freeName(stem, (each) => this.files.has(`${each}.ts`) || reserved.includes(`${each}.ts`))}.ts`;
      this.files.set(file, group);
      for (const each of group) this.#place(each, file, group);
    }
  }

  fileOf(ported: PortedClass): string {
    return this.#files.get(ported)!;
  }

  nameOf(ported: PortedClass): string {
    return this.#names.get(ported)!;
  }

  inCycle(a: PortedClass, b: PortedClass): boolean {
    return this.#reach(a).has(b) && this.#reach(b).has(a);
  }

  #place(ported: PortedClass, file: string, group: readonly PortedClass[]): void {
    const { name } = ported.java;
    const allowed = isKeyword(name) || GLOBALS.test(name) ? `${capitalize(name)}Model` : name;
    this.#names.set(
      ported,
      freeName(allowed, (taken) => group.some((each) => this.#names.get(each) === taken)),
    );
    this.#files.set(ported, file);
  }

  #reach(start: PortedClass): Set<PortedClass> {
    return remember(this.#reached, start, () => {
      const reached = new Set([start]);
      for (const each of reached) for (const next of this.needs.get(each) ?? []) reached.add(next);
      return reached;
    });
  }
}
