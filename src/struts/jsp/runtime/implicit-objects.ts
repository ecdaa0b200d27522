import { parse as parseCookies } from 'cookie';
import { Scope } from '../../../action/scope.js';
import { HttpRequest } from './http-request.js';
import { PageContext } from './page-context.js';
import type { TemplatePart } from './template-part.js';

/** One of EL's implicit maps. Only those of the scopes can be written to. */
class ImplicitMap extends Scope {
  constructor(
    readonly keys: () => string[],
    private readonly find: (key: string) => unknown,
    private readonly store?: (key: string, value: unknown) => void,
  ) {
    super();
  }

  get<T = unknown>(key: string): T | undefined {
    return (this.find(key) ?? undefined) as T | undefined;
  }

  has(key: string): boolean {
    return this.get(key) !== undefined;
  }

  set(key: string, value: unknown): void {
    if (this.store === undefined) throw new Error('Parameters, headers and cookies cannot be changed.');
    this.store(key, value);
  }

  delete(key: string): void {
    this.set(key, undefined);
  }
}

type Maker = (part: TemplatePart) => unknown;

const scoped =
  (name: string): Maker =>
  (part) => {
    const scope = part.scope(name);
    const find = (key: string): unknown =>
      name === 'request' ? new HttpRequest(part).getAttribute(key) : scope.get(key);
    return new ImplicitMap(
      () => scope.keys(),
      (key) => part.exactValue(key, find(key)),
      (key, value) => part.setAttribute(key, value, name),
    );
  };

const parameters =
  (find: (request: HttpRequest, name: string) => unknown): Maker =>
  (part) => {
    const request = new HttpRequest(part);
    return new ImplicitMap(
      () => request.getParameterNames(),
      (name) => find(request, name),
    );
  };

const headers =
  (shape: (value: string) => unknown): Maker =>
  (part) =>
    new ImplicitMap(
      () => Object.keys(part.invocation.context.incoming.headers),
      (name) => {
        const value = new HttpRequest(part).getHeader(name);
        return value === null ? undefined : shape(value);
      },
    );

function cookies(part: TemplatePart): Map<string, { name: string; value: string | undefined }> {
  // A container does not decode a cookie's value.
  const sent = parseCookies(part.invocation.context.incoming.headers.cookie ?? '', {
    decode: (value) => value,
  });
  return new Map(Object.entries(sent).map(([name, value]) => [name, { name, value }]));
}

export const IMPLICIT_OBJECTS: ReadonlyMap<string, Maker> = new Map(
  Object.entries<Maker>({
    pageContext: (part) => new PageContext(part),
    pageScope: scoped('page'),
    requestScope: scoped('request'),
    sessionScope: scoped('session'),
    applicationScope: scoped('application'),
    param: parameters((request, name) => request.getParameter(name)),
    paramValues: parameters((request, name) => request.getParameterValues(name)),
    header: headers((value) => value),
    headerValues: headers((value) => [value]),
    cookie: cookies,
    initParam: (part) => new Map(part.site.app.contextParams),
  }),
);
