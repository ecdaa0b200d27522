import type { FastifyRequest } from 'fastify';
import { rolesOf } from '../../../interceptors/roles.js';
import { isObject } from '../../../support/classes.js';
import { contextPathOf, forward, pathOf } from './dispatch.js';
import { Attributes, HttpSession, ServletContext } from './servlet-objects.js';
import type { TemplatePart } from './template-part.js';

/** What a container notes when an action forwards to its page. */
const FORWARDED =
  /^(?:(?:javax|jakarta)\.servlet\.forward|struts)\.(request_uri|servlet_path|context_path|query_string)$/;

/** As `java.util.Locale` shows itself to EL. */
class Locale {
  readonly language: string;
  readonly country: string;

  constructor(tag: string) {
    const { language, region = '' } = new Intl.Locale(tag);
    [this.language, this.country] = [language, region];
  }

  toLanguageTag(): string {
    return this.toString().replace('_', '-');
  }

  toString(): string {
    return this.country === '' ? this.language : `${this.language}_${this.country}`;
  }
}

/** `request`: the servlet API as far as EL and the scriptlet idioms reach it. As in Java, what is absent is null. */
export class HttpRequest extends Attributes {
  readonly #part: TemplatePart;
  readonly #incoming: FastifyRequest;

  constructor(part: TemplatePart) {
    super(part.scope('request'));
    this.#part = part;
    this.#incoming = part.invocation.context.incoming;
  }

  override getAttribute(name: string): unknown {
    switch (FORWARDED.exec(name)?.[1]) {
      case 'request_uri':
        return this.getRequestURI();
      case 'servlet_path':
        return this.getServletPath();
      case 'context_path':
        return this.getContextPath();
      case 'query_string':
        return this.getQueryString();
      default:
        return this.#part.visibleAttribute(name) ?? null;
    }
  }

  getParameterNames(): string[] {
    const { page, invocation } = this.#part;
    return [...new Set([...page.parameters.map(([name]) => name), ...invocation.context.parameters.keys()])];
  }

  getParameterValues(name: string): string[] | null {
    const { page, invocation } = this.#part;
    const added = page.parameters.flatMap(([key, value]) => (key === name ? [value] : []));
    const values = [...added, ...invocation.context.parameters.getAll(name)];
    return values.length === 0 ? null : values;
  }

  getParameter(name: string): string | null {
    return this.getParameterValues(name)?.[0] ?? null;
  }

  getHeader(name: string): string | null {
    const { headers } = this.#incoming;
    return Object.hasOwn(headers, name.toLowerCase()) ? String(headers[name.toLowerCase()]) : null;
  }

  getMethod(): string {
    return this.#incoming.method;
  }

  getProtocol(): string {
    return `HTTP/${this.#incoming.raw.httpVersion}`;
  }

  getScheme(): string {
    return this.#incoming.protocol;
  }

  isSecure(): boolean {
    return this.getScheme() === 'https';
  }

  /** The client writes the Host header, and pages put this in scripts, so only what a host can be is kept. */
  getServerName(): string {
    return this.#incoming.host.replace(/:\d*$/, '').replace(/[^\w.:[\]-]/g, '');
  }

  getServerPort(): number {
    return Number(/:(\d{1,5})$/.exec(this.#incoming.host)?.[1] ?? (this.isSecure() ? 443 : 80));
  }

  getContextPath(): string {
    return contextPathOf(this.#part.invocation);
  }

  getServletPath(): string {
    return pathOf(this.#part.invocation);
  }

  getRequestURI(): string {
    return this.getContextPath() + this.getServletPath();
  }

  getRequestURL(): string {
    const port = this.getServerPort() === (this.isSecure() ? 443 : 80) ? '' : `:${this.getServerPort()}`;
    return `${this.getScheme()}://${this.getServerName()}${port}${this.getRequestURI()}`;
  }

  getQueryString(): string | null {
    return /\?(.*)/s.exec(this.#incoming.url)?.[1] ?? null;
  }

  getRemoteAddr(): string {
    return this.#incoming.ip;
  }

  getRemoteHost(): string {
    return this.getRemoteAddr();
  }

  getContentType(): string | null {
    return this.getHeader('content-type');
  }

  getLocale(): Locale {
    return new Locale(this.#part.invocation.context.locale);
  }

  /** From the `user` that a guard or Passport put on the request. */
  getRemoteUser(): string | null {
    const { user } = this.#incoming as { user?: unknown };
    const name = isObject(user) ? (user.username ?? user.name) : user;
    return typeof name === 'string' ? name : null;
  }

  getUserPrincipal(): { name: string } | null {
    const name = this.getRemoteUser();
    return name === null ? null : { name };
  }

  isUserInRole(role: string): boolean {
    return rolesOf(this.#part.invocation).includes(role);
  }

  getSession(): HttpSession {
    return new HttpSession(this.#part);
  }

  getServletContext(): ServletContext {
    return new ServletContext(this.#part);
  }

  getRequestDispatcher(path: string): { forward(): never } {
    return { forward: () => forward(this.#part, path) };
  }

  /** As in a container, it comes too late: the parameters were decoded before the action ran. */
  setCharacterEncoding(): void {}
}
