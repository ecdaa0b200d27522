import { join, posix } from 'node:path';
import { isFile } from '../../support/files.js';
import { anchored, escapeRegExp } from '../../support/text.js';
import type { WebApplication } from '../web-application.js';
import { childrenOf, readXml, type Element } from '../xml/elements.js';

/** Values by patterns with `*` and `?`. An exact path wins, and then the longest pattern. */
export class PathMap<T> {
  readonly #entries: { readonly pattern: string; readonly matcher: RegExp; readonly value: T }[] = [];

  add(pattern: string, value: T): void {
    const source = [...(pattern === '/' ? '*' : pattern)].map(
      (char) => ({ '*': '.*', '?': '.' })[char] ?? escapeRegExp(char),
    );
    this.#entries.unshift({ pattern, matcher: anchored(source.join('')), value });
    this.#entries.sort((a, b) => b.pattern.length - a.pattern.length);
  }

  get(path: string): T | undefined {
    const entries = this.#entries;
    return (
      entries.find(({ pattern }) => pattern === path) ??
      entries.find(({ matcher }) => matcher.test(path.slice(0, 1000)))
    )?.value;
  }
}

/** A way to choose a decorator by name, before the paths have their say. */
export interface Mapper {
  readonly kind: string;
  readonly params: Readonly<Record<string, string | undefined>>;
}

/** What SiteMesh 2's decorators.xml and sitemesh.xml, or SiteMesh 3's sitemesh3.xml, say. */
export interface SiteMeshConfig {
  readonly version: 2 | 3;
  /** The files that a name may stand for, the first that exists. */
  filesOf(name: string): string[];
  /** The names of the decorators for a path, the innermost first. */
  readonly paths: PathMap<string[]>;
  readonly excludes: PathMap<true>;
  readonly mappers: readonly Mapper[];
  readonly types: readonly string[];
}

const MAPPERS = ['Page', 'FrameSet', 'Printable', 'Parameter', 'File', 'Config', 'Inline'];
const DEFAULT_MAPPERS: Mapper[] = [
  { kind: 'Page', params: { 'property.1': 'meta.decorator', 'property.2': 'decorator' } },
  { kind: 'FrameSet', params: {} },
  {
    kind: 'Printable',
    params: { decorator: 'printable', 'parameter.name': 'printable', 'parameter.value': 'true' },
  },
  { kind: 'Config', params: {} },
];

function read({ webRoot, report }: WebApplication, name: string): Element | undefined {
  const file = posix.normalize(`/${name}`).slice(1);
  return isFile(join(webRoot, file)) ? readXml(join(webRoot, file), file, report) : undefined;
}

/** From an attribute, or else from the elements of that name. */
function valuesOf(element: Element, ...names: string[]): string[] {
  return names
    .flatMap((name) => element.attributes[name] ?? childrenOf(element, name).map(({ text }) => text))
    .filter(Boolean);
}

function mappersOf(app: WebApplication, settings: Element): Mapper[] {
  return childrenOf(settings, 'decorator-mappers', 'mapper').flatMap((mapper) => {
    const kind = /(\w*?)(?:DecoratorMapper)?$/.exec(mapper.attributes.class ?? '')![1]!;
    const params = childrenOf(mapper, 'param').map(
      ({ attributes }) => [attributes.name ?? '', attributes.value] as const,
    );
    if (MAPPERS.includes(kind)) return [{ kind, params: Object.fromEntries(params) }];
    app.report.warn(
      mapper,
      `The mapper ${mapper.attributes.class} is not applied. Choose its decorators with <meta name="decorator">.`,
    );
    return [];
  });
}

function version2(app: WebApplication): SiteMeshConfig | undefined {
  const settings = read(app, app.contextParams.get('sitemesh.configfile') ?? 'WEB-INF/sitemesh.xml');
  const mappers = settings === undefined ? DEFAULT_MAPPERS : mappersOf(app, settings);
  const property = (name: string): string =>
    (settings &&
      childrenOf(settings, 'property').find(({ attributes }) => attributes.name === name)?.attributes
        .value) ??
    '';
  const named = mappers
    .find(({ kind }) => kind === 'Config')
    ?.params.config?.replace(/\$\{(.*?)\}/g, (_, name: string) => property(name));
  const root = read(app, named || 'WEB-INF/decorators.xml');
  if (root === undefined) return undefined;
  const [files, paths, excludes] = [new Map<string, string>(), new PathMap<string[]>(), new PathMap<true>()];
  const patternsOf = (element: Element): string[] =>
    childrenOf(element, 'pattern')
      .flatMap((pattern) => [pattern.text, ...valuesOf(pattern, 'url-pattern')])
      .concat(valuesOf(element, 'url-pattern'))
      .filter(Boolean);
  for (const element of [...childrenOf(root, 'decorator'), ...childrenOf(root, 'decorator-mapping')]) {
    const [[name = ''], [page]] = [
      valuesOf(element, 'name', 'decorator-name'),
      valuesOf(element, 'page', 'resource'),
    ];
    if (page !== undefined)
      files.set(name, page.startsWith('/') ? page : posix.join('/', root.attributes.defaultdir ?? '', page));
    for (const pattern of patternsOf(element)) paths.add(pattern, [name]);
    for (const other of ['role', 'webapp'].filter((each) => element.attributes[each] !== undefined))
      app.report.warn(
        element,
        `The attribute ${other} is not applied, so this decorator holds for everyone.`,
      );
  }
  for (const pattern of childrenOf(root, 'excludes').flatMap(patternsOf)) excludes.add(pattern, true);
  return {
    version: 2,
    filesOf: (name) => [files.get(name) ?? []].flat(),
    paths,
    excludes,
    mappers,
    types: ['text/html'],
  };
}

function version3(app: WebApplication): SiteMeshConfig | undefined {
  const root = read(app, 'WEB-INF/sitemesh3.xml');
  if (root === undefined) return undefined;
  const [paths, excludes] = [new PathMap<string[]>(), new PathMap<true>()];
  for (const mapping of childrenOf(root, 'mapping')) {
    const written = valuesOf(mapping, 'path');
    for (const path of written.length === 0 ? ['/*'] : written) {
      if (/^(?:true|1|yes)$/i.test(valuesOf(mapping, 'exclude')[0] ?? '')) excludes.add(path, true);
      else paths.add(path, valuesOf(mapping, 'decorator'));
    }
  }
  for (const element of root.children.filter(
    ({ tag }) => !['mapping', 'mime-type', 'decorator-prefix'].includes(tag),
  ))
    app.report.warn(element, `<${element.tag}> is not applied.`);
  const prefix = valuesOf(root, 'decorator-prefix')[0] ?? '/WEB-INF/decorators/';
  const types = valuesOf(root, 'mime-type');
  return {
    version: 3,
    filesOf: (name) => [posix.join('/', prefix, posix.join('/', name)), posix.join('/', name)],
    paths,
    excludes,
    mappers: [
      { kind: 'Page', params: { property: 'meta.decorator' } },
      { kind: 'Config', params: {} },
    ],
    types: types.length === 0 ? ['text/html'] : types,
  };
}

export function readSiteMeshConfig(app: WebApplication): SiteMeshConfig | undefined {
  return version3(app) ?? version2(app);
}
