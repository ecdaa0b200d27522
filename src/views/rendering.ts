import { SafeHtml } from '../action/html.js';
import type { Invocation } from '../invocation/invocation.js';
import type { Bag } from '../support/classes.js';
import { TemplateError } from '../support/errors.js';
import { isPromise, type MaybePromise } from '../support/maybe-promise.js';
import { quote } from '../support/text.js';
import { UnawaitedError } from '../support/unawaited-error.js';
import { describe, nearest, type Mistake } from './checks/mistake.js';
import { unknownTag } from './checks/tag-checks.js';
import { EndOfPage } from './end-of-page.js';
import { wantsFragment } from './fragments.js';
import type { Page } from './tags/page.js';
import { Tags } from './tags/tags.js';
import { innermostCall, located } from './template-error.js';
import { ValueStackData } from './value-stack-data.js';
import type { ViewContext } from './view-engine.js';
import type { Template, ViewFolder } from './view-folder.js';

/** The named parts that a page hands to its layout. */
export type Blocks = ReadonlyMap<string, string>;

/** A template that includes itself would otherwise fill the call stack, or the memory if it is async. */
const DEEPEST = 500;

/** One page being rendered: what its view, layouts and partials share. */
export class Rendering {
  readonly data: ValueStackData;
  readonly tags: Tags;
  /** In development: the last name that `s` did not have. */
  unknownTag: string | undefined;

  constructor(
    readonly folder: ViewFolder,
    readonly invocation: Invocation,
    readonly tagsPage: Page,
  ) {
    this.data = new ValueStackData(invocation);
    this.tags = new Tags(tagsPage, (value) => this.data.watch(value));
  }

  page(file: Template, locals: Bag): MaybePromise<string> {
    let page: MaybePromise<string>;
    try {
      page = new TemplateRun(this, file, locals, undefined, 0).render();
    } catch (error) {
      return this.#recover(error);
    }
    if (typeof page === 'string') return this.#finish(page, file);
    return page.then(
      (text) => this.#finish(text, file),
      (error: unknown) => this.#recover(error),
    );
  }

  #finish(page: string, file: Template): MaybePromise<string> {
    const { promises } = this.data;
    if (promises === undefined) return page;
    return promises.settle().then(
      () => page,
      (error: unknown) => this.#recover(located(error, file.path)),
    );
  }

  #recover(error: unknown): MaybePromise<string> {
    if (error instanceof EndOfPage) return error.body;
    if (error instanceof TemplateError) this.#explainUnknownTag(error);
    if (!(error instanceof TemplateError && error.cause instanceof UnawaitedError)) throw error;
    // Why the promise failed says more than that it was not awaited.
    return Promise.resolve(error.cause.promise).then(
      () => Promise.reject(error),
      (cause: unknown) => this.#recover(located(cause, error.file, error.line)),
    );
  }

  #explainUnknownTag({ file, line, cause }: TemplateError): void {
    if (!(cause instanceof TypeError)) return;
    const [isCallOnTags, written] = /^s(?:\.([\w$]+)|\[.*\]) is not a function/.exec(cause.message) ?? [];
    const name = isCallOnTags === undefined ? undefined : (this.unknownTag ?? written);
    if (name !== undefined) throw new TemplateError(file, line, new TypeError(describe(unknownTag(name))));
  }
}

/** One template's part in a page. */
export class TemplateRun implements ViewContext {
  readonly it: Bag;
  readonly s: Tags;
  readonly invocation: Invocation;

  constructor(
    readonly rendering: Rendering,
    readonly file: Template,
    readonly locals: Bag,
    readonly blocks: Blocks | undefined,
    /** 0 for the result's own view. */
    readonly depth: number,
  ) {
    this.it = rendering.data.over(locals);
    this.s = rendering.tags;
    this.invocation = rendering.invocation;
  }

  get fragment(): boolean {
    return wantsFragment(this.invocation);
  }

  /** A property, so that an engine can take it off the context. */
  readonly include = (name: string, locals?: object): MaybePromise<string> =>
    this.rendering.data.watch(this.nest(name, { ...this.locals, ...locals }, this.blocks));

  find(name: string): Template | undefined {
    return this.rendering.folder.findPartial(name, this.file);
  }

  nest(name: string, locals: Bag, blocks: Blocks | undefined): MaybePromise<string> {
    const file = this.find(name);
    if (file === undefined)
      throw new Error(describe(missingTemplate(this.rendering.folder, name, this.file)));
    return this.nestFile(file, locals, blocks);
  }

  nestFile(file: Template, locals: Bag, blocks: Blocks | undefined): MaybePromise<string> {
    if (this.depth === DEEPEST)
      throw new Error(`Templates are nested ${DEEPEST} deep. Does ${file.name} include itself without end?`);
    return new TemplateRun(this.rendering, file, locals, blocks, this.depth + 1).render();
  }

  render(): MaybePromise<string> {
    this.rendering.folder.noteRendered(this.file);
    this.rendering.tagsPage.noteTemplate(this.file);
    try {
      const page = this.file.engine.render(this);
      if (!isPromise(page)) return markupOf(page);
      return Promise.resolve(page)
        .then(markupOf)
        .catch((error: unknown) => this.#fail(error));
    } catch (error) {
      return this.#fail(error);
    }
  }

  #fail(error: unknown): never {
    const { path } = this.file;
    throw located(error, path, innermostCall(error, [path])?.line);
  }
}

function markupOf(page: unknown): string {
  if (typeof page === 'string') return page;
  if (page instanceof SafeHtml) return page.toString();
  throw new TypeError(`The view gave ${page === null ? 'null' : typeof page}. It must give a string.`);
}

export function missingTemplate(folder: ViewFolder, name: string, from: Template): Mistake {
  return {
    problem: `There is no template ${quote(String(name))} in ${folder.root}.`,
    remedy: () => nearest(String(name), folder.partialNames(from)),
  };
}
