import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { canonicalLocale, fallbackChain } from '../../i18n/locale-tags.js';
import { messageOf } from '../../support/errors.js';
import { listFiles } from '../../support/files.js';
import { remember } from '../../support/memo.js';
import { anchored, escapeRegExp, glob, quote, splitList, suggest } from '../../support/text.js';
import type { WebApplication } from '../web-application.js';
import { childrenOf, readXml, type Element } from '../xml/elements.js';
import type { TilesContext } from './tiles-context.js';
import { DefinitionReader, checkTilesXml } from './tiles-xml.js';

/** The definitions for one locale. */
interface Table {
  readonly named: Map<string, Element>;
  readonly patterns: [RegExp, Element][];
}

const CONFIG_PARAMETER = /DEFINITIONS_CONFIG$|^definitions-config$|^tilesDefinitions$/;
const LOCALE_SUFFIX = /_([a-z]{2}(?:_[A-Z]{2})?)(?=\.xml$)/;

/** Tiles 2 takes any name with a star for a pattern. */
function patternOf(name: string, isTiles2: boolean): RegExp | undefined {
  if (name.startsWith('REGEXP:')) return anchored(name.slice('REGEXP:'.length));
  if (!name.startsWith('WILDCARD:') && !(isTiles2 && name.includes('*'))) return undefined;
  const pieces = name.replace(/^WILDCARD:/, '').split(/(\*\*?)/);
  return anchored(
    pieces.map((piece) => ({ '*': '([^/]*?)', '**': '(.*?)' })[piece as '*'] ?? escapeRegExp(piece)).join(''),
  );
}

/** The files that web.xml names, or else each `tiles*.xml` under WEB-INF and on the class path. */
function definitionFiles(
  app: WebApplication,
  webFiles: ReadonlySet<string>,
): { path: string; name: string }[] {
  const written = [...app.contextParams].find(([name]) => CONFIG_PARAMETER.test(name))?.[1];
  const patterns = splitList(written ?? '').map((name) =>
    glob(name.replace(/^(?:classpath\*?:)?\/?/, '').replaceAll('**/', '*')),
  );
  const isWanted = (name: string): boolean =>
    written === undefined
      ? /(?:^|\/)tiles[^/]*\.xml$/.test(name)
      : patterns.some((pattern) => pattern.test(name) || pattern.test(name.replace(LOCALE_SUFFIX, '')));
  const inWebRoot = [...webFiles].filter((name) => written !== undefined || name.startsWith('WEB-INF/'));
  return [
    [app.webRoot, inWebRoot] as const,
    ...app.classPath.map((root) => [root, listFiles(root)] as const),
  ].flatMap(([root, names]) => names.filter(isWanted).map((name) => ({ path: join(root, name), name })));
}

/** An application's Tiles definitions. */
export class TilesDefinitions {
  /** By locale, where the empty string stands for the files that have none. */
  readonly #tables = new Map<string, Table>();

  constructor(
    private readonly app: WebApplication,
    webFiles: ReadonlySet<string>,
  ) {
    for (const { path, name } of definitionFiles(app, webFiles)) this.#read(path, name);
    for (const [locale, { named }] of this.#tables)
      for (const [name, element] of named) this.#check(name, element, locale);
  }

  get names(): string[] {
    return [...this.#tables.values()].flatMap(({ named }) => [...named.keys()]);
  }

  has(name: string): boolean {
    return [...this.#tables.values()].some(
      ({ named, patterns }) => named.has(name) || patterns.some(([pattern]) => pattern.test(name)),
    );
  }

  /** A new copy, with all that it inherits. */
  find(name: string, locale = '', above: readonly string[] = []): TilesContext | undefined {
    if (above.includes(name)) throw new Error(`The definition ${quote(name)} extends itself.`);
    const tags = this.#tables.size > 1 && locale !== '' ? [...fallbackChain(locale), ''] : [locale, ''];
    const tables = tags.flatMap((tag) => this.#tables.get(tag) ?? []);
    const exact = tables.map(({ named }) => named.get(name)).find(Boolean);
    if (exact !== undefined)
      return this.completed(new DefinitionReader([]).definition(exact), locale, [...above, name]);
    // What a pattern matches becomes part of a path.
    if (name.length > 500 || /(?:^|[/\\])\.\.(?:[/\\]|$)/.test(name)) return undefined;
    for (const [pattern, element] of tables.flatMap(({ patterns }) => patterns)) {
      const captures = pattern.exec(name);
      if (captures !== null && !captures.includes('..'))
        return this.completed(new DefinitionReader(captures).definition(element), locale, [...above, name]);
    }
    return undefined;
  }

  /** Gives a definition what it inherits. */
  completed(definition: TilesContext, locale: string, above: readonly string[] = []): TilesContext {
    const name = definition.extends;
    if (name === undefined) return definition;
    const parent = above.length > 50 ? undefined : this.find(name, locale, above);
    if (parent === undefined) throw this.missing(name);
    definition.extends = undefined;
    return definition.inherit(parent);
  }

  missing(name: string): Error {
    return new Error(
      `There is no Tiles definition ${quote(name)}. ${suggest(name.slice(0, 80), this.names)}`,
    );
  }

  #read(path: string, file: string): void {
    const { report } = this.app;
    const root = readXml(path, file, report);
    if (root.tag !== 'tiles-definitions') return;
    checkTilesXml(root, report);
    const locale = canonicalLocale(LOCALE_SUFFIX.exec(file)?.[1] ?? '') ?? '';
    const table = remember(this.#tables, locale, () => ({ named: new Map(), patterns: [] }));
    const isTiles2 = readFileSync(path, 'latin1').includes('Tiles Configuration 2.');
    const add = (element: Element): void => {
      const { name } = element.attributes;
      try {
        const pattern = name === undefined ? undefined : patternOf(name, isTiles2);
        if (pattern !== undefined) table.patterns.push([pattern, element]);
        else if (name !== undefined) table.named.set(name, element);
      } catch (error) {
        report.error(element, messageOf(error));
      }
      childrenOf(element, 'put-attribute', 'definition').forEach(add);
    };
    for (const element of childrenOf(root, 'definition')) {
      if (element.attributes.name === undefined) report.error(element, '<definition> needs a name.');
      add(element);
    }
  }

  /** Tiles fails only when such a definition is used, so the application may well have run with it. */
  #check(name: string, element: Element, locale: string): void {
    const { preparer } = element.attributes;
    if (preparer !== undefined && this.app.findClass(preparer) === undefined)
      this.app.report.warn(
        element,
        `The preparer ${preparer} is not ported, so ${name} answers 501. Add it to the option classes.`,
      );
    try {
      this.find(name, locale);
    } catch (error) {
      this.app.report.warn(element, messageOf(error));
    }
  }
}
