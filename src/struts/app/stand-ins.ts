import type { InterceptorReference, PackageDefinition, Params } from '../../definitions/definitions.js';
import { STRUTS_DEFAULT_PACKAGE } from '../../definitions/struts-default.js';
import { PLUGIN_PARENTS, STAND_INS } from '../xml/packages.js';

/** Struts' stacks again, with the parameters that constants give to their interceptors. */
export function stacksWith(params: Readonly<Record<string, Params>>): Partial<PackageDefinition> {
  const configure = (reference: InterceptorReference): InterceptorReference =>
    typeof reference === 'string' && Object.hasOwn(params, reference)
      ? { name: reference, params: params[reference] }
      : reference;
  const { stacks = {}, defaultStack } = STRUTS_DEFAULT_PACKAGE;
  const configured = Object.entries(stacks).map(([name, stack]) => [name, stack.map(configure)] as const);
  return { stacks: Object.fromEntries(configured), defaultStack };
}

/** A package that is written in TypeScript sees the same plugins as one in the XML. */
export function besideXml(definitions: readonly PackageDefinition[]): PackageDefinition[] {
  const exists = (name: string): boolean =>
    !PLUGIN_PARENTS.has(name) || definitions.some((each) => each.name === name);
  return definitions.map((definition) => ({
    ...definition,
    extends: [...[definition.extends ?? []].flat().filter(exists), STAND_INS],
  }));
}
