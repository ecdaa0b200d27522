import { VERBS } from '../action/decorators.js';
import { RequestRefusedError } from '../support/errors.js';
import { remember } from '../support/memo.js';
import { detached, quote } from '../support/text.js';
import { fillVariables } from './name-pattern.js';

type Pairs = readonly (readonly [string, string])[];

export interface ActionAddress {
  readonly namespace: string;
  readonly name: string;
  readonly method?: string | undefined;
  /** The HTTP method, GET by default. Another may have another version, or no prefix. */
  readonly verb?: string | undefined;
  /** Those of the running action, for the variables that no parameter fills. */
  readonly variables?: Readonly<Record<string, string>> | undefined;
}

const MOST_WARNINGS = 100;
const MOST_FIXED = 5000;

export function encodeText(text: string): string {
  if (/^[\w.-]*$/.test(text)) return text;
  return encodeURIComponent(text.replace(/\p{Surrogate}/gu, '\ufffd'));
}

/** Browsers resolve `..` even when it is escaped, so it cannot be kept as text. */
export function encodeSegment(text: string): string {
  if (text === '.' || text === '..')
    throw new RequestRefusedError('E_REDIRECT_REFUSED', `"${text}" cannot be part of a path.`);
  return encodeText(text);
}

export function joinPath(namespace: string, name: string): string {
  return `${namespace === '/' ? '' : namespace}/${name}`;
}

export function withExtension(path: string, extension: string): string {
  return extension === '' || path.endsWith('/') ? path : `${path}.${extension}`;
}

/** Adds parameters before the fragment, or a new fragment. */
export function withQuery(url: string, pairs: Pairs, anchor?: string): string {
  const hash = url.indexOf('#');
  const base = hash === -1 ? url : url.slice(0, hash);
  const query = pairs.map(([name, value]) => `${encodeText(name)}=${encodeText(value)}`).join('&');
  const fragment = anchor ? `#${encodeText(anchor)}` : url.slice(base.length);
  return `${base}${query && (base.includes('?') ? '&' : '?')}${query}${fragment}`;
}

/** The router does not take an escaped `@` or `+` for the character, so a name keeps its own. */
function encodeLiteral(text: string): string {
  return encodeText(text).replace(/%(?:2[46BCF]|3[AD]|40)/g, decodeURIComponent);
}

/** What links need to know of the routes. */
export interface LinkTargets {
  readonly extensions: readonly string[];
  /** The namespace as it is served, which `RouterModule` may have moved. */
  namespace(declared: string): string;
  placedPath(namespace: string, name: string): string | undefined;
  /** What Nest put before the path, where an exclusion from the prefix or a version changes that. */
  baseOf(path: string, verb: string): string | undefined;
}

/** Writes the addresses of actions. */
export class Links {
  /** Nest's, such as `/app`. */
  globalPrefix = '';
  targets: LinkTargets | undefined;
  /** The addresses that no variable goes into, by verb, namespace and name. */
  readonly #fixed = Object.fromEntries(VERBS.map((verb) => [verb, new Map<string, Map<string, string>>()]));
  #fixedCount = 0;
  readonly #gaps = new Set<string>();

  /** @param publicPrefix What a proxy strips from a path before the application sees it. */
  constructor(
    private readonly extension: string,
    readonly publicPrefix = '',
    private readonly warn?: (message: string) => void,
  ) {}

  /** The application's root as a browser sees it, like a servlet's context path. */
  get prefix(): string {
    return this.publicPrefix + this.globalPrefix;
  }

  /** Parameters that the name has a variable for, as in `orders/{id}`, go there; the rest make the query. */
  action(address: ActionAddress, pairs: Pairs = [], anchor?: string): string {
    const { namespace, name, method, variables, verb = 'GET' } = address;
    const fixed = this.#fixed[verb];
    const known = method ? undefined : fixed?.get(namespace)?.get(name);
    if (known !== undefined) return withQuery(known, pairs, anchor);
    let isFixed = !method && this.targets !== undefined;
    const used = new Set<string>();
    const fill = (variable: string): string => {
      isFixed = false;
      const given = pairs.find(([key]) => key === variable)?.[1];
      const value = given ?? variables?.[variable];
      if (value !== undefined) used.add(variable);
      if (!value) this.#warnOfGap(name, variable);
      return encodeText(value ?? `{${variable}}`);
    };
    const path = this.#path(namespace, name, fillVariables(name, fill, encodeLiteral), method, used.size > 0);
    const base = this.#base(path, verb, fill);
    // A name may come from a request, so only so many are kept.
    if (isFixed && fixed && namespace.length + name.length < 200 && this.#fixedCount++ < MOST_FIXED)
      remember(fixed, detached(namespace), () => new Map()).set(detached(name), detached(base + path));
    return withQuery(base + path, used.size === 0 ? pairs : pairs.filter(([key]) => !used.has(key)), anchor);
  }

  /** For the action that is running, whose name came from the request and still has its escapes. */
  own(
    { namespace, name, method, variables, verb = 'GET' }: ActionAddress,
    pairs: Pairs = [],
    anchor?: string,
  ): string {
    const encoded = encodeLiteral(name).replace(/%25(?=[\da-f]{2})/gi, '%');
    const path = this.#path(namespace, name, encoded, method, true);
    const fill = (variable: string): string => encodeText(variables?.[variable] ?? `{${variable}}`);
    return withQuery(this.#base(path, verb, fill) + path, pairs, anchor);
  }

  /** A path from the application's root gets the prefix, as it gets the context path in Struts. */
  local(url: string): string {
    return url.startsWith('/') && !url.startsWith('//') ? this.prefix + url : url;
  }

  /** For an address that the application may have saved, from a link or from `request.url`, to return to it. */
  saved(url: string): string {
    const isBelow = (prefix: string): boolean =>
      url.startsWith(prefix) && /^(?:$|[/?#])/.test(url.slice(prefix.length));
    if (isBelow(this.prefix)) return url;
    return url.startsWith('/') && !url.startsWith('//') && isBelow(this.globalPrefix)
      ? this.publicPrefix + url
      : this.local(url);
  }

  #path(
    declared: string,
    name: string,
    encoded: string,
    method: string | undefined,
    filled: boolean,
  ): string {
    const { targets } = this;
    const namespace = targets?.namespace(declared) ?? declared;
    const placed = targets?.placedPath(namespace, name);
    if (placed !== undefined) return encodeLiteral(placed);
    const stem = joinPath(encodeLiteral(namespace), method ? `${encoded}!${encodeText(method)}` : encoded);
    for (const segment of stem.split('/')) if (segment === '.' || segment === '..') encodeSegment(segment);
    // A value that ends like an extension would lose that end.
    const mistaken = filled
      ? targets?.extensions.find((each) => each && stem.endsWith(`.${each}`))
      : undefined;
    // No empty segment comes first, since a path that starts with two slashes names a host.
    return withExtension(stem, this.extension || (mistaken ?? '')).replace(/^\/*/, '/');
  }

  #warnOfGap(name: string, variable: string): void {
    if (this.#gaps.has(name) || this.#gaps.size >= MOST_WARNINGS) return;
    this.#gaps.add(name);
    this.warn?.(
      `A link to ${quote(name)} has no value for its variable ${quote(variable)}. Pass it in params, or set that property of the action.`,
    );
  }

  #base(path: string, verb: string, fill: (variable: string) => string): string {
    const base = this.targets?.baseOf(path, verb) ?? this.globalPrefix;
    return this.publicPrefix + (base.includes(':') ? fillVariables(base, fill) : base);
  }
}
