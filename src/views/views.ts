import type { Theme } from '../action/theme.js';
import type { Registry } from '../expression/nodes.js';
import type { Invocation } from '../invocation/invocation.js';
import type { MaybePromise } from '../support/maybe-promise.js';
import type { Engine } from './engine.js';
import { EtaEngine } from './eta-engine.js';
import { FastifyEngine } from './fastify-engine.js';
import { Page } from './tags/page.js';
import { Tags } from './tags/tags.js';
import { TemplateExpressions } from './template-expressions.js';
import { resolveTheme, type ThemeChoice } from './themes.js';
import { ViewFolder } from './view-folder.js';

export interface ViewConfig {
  readonly root: string;
  readonly engine: 'eta' | 'fastify';
  readonly extension: string;
  readonly theme: ThemeChoice;
  readonly missing: 'error' | 'warn' | undefined;
}

export class Views {
  readonly folder: ViewFolder;
  readonly #engine: Engine;
  readonly #expressions: TemplateExpressions;
  readonly #theme: Required<Theme>;

  constructor(
    readonly config: ViewConfig,
    registry: Registry,
    devMode: boolean,
  ) {
    this.folder = new ViewFolder(config.root, config.extension, devMode);
    this.#engine =
      config.engine === 'eta' ? new EtaEngine(this.folder, devMode) : new FastifyEngine(this.folder);
    this.#expressions = new TemplateExpressions(this.folder, registry);
    this.#theme = resolveTheme(config.theme);
  }

  prepare(file: string): void {
    this.#engine.prepare(file);
  }

  render(file: string, invocation: Invocation): MaybePromise<string> {
    return this.#engine.render(
      file,
      invocation,
      new Tags(new Page(invocation, this.#expressions, this.#theme)),
    );
  }
}
