import { RequestRefusedError } from '../support/errors.js';

type Pairs = readonly (readonly [string, string])[];

export interface ActionAddress {
  readonly namespace: string;
  readonly name: string;
  readonly method?: string | undefined;
}

const VARIABLE = /\{([A-Za-z_]\w*)\}|^:([A-Za-z_]\w*)/g;

export function encodeText(text: string): string {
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

/** Writes the addresses of actions. */
export class Links {
  /** The application's global prefix, such as `/app`. */
  prefix = '';
  readonly #ownPrefixes = new Map<string, string>();

  constructor(private readonly extension: string) {}

  /** Notes where Nest really put a route, which an exclusion from the prefix or a version changes. */
  mounted(path: string, prefix: string): void {
    if (prefix !== this.prefix) this.#ownPrefixes.set(path, prefix);
  }

  prefixOf(path: string): string {
    return this.#ownPrefixes.get(path) ?? this.prefix;
  }

  /** Parameters that the name has a variable for, as in `orders/{id}`, go there; the rest make the query. */
  action({ namespace, name, method }: ActionAddress, pairs: Pairs = [], anchor?: string): string {
    const path = withExtension(joinPath(namespace, method ? `${name}!${method}` : name), this.extension);
    const used = new Set<string>();
    const fill = (whole: string, braced?: string, bare?: string): string => {
      const pair = pairs.find(([key]) => key === (braced ?? bare));
      if (pair !== undefined) used.add(pair[0]);
      return pair?.[1] ?? whole;
    };
    // No empty segment comes first, since a path that starts with two slashes names a host.
    const segments = path.split('/').map((segment) => encodeSegment(segment.replace(VARIABLE, fill)));
    const url = `${this.prefixOf(path)}/${segments.join('/').replace(/^\/+/, '')}`;
    return withQuery(url, used.size === 0 ? pairs : pairs.filter(([key]) => !used.has(key)), anchor);
  }

  /** A path from the application's root gets the prefix, as it gets the context path in Struts. */
  local(url: string): string {
    return url.startsWith('/') && !url.startsWith('//') ? this.prefix + url : url;
  }
}
