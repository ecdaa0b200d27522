import type { Report } from '../report.js';
import { childrenOf, type Element } from '../xml/elements.js';
import type { Gatekeepers } from './filters.js';
import { isStrutsFilter, textAt } from './web-xml.js';

/** Their work is done here: pages, layouts and charsets, and the wiring that is now Nest's. */
const REPLACED = [
  /^org\.apache\.(?:struts2|tiles|jasper)\./,
  /^(?:com\.opensymphony\.(?:module\.)?sitemesh|org\.sitemesh)\./,
  /^org\.apache\.catalina\.(?:servlets\.DefaultServlet|filters\.SetCharacterEncodingFilter)$/,
  /^org\.springframework\.web\.(?:filter\.CharacterEncodingFilter|context\.ContextLoaderListener)$/,
  /^org\.springframework\.web\.(?:context\.request\.RequestContextListener|util\.\w+Listener)$/,
];

/** Says what of web.xml does not happen. A filter may be all that keeps an application closed. */
export function reportUnapplied(webXml: Element, { filters = [], realm }: Gatekeepers, report: Report): void {
  const unapplied = (kind: string): { element: Element; what: string }[] =>
    childrenOf(webXml, kind).flatMap((element) => {
      const [name, className] = [
        textAt(element, `${kind}-name`),
        textAt(element, `${kind}-class`) ?? textAt(element, 'jsp-file') ?? '',
      ];
      if (isStrutsFilter(element) || REPLACED.some((pattern) => pattern.test(className))) return [];
      if (kind === 'filter' && filters.some((filter) => filter.name === name)) return [];
      const patterns = childrenOf(webXml, `${kind}-mapping`)
        .filter((mapping) => textAt(mapping, `${kind}-name`) === name)
        .flatMap((mapping) => childrenOf(mapping, 'url-pattern').map(({ text }) => text));
      const where = patterns.length > 0 ? ` on ${patterns.join(', ')}` : '';
      return [
        { element, what: `the ${kind} ${name === undefined ? className : `${name} (${className})`}${where}` },
      ];
    });
  for (const { element, what } of unapplied('filter')) {
    const remedy = /\(org\.springframework\.orm\./.test(what)
      ? 'Load what a page shows in its action, or use lazy relations.'
      : 'IF IT CHECKS A LOGIN OR RIGHTS, NOTHING DOES NOW. Port it for the option filters.';
    report.warn(element, `NOT APPLIED: ${what}. ${remedy}`);
  }
  for (const { element, what } of unapplied('servlet'))
    report.warn(element, `Not served: ${what}. Write it as a Nest controller.`);
  for (const { element, what } of unapplied('listener'))
    report.warn(element, `Not called: ${what}. Do its work in a provider's onModuleInit().`);
  for (const element of realm === undefined ? childrenOf(webXml, 'login-config') : [])
    report.warn(
      element,
      'NOT APPLIED: <login-config>. Nothing signs users in until you set the option realm.',
    );
}
