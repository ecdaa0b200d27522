import { forward } from './dispatch.js';
import { HttpRequest } from './http-request.js';
import { HttpResponse } from './http-response.js';
import { Attributes, HttpSession, ServletContext } from './servlet-objects.js';
import type { TemplatePart } from './template-part.js';

/** How the request attributes of an error page start. */
export const ERROR_ATTRIBUTES = ['jakarta.servlet.error.', 'javax.servlet.error.'] as const;

/** `pageContext`: the servlet API as far as EL and the scriptlet idioms reach it. */
export class PageContext extends Attributes {
  readonly #part: TemplatePart;

  constructor(part: TemplatePart) {
    super(part.page);
    this.#part = part;
  }

  findAttribute(name: string): unknown {
    return this.#part.findAttribute(name) ?? null;
  }

  override removeAttribute(name: string): void {
    this.#part.removeAttribute(name);
  }

  getRequest(): HttpRequest {
    return new HttpRequest(this.#part);
  }

  getResponse(): HttpResponse {
    return new HttpResponse(this.#part);
  }

  getSession(): HttpSession {
    return new HttpSession(this.#part);
  }

  getServletContext(): ServletContext {
    return new ServletContext(this.#part);
  }

  getException(): unknown {
    return this.#error('exception');
  }

  getErrorData(): { statusCode: unknown; requestURI: unknown; throwable: unknown } {
    return {
      statusCode: this.#error('status_code') ?? 0,
      requestURI: this.#error('request_uri'),
      throwable: this.getException(),
    };
  }

  forward(path: string): never {
    return forward(this.#part, path);
  }

  #error(name: string): unknown {
    return this.#part.scope('request').get(ERROR_ATTRIBUTES[0] + name) ?? null;
  }
}
