import { MapScope } from '../../../action/scope.js';
import type { Invocation } from '../../../invocation/invocation.js';
import { andFinally } from '../../../support/and-finally.js';
import type { Bag } from '../../../support/classes.js';
import type { MaybePromise } from '../../../support/maybe-promise.js';
import type { WebApplication } from '../../web-application.js';
import type { Markup } from '../el/values.js';
import type { JspOptions } from '../jsp-options.js';

/** What all the pages of an application share. */
export interface JspSite extends JspOptions {
  readonly app: WebApplication;
  readonly escapeEl: boolean;
}

/** The parameters that includes and forwards have added, the latest first. */
export type AddedParameters = readonly (readonly [name: string, value: string])[];

/** A value that holds while a body or an included page runs, such as the list that `<c:param>` adds to. */
export class Surrounding<T> {
  /** Ties the type of the value to the key. */
  declare readonly value: T;
}

/** What the pages of one request share. */
export class PageRequest {
  /** By variable, its value as EL has it. Scopes hold plain values, for actions and the session store. */
  exactValues: Map<string, unknown> | undefined;
  /** While a body is captured as a value: what its expressions printed, where escaping changed that. */
  escaped: Markup[] | undefined;
  /** What the outermost page with an `errorPage` named. */
  errorPage: string | undefined;
  #surroundings: Map<Surrounding<unknown>, unknown> | undefined;

  constructor(readonly site: JspSite) {}

  get<T>(key: Surrounding<T>): T | undefined {
    return this.#surroundings?.get(key) as T | undefined;
  }

  with<T, R>(key: Surrounding<T>, value: T, work: () => MaybePromise<R>): MaybePromise<R> {
    const surroundings = (this.#surroundings ??= new Map());
    const before: unknown = surroundings.get(key);
    surroundings.set(key, value);
    return andFinally(work, () => surroundings.set(key, before));
  }
}

/** The scope of a page or a tag file, which the files that it includes with the directive share. */
export class PageScope extends MapScope {
  /** The addresses of the custom libraries, by prefix. */
  prefixes: Map<string, string> | undefined;
  /** The Java variables that several files use. */
  shared: Bag | undefined;
  /** The XML declaration and doctype of a JSP document. */
  heading = '';

  constructor(
    readonly request: PageRequest,
    /** What relative paths start from. */
    readonly file: string,
    readonly parameters: AddedParameters,
    /** It makes the whole reply, so it may say what type that has. */
    readonly isOutermost: boolean,
  ) {
    super();
  }

  static of({ valueStack }: Invocation): PageScope | undefined {
    const { page } = valueStack;
    return page instanceof PageScope ? page : undefined;
  }

  /** Makes this the page scope while `work` runs. */
  run<T>({ valueStack }: Invocation, work: () => MaybePromise<T>): MaybePromise<T> {
    const before = valueStack.page;
    valueStack.page = this;
    return andFinally(work, () => (valueStack.page = before));
  }
}
