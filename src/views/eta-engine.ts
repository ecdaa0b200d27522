import { posix } from 'node:path';
import { Script } from 'node:vm';
import { HttpException } from '@nestjs/common';
import { Eta } from 'eta';
import { LRUCache } from 'lru-cache';
import { escapeHtml } from '../action/html.js';
import type { Invocation } from '../invocation/invocation.js';
import type { Bag } from '../support/classes.js';
import { TemplateError, messageOf } from '../support/errors.js';
import { remember } from '../support/memo.js';
import { quote } from '../support/text.js';
import type { Engine } from './engine.js';
import { valueStackData } from './value-stack-data.js';
import type { Tags } from './tags/tags.js';
import type { ViewFolder } from './view-folder.js';

/** Eta hands these on to each partial and layout. */
interface RenderOptions {
  readonly filepath: string;
  readonly invocation: Invocation;
  readonly tags: Tags;
}

type Template = (this: object, it: Bag, options: RenderOptions) => string;

export class EtaEngine implements Engine {
  readonly #eta: Eta;
  readonly #templates = new Map<string, Template>();
  readonly #partials = new LRUCache<string, string>({ max: 4096 });
  /** What a compiled template knows as `this`. Eta's own would copy `it`, which loses the stack. */
  readonly #host: object;

  constructor(
    private readonly folder: ViewFolder,
    private readonly devMode: boolean,
  ) {
    this.#eta = new Eta({
      debug: devMode,
      escapeFunction: escapeHtml,
      functionHeader: 'const s = options.tags;',
    });
    this.#host = {
      config: this.#eta.config,
      render: (name: string, locals: Bag, options: RenderOptions): string =>
        this.#run(locals, { ...options, filepath: this.#partial(name, options.filepath) }),
      RuntimeErr: (error: unknown, _source: string, line: number, file: string): never => {
        throw this.#located(error, file, line);
      },
    };
  }

  prepare(file: string): void {
    if (!this.devMode) this.#template(file);
  }

  render(file: string, invocation: Invocation, tags: Tags): string {
    return this.#run({}, { filepath: file, invocation, tags });
  }

  #run(locals: Bag, options: RenderOptions): string {
    try {
      return this.#template(options.filepath).call(
        this.#host,
        valueStackData(options.invocation, locals),
        options,
      );
    } catch (error) {
      throw this.#located(error, options.filepath, undefined);
    }
  }

  /** Beside the template that asks for it, or else from the root. */
  #partial(name: string, from: string): string {
    const find = (): string => {
      const beside = name.startsWith('/')
        ? undefined
        : this.folder.findTemplate(posix.join(posix.dirname(from), name));
      const file = beside ?? this.folder.findTemplate(name);
      if (file === undefined) throw new Error(`There is no template ${quote(name)} in ${this.folder.root}.`);
      return file;
    };
    return this.devMode || name.length > 200 ? find() : remember(this.#partials, `${from}\0${name}`, find);
  }

  #template(file: string): Template {
    return this.devMode ? this.#compile(file) : remember(this.#templates, file, this.#compile);
  }

  readonly #compile = (file: string): Template => {
    const source = this.folder.read(file);
    try {
      return this.#eta.compile(source) as unknown as Template;
    } catch (error) {
      // The rest of Eta's message is the generated code.
      const summary = messageOf(error).split('\n').filter(Boolean).slice(0, 2).join(': ');
      throw new TemplateError(
        this.folder.pathOf(file),
        lineOfSyntaxError(source, error),
        new SyntaxError(summary),
      );
    }
  };

  #located(error: unknown, file: string, line: number | undefined): unknown {
    const leaveAlone = error instanceof TemplateError || error instanceof HttpException;
    return leaveAlone ? error : new TemplateError(this.folder.pathOf(file), line, error);
  }
}

/** Eta knows the line of an unclosed tag. For bad JavaScript, V8 knows a line of the generated code. */
function lineOfSyntaxError(source: string, error: unknown): number | undefined {
  const [, reported] = /^[^\n]* at line (\d+) col/.exec(messageOf(error)) ?? [];
  if (reported !== undefined) return Number(reported);
  const code = `function template() {${new Eta({ debug: true }).compileToString(source)}\n}`;
  try {
    // Parsed only, and never run.
    void new Script(code, { filename: 'template' });
  } catch (syntaxError) {
    const [, at = '0'] = /^template:(\d+)/.exec((syntaxError as Error).stack ?? '') ?? [];
    const before = code.split('\n').slice(0, Number(at));
    const marker = before.findLastIndex((line) => line.startsWith('__eta.line='));
    if (marker === -1) return undefined;
    const line =
      Number.parseInt(before[marker]!.slice('__eta.line='.length), 10) + before.length - marker - 2;
    return Math.max(1, Math.min(line, source.trimEnd().split('\n').length));
  }
  return undefined;
}
