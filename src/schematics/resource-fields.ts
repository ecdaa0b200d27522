import { capitalize, suggest } from '../support/text.js';

/** How a kind of field is declared, edited, shown and tried. */
export interface FieldType {
  /** The argument of `@Bindable`, and the library's names that it needs. */
  readonly bindable?: 'Int';
  /** From class-validator. A field with one is refused when it is empty. */
  readonly rule?: string;
  /** What follows the property's name. */
  readonly declaration: string;
  readonly tag: string;
  /** Prints the expression in a template. */
  readonly show?: (value: string) => string;
  /** What the test types when it creates and when it edits, and what the page then shows. */
  readonly samples: readonly [created: string | boolean, edited: string | boolean, shown: string];
}

const STRING: FieldType = {
  rule: 'IsNotEmpty',
  declaration: ": string = ''",
  tag: 'textfield',
  samples: ['First', 'Second', 'Second'],
};
const INTEGER: FieldType = {
  bindable: 'Int',
  rule: 'IsNotEmpty',
  declaration: '?: number',
  tag: 'textfield',
  samples: ['1', '27', '27'],
};
const NUMBER: FieldType = {
  rule: 'IsNotEmpty',
  declaration: '?: number',
  tag: 'textfield',
  show: (value) => `s.number(${value})`,
  samples: ['1.5', '2.5', '2.5'],
};

const TYPES = new Map<string, FieldType>([
  ['string', STRING],
  ['text', { ...STRING, tag: 'textarea' }],
  [
    'email',
    { ...STRING, rule: 'IsEmail', samples: ['ann@example.com', 'bob@example.com', 'bob@example.com'] },
  ],
  [
    'boolean',
    {
      declaration: ': boolean = false',
      tag: 'checkbox',
      show: (value) => `${value} ? 'Yes' : 'No'`,
      samples: [false, true, 'Yes'],
    },
  ],
  ['integer', INTEGER],
  ['int', INTEGER],
  ['number', NUMBER],
  ['decimal', NUMBER],
  [
    'date',
    {
      rule: 'IsNotEmpty',
      declaration: '?: Date',
      tag: 'textfield',
      show: (value) => `s.date(${value}, 'yyyy-MM-dd')`,
      samples: ['2030-01-02', '2031-03-04', '2031-03-04'],
    },
  ],
]);

export interface Field {
  readonly name: string;
  readonly label: string;
  readonly type: FieldType;
}

/** `blog-post`, `blog_post` and `BlogPost` all give `['blog', 'post']`. */
export function wordsOf(name: string): string[] {
  if (!/^[A-Za-z][A-Za-z\d_-]*$/.test(name))
    throw new Error(`"${name}" cannot be a name. Use letters, digits and hyphens, starting with a letter.`);
  return name.split(/[-_]+|(?<=[a-z\d])(?=[A-Z])/).flatMap((word) => word.toLowerCase() || []);
}

export function camelCase(words: readonly string[]): string {
  return words.map((word, index) => (index === 0 ? word : capitalize(word))).join('');
}

/** @param texts Such as `title:string,published:boolean`. A field with no type is a string. */
export function parseFields(texts: readonly string[]): Field[] {
  const fields = new Map<string, Field>();
  for (const text of texts.flatMap((each) => each.split(/[\s,]+/)).filter(Boolean)) {
    const [written = '', typeName = 'string', ...rest] = text.split(':');
    const type = TYPES.get(typeName.toLowerCase());
    if (type === undefined || rest.length > 0)
      throw new Error(`The field "${text}" has no known type. ${suggest(typeName, TYPES.keys())}`);
    const words = wordsOf(written);
    const name = camelCase(words);
    if (name === 'id' || name in Object.prototype || fields.has(name))
      throw new Error(`The record has a property "${name}" already. Leave that field out, or rename it.`);
    fields.set(name, { name, label: capitalize(words.join(' ')), type });
  }
  return [...fields.values()];
}
