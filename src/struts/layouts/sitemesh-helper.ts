import { andThen, type MaybePromise } from '../../support/maybe-promise.js';
import { Markup, textOf } from '../jsp/el/values.js';
import { include } from '../jsp/runtime/dispatch.js';
import { Surrounding } from '../jsp/runtime/page-request.js';
import type { Body, TemplatePart } from '../jsp/runtime/template-part.js';
import { DecoratedPage } from './sitemesh-page.js';
import { DECORATED, type SiteMesh } from './sitemesh.js';

type Options = Readonly<Record<string, unknown>>;

const PARAMS = new Surrounding<Map<string, string>>();

/** `sitemesh` in a template: the tags of SiteMesh 2. They give markup. */
export class SiteMeshHelper {
  constructor(
    private readonly part: TemplatePart,
    private readonly siteMesh: SiteMesh,
  ) {}

  get #page(): DecoratedPage {
    const page = this.part.page.request.get(DECORATED);
    if (page === undefined) throw new Error('This is a decorator, and no page is being decorated.');
    return page;
  }

  head(): string {
    return this.#page.head;
  }

  body(): string {
    return this.#page.body;
  }

  title(options: Options = {}): string {
    return this.#page.title || this.part.print(options.default);
  }

  getProperty(name: string, options: Options = {}): string {
    const found = this.#page.properties.get(name);
    const value = found?.trim() ? found : this.part.print(options.default);
    if (value === '' || !/^[tTyY1]/.test(textOf(options.writeEntireProperty))) return value;
    return ` ${name.slice(name.lastIndexOf('.') + 1)}="${value.replaceAll('"', '&quot;')}"`;
  }

  usePage(name: string): void {
    const page = this.#page;
    const markup = (text: string | undefined): Markup | undefined =>
      text === undefined ? undefined : new Markup(text);
    this.part.page.set(name, {
      title: markup(page.title),
      head: markup(page.head),
      body: markup(page.body),
      properties: new Map([...page.properties].map(([key, value]) => [key, markup(value)])),
      getProperty: (key: string) => markup(page.properties.get(key)),
      isPropertySet: (key: string) => page.properties.has(key),
    });
  }

  /** Decorates the body, or the file that `page` names. */
  applyDecorator(options: Options, body: Body = () => undefined): MaybePromise<string> {
    const { part } = this;
    const params = new Map<string, string>();
    for (const name of ['title', 'id'])
      if (options[name] !== undefined) params.set(name, this.part.print(options[name]));
    const printed = part.page.request.with(PARAMS, params, () => part.capture(body));
    const content =
      options.page === undefined ? printed : andThen(printed, () => include(part, textOf(options.page)));
    return andThen(content, (markup) => {
      const page = new DecoratedPage(markup);
      for (const [name, value] of params) page.properties.set(name, value);
      return this.siteMesh.apply(
        part,
        textOf(options.name) || (page.properties.get('meta.decorator') ?? ''),
        page,
      );
    });
  }

  param(name: string, value: unknown): void {
    const params = this.part.page.request.get(PARAMS);
    if (params === undefined) throw new Error('A param belongs in applyDecorator.');
    params.set(name, this.part.print(value));
  }
}
