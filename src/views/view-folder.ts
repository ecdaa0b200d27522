import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { Logger } from '@nestjs/common';
import { listFiles } from '../support/files.js';
import { detached } from '../support/text.js';
import { templateText } from './template-text.js';
import type { ViewEngine, ViewFile } from './view-engine.js';

/** The extensions of Struts' view technologies, which stand for the template of the same base name. */
export const FOREIGN_EXTENSION = /\.(?:jspx?|jspf|tag[fx]?|ftlh?|vm|html?)$/;

/** A name may be built from a request's text, and one file has spellings without end. */
const PARTIALS_KEPT = 256;

export interface FolderConfig {
  readonly root: string;
  /** By extension. The first is the one that a name without an extension is expected to have. */
  readonly engines: ReadonlyMap<string, ViewEngine>;
  readonly encoding: string | undefined;
}

export interface Template extends ViewFile {
  readonly extension: string;
  readonly engine: ViewEngine;
  /** What it has included so far, by the name that it used. */
  readonly partials: Map<string, Template>;
}

export function codeOf(template: Template): string {
  return template.engine.translationOf?.(template) ?? template.read();
}

/** The files under the views root. A name is looked up in their list, so it cannot lead anywhere else. */
export class ViewFolder {
  readonly root: string;
  readonly extension: string;
  readonly #templates = new Map<string, Template>();
  readonly #rendered = new Set<Template>();
  readonly #doubted = new Set<string>();
  #templateNames: readonly string[] | undefined;
  #listed: ReadonlySet<string> | undefined;

  constructor(
    private readonly config: FolderConfig,
    private readonly reloads: boolean,
  ) {
    this.root = config.root;
    this.extension = [...config.engines.keys()][0]!;
  }

  get files(): ReadonlySet<string> {
    return (this.#listed ??= new Set(listFiles(this.root)));
  }

  get templates(): readonly string[] {
    return (this.#templateNames ??= [...this.files].filter((file) => this.#extensionOf(file) !== undefined));
  }

  /** In development, files may have come, gone and changed since the last request. */
  refresh(): void {
    if (!this.reloads) return;
    this.#listed = this.#templateNames = undefined;
    this.#templates.clear();
    this.#rendered.clear();
  }

  findFile(name: string): string | undefined {
    const file = posix.normalize(name.replace(/^\/+/, ''));
    return this.files.has(file) ? file : undefined;
  }

  /** The file to create for a name that finds none. */
  templateFile(name: string): string {
    return this.#extensionOf(name) === undefined
      ? name.replace(FOREIGN_EXTENSION, '') + this.extension
      : name;
  }

  findTemplate(name: string): string | undefined {
    for (const candidate of this.#candidates(name)) {
      const file = this.findFile(candidate);
      if (file !== undefined) return file;
    }
    return undefined;
  }

  /** Beside the template that asks for it, or else from the root. */
  findPartial(name: string, from: Template): Template | undefined {
    const known = from.partials.get(name);
    if (known !== undefined || typeof name !== 'string') return known;
    const beside = name.startsWith('/')
      ? undefined
      : this.findTemplate(posix.join(posix.dirname(from.name), name));
    const file = beside ?? this.findTemplate(name);
    if (file === undefined) return undefined;
    const template = this.template(file);
    if (from.partials.size < PARTIALS_KEPT && name.length <= 200) from.partials.set(detached(name), template);
    return template;
  }

  /** How a template could name the others. */
  partialNames(from: Template): string[] {
    const beside = `${posix.dirname(from.name)}/`;
    return this.templates
      .map((file) => file.slice(0, -this.#extensionOf(file)!.length))
      .flatMap((name) => (name.startsWith(beside) ? [name.slice(beside.length), name] : [name]));
  }

  /**
   * @param file As `findTemplate()` or `templates` gave it.
   * @param as The extension whose engine is to render it, if not its own.
   */
  template(file: string, as?: string): Template {
    const key = as === undefined || file.endsWith(as) ? file : `${file}\0${as}`;
    let template = this.#templates.get(key);
    if (template === undefined) {
      const extension = as ?? this.#extensionOf(file) ?? '';
      const engine = this.config.engines.get(extension);
      if (engine === undefined) throw new Error(`No engine renders ${file}. Add one to views.engines.`);
      const name = detached(file);
      let text: string | undefined;
      template = {
        name,
        path: this.pathOf(name),
        extension,
        engine,
        partials: new Map(),
        read: () => (text ??= this.read(name)),
      };
      this.#templates.set(detached(key), template);
    }
    return template;
  }

  noteRendered(template: Template): void {
    this.#rendered.add(template);
  }

  /** The code of every template. Those that were lately rendered for the first time come first. */
  *codes(): Generator<string> {
    for (const template of [...this.#rendered].reverse()) yield codeOf(template);
    for (const file of this.templates) {
      const template = this.template(file);
      if (!this.#rendered.has(template)) yield codeOf(template);
    }
  }

  pathOf(file: string): string {
    return join(this.root, file);
  }

  read(file: string): string {
    const path = this.pathOf(file);
    const { text, doubt } = templateText(readFileSync(path), this.config.encoding);
    if (doubt !== undefined && !this.#doubted.has(file)) {
      this.#doubted.add(file);
      new Logger('ActionModule').warn(`${path}:${doubt.line}: ${doubt.message}`);
    }
    return text;
  }

  /** The longest, so that `.view.js` may stand beside `.js`. */
  #extensionOf(name: string): string | undefined {
    let longest: string | undefined;
    for (const extension of this.config.engines.keys()) {
      if (name.endsWith(extension) && extension.length > (longest?.length ?? 0)) longest = extension;
    }
    return longest;
  }

  /** `x.eta` wins over the `x.jsp` that was asked for, so that pages can move one at a time. */
  #candidates(name: string): string[] {
    const own = this.#extensionOf(name);
    const base = name.replace(FOREIGN_EXTENSION, '');
    if (own !== undefined && (own === this.extension || base === name)) return [name];
    const others = [...this.config.engines.keys()].map((extension) => base + extension);
    if (own === undefined) return others;
    // x.jspf is another file than x.jsp, not another form of it.
    return [...others.filter((other) => !FOREIGN_EXTENSION.test(other)), name, base + this.extension];
  }
}
