import { joinPath } from './links.js';
import {
  forVerb,
  literalMatch,
  normalizeNamespace,
  type NameMatch,
  type NamedAction,
  type Namespace,
} from './namespace.js';
import { foldCase, type RouterOptions } from './request-path.js';

export interface MappingRules {
  readonly extensions: readonly string[];
  readonly dynamicMethodInvocation: boolean;
  readonly fallbackToEmptyNamespace: boolean;
}

/** What a URL or a reference names. */
export interface ActionMatch<A> extends NameMatch<A> {
  readonly namespace: string;
  /** From `!method`. */
  readonly method: string | undefined;
}

/** An action that is served at a path of its own, or at none, and not by its name. */
export interface PlacedAction<A> {
  readonly action: A;
  readonly namespace: string;
  readonly path: string | false;
}

interface Search {
  readonly verb: string | undefined;
  readonly dotted: boolean;
  readonly splitMethod: boolean;
}

function inNamespace<A>(match: NameMatch<A>, namespace: string, method?: string): ActionMatch<A> {
  // Spelt out, since adding to a spread object costs V8 more than the whole search.
  const { action, name, captures, variables } = match;
  return { action, namespace, name, captures, variables, method };
}

/** Finds actions as Struts does: the exact name, the first pattern, the default action, then the empty namespace. */
export class ActionTable<A extends NamedAction> {
  readonly #namespaces = new Map<string, Namespace<A>>();
  readonly #byPath = new Map<string, PlacedAction<A>[]>();
  readonly #byName = new Map<string, PlacedAction<A>>();

  constructor(
    readonly namespaces: readonly Namespace<A>[],
    readonly placed: readonly PlacedAction<A>[],
    /** Where a namespace went that `RouterModule` moved, by the name that it was declared with. */
    private readonly moved: ReadonlyMap<string, string>,
    readonly rules: MappingRules,
    readonly router: RouterOptions,
  ) {
    for (const namespace of namespaces) this.#namespaces.set(this.#key(namespace.path), namespace);
    for (const each of placed) {
      this.#byName.set(joinPath(each.namespace, each.action.name), each);
      if (each.path === false) continue;
      const key = this.#key(router.ignoreTrailingSlash ? each.path.replace(/(?<=.)\/$/, '') : each.path);
      this.#byPath.set(key, [...(this.#byPath.get(key) ?? []), each]);
    }
  }

  namespace(path: string): Namespace<A> | undefined {
    const normal = normalizeNamespace(path);
    return this.#namespaces.get(this.#key(normal)) ?? this.#namespaces.get(this.moved.get(normal) ?? normal);
  }

  /** The path of the action that has this name, if it is served at one of its own. */
  placedPath(namespace: string, name: string): string | undefined {
    return this.#byName.get(joinPath(namespace, name))?.path || undefined;
  }

  /** For the developer's own references, where `!method` always works. */
  find(namespace: string, name: string, verb?: string): ActionMatch<A> | undefined {
    const path = this.namespace(namespace)?.path ?? normalizeNamespace(namespace);
    const placed = this.#byName.get(joinPath(path, name));
    if (placed !== undefined) return inNamespace(literalMatch(placed.action), placed.namespace);
    for (const each of path.length > 1 ? [path] : [path, path === '' ? '/' : '']) {
      const template = this.#namespaces.get(this.#key(each))?.findByTemplate(name, verb);
      if (template !== undefined) return inNamespace(template, each);
    }
    // A reference is plain text, whereas patterns expect a path, in which a percent sign is escaped.
    const escaped = name.replace(/%(?!2[3-6bcf]|3[abdf]|40)/gi, '%25');
    return (
      this.#lookUp(path, escaped, { verb, dotted: false, splitMethod: true }) ??
      this.#lookUp(path, escaped, { verb, dotted: false, splitMethod: false })
    );
  }

  /** @param path As the router has it, without the global prefix and the version. */
  match(path: string, verb?: string): ActionMatch<A> | undefined {
    const key = this.#key(path);
    const placed = this.#byPath.get(key);
    if (placed !== undefined) {
      const actions = placed.map(({ action }) => action);
      return inNamespace(literalMatch(forVerb(actions, verb)), placed[0]!.namespace);
    }
    // An empty segment would be a second spelling of a path, unknown to middleware that guards the first.
    if (path.includes('//')) return undefined;
    const { extensions, dynamicMethodInvocation: splitMethod } = this.rules;
    const extension = extensions.find((each) => each !== '' && key.endsWith(`.${this.#key(each)}`));
    const bare = extension === undefined;
    if (bare && !extensions.includes('') && !path.endsWith('/')) return undefined;
    const stem = bare ? path : path.slice(0, -extension.length - 1);
    const last = stem.lastIndexOf('/');
    const search = {
      verb,
      splitMethod,
      dotted: bare && (stem.includes('.', last) || !extensions.includes('')),
    };
    // Longest namespace first. A shorter one can match only a name that is declared with slashes.
    for (let slash = last; slash >= 0; slash = slash === 0 ? -1 : stem.lastIndexOf('/', slash - 1)) {
      const match = this.#lookUpIn(stem.slice(0, slash) || '/', stem.slice(slash + 1), search);
      if (match !== undefined) return match;
    }
    const index = { verb, dotted: !this.router.ignoreTrailingSlash, splitMethod: false };
    return (
      this.#lookUpIn('', stem.slice(1), search) ??
      (bare ? this.#lookUpIn(stem, '', index) : undefined) ??
      this.#lookUp(stem.slice(0, last) || '/', stem.slice(last + 1), search)
    );
  }

  #lookUp(namespace: string, name: string, search: Search): ActionMatch<A> | undefined {
    const match = this.#lookUpIn(namespace, name, search);
    if (match !== undefined || (namespace.length > 1 && !this.rules.fallbackToEmptyNamespace)) return match;
    // The empty namespace is served at the root, so each sees the other.
    const fallback = this.#lookUpIn(namespace === '' ? '/' : '', name, search);
    // Links are written from the namespace, so one that only the request made up is not kept.
    const known = this.#namespaces.get(this.#key(namespace));
    return fallback && known ? inNamespace(fallback, known.path, fallback.method) : fallback;
  }

  #lookUpIn(path: string, written: string, search: Search): ActionMatch<A> | undefined {
    const namespace = this.#namespaces.get(this.#key(path));
    if (namespace === undefined) return undefined;
    const bang = search.splitMethod ? written.lastIndexOf('!') : -1;
    const match = namespace.find(bang === -1 ? written : written.slice(0, bang), search.verb, search.dotted);
    return match && inNamespace(match, namespace.path, bang === -1 ? undefined : written.slice(bang + 1));
  }

  #key(text: string): string {
    return this.router.caseSensitive ? text : foldCase(text);
  }
}
