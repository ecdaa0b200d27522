import { LRUCache } from 'lru-cache';
import { messageOf } from './errors.js';
import { remember } from './memo.js';

const SPACE = '\\t-\\r ';
const HORIZONTAL = '\\t\\p{Zs}\\u180e';
const VERTICAL = '\\n-\\r\\x85\\u2028\\u2029';
const PUNCTUATION = '\\x21-\\x2f\\x3a-\\x40\\x5b-\\x60\\x7b-\\x7e';

/** Java's classes are ASCII unless they name Unicode. */
const CLASSES: Readonly<Record<string, string>> = {
  d: '0-9',
  w: '\\w',
  s: SPACE,
  h: HORIZONTAL,
  v: VERTICAL,
  Lower: 'a-z',
  Upper: 'A-Z',
  ASCII: '\\x00-\\x7f',
  Alpha: 'a-zA-Z',
  Digit: '0-9',
  Alnum: 'a-zA-Z0-9',
  Punct: PUNCTUATION,
  Graph: '\\x21-\\x7e',
  Print: '\\x20-\\x7e',
  Blank: '\\t ',
  Cntrl: '\\x00-\\x1f\\x7f',
  XDigit: '0-9a-fA-F',
  Space: SPACE,
  javaLowerCase: '\\p{Lowercase}',
  javaUpperCase: '\\p{Uppercase}',
  javaLetter: '\\p{L}',
  javaDigit: '\\p{Nd}',
  javaLetterOrDigit: '\\p{L}\\p{Nd}',
  InCJKUnifiedIdeographs: '\\u4e00-\\u9fff',
};
const CONTROLS: Readonly<Record<string, number>> = { t: 9, n: 10, f: 12, r: 13, a: 7, e: 27 };
const ANCHORS: Readonly<Record<string, string>> = {
  A: '(?<![\\s\\S])',
  z: '(?![\\s\\S])',
  Z: '(?=\\n?(?![\\s\\S]))',
  b: '\\b',
  B: '\\B',
  R: `(?:\\r\\n|[${VERTICAL}])`,
};

const literal = (code: number): string => `\\u{${code.toString(16)}}`;

function namedClass(name: string): string {
  if (Object.hasOwn(CLASSES, name)) return CLASSES[name]!;
  const bare = name
    .replace(/^Is/, '')
    .replace(/^(script|general_category)=/i, (key) => (/^s/i.test(key) ? 'sc=' : 'gc='));
  const known = [bare, `sc=${bare}`].find((each) => {
    try {
      return new RegExp(`\\p{${each}}`, 'v');
    } catch {
      return false;
    }
  });
  if (known === undefined) throw new Error(`\\p{${name}} is not supported. List the characters`);
  return `\\p{${known}}`;
}

/** Writes a pattern again in JavaScript's strictest syntax, where nothing that Java means is read as something else. */
class Translation {
  #rest: string;
  #groups = 0;
  #helpers = 0;

  constructor(source: string) {
    const quote = (text: string): string =>
      text.replace(/[^]/gu, (each) => `\\x{${each.codePointAt(0)!.toString(16)}}`);
    this.#rest = source.replace(/\\Q([^]*?)(?:\\E|$)|\\[^]/g, (all, text?: string) =>
      text === undefined ? all : quote(text),
    );
  }

  whole(): string {
    const source = this.#alternatives();
    if (this.#rest !== '') throw new Error('A ) has no (');
    return source;
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    const match = pattern.exec(this.#rest);
    if (match !== null) this.#rest = this.#rest.slice(match[0].length);
    return match;
  }

  #alternatives(): string {
    let source = '';
    while (this.#rest !== '' && !this.#rest.startsWith(')')) {
      const atom = this.#take(/^[|^$]/)?.[0] ?? this.#atom();
      const [, count = '', mode = ''] = this.#take(/^([*+?]|\{\d+(?:,\d*)?\})([?+]?)/) ?? [];
      source += mode === '+' ? this.#atomic(atom + count) : atom + count + mode;
    }
    return source;
  }

  /** A lookahead never gives back what it took. */
  #atomic(source: string): string {
    const name = `$atomic${this.#helpers++}`;
    return `(?:(?=(?<${name}>${source}))\\k<${name}>)`;
  }

  #atom(): string {
    if (this.#take(/^\(/)) return this.#group();
    if (this.#take(/^\[/)) return this.#set();
    if (this.#take(/^\./)) return '.';
    if (/^[*+?{]/.test(this.#rest)) throw new Error(`There is nothing to repeat before ${this.#rest[0]}`);
    const [, anchor, number, name] = this.#take(/^\\(?:([AzZbBR])|([1-9])|k<(\w+)>)/) ?? [];
    if (anchor !== undefined) return ANCHORS[anchor]!;
    if (number !== undefined || name !== undefined) return `\\k<${name ?? `$${number}`}>`;
    return this.#namedSet() ?? this.#character();
  }

  #group(): string {
    const [, kind, name] = this.#take(/^\?(?:([:=!>]|<[=!])|<(\w+)>)/) ?? [];
    if (this.#rest.startsWith('?'))
      throw new Error('Only the flags (?i), (?m) and (?s) are supported, at the very start');
    // Named, since the groups that stand in for possessive ones would shift the numbers.
    const numbered = kind === undefined ? `$${++this.#groups}` : undefined;
    const inside = this.#alternatives();
    if (!this.#take(/^\)/)) throw new Error('A ( is not closed');
    if (kind !== undefined) return kind === '>' ? this.#atomic(inside) : `(?${kind}${inside})`;
    return `(?<${numbered}>${name === undefined ? inside : `(?<${name}>${inside})`})`;
  }

  #set(): string {
    const negated = this.#take(/^\^/) !== null;
    const operands = [''];
    for (let first = true; first || !this.#take(/^\]/); first = false) {
      if (this.#rest === '') throw new Error('A [ is not closed');
      if (this.#take(/^&&/)) operands.push('');
      else
        operands[operands.length - 1] += this.#take(/^\[/)
          ? this.#set()
          : (this.#namedSet() ?? this.#range());
    }
    const sets = operands.filter(Boolean).map((each) => `[${each}]`);
    return `[${negated ? '^' : ''}${sets.join('&&')}]`;
  }

  #range(): string {
    const from = this.#character();
    return this.#take(/^-(?![[\]]|$)/) ? `${from}-${this.#character()}` : from;
  }

  #namedSet(): string | undefined {
    const [, letter, name, single] = this.#take(/^\\([dwshv]|p(?=\{([^}]*)\}|(\w)))/i) ?? [];
    if (letter === undefined) return undefined;
    if (name !== undefined || single !== undefined) this.#take(/^\{[^}]*\}|^\w/);
    return `[${letter === letter.toUpperCase() ? '^' : ''}${namedClass(name ?? single ?? letter.toLowerCase())}]`;
  }

  #character(): string {
    const pair = this.#take(/^\\u([dD][89abAB]\w\w)\\u([dD][c-fC-F]\w\w)/);
    if (pair)
      return literal(String.fromCharCode(parseInt(pair[1]!, 16), parseInt(pair[2]!, 16)).codePointAt(0)!);
    const hex = this.#take(/^\\(?:x\{([\da-fA-F]+)\}|x([\da-fA-F]{2})|u([\da-fA-F]{4}))/);
    if (hex) return literal(parseInt(hex[1] ?? hex[2] ?? hex[3]!, 16));
    const [, octal, control, letter] = this.#take(/^\\(?:0([0-3]?[0-7]{1,2})|c(.)|([tnfrae]))/) ?? [];
    if (octal !== undefined) return literal(parseInt(octal, 8));
    if (control !== undefined || letter !== undefined)
      return literal(CONTROLS[letter ?? ''] ?? control!.charCodeAt(0) ^ 64);
    const plain = this.#take(/^\\([^a-zA-Z\d])|^([^\\])/u);
    if (plain === null) throw new Error(`${this.#rest.slice(0, 2)} is not supported there`);
    return literal((plain[1] ?? plain[2]!).codePointAt(0)!);
  }
}

const compiled = new LRUCache<string, RegExp>({ max: 1_000 });

function compile(pattern: string, flags: string, wrap: (source: string) => string): RegExp {
  return remember(compiled, `${flags} ${pattern}`, () => {
    const [start = '', inline = ''] = /^\^?\(\?([imsu]+)\)/.exec(pattern) ?? [];
    try {
      const source = new Translation(
        `${start.startsWith('^') ? '^' : ''}${pattern.slice(start.length)}`,
      ).whole();
      return new RegExp(wrap(source), [...new Set(`v${inline.replace('u', '')}${flags}`)].join(''));
    } catch (error) {
      const reason = messageOf(error).split(': ').at(-1);
      throw new Error(`The pattern ${pattern} cannot be read: ${reason}.`, { cause: error });
    }
  });
}

/** A pattern in Java's syntax that must match the whole text. Throws for what it cannot read as Java does. */
export function javaRegex(pattern: string, ignoreCase = false): RegExp {
  return compile(pattern, ignoreCase ? 'i' : '', (source) => `^${ANCHORS.A}(?:${source})${ANCHORS.z}`);
}

/** The same for every match in a text. Java's group 1 is named `$1`. It is shared, so leave `lastIndex` at 0. */
export function javaSearchRegex(pattern: string): RegExp {
  return compile(pattern, 'g', (source) => source);
}
