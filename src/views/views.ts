import type { FastifyInstance } from 'fastify';
import type { Theme } from '../action/theme.js';
import type { Registry } from '../expression/nodes.js';
import type { Invocation } from '../invocation/invocation.js';
import type { Bag } from '../support/classes.js';
import { ConfigurationError, messageOf, type Problem } from '../support/errors.js';
import { isPromise, type MaybePromise } from '../support/maybe-promise.js';
import { requireFastifyView } from './fastify-engine.js';
import { Rendering } from './rendering.js';
import { Page } from './tags/page.js';
import { Tags } from './tags/tags.js';
import { TemplateExpressions } from './template-expressions.js';
import { resolveTheme, type ThemeChoice } from './themes.js';
import { ViewFolder, type FolderConfig } from './view-folder.js';

export interface ViewConfig extends FolderConfig {
  readonly engine: 'eta' | 'fastify';
  readonly theme: ThemeChoice;
  readonly missing: 'error' | 'warn' | undefined;
}

export class Views {
  readonly folder: ViewFolder;
  readonly #expressions: TemplateExpressions;
  readonly #theme: Required<Theme>;
  readonly #preparing = new Map<string, MaybePromise<Problem[]>>();

  constructor(
    readonly config: ViewConfig,
    registry: Registry,
    private readonly devMode: boolean,
  ) {
    this.folder = new ViewFolder(config, devMode);
    this.#expressions = new TemplateExpressions(this.folder, registry);
    this.#theme = resolveTheme(config.theme);
  }

  /** Not in development, where a broken template gets a page and is mended without a restart. */
  prepare(file: string): void {
    if (this.devMode || this.#preparing.has(file)) return;
    const template = this.folder.template(file);
    const work = template.engine.prepare?.(template);
    const failed = (error: unknown): Problem[] => [{ place: template.path, message: messageOf(error) }];
    this.#preparing.set(file, isPromise(work) ? Promise.resolve(work).then(() => [], failed) : []);
  }

  /** The last of start-up: waits for the engines that prepare asynchronously. */
  async open(fastify: FastifyInstance): Promise<void> {
    if (this.config.engine === 'fastify') requireFastifyView(fastify);
    const problems = (await Promise.all(this.#preparing.values())).flat();
    if (problems.length > 0) throw new ConfigurationError(problems);
  }

  /** @param file As `folder.findTemplate()` gave it. */
  render(file: string, invocation: Invocation, locals: Bag = {}): MaybePromise<string> {
    const tags = new Tags(new Page(invocation, this.#expressions, this.#theme));
    return new Rendering(this.folder, invocation, tags).page(this.folder.template(file), locals);
  }
}
