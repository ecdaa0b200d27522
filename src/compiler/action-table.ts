import type { ActionMapping } from '../invocation/endpoint.js';
import type { ActionConfig } from './action-config.js';
import type { Found, Namespace } from './namespaces.js';
import { normalizeNamespace } from './packages.js';

export interface MappingRules {
  readonly extensions: readonly string[];
  readonly dynamicMethodInvocation: boolean;
  readonly fallbackToEmptyNamespace: boolean;
}

/** What a URL names. The method is still open, since a `method:` parameter may choose it. */
export interface Located extends Found {
  readonly namespace: string;
  readonly method: string | undefined;
}

export function mappingOf(
  { config, namespace, name, captures, variables, method }: Located,
  requested = method,
): ActionMapping | undefined {
  const endpoint = config.select(captures, requested);
  return endpoint && { endpoint, namespace, name, captures, variables };
}

/** Finds actions as Struts does: the exact name, the first pattern, the default action, then the empty namespace. */
export class ActionTable {
  constructor(
    readonly namespaces: ReadonlyMap<string, Namespace>,
    /** Templates that are served with no action, by path. */
    readonly pages: ReadonlyMap<string, ActionConfig>,
    readonly rules: MappingRules,
  ) {}

  /** For the developer's own references, where `!method` always works. */
  find(namespace: string, name: string, method?: string): ActionMapping | undefined {
    const path = normalizeNamespace(namespace);
    const located = this.#lookUp(path, name, false, true) ?? this.#lookUp(path, name, false, false);
    return located && mappingOf(located, method);
  }

  /** @param path Without the global prefix; decoded, except for `%2F` and `%25`. */
  locate(path: string): Located | undefined {
    const page = this.pages.get(path);
    if (page !== undefined) {
      return {
        config: page,
        namespace: page.namespace,
        name: page.name,
        captures: [],
        variables: undefined,
        method: undefined,
      };
    }
    const { extensions, dynamicMethodInvocation } = this.rules;
    const extension = extensions.find((each) => each !== '' && path.endsWith(`.${each}`));
    if (extension === undefined && !extensions.includes('') && !path.endsWith('/')) return undefined;
    const stem = extension === undefined ? path : path.slice(0, -extension.length - 1);
    const dotted = extension === undefined && stem.includes('.', stem.lastIndexOf('/'));
    // Longest namespace first. A shorter one can match only a name that is declared with slashes.
    for (
      let slash = stem.lastIndexOf('/');
      slash >= 0;
      slash = slash === 0 ? -1 : stem.lastIndexOf('/', slash - 1)
    ) {
      const located = this.#lookUpIn(
        stem.slice(0, slash) || '/',
        stem.slice(slash + 1),
        dotted,
        dynamicMethodInvocation,
      );
      if (located !== undefined) return located;
    }
    const last = stem.lastIndexOf('/');
    return (
      this.#lookUpIn('', stem.slice(1), dotted, dynamicMethodInvocation) ??
      this.#lookUpIn(stem, '', true, false) ??
      this.#lookUp(stem.slice(0, last) || '/', stem.slice(last + 1), dotted, dynamicMethodInvocation)
    );
  }

  #lookUp(namespace: string, name: string, dotted: boolean, splitMethod: boolean): Located | undefined {
    // The empty namespace is served at the root, so each sees the other.
    const other = namespace === '' ? '/' : '';
    const located = this.#lookUpIn(namespace, name, dotted, splitMethod);
    if (located !== undefined || (namespace.length > 1 && !this.rules.fallbackToEmptyNamespace))
      return located;
    const fallback = this.#lookUpIn(other, name, dotted, splitMethod);
    // Links are written from the namespace, so one that only the request made up is not kept.
    return fallback && this.namespaces.has(namespace) ? { ...fallback, namespace } : fallback;
  }

  #lookUpIn(namespace: string, written: string, dotted: boolean, splitMethod: boolean): Located | undefined {
    const actions = this.namespaces.get(namespace);
    if (actions === undefined) return undefined;
    const bang = splitMethod ? written.lastIndexOf('!') : -1;
    const found = actions.find(bang === -1 ? written : written.slice(0, bang), dotted);
    if (found === undefined) return undefined;
    // Spelt out, since adding to a spread object costs V8 more than the whole search.
    const { config, name, captures, variables } = found;
    const method = bang === -1 ? undefined : written.slice(bang + 1);
    return { config, namespace, name, captures, variables, method };
  }
}
