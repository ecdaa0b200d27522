import type { MaybePromise } from '../../support/maybe-promise.js';
import type { TemplateRun } from '../rendering.js';
import { located } from '../template-error.js';
import type { ViewContext, ViewEngine, ViewFile } from '../view-engine.js';
import { compileEta, type CompiledEta } from './compile-eta.js';
import { EtaFrame, type EtaHelpers } from './eta-frame.js';

export interface EtaOptions {
  readonly helpers?: EtaHelpers;
  /** Gives the Eta for a file in another language, line for line. */
  readonly translate?: (file: ViewFile) => string;
  /** Compiles a template on first use, and none at start-up. */
  readonly lazy?: boolean;
  /** `false` keeps the line break that follows a tag. */
  readonly autoTrim?: boolean;
}

export class EtaEngine implements ViewEngine {
  readonly #compiled = new WeakMap<ViewFile, CompiledEta>();
  readonly #helpers: EtaHelpers;

  constructor(readonly options: EtaOptions = {}) {
    this.#helpers = options.helpers ?? {};
  }

  prepare(file: ViewFile): void {
    if (this.options.lazy !== true) this.compiled(file);
  }

  render(context: ViewContext): MaybePromise<string> {
    const run = context as TemplateRun;
    const template = this.compiled(run.file);
    const frame = new EtaFrame(run, this.#helpers);
    if (template.isAsync) return this.#renderAsync(template, frame);
    try {
      return frame.finish(template.run(run.it, run.s, frame));
    } catch (error) {
      throw locatedIn(template, frame, error);
    }
  }

  compiled(file: ViewFile): CompiledEta {
    let template = this.#compiled.get(file);
    if (template === undefined) {
      const source = this.options.translate?.(file) ?? file.read();
      template = compileEta(source, file.path, Object.keys(this.#helpers), this.options.autoTrim);
      this.#compiled.set(file, template);
    }
    return template;
  }

  translationOf(file: ViewFile): string | undefined {
    if (this.options.translate === undefined) return undefined;
    // A template that was never compiled has handed no text to a tag.
    return this.#compiled.get(file)?.script ?? '';
  }

  async #renderAsync(template: CompiledEta, frame: EtaFrame): Promise<string> {
    try {
      return await frame.finish(await template.run(frame.it, frame.s, frame));
    } catch (error) {
      throw locatedIn(template, frame, error);
    }
  }
}

function locatedIn(template: CompiledEta, frame: EtaFrame, error: unknown): unknown {
  return located(error, frame.file.path, template.lineOf(error) ?? frame.line);
}
