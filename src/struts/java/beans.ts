import { readFileSync } from 'node:fs';
import { remember } from '../../support/memo.js';
import { Report } from '../report.js';
import { childrenOf, readXml, type Element } from '../xml/elements.js';
import type { Constants } from './constants.js';
import type { JavaSources, SourceFile } from './java-sources.js';
import { annotationOf, type JavaClass } from './syntax/syntax-tree.js';

export const STEREOTYPES = ['Controller', 'Component', 'Service', 'Repository', 'Named'];

/** As JavaBeans and Spring have it: `URL` stays, and `Name` is `name`. */
export function decapitalize(name: string): string {
  return /^\p{Lu}\p{Lu}/u.test(name) ? name : name.charAt(0).toLowerCase() + name.slice(1);
}

/** A `<property>` of a bean: another bean, or a value. */
export type Wiring = 'bean' | 'value';

function beansIn(element: Element): Element[] {
  return element.children.flatMap((child) =>
    /^(?:\w+:)?bean$/.test(child.tag) ? [child] : child.tag === 'beans' ? beansIn(child) : [],
  );
}

function readBeansFile({ path, file }: SourceFile): Element[] {
  try {
    return /<(?:\w+:)?beans[\s>]/.test(readFileSync(path, 'latin1'))
      ? [readXml(path, file, new Report())]
      : [];
  } catch {
    // The beans that it names are then reported as missing, where struts.xml uses them.
    return [];
  }
}

/** The beans of Spring and Plexus, whose names struts.xml may give in place of a class. */
export class Beans {
  readonly #classNames = new Map<string, string>();
  readonly #wirings = new Map<string, Map<string, Wiring>>();

  constructor(sources: JavaSources, constants: Constants, xmlFiles: readonly SourceFile[]) {
    for (const type of sources.classes) {
      const name = this.#annotatedName(type, constants);
      if (name !== undefined) this.#classNames.set(name, type.fullName);
    }
    const documents = xmlFiles.flatMap(readBeansFile);
    const beans = documents.flatMap(beansIn);
    const namesOf = ({ attributes: { id = '', name = '' } }: Element): string[] =>
      `${id} ${name}`.split(/[\s,;]+/).filter(Boolean);
    const byName = new Map(beans.flatMap((bean) => namesOf(bean).map((name) => [name, bean])));
    for (const bean of beans) {
      const line = new Set([bean]);
      for (const { attributes } of line) line.add(byName.get(attributes.parent ?? '') ?? bean);
      const className = [...line].map(({ attributes }) => attributes.class?.trim()).find(Boolean);
      if (className === undefined) continue;
      for (const name of namesOf(bean)) this.#classNames.set(name, className);
      for (const each of line)
        this.#readWirings(
          each,
          remember(this.#wirings, className, () => new Map()),
        );
    }
    for (const { attributes } of documents.flatMap((document) => childrenOf(document, 'alias'))) {
      const className = this.#classNames.get(attributes.name ?? '');
      if (className !== undefined) this.#classNames.set(attributes.alias ?? '', className);
    }
  }

  get names(): string[] {
    return [...this.#classNames.keys()];
  }

  classNameOf(bean: string): string | undefined {
    return this.#classNames.get(bean);
  }

  wiringOf(type: JavaClass, property: string): Wiring | undefined {
    return this.#wirings.get(type.fullName)?.get(property);
  }

  #readWirings(bean: Element, wirings: Map<string, Wiring>): void {
    for (const { attributes, children } of childrenOf(bean, 'property')) {
      const isBean =
        attributes.ref !== undefined || children.some(({ tag }) => tag === 'ref' || tag === 'bean');
      wirings.set(attributes.name ?? '', isBean ? 'bean' : 'value');
    }
    for (const [, name, ref] of Object.keys(bean.attributes).flatMap((key) => [
      ...key.matchAll(/^p:(\w+)(-ref)?$/g),
    ]))
      wirings.set(name!, ref ? 'bean' : 'value');
  }

  #annotatedName(type: JavaClass, constants: Constants): string | undefined {
    const annotation = annotationOf(type, ...STEREOTYPES);
    const [given] = ['value', 'hint'].flatMap((key) => constants.textsOf(annotation, key, type) ?? []);
    const documented = /@plexus\.component[^@]*?role-hint\s*=\s*"([^"]+)"/.exec(type.comments.join(''))?.[1];
    return given || (documented ?? (annotation && decapitalize(type.name)));
  }
}
