import type { ActionParameters } from '../action/action-context.js';
import { MapScope, type Scope } from '../action/scope.js';
import { asSentValues } from '../expression/dialects.js';

/** `#parameters`: each name has a list of texts. */
export class ParameterScope extends MapScope {
  constructor(private readonly parameters: ActionParameters) {
    super();
  }

  override has(key: string): boolean {
    return this.parameters.has(key);
  }

  override get<T = unknown>(key: string): T | undefined {
    return this.parameters.has(key) ? (asSentValues(this.parameters.getAll(key)) as T) : undefined;
  }

  override keys(): string[] {
    return this.parameters.keys();
  }
}

/** Reads the first of several scopes that has the key. */
export class LayeredScope extends MapScope {
  constructor(private readonly layers: readonly Scope[]) {
    super();
  }

  override has(key: string): boolean {
    return this.layers.some((scope) => scope.has(key));
  }

  override get<T = unknown>(key: string): T | undefined {
    return this.layers.find((scope) => scope.has(key))?.get<T>(key);
  }

  override set(key: string, value: unknown): void {
    this.layers[0]!.set(key, value);
  }

  override delete(key: string): void {
    this.layers[0]!.delete(key);
  }

  override keys(): string[] {
    return [...new Set(this.layers.flatMap((scope) => scope.keys()))];
  }
}

/** The value stack as a layer. It keeps what it found, so that `has` and then `get` run a getter once. */
export class StackScope extends MapScope {
  #last: readonly [key: string, value: unknown] | undefined;

  constructor(private readonly find: (key: string) => unknown) {
    super();
  }

  override has(key: string): boolean {
    return (this.get(key) ?? undefined) !== undefined;
  }

  override get<T = unknown>(key: string): T | undefined {
    if (this.#last?.[0] !== key) this.#last = [key, this.find(key)];
    return this.#last[1] as T | undefined;
  }
}

/** The locale as Struts' pages know it: `zh_CN`, with its `language` and `country`. */
export class PageLocale {
  readonly language: string;
  readonly country: string;

  constructor(private readonly tag: string) {
    const { language, region = '' } = new Intl.Locale(tag);
    [this.language, this.country] = [language, region];
  }

  get displayName(): string | undefined {
    return new Intl.DisplayNames(this.tag, { type: 'language', languageDisplay: 'standard' }).of(this.tag);
  }

  get displayLanguage(): string | undefined {
    return new Intl.DisplayNames(this.tag, { type: 'language' }).of(this.language);
  }

  toLanguageTag(): string {
    return this.tag;
  }

  toString(): string {
    return this.country === '' ? this.language : `${this.language}_${this.country}`;
  }
}
