import { andThen, type MaybePromise } from '../../support/maybe-promise.js';
import { quote } from '../../support/text.js';
import { exists, include, pathOf } from '../jsp/runtime/dispatch.js';
import { HttpRequest } from '../jsp/runtime/http-request.js';
import { HttpResponse } from '../jsp/runtime/http-response.js';
import { ERROR_ATTRIBUTES } from '../jsp/runtime/page-context.js';
import { Surrounding } from '../jsp/runtime/page-request.js';
import type { TemplatePart } from '../jsp/runtime/template-part.js';
import type { WebApplication } from '../web-application.js';
import { childrenOf } from '../xml/elements.js';
import { PathMap, readSiteMeshConfig, type Mapper, type SiteMeshConfig } from './sitemesh-config.js';
import { DecoratedPage } from './sitemesh-page.js';

export const DECORATED = new Surrounding<DecoratedPage>();

/** SiteMesh 3's one tag, which it replaces in what a decorator has printed. */
const WRITE = /<sitemesh:write\s+property\s*=\s*(["'])(.*?)\1\s*(?:\/>|>(.*?)<\/sitemesh:write\s*>)/gs;

/** The paths that web.xml gives to SiteMesh's filter. Undefined, for all paths, if it declares no filters. */
function filteredPaths({ webXml, report }: WebApplication): PathMap<true> | undefined {
  const filters = webXml === undefined ? [] : childrenOf(webXml, 'filter');
  if (webXml === undefined || filters.length === 0) return undefined;
  const textIn = (element: typeof webXml, tag: string): string => childrenOf(element, tag)[0]?.text ?? '';
  const names = filters
    .filter((filter) => /sitemesh/i.test(textIn(filter, 'filter-class')))
    .map((filter) => textIn(filter, 'filter-name'));
  if (names.length === 0)
    report.warn(
      webXml,
      "There are decorators, but web.xml lacks SiteMesh's filter, so no page is decorated.",
    );
  const paths = new PathMap<true>();
  for (const mapping of childrenOf(webXml, 'filter-mapping').filter((each) =>
    names.includes(textIn(each, 'filter-name')),
  ))
    for (const { text } of childrenOf(mapping, 'url-pattern')) paths.add(text, true);
  return paths;
}

/** SiteMesh's filter: it puts a finished page into the decorator that its path or its own markup chooses. */
export class SiteMesh {
  readonly #config: SiteMeshConfig | undefined;
  readonly #filtered: PathMap<true> | undefined;

  constructor(app: WebApplication) {
    this.#config = readSiteMeshConfig(app);
    this.#filtered = this.#config && filteredPaths(app);
  }

  decorate(part: TemplatePart, markup: string): MaybePromise<string> {
    const config = this.#config;
    if (config === undefined || !part.page.isOutermost || !this.#applies(part, config)) return markup;
    const page = new DecoratedPage(markup);
    const names = config.mappers.reduce<string[] | undefined>(
      (found, mapper) => found ?? this.#choose(mapper, part, page),
      undefined,
    );
    const decorators = (names ?? []).filter(
      (name) => name !== 'none' || this.#fileOf(part, name) !== undefined,
    );
    // htmx and Turbo ask for a page without its layout.
    if (decorators.length === 0 || part.template.fragment) return markup;
    return decorators.reduce<MaybePromise<string>>(
      (inner, name, index) =>
        andThen(inner, (text) => this.apply(part, name, index === 0 ? page : new DecoratedPage(text))),
      markup,
    );
  }

  apply(part: TemplatePart, name: string, page: DecoratedPage): MaybePromise<string> {
    const [first] = this.#config?.filesOf(name) ?? [];
    const file = this.#fileOf(part, name) ?? first ?? (name.startsWith('/') ? name : undefined);
    if (file === undefined)
      throw new Error(`There is no decorator ${quote(name)}. Add it to WEB-INF/decorators.xml.`);
    const rendered = part.page.request.with(DECORATED, page, () => include(part, file));
    if (this.#config?.version !== 3) return rendered;
    return andThen(rendered, (text) =>
      text.replace(
        WRITE,
        (_, _quote, property: string, fallback?: string) => page.getProperty(property) ?? fallback ?? '',
      ),
    );
  }

  #fileOf(part: TemplatePart, name: string): string | undefined {
    return this.#config?.filesOf(name).find((file) => exists(part, file.slice(1)));
  }

  #applies(part: TemplatePart, { types, excludes, version }: SiteMeshConfig): boolean {
    const path = pathOf(part.invocation);
    const query = version === 2 ? new HttpRequest(part).getQueryString() : null;
    const type = new HttpResponse(part).getContentType().split(';')[0]!.trim().toLowerCase();
    // A container shows its error pages past the filters.
    const isErrorPage = part.scope('request').has(`${ERROR_ATTRIBUTES[0]}status_code`);
    const isExcluded = excludes.get(query === null ? path : `${path}?${query}`) ?? false;
    return (
      types.includes(type) &&
      !isErrorPage &&
      !isExcluded &&
      (this.#filtered === undefined || this.#filtered.get(path) === true)
    );
  }

  /** Undefined leaves the choice to the next mapper. */
  #choose({ kind, params }: Mapper, part: TemplatePart, page: DecoratedPage): string[] | undefined {
    const request = new HttpRequest(part);
    const known = (written: string | null | undefined): string[] | undefined => {
      const names = written?.split(',').map((name) => name.trim());
      return names?.every((name) => name === 'none' || this.#fileOf(part, name) !== undefined) === true
        ? names
        : undefined;
    };
    const [switchName, switchValue = ''] = [params['parameter.name'], params['parameter.value']];
    const isSwitchedOn =
      switchName !== undefined &&
      request.getParameter(switchName)?.toLowerCase() === switchValue.toLowerCase();
    if (kind === 'Page')
      return Object.values(params)
        .map((name) => known(page.properties.get(name ?? '')))
        .find(Boolean);
    if (kind === 'FrameSet') return page.isFrameSet ? (known(params.decorator) ?? []) : undefined;
    if (kind === 'Printable') return isSwitchedOn ? known(params.decorator) : undefined;
    if (kind === 'Parameter')
      return switchName === undefined || isSwitchedOn
        ? known(request.getParameter(params['decorator.parameter'] ?? 'decorator'))
        : undefined;
    return kind === 'Config' ? this.#config?.paths.get(pathOf(part.invocation)) : undefined;
  }
}
