import { suggest } from '../../support/text.js';

export interface Mistake {
  readonly problem: string;
  /** Asked for only when the mistake is reported, since the nearest of many names is dear to find. */
  remedy(): string;
}

export const describe = (mistake: Mistake): string => `${mistake.problem} ${mistake.remedy()}`;

/** The name may be a request's text, of any length. */
export const nearest = (name: string, choices: Iterable<string>): string =>
  suggest(name.slice(0, 80), choices);

/** For names that may be right though nobody knows them: whether it looks like a typo of a known one. */
export function isSlipOf(name: string, choices: readonly string[]): boolean {
  const alike = choices.filter((choice) => choice[0]?.toLowerCase() === name[0]?.toLowerCase());
  return name.length > 3 && nearest(name, alike).startsWith('Did you mean');
}
