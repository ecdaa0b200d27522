import type { Verb } from '../action/decorators.js';
import { fillVariables, type NamePattern, type PatternMatch } from './name-pattern.js';
import { foldCase } from './request-path.js';

/** What routing needs to know of a declared action. */
export interface NamedAction {
  readonly name: string;
  readonly pattern: NamePattern | undefined;
  /** Undefined where it serves them all. */
  readonly verbs: readonly Verb[] | undefined;
}

export interface NameMatch<A> extends PatternMatch {
  readonly action: A;
  readonly name: string;
}

export function normalizeNamespace(namespace = ''): string {
  return namespace === '' ? '' : `/${namespace.replace(/^\/+|\/+$/g, '')}`;
}

export function servesVerb({ verbs }: Pick<NamedAction, 'verbs'>, verb: string | undefined): boolean {
  return verbs === undefined || verb === undefined || verbs.includes(verb as Verb);
}

/** Of actions that share a name, the one for the verb, or else the first. */
export function forVerb<A extends NamedAction>(siblings: readonly A[], verb: string | undefined): A {
  return siblings.find((action) => servesVerb(action, verb)) ?? siblings[0]!;
}

export function literalMatch<A extends NamedAction>(action: A): NameMatch<A> {
  return { action, name: action.name, captures: [action.name], variables: undefined };
}

/** `users/{id}` for `users/:id` and `users/{id:[0-9]+}` alike. */
function templateOf(name: string): string {
  return fillVariables(name, (variable) => `{${variable}}`);
}

/** The actions of one namespace, from all the packages that share it. Several may share a name, with different verbs. */
export class Namespace<A extends NamedAction> {
  /** The name that serves unknown ones. */
  defaultAction: string | undefined;
  readonly #exact = new Map<string, readonly A[]>();
  /** By shape, in the order in which they are tried. */
  readonly #patterns = new Map<string, readonly A[]>();
  #templates: Map<string, A[]> | undefined;

  constructor(
    readonly path: string,
    private readonly caseSensitive: boolean,
  ) {}

  get actions(): A[] {
    return [...this.#exact.values(), ...this.#patterns.values()].flat();
  }

  /** Lets `revise` decide which actions have this one's name from now on. */
  add(action: A, revise: (earlier: readonly A[]) => readonly A[]): void {
    const table = action.pattern === undefined ? this.#exact : this.#patterns;
    const key = action.pattern?.shape ?? this.#key(action.name);
    table.set(key, revise(table.get(key) ?? []));
  }

  /**
   * The exact name, the first pattern, then the default action. One that does not serve the verb is
   * given only if no later one lists that verb.
   * @param dotted The name ends in something like `.png`, which wildcards and the default action leave alone.
   */
  find(name: string, verb?: string, dotted = false): NameMatch<A> | undefined {
    const named = this.#exact.get(this.#key(name));
    let found = named && literalMatch(forVerb(named, verb));
    if (found !== undefined && servesVerb(found.action, verb)) return found;
    for (const siblings of this.#patterns.values()) {
      const action = forVerb(siblings, verb);
      const serves = servesVerb(action, verb);
      if (found !== undefined && !(serves && action.verbs !== undefined)) continue;
      if (dotted && !action.pattern!.hasVariables) continue;
      const match = action.pattern!.match(name, this.caseSensitive);
      if (match === undefined) continue;
      found = { action, name, captures: match.captures, variables: match.variables };
      if (serves) break;
    }
    const { defaultAction } = this;
    if (found !== undefined || defaultAction === undefined || dotted || name.includes('/')) return found;
    return this.find(defaultAction, verb);
  }

  /** For a reference that names an action by its variables, as `users/{id}` does. */
  findByTemplate(name: string, verb?: string): NameMatch<A> | undefined {
    if (!/[{:]/.test(name)) return undefined;
    if (this.#templates === undefined) {
      this.#templates = new Map();
      for (const action of this.actions.filter(({ pattern }) => pattern?.hasVariables)) {
        const template = templateOf(action.name);
        this.#templates.set(template, [...(this.#templates.get(template) ?? []), action]);
      }
    }
    const siblings = this.#templates.get(templateOf(name));
    return siblings && literalMatch(forVerb(siblings, verb));
  }

  #key(name: string): string {
    return this.caseSensitive ? name : foldCase(name);
  }
}
