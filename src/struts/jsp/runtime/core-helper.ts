import { HttpException } from '@nestjs/common';
import { SafeHtml } from '../../../action/html.js';
import { assertAllowedTarget } from '../../../results/redirect-safety.js';
import { encodeText } from '../../../routing/links.js';
import { isNothing } from '../../../support/classes.js';
import { andThen, attempt, type MaybePromise } from '../../../support/maybe-promise.js';
import { EndOfPage } from '../../../views/end-of-page.js';
import { escapeXml, tokensOf } from '../el/jstl-functions.js';
import { writeMember } from '../el/members.js';
import { Markup, plain, textOf, toBoolean } from '../el/values.js';
import { include, pairsOf, redirect, withParameters, type Params } from './dispatch.js';
import { itemsOf, loop, type LoopOptions } from './loops.js';
import { Surrounding } from './page-request.js';
import type { Body, Stored, TemplatePart } from './template-part.js';

interface AddressOptions extends Stored {
  readonly params?: Params;
  readonly context?: unknown;
  /** The page itself names another site. */
  readonly external?: boolean;
}

const PARAMS = new Surrounding<[string, string][]>();

/** `c` in a template: JSTL's core tags, but for the conditions, which are JavaScript's. */
export class CoreHelper {
  constructor(private readonly part: TemplatePart) {}

  out(value: unknown, options: { readonly default?: unknown; readonly escapeXml?: unknown } = {}): SafeHtml {
    const text = textOf(isNothing(plain(value)) ? options.default : value, this.part.timeZone);
    return new SafeHtml('escapeXml' in options && !toBoolean(options.escapeXml) ? text : escapeXml(text));
  }

  set<T>(name: string, value: T, options?: Stored): T {
    this.part.setAttribute(name, value, options?.scope);
    return value;
  }

  setProperty(target: unknown, name: string, value: unknown): void {
    writeMember(plain(target), name, value);
  }

  remove(name: string, options?: Stored): void {
    this.part.removeAttribute(name, options?.scope);
  }

  forEach(options: LoopOptions): Iterable<unknown> {
    return loop(
      this.part,
      'items' in options || !('end' in options) ? itemsOf(options.items) : undefined,
      options,
    );
  }

  forTokens(options: LoopOptions & { readonly delims: unknown }): Iterable<unknown> {
    return loop(this.part, tokensOf(textOf(options.items), textOf(options.delims)), options);
  }

  /** A redirect, a refusal and a part that is not ported are no errors of the page, and pass. */
  catch(name: string | undefined, body: Body): MaybePromise<unknown> {
    if (name !== undefined) this.part.removeAttribute(name, 'page');
    return attempt(body, (error) => {
      if (error instanceof EndOfPage || error instanceof HttpException) throw error;
      if (name !== undefined) this.part.setAttribute(name, error);
    });
  }

  url(address: string, options: AddressOptions = {}, body?: Body): MaybePromise<unknown> {
    return andThen(this.#location(address, options, body), (url) => {
      // Percent signs keep data from ending an attribute or a script's string, and leave `&` fit for both.
      const markup = url.replace(/["'<>\\`]/g, (char) => (char === "'" ? '%27' : encodeText(char)));
      return this.part.printOrStore(new Markup(url, markup), options);
    });
  }

  import(address: string, options: AddressOptions = {}, body?: Body): MaybePromise<string | undefined> {
    const { part } = this;
    if (/^(?:[a-z][a-z\d+.-]*:|\/\/)/i.test(address))
      throw part.notPorted('A page can import only from its own application.');
    const render = (): MaybePromise<string> =>
      andThen(this.#pairs(options, body), (pairs) => include(part, address, pairs));
    return options.var === undefined
      ? render()
      : andThen(part.asValue(render), (markup) => void part.printOrStore(markup, options));
  }

  redirect(address: string, options: AddressOptions = {}, body?: Body): MaybePromise<never> {
    return andThen(this.#location(address, options, body), (location) => {
      if (options.external !== true) assertAllowedTarget(location, this.part.invocation);
      return redirect(this.part, location);
    });
  }

  param(name: string, value: unknown): void {
    const pairs = this.part.page.request.get(PARAMS);
    if (pairs === undefined) throw new Error('A param belongs in url, import or redirect.');
    pairs.push(...pairsOf([[name, value]]));
  }

  #pairs({ params }: AddressOptions, body: Body | undefined): MaybePromise<[string, string][]> {
    const { part } = this;
    const pairs = pairsOf(params);
    return body === undefined
      ? pairs
      : andThen(
          part.page.request.with(PARAMS, pairs, () => part.capture(body)),
          () => pairs,
        );
  }

  #location(address: string, options: AddressOptions, body: Body | undefined): MaybePromise<string> {
    const { links } = this.part.invocation.runtime;
    const url =
      options.context === undefined
        ? links.local(address)
        : textOf(options.context).replace(/\/$/, '') + address;
    return andThen(this.#pairs(options, body), (pairs) => withParameters(url, pairs));
  }
}
