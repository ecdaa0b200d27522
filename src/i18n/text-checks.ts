import type { Registry } from '../expression/nodes.js';
import { parseTemplate } from '../expression/template.js';
import { messageOf } from '../support/errors.js';
import { remember } from '../support/memo.js';
import type { Bundle, BundleText } from './bundles.js';
import { checkMessage } from './message-format.js';

const MOST_KEYS = 20;

function problemsOf({ pattern }: BundleText, registry: Registry): string[] {
  if (!/['{]/.test(pattern)) return [];
  const problems: string[] = [];
  try {
    const parts = parseTemplate(pattern, { expressions: registry });
    const message = parts.map((part) => (typeof part === 'function' ? '_' : part)).join('');
    checkMessage(message, (problem) => problems.push(problem));
  } catch (error) {
    problems.push(messageOf(error));
  }
  // The later ones mostly follow from the first.
  return problems.slice(0, 1);
}

/** Warnings of texts that cannot work: one for each file and kind of mistake, with the keys. */
export function textWarnings(bundle: Bundle, registry: Registry): [file: string, message: string][] {
  return [...bundle.values()].flatMap((texts) => {
    const keysByProblem = new Map<string, string[]>();
    if (texts.size > 0 && [...texts.values()].every(({ pattern }) => /^".*"$/s.test(pattern)))
      keysByProblem.set('Every text is in double quotes, which are printed too. Remove them.', [
        ...texts.keys(),
      ]);
    for (const [key, text] of texts) {
      for (const problem of problemsOf(text, registry)) remember(keysByProblem, problem, () => []).push(key);
    }
    return [...keysByProblem].map(([problem, keys]): [string, string] => {
      const named = keys.slice(0, MOST_KEYS).map((key) => `"${key}"`);
      const more = keys.length > MOST_KEYS ? ` and ${keys.length - MOST_KEYS} more` : '';
      return [texts.get(keys[0]!)!.file, `In ${named.join(', ')}${more}: ${problem}`];
    });
  });
}
