import { isNothing } from '../support/classes.js';
import { quote } from '../support/text.js';
import type { Target } from './targets.js';

const ID_NAMES = new Set(['id', '_id', 'uuid']);

export function namesRelatedId({ hops, field }: Target): boolean {
  return hops.length > 1 && hops.at(-1)!.field !== undefined && ID_NAMES.has(field.name);
}

/**
 * `team.id=2` reads as "choose team 2", but it changes the id of the team that was loaded. A cascading
 * save then writes that team's other columns over team 2.
 */
export function changedIdAdvice(
  { hops, field, owner }: Target,
  name: string,
  held: unknown,
  value: unknown,
): string | undefined {
  const parent = hops.at(-2)!;
  // 0 and '' are what a new object starts with.
  if (isNothing(held) || held === 0 || held === '' || String(held) === String(value)) return undefined;
  const remedy =
    parent.holder === 'list'
      ? `To match posted rows with loaded ones, give the list the option { key: '${field.name}' }. To choose other objects, give it a converter that loads them.`
      : `To choose another, give "${parent.key}" a converter that loads it by its ${field.name}, and name the field "${parent.key}".`;
  return `${quote(name)} changes the ${field.name} of a loaded ${owner.name}, and leaves its other properties as they were. ${remedy}`;
}
