import { posix } from 'node:path';
import { messageOf } from '../../support/errors.js';
import { remember } from '../../support/memo.js';
import type { SourceEncodings } from './encodings.js';
import { parseJava } from './syntax/parse-java.js';
import type { JavaClass, JavaFile } from './syntax/syntax-tree.js';
import type { Todo } from './todo.js';

export interface SourceFile {
  readonly path: string;
  /** The name to report it under. */
  readonly file: string;
}

/** The Java of a project: that of its class path, and that of its other modules, which is read as it is needed. */
export class JavaSources {
  /** Those of the class path. */
  readonly classes: JavaClass[] = [];
  readonly units: JavaFile[] = [];
  readonly #problems: Todo[] = [];
  /** The files whose encoding is a guess, by that guess. */
  readonly #guessed = new Map<string, string[]>();
  readonly #byName = new Map<string, JavaClass>();
  /** By the name of the class that the file is named after. */
  readonly #unread = new Map<string, SourceFile[]>();

  constructor(
    private readonly encodings: SourceEncodings,
    elsewhere: readonly SourceFile[] = [],
  ) {
    for (const source of elsewhere)
      remember(this.#unread, posix.basename(source.file, '.java'), () => []).push(source);
  }

  get problems(): Todo[] {
    const guesses = [...this.#guessed].map(([charset, [file, ...others]]): Todo => {
      const which = others.length === 0 ? 'This file is' : `This file and ${others.length} more are`;
      const message = `${which} not in UTF-8 or in an encoding that the project declares, so ${charset} was taken. If that garbles text, use --encoding.`;
      return { file: file!, line: 1, topic: 'unread', kind: 'unsupported', message };
    });
    return [...this.#problems, ...guesses];
  }

  add(source: SourceFile): void {
    const { unit, classes = [] } = this.#read(source) ?? {};
    if (unit !== undefined) this.units.push(unit);
    this.classes.push(...classes.filter((each) => this.#byName.get(each.fullName) === each));
  }

  find(fullName: string): JavaClass | undefined {
    const known = this.#byName.get(fullName);
    if (known !== undefined) return known;
    const path = fullName.replace(/\$.*/, '').replaceAll('.', '/');
    const files = this.#unread.get(posix.basename(path)) ?? [];
    const at = files.findIndex(({ file }) => file.endsWith(`/${path}.java`));
    if (at !== -1) this.#read(files.splice(at, 1)[0]!);
    return this.#byName.get(fullName);
  }

  /** By a name in which dots also lead to nested classes, as in an import. */
  findDotted(name: string): JavaClass | undefined {
    const nested = name.replace(/\.(?=[^.]*$)/, '$');
    return this.find(name) ?? (nested === name ? undefined : this.findDotted(nested));
  }

  #read({ path, file }: SourceFile): { unit: JavaFile; classes: readonly JavaClass[] } | undefined {
    const report = (line: number, message: string): void =>
      void this.#problems.push({ file, line, topic: 'unread', kind: 'syntax', message });
    try {
      const { text, charset, doubt } = this.encodings.read(path);
      const { unit, classes, mistakeLine } = parseJava(text, file);
      if (mistakeLine !== undefined)
        report(
          mistakeLine,
          classes.length === 0
            ? 'This cannot be parsed as Java, so the file is left out, and whatever needs its classes answers 501.'
            : 'This cannot be parsed as Java. The rest of the file is ported.',
        );
      if (doubt !== undefined) remember(this.#guessed, charset, () => []).push(file);
      for (const each of classes) if (!this.#byName.has(each.fullName)) this.#byName.set(each.fullName, each);
      return { unit, classes };
    } catch (error) {
      report(1, `It cannot be read, and is left out: ${messageOf(error)}`);
      return undefined;
    }
  }
}
