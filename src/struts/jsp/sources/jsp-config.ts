import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isFile } from '../../../support/files.js';
import { Report } from '../../report.js';
import { childrenOf, readXml, type Element } from '../../xml/elements.js';

const textIn = (element: Element, tag: string): string | undefined => childrenOf(element, tag)[0]?.text;

/** How well a servlet's URL pattern fits a file: an exact name best, then the longest folder, then an extension. */
function fitOf(pattern: string, file: string): number {
  if (pattern === `/${file}`) return Infinity;
  if (pattern.endsWith('/*')) return `/${file}`.startsWith(pattern.slice(0, -1)) ? pattern.length : 0;
  return pattern.startsWith('*.') && file.endsWith(pattern.slice(1)) ? 1 : 0;
}

/** What web.xml says about JSPs. */
export class JspConfig {
  /** A web.xml from before Servlet 2.4, which has a DTD, leaves `${}` alone unless a page asks for it. */
  readonly predatesEl: boolean = false;
  /** Where the TLD of an address is. */
  readonly tldLocations = new Map<string, string>();
  readonly #groups: readonly Element[] = [];

  /** @throws ConfigurationError if web.xml is not well-formed. */
  constructor(webRoot: string | undefined) {
    const path = join(webRoot ?? '', 'WEB-INF/web.xml');
    if (webRoot === undefined || !isFile(path)) return;
    const webXml = readXml(path, 'WEB-INF/web.xml', new Report());
    const withoutComments = readFileSync(path, 'latin1').replace(/<!--.*?-->/gs, '');
    this.predatesEl =
      webXml.attributes.version === undefined && /DTD Web Application 2\.[23]/.test(withoutComments);
    this.#groups = childrenOf(webXml, 'jsp-config', 'jsp-property-group');
    for (const taglib of [...childrenOf(webXml, 'taglib'), ...childrenOf(webXml, 'jsp-config', 'taglib')]) {
      const location = textIn(taglib, 'taglib-location') ?? '';
      this.tldLocations.set(
        textIn(taglib, 'taglib-uri') ?? '',
        location.startsWith('/') ? location : `/WEB-INF/${location}`,
      );
    }
  }

  /** From the property group that fits the file best, of those that have the setting. */
  setting(file: string, name: string): string | undefined {
    const best = this.#fitting(file).sort((a, b) => b.fit - a.fit);
    return best.map(({ group }) => textIn(group, name)).find((value) => value !== undefined);
  }

  /** From all the groups that fit, in their order. */
  includes(file: string, name: 'include-prelude' | 'include-coda'): string[] {
    const paths = this.#fitting(file).flatMap(({ group }) => childrenOf(group, name).map(({ text }) => text));
    return paths.map((path) => path.replace(/^\/?/, '/'));
  }

  #fitting(file: string): { group: Element; fit: number }[] {
    return this.#groups
      .map((group) => ({
        group,
        fit: Math.max(0, ...childrenOf(group, 'url-pattern').map(({ text }) => fitOf(text, file))),
      }))
      .filter(({ fit }) => fit > 0);
  }
}
