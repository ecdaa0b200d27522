import type { Report } from '../report.js';
import { childrenOf, type Element } from '../xml/elements.js';
import { fitOf } from './url-patterns.js';
import { textAt } from './web-xml.js';

/** A list is of the roles that let a visitor in. */
export type Access = 'anyone' | 'nobody' | readonly string[];

export interface Constraint {
  readonly pattern: string;
  readonly access: Access;
  covers(verb: string): boolean;
}

const textsOf = (element: Element, ...tags: string[]): string[] =>
  childrenOf(element, ...tags).map(({ text }) => text);

function constraintsIn(element: Element, hasRealm: boolean, report: Report): Constraint[] {
  const roles = textsOf(element, 'auth-constraint', 'role-name');
  const open = childrenOf(element, 'auth-constraint').length === 0;
  const access = open ? 'anyone' : roles.length > 0 ? roles : 'nobody';
  const patterns = textsOf(element, 'web-resource-collection', 'url-pattern').join(', ');
  if (roles.length > 0 && !hasRealm)
    report.warn(
      element,
      `The <security-constraint> for ${patterns} REFUSES EVERYONE, until the option realm says who has the role ${roles.join(' or ')}.`,
    );
  if (
    /^(?:CONFIDENTIAL|INTEGRAL)$/i.test(textAt(element, 'user-data-constraint', 'transport-guarantee') ?? '')
  )
    report.warn(
      element,
      `NOT APPLIED: the <security-constraint> that asks for HTTPS on ${patterns}. Have your proxy redirect to it.`,
    );
  return childrenOf(element, 'web-resource-collection').flatMap((collection) => {
    const [only, omitted] = [textsOf(collection, 'http-method'), textsOf(collection, 'http-method-omission')];
    const covers = (verb: string): boolean =>
      only.length > 0
        ? only.includes(verb) || (verb === 'HEAD' && only.includes('GET'))
        : !omitted.includes(verb);
    return textsOf(collection, 'url-pattern').map((pattern) => ({ pattern, access, covers }));
  });
}

export function securityConstraints(
  webXml: Element | undefined,
  hasRealm: boolean,
  report: Report,
): Constraint[] {
  return (webXml ? childrenOf(webXml, 'security-constraint') : []).flatMap((element) =>
    constraintsIn(element, hasRealm, report),
  );
}

/** The constraints with the closest pattern decide. Among them a ban wins, then an open door, and roles add up. */
export function accessTo(
  constraints: readonly Constraint[],
  spellings: readonly string[],
  verb: string,
): Access {
  const fits = constraints.map(({ pattern }) => fitOf(pattern, spellings));
  const best = Math.max(...fits);
  const deciding = constraints
    .filter((each, index) => best > 0 && fits[index] === best && each.covers(verb))
    .map(({ access }) => access);
  if (deciding.includes('nobody')) return 'nobody';
  return deciding.length === 0 || deciding.includes('anyone') ? 'anyone' : [...new Set(deciding.flat())];
}
