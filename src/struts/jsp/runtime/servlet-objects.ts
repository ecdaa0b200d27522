import type { Scope } from '../../../action/scope.js';
import { isNothing } from '../../../support/classes.js';
import { contextPathOf } from './dispatch.js';
import type { TemplatePart } from './template-part.js';

// The servlet API as far as EL and the scriptlet idioms reach it. As in Java, what is absent is null.

export class Attributes {
  readonly #scope: Scope;

  constructor(scope: Scope) {
    this.#scope = scope;
  }

  getAttribute(name: string): unknown {
    return this.#scope.get(name) ?? null;
  }

  setAttribute(name: string, value: unknown): void {
    if (isNothing(value)) this.removeAttribute(name);
    else this.#scope.set(name, value);
  }

  removeAttribute(name: string): void {
    if (this.#scope.has(name)) this.#scope.delete(name);
  }
}

export class ServletContext extends Attributes {
  readonly #part: TemplatePart;

  constructor(part: TemplatePart) {
    super(part.scope('application'));
    this.#part = part;
  }

  getContextPath(): string {
    return contextPathOf(this.#part.invocation);
  }

  getInitParameter(name: string): string | null {
    return this.#part.site.app.contextParams.get(name) ?? null;
  }
}

export class HttpSession extends Attributes {
  readonly #part: TemplatePart;

  constructor(part: TemplatePart) {
    super(part.scope('session'));
    this.#part = part;
  }

  invalidate(): void {
    this.#part.invocation.context.session.invalidate();
  }

  getServletContext(): ServletContext {
    return new ServletContext(this.#part);
  }
}
