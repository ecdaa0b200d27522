import { keyPath, parsePath, writePath } from '../request/path.js';
import type { Root } from './roots.js';
import { isListOfScalars } from './shapes.js';
import { rootOf } from './target-finder.js';
import { pathOf, rowOf, type Refusal, type Target } from './targets.js';

export type NameFilter = (name: string, target: Target, roots: readonly Root[]) => Refusal | undefined;

type Spelling = (steps: readonly string[]) => string;

const SPELLINGS: readonly Spelling[] = [
  writePath,
  (steps) => steps.join('.'),
  ([first, ...rest]) => first + rest.map((step) => `[${step}]`).join(''),
  ([first, ...rest]) => rest.reduce(keyPath, first!),
];

/** A pattern that matches this in some spelling speaks of that spelling's punctuation, and of no property. */
const ANY_PATH = ['zq', 'qz'];

/** A pattern, with the spellings in which it can be asked about a path. */
interface PathPattern {
  readonly pattern: RegExp;
  readonly spellings: readonly Spelling[];
}

function pathPattern(pattern: RegExp): PathPattern {
  return { pattern, spellings: SPELLINGS.filter((spell) => !pattern.test(spell(ANY_PATH))) };
}

function matches({ pattern, spellings }: PathPattern, path: string): boolean {
  const steps = parsePath(path) ?? [path];
  return pattern.test(path) || spellings.some((spell) => pattern.test(spell(steps)));
}

/** `roles` and `roles[0]` set the same list, and so do `role` and `user.role` where `user` is the model. */
function pathsToSameValue(name: string, target: Target, roots: readonly Root[]): string[] {
  const { hops } = target;
  const row = rowOf(target, name);
  const paths = [pathOf(hops, row)];
  if (isListOfScalars(hops.at(-1)!.shape)) paths.push(`${paths[0]}[0]`);
  else if (hops.length > 1 && isListOfScalars(hops.at(-2)!.shape)) paths.push(pathOf(hops.slice(0, -1), row));
  const model = roots[0]!.property?.name;
  if (model === undefined) return paths;
  const prefix = `${model}.`;
  if (rootOf(roots, target) === roots[0]) return [...paths, ...paths.map((path) => prefix + path)];
  return [
    ...paths,
    ...paths.filter((path) => path.startsWith(prefix)).map((path) => path.slice(prefix.length)),
  ];
}

/** Judges what a name would set, however it is spelt. */
export function nameFilter(accept: readonly RegExp[], exclude: readonly RegExp[]): NameFilter | undefined {
  if (accept.length + exclude.length === 0) return undefined;
  const excluded = exclude.map(pathPattern);
  // A pattern that takes any name but a few must not take those few in another spelling.
  const accepted = accept.map((pattern) => ({
    pattern,
    spellings: pattern.test(writePath(ANY_PATH)) ? [] : SPELLINGS,
  }));
  return (name, target, roots) => {
    const paths = pathsToSameValue(name, target, roots);
    if (excluded.some((each) => each.pattern.test(name) || paths.some((path) => matches(each, path))))
      return 'it matches excludeParams';
    const isAccepted = accepted.some(
      (each) => matches(each, paths[0]!) || (each.spellings.length > 0 && each.pattern.test(name)),
    );
    return isAccepted || accepted.length === 0 ? undefined : 'it is not in acceptParamNames';
  };
}
