import type { Type } from '@nestjs/common';
import type { ActionContext } from '../../action/action-context.js';
import { hasMethod } from '../../support/classes.js';
import { ConfigurationError } from '../../support/errors.js';
import { childrenOf, type Element } from '../xml/elements.js';
import { textAt } from './web-xml.js';

/**
 * Stands for a servlet filter. The request goes on unless `doFilter` throws or sends a reply.
 *
 * @example doFilter({ session, http }: ActionContext) { if (!session.has('user')) http.reply.redirect('/login.action'); }
 */
export interface ServletFilter {
  doFilter(context: ActionContext): unknown;
}

export interface FilterDefinition {
  /** Its `<filter-name>` in web.xml. */
  readonly name: string;
  readonly class: Type<ServletFilter>;
  /** @default those of its `<filter-mapping>` elements */
  readonly urlPatterns?: readonly string[];
}

/** Answers for the roles of web.xml's security constraints, as a servlet container's realm does. */
export interface Realm {
  /** Whether the visitor has one of the roles. Anything but true is a 403, unless it has sent a reply itself. */
  hasRole(context: ActionContext, roles: readonly string[]): boolean | PromiseLike<boolean>;
}

/** What the port has in place of the container's gatekeepers. */
export interface Gatekeepers {
  readonly filters?: readonly FilterDefinition[] | undefined;
  readonly realm?: Type<Realm> | undefined;
}

function patternsIn(mapping: Element): string[] {
  const dispatchers = childrenOf(mapping, 'dispatcher').map(({ text }) => text.toUpperCase());
  if (dispatchers.length > 0 && !dispatchers.includes('REQUEST')) return [];
  // Which paths a servlet has is not known here, so its filter sees them all.
  return textAt(mapping, 'servlet-name') === undefined
    ? childrenOf(mapping, 'url-pattern').map(({ text }) => text)
    : ['/*'];
}

function refuse(option: string, message: string): never {
  throw new ConfigurationError([{ place: `loadStrutsApp(), option ${option}`, message }]);
}

/** The filters with their patterns. One that would silently guard nothing is refused. */
export function mappedFilters(
  { filters = [], realm }: Gatekeepers,
  webXml: Element | undefined,
): Required<FilterDefinition>[] {
  const has = (type: unknown, method: string): boolean =>
    typeof type === 'function' && hasMethod(type as Type<object>, method);
  if (realm !== undefined && !has(realm, 'hasRole'))
    refuse('realm', 'It is no class with a method hasRole(). Implement Realm.');
  return filters.map(({ name, class: type, urlPatterns }) => {
    if (!has(type, 'doFilter'))
      refuse('filters', `${name} is no class with a method doFilter(). Implement ServletFilter.`);
    const mappings = (webXml ? childrenOf(webXml, 'filter-mapping') : []).filter(
      (each) => textAt(each, 'filter-name') === name,
    );
    if (urlPatterns === undefined && mappings.length === 0)
      refuse(
        'filters',
        `web.xml has no <filter-mapping> for ${name}. Correct the name, or give it urlPatterns.`,
      );
    return { name, class: type, urlPatterns: urlPatterns ?? mappings.flatMap(patternsIn) };
  });
}
