import { SafeHtml, escapeHtml } from '../../action/html.js';
import type { Invocation } from '../../invocation/invocation.js';
import type { Bag } from '../../support/classes.js';
import { isPromise, type MaybePromise } from '../../support/maybe-promise.js';
import { UnawaitedError } from '../../support/unawaited-error.js';
import type { TemplateRun } from '../rendering.js';
import type { CallSite } from '../tags/call-site.js';
import type { Tags } from '../tags/tags.js';
import type { ViewContext, ViewFile } from '../view-engine.js';
import type { ViewFolder } from '../view-folder.js';

/** What a helper is made from: the running template, and its output. */
export interface EtaContext extends ViewContext {
  readonly invocation: Invocation;
  /** 0 for the result's own view. */
  readonly depth: number;
  /** The last line that printed. */
  readonly line: number;
  readonly folder: ViewFolder;
  /** Renders exactly this file of the folder, with no locals. @param as The extension whose engine is to do it. */
  includeFile(file: string, as?: string): MaybePromise<string>;
  find(name: string): ViewFile | undefined;
  output(markup: unknown): void;
  capture(body: () => void): string;
  captureAsync(body: () => unknown): Promise<string>;
  layout(name: string, data?: object): void;
}

/** Names in a template's scope. Each is made once for a run of a template that mentions it. */
export type EtaHelpers = Readonly<Record<string, (context: EtaContext) => unknown>>;

function refusePromises(value: unknown): void {
  if (!Array.isArray(value) && !isPromise(value)) return;
  // Each error takes over the rejection of its own promise.
  const [error] = [value].flat().flatMap((item) => (isPromise(item) ? [new UnawaitedError(item)] : []));
  if (error !== undefined) throw error;
}

/** `__eta` in a compiled template: what one run has printed, and the functions of Eta's language. */
export class EtaFrame implements EtaContext {
  res = '';
  line = 1;
  #layout: { readonly name: string; readonly data: object | undefined; readonly line: number } | undefined;
  #blocks: Map<string, string> | undefined;

  constructor(
    private readonly run: TemplateRun,
    private readonly helpers: EtaHelpers,
  ) {}

  get file(): ViewFile {
    return this.run.file;
  }

  get it(): Bag {
    return this.run.it;
  }

  get s(): Tags {
    return this.run.s;
  }

  get locals(): Bag {
    return this.run.locals;
  }

  get invocation(): Invocation {
    return this.run.invocation;
  }

  get fragment(): boolean {
    return this.run.fragment;
  }

  get depth(): number {
    return this.run.depth;
  }

  get folder(): ViewFolder {
    return this.run.rendering.folder;
  }

  /** `<%= %>` */
  set escaped(value: unknown) {
    if (typeof value === 'object') {
      if (value instanceof SafeHtml) {
        this.res += value.toString();
        return;
      }
      refusePromises(value);
    }
    this.res += escapeHtml(value);
  }

  /** `<%~ %>` */
  set raw(value: unknown) {
    this.output(value);
  }

  output(markup: unknown): void {
    if (typeof markup === 'object' && !(markup instanceof SafeHtml)) refusePromises(markup);
    this.res += (markup ?? '') as string;
  }

  /** A call of a field tag. @param s Whatever has that name where the call stands, with its `method` for the tag. */
  field(s: unknown, method: unknown, site: CallSite, index?: unknown): unknown {
    const { tags, tagsPage } = this.run.rendering;
    const markup = s === tags && method === site.method ? site.write(tagsPage, index) : undefined;
    if (markup !== undefined) return markup;
    if (typeof method !== 'function') throw new TypeError(`s.${site.tag} is not a function`);
    return method.call(s, site.optionsFor(index));
  }

  helper(name: string): unknown {
    return this.helpers[name]!(this);
  }

  find(name: string): ViewFile | undefined {
    return this.run.find(name);
  }

  include(name: string, locals?: object): MaybePromise<string> {
    return this.run.include(name, locals);
  }

  includeFile(file: string, as?: string): MaybePromise<string> {
    const { run } = this;
    return run.rendering.data.watch(run.nestFile(this.folder.template(file, as), {}, run.blocks));
  }

  includeAsync(name: string, locals?: object): Promise<string> {
    return Promise.resolve(this.include(name, locals));
  }

  layout(name: string, data?: object): void {
    this.#layout = name ? { name, data, line: this.line } : undefined;
  }

  capture(body: () => void): string {
    const before = this.res;
    this.res = '';
    try {
      refusePromises(body());
      return this.res;
    } finally {
      this.res = before;
    }
  }

  captureAsync(body: () => unknown): Promise<string> {
    return this.run.rendering.data.watch(this.#captureAsync(body));
  }

  /** In a template that has a layout, this fills the block. Elsewhere it gives the block, or else the body. */
  block(name: string, body?: () => void): string {
    if (this.#layout === undefined) return this.run.blocks?.get(name) ?? (body ? this.capture(body) : '');
    if (body) (this.#blocks ??= new Map()).set(name, this.capture(body));
    return '';
  }

  blockAsync(name: string, body?: () => unknown): Promise<string> {
    return this.run.rendering.data.watch(this.#blockAsync(name, body));
  }

  /** The template's markup, in its layout. @param returned What a `return` in the template gave. */
  finish(returned: unknown): MaybePromise<string> {
    if (returned !== undefined) return isPromise(returned) ? (returned as Promise<string>) : String(returned);
    const { run } = this;
    if (this.#layout === undefined || (run.depth === 0 && run.fragment)) return this.res;
    const { name, data, line } = this.#layout;
    this.line = line;
    return run.nest(name, { ...run.locals, body: this.res, ...data }, this.#blocks);
  }

  async #captureAsync(body: () => unknown): Promise<string> {
    const before = this.res;
    this.res = '';
    try {
      await body();
      return this.res;
    } finally {
      this.res = before;
    }
  }

  async #blockAsync(name: string, body: (() => unknown) | undefined): Promise<string> {
    if (this.#layout === undefined)
      return this.run.blocks?.get(name) ?? (body ? this.#captureAsync(body) : '');
    if (body) (this.#blocks ??= new Map()).set(name, await this.#captureAsync(body));
    return '';
  }
}
