import { posix } from 'node:path';

/** The part of the schematics' `Tree` that the generators use. */
export interface Tree {
  exists(path: string): boolean;
  read(path: string): Buffer | null;
  create(path: string, content: string): void;
  overwrite(path: string, content: string): void;
}

export interface SchematicContext {
  readonly logger: { info(message: string): void; warn(message: string): void };
  addTask(task: object): unknown;
}

export type Rule = (tree: Tree, context: SchematicContext) => void;

export interface Manifest {
  type?: string;
  scripts?: Record<string, string>;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
}

/** The Nest project that a generator writes into. */
export class Project {
  readonly isEsm: boolean;

  constructor(
    readonly tree: Tree,
    readonly sourceRoot: string,
  ) {
    this.isEsm = (JSON.parse(this.read('package.json')) as Manifest).type === 'module';
  }

  get appModule(): string {
    return this.source('app.module.ts');
  }

  source(path: string): string {
    return posix.join(this.sourceRoot, path);
  }

  test(path: string): string {
    return posix.join(this.sourceRoot, '../test', path);
  }

  /** How one source file of the project names another. */
  specifier(path: string): string {
    return this.isEsm ? `${path}.js` : path;
  }

  read(path: string): string {
    const content = this.tree.read(path);
    if (content === null) throw new Error(`There is no ${path}. Run this in a project that "nest new" made.`);
    return content.toString();
  }

  edit(path: string, change: (text: string) => string): void {
    const text = this.read(path);
    const changed = change(text);
    if (changed !== text) this.tree.overwrite(path, changed);
  }

  editJson<T>(path: string, change: (value: T) => void): void {
    this.edit(path, (text) => {
      const value = JSON.parse(text) as T;
      const before = JSON.stringify(value);
      change(value);
      return JSON.stringify(value) === before ? text : `${JSON.stringify(value, null, 2)}\n`;
    });
  }

  createIfAbsent(path: string, content: string): void {
    if (!this.tree.exists(path)) this.tree.create(path, content);
  }
}
