import { join } from 'node:path';
import type { ActionInvocation } from '../action/action-invocation.js';
import type { ResultDefinition } from '../action/result-definition.js';
import type { ResultType } from '../action/result-type.js';
import { RequestRefusedError } from '../support/errors.js';
import { isFile } from '../support/files.js';
import { placeOf, type Position, type Report } from './report.js';

/**
 * Stands for Java that is not ported. The request gets a 501 that names the place, which neither a
 * mapping for `Error` nor an error page hides.
 *
 * @example save(): string { return notPorted('OrderAction.java:42'); }
 */
export function notPorted(place: string): never {
  throw new RequestRefusedError('E_NOT_PORTED', `${place} is not ported yet.`);
}

export const NOT_PORTED_RESULT = 'notPorted';

export class NotPortedResult implements ResultType {
  execute(_invocation: ActionInvocation, { message }: Readonly<Record<string, unknown>>): never {
    throw new RequestRefusedError('E_NOT_PORTED', String(message));
  }
}

/** In place of a mistake in the XML that Struts starts with. */
export function brokenResult(mistake: string, at: Position, report: Report): ResultDefinition {
  report.warn(at, `${mistake} A request that gets there answers 501.`);
  return { type: NOT_PORTED_RESULT, message: `${placeOf(at)}: ${mistake}`, parse: false };
}

/** The result for a FreeMarker or Velocity page that has no Eta template in its place yet. */
export function unportedTemplate(
  webRoot: string,
  location: string,
  warn: (message: string) => void,
): ResultDefinition | undefined {
  const twin = `${location.replace(/\.\w+$/, '')}.eta`;
  if (location.includes('{') || isFile(join(webRoot, twin))) return undefined;
  const message = `${location} is not ported. Write ${twin}.`;
  warn(message);
  return { type: NOT_PORTED_RESULT, message, parse: false };
}

/** The result for a JSP that is not there, neither as it is named nor as Eta. */
export function missingView(webRoot: string, location: string, at: Position): ResultDefinition | undefined {
  const isThere = [location, location.replace(/\.\w+$/, '.eta')].some((file) => isFile(join(webRoot, file)));
  if (isThere || location.includes('{') || !/\.jspx?$/.test(location)) return undefined;
  return {
    type: NOT_PORTED_RESULT,
    message: `${placeOf(at)}: ${location} is not in the web root.`,
    parse: false,
  };
}
