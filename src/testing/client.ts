import type { OutgoingHttpHeaders } from 'node:http';
import type { InjectOptions, LightMyRequestResponse } from 'fastify';
import { parse, type HTMLElement } from 'node-html-parser';
import { addField, newFields } from '../request/form-encoding.js';
import { encodeBody, entriesOf, urlEncoded, type TestFields } from './encoding.js';
import { FormModel } from './form.js';

export interface TestRequest {
  /** @default 'POST' with a body, or else 'GET' */
  readonly method?: string;
  readonly form?: TestFields;
  readonly json?: unknown;
  readonly headers?: Readonly<Record<string, string>>;
  /** @default true */
  readonly followRedirects?: boolean;
}

export interface TestForm {
  /** What the form would send as it stands, hidden fields included. */
  readonly fields: Readonly<Record<string, string | readonly string[]>>;
  /** Sends it with these changes. `true` ticks a checkbox, and a name that the form lacks is an error. */
  submit(
    changes?: TestFields,
    options?: { readonly button?: string; readonly followRedirects?: boolean },
  ): Promise<TestPage>;
}

export interface TestPage {
  readonly status: number;
  /** The path and query that answered, after any redirects. */
  readonly url: string;
  readonly headers: OutgoingHttpHeaders;
  readonly body: string;
  json<T = unknown>(): T;
  /** The text of the elements that match a CSS selector, or of the whole page. */
  text(selector?: string): string;
  form(selector?: string): TestForm;
}

export interface TestClient {
  readonly cookies: Map<string, string>;
  get(url: string, request?: TestRequest): Promise<TestPage>;
  post(url: string, form?: TestFields, request?: TestRequest): Promise<TestPage>;
  request(url: string, request?: TestRequest): Promise<TestPage>;
}

type Body = Pick<InjectOptions, 'headers' | 'payload'>;

const ORIGIN = 'http://localhost';
const MOST_REDIRECTS = 10;

/** A browser with no scripts, inside the process. */
export class Client implements TestClient {
  readonly cookies = new Map<string, string>();

  constructor(
    private readonly inject: (options: InjectOptions) => Promise<LightMyRequestResponse>,
    private readonly headers: Readonly<Record<string, string>> = {},
    /** Links have it, and the proxy in front of the application would strip it. */
    private readonly publicPrefix = '',
  ) {}

  get(url: string, request?: TestRequest): Promise<TestPage> {
    return this.request(url, { ...request, method: 'GET' });
  }

  post(url: string, form?: TestFields, request?: TestRequest): Promise<TestPage> {
    return this.request(url, { form, ...request, method: 'POST' });
  }

  async request(url: string, request: TestRequest = {}): Promise<TestPage> {
    const { form, json } = request;
    const asJson =
      json === undefined
        ? undefined
        : { headers: { 'content-type': 'application/json' }, payload: JSON.stringify(json) };
    const body = form === undefined ? asJson : await encodeBody(entriesOf(form));
    return this.#send(
      request.method ?? (body === undefined ? 'GET' : 'POST'),
      new URL(url, ORIGIN),
      body,
      request,
    );
  }

  async #send(
    method: string,
    url: URL,
    body: Body | undefined,
    request: TestRequest,
    redirects = 0,
  ): Promise<TestPage> {
    const cookie = [...this.cookies].map((pair) => pair.join('=')).join('; ');
    const response = await this.inject({
      method: method as InjectOptions['method'],
      url: this.#servedPath(url) + url.search,
      headers: { ...(cookie && { cookie }), ...body?.headers, ...this.headers, ...request.headers },
      payload: body?.payload,
    });
    for (const { name, value, maxAge, expires } of response.cookies) {
      if (value === '' || maxAge === 0 || (expires !== undefined && expires < new Date()))
        this.cookies.delete(name);
      else this.cookies.set(name, encodeURIComponent(value));
    }
    const { statusCode, headers } = response;
    const next =
      statusCode >= 300 && statusCode < 400 && headers.location ? new URL(headers.location, url) : undefined;
    if (next?.origin !== ORIGIN || request.followRedirects === false) return this.#page(url, response);
    if (redirects === MOST_REDIRECTS)
      throw new Error(`${url.pathname} redirects more than ${MOST_REDIRECTS} times.`);
    const repeats = statusCode === 307 || statusCode === 308;
    return this.#send(repeats ? method : 'GET', next, repeats ? body : undefined, request, redirects + 1);
  }

  #servedPath({ pathname }: URL): string {
    const { publicPrefix } = this;
    return `${pathname}/`.startsWith(`${publicPrefix}/`)
      ? pathname.slice(publicPrefix.length) || '/'
      : pathname;
  }

  #page(url: URL, { statusCode: status, headers, body }: LightMyRequestResponse): TestPage {
    let parsed: HTMLElement | undefined;
    const document = (): HTMLElement => (parsed ??= parse(body));
    return {
      status,
      url: url.pathname + url.search,
      headers,
      body,
      json: <T>() => JSON.parse(body) as T,
      text: (selector) =>
        (selector === undefined ? [document()] : document().querySelectorAll(selector))
          .map((element) => element.structuredText)
          .join(' ')
          .replace(/\s+/g, ' ')
          .trim(),
      form: (selector = 'form') => {
        const element = document().querySelector(selector);
        if (element?.tagName !== 'FORM')
          throw new Error(`${url.pathname} (status ${status}) has no form that matches "${selector}".`);
        return this.#form(new FormModel(element), url);
      },
    };
  }

  #form(model: FormModel, page: URL): TestForm {
    const fields = newFields();
    for (const [name, value] of model.entries) addField(fields, name, value as string);
    return {
      fields: { ...fields },
      submit: async (changes = {}, { button, followRedirects } = {}) => {
        const { method, action, multipart, entries } = model.submission(changes, button);
        const target = new URL(action, page);
        if (method === 'GET') target.search = urlEncoded(entries);
        return this.#send(
          method,
          target,
          method === 'GET' ? undefined : await encodeBody(entries, multipart),
          { followRedirects },
        );
      },
    };
  }
}
