import type { Report } from '../report.js';
import { childrenOf, type Element } from '../xml/elements.js';
import { fitOf } from './url-patterns.js';
import { textAt } from './web-xml.js';

/** `roles` is for those whom the container has signed in. There is no container here, so nobody has one. */
export type Access = 'anyone' | 'roles' | 'nobody';

export interface Constraint {
  readonly pattern: string;
  readonly access: Access;
  covers(verb: string): boolean;
}

const textsOf = (element: Element, ...tags: string[]): string[] =>
  childrenOf(element, ...tags).map(({ text }) => text);

function constraintsIn(element: Element, report: Report): Constraint[] {
  const roles = textsOf(element, 'auth-constraint', 'role-name');
  const open = childrenOf(element, 'auth-constraint').length === 0;
  const access = open ? 'anyone' : roles.length > 0 ? 'roles' : 'nobody';
  const patterns = textsOf(element, 'web-resource-collection', 'url-pattern').join(', ');
  if (access === 'roles' && !/^\*\.jspx?$/.test(patterns))
    report.warn(
      element,
      `NOT APPLIED: the <security-constraint> that keeps ${patterns} for the role ${roles.join(' or ')}. ` +
        'ANYONE CAN RUN THE ACTIONS THERE until you give them a guard. Its files and pages are refused to all.',
    );
  else if (access === 'roles')
    report.warn(
      element,
      `The <security-constraint> for ${patterns} refuses everyone, since nobody has the role ${roles.join(' or ')} here.`,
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

export function securityConstraints(webXml: Element | undefined, report: Report): Constraint[] {
  return (webXml ? childrenOf(webXml, 'security-constraint') : []).flatMap((element) =>
    constraintsIn(element, report),
  );
}

/** The constraints with the closest pattern decide. Among them a ban wins, and then an open door. */
export function accessTo(constraints: readonly Constraint[], path: string, verb: string): Access {
  const best = Math.max(...constraints.map(({ pattern }) => fitOf(pattern, path)));
  const deciding = constraints.filter(
    (each) => best > 0 && fitOf(each.pattern, path) === best && each.covers(verb),
  );
  return (
    (['nobody', 'anyone', 'roles'] as const).find((access) =>
      deciding.some((each) => each.access === access),
    ) ?? 'anyone'
  );
}
