/**
 * Named values that live for a request, a session or the process.
 *
 * @example context.session.set('lastOrder', 7);
 */
export abstract class Scope {
  abstract get<T = unknown>(key: string): T | undefined;
  abstract set(key: string, value: unknown): void;
  abstract has(key: string): boolean;
  abstract delete(key: string): void;
  abstract keys(): string[];

  clear(): void {
    for (const key of this.keys()) this.delete(key);
  }
}

/** The scope of one client. It is created on first write, and saved just before the reply is sent. */
export abstract class Session extends Scope {
  /** Moves the values to a new id and drops the form tokens. Call it at login. */
  abstract regenerate(): void;
  /** Ends the session. A later write starts a new one. */
  abstract invalidate(): void;
}

export class MapScope extends Scope {
  readonly #values = new Map<string, unknown>();

  get<T = unknown>(key: string): T | undefined {
    return this.#values.get(key) as T | undefined;
  }

  set(key: string, value: unknown): void {
    this.#values.set(key, value);
  }

  has(key: string): boolean {
    return this.#values.has(key);
  }

  delete(key: string): void {
    this.#values.delete(key);
  }

  keys(): string[] {
    return [...this.#values.keys()];
  }
}
