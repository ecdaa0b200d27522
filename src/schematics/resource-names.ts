import { capitalize } from '../support/text.js';
import { loadFromCli } from './host-packages.js';
import { camelCase, wordsOf } from './resource-fields.js';

/** One noun in each spelling that the generated files need. */
export interface Noun {
  /** `blogPost` */
  readonly variable: string;
  /** `BlogPost` */
  readonly type: string;
  /** `blog-post` */
  readonly file: string;
  /** `blog post` */
  readonly text: string;
}

export interface ResourceNames {
  readonly one: Noun;
  readonly many: Noun;
  /** The action's property for the list, which a noun with no plural cannot share with the record. */
  readonly list: string;
}

/** The generated action has these, or its layout and templates do. */
const TAKEN = [
  'id',
  'index',
  'show',
  'edit',
  'create',
  'update',
  'destroy',
  'input',
  'execute',
  'prepare',
  'locale',
  'body',
  'title',
  'layout',
  'map',
  'app',
];

function noun(words: readonly string[]): Noun {
  const variable = camelCase(words);
  return { variable, type: capitalize(variable), file: words.join('-'), text: words.join(' ') };
}

export function resourceNames(name: string): ResourceNames {
  const inflector = loadFromCli<Record<'singular' | 'plural', (word: string) => string>>('pluralize');
  const words = wordsOf(name);
  const [one, many] = (['singular', 'plural'] as const).map((form) =>
    noun(words.with(-1, inflector[form](words.at(-1)!))),
  ) as [Noun, Noun];
  if (TAKEN.includes(one.variable))
    throw new Error(`"${one.variable}" means something else to an action. Choose a longer name.`);
  return { one, many, list: one.variable === many.variable ? `${one.variable}List` : many.variable };
}
