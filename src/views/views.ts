import type { FastifyInstance } from 'fastify';
import type { Registry } from '../expression/nodes.js';
import type { Invocation } from '../invocation/invocation.js';
import type { Bag } from '../support/classes.js';
import { ConfigurationError, messageOf, type Problem } from '../support/errors.js';
import { andThen, isPromise, type MaybePromise } from '../support/maybe-promise.js';
import type { ActionCatalog } from './checks/action-catalog.js';
import { PageChecks } from './checks/page-checks.js';
import { FastifyEngine, requireFastifyView } from './fastify-engine.js';
import { Rendering } from './rendering.js';
import { Page } from './tags/page.js';
import type { StrutsConventions } from './tags/struts-conventions.js';
import { TemplateExpressions } from './template-expressions.js';
import type { FormTheme } from './themes/form-theme.js';
import { ViewFolder, type FolderConfig } from './view-folder.js';

export interface ViewConfig extends FolderConfig {
  readonly theme: FormTheme;
  readonly struts: StrutsConventions | undefined;
  readonly missing: 'error' | 'warn' | undefined;
}

export class Views {
  readonly folder: ViewFolder;
  /** What templates are checked against, once all actions are compiled. */
  catalog: ActionCatalog | undefined;
  readonly #expressions: TemplateExpressions;
  readonly #preparing = new Map<string, MaybePromise<Problem[]>>();

  constructor(
    readonly config: ViewConfig,
    registry: Registry,
    private readonly devMode: boolean,
  ) {
    this.folder = new ViewFolder(config, devMode);
    const language = { ...registry, asStruts: config.struts !== undefined };
    this.#expressions = new TemplateExpressions(this.folder, language);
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
    if ([...this.config.engines.values()].some((engine) => engine instanceof FastifyEngine))
      requireFastifyView(fastify);
    const problems = (await Promise.all(this.#preparing.values())).flat();
    if (problems.length > 0) throw new ConfigurationError(problems);
  }

  /** @param file As `folder.findTemplate()` gave it. */
  render(file: string, invocation: Invocation, locals: Bag = {}): MaybePromise<string> {
    const page = new Page(invocation, this.#expressions, this.config.theme, this.config.struts);
    const rendering = new Rendering(this.folder, invocation, page);
    const checks = this.devMode && this.catalog ? new PageChecks(this.catalog, rendering) : undefined;
    return andThen(rendering.page(this.folder.template(file), locals), (markup) => {
      checks?.report(markup);
      return page.finish(markup);
    });
  }
}
