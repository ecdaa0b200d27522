import { RequestRefusedError } from '../support/errors.js';

/** What one request or session may cost. */
export interface Limits {
  /** Values in the query and the body together. */
  readonly parameters: number;
  /** Characters in a parameter's name. */
  readonly nameLength: number;
  /** Steps below the first property of a name, and levels of a JSON body. */
  readonly depth: number;
  /** The highest index in a name such as `rows[3]`. */
  readonly listIndex: number;
  /** List slots that a request skips, as `rows[3]` alone skips three. */
  readonly listGaps: number;
  /** Objects, list slots and map entries that binding creates. */
  readonly elements: number;
  /** Live tokens in a session. Past it, the oldest is dropped. */
  readonly tokensPerSession: number;
  /** Actions that run in one request. */
  readonly chainDepth: number;
  /** Bytes in a whole multipart request. */
  readonly uploadSize: number;
  /** Files in a request. */
  readonly uploadCount: number;
}

export const DEFAULT_LIMITS: Limits = {
  parameters: 20_000,
  nameLength: 256,
  depth: 12,
  listIndex: 9_999,
  listGaps: 1_000,
  elements: 50_000,
  tokensPerSession: 256,
  chainDepth: 16,
  uploadSize: 32 * 1024 * 1024,
  uploadCount: 256,
};

export function limitExceeded(limits: Limits, name: keyof Limits, what: string): RequestRefusedError {
  const code = name === 'uploadSize' || name === 'uploadCount' ? 'E_TOO_LARGE' : 'E_LIMIT';
  return new RequestRefusedError(code, `${what}: limits.${name} is ${limits[name]}.`, {
    body: { limit: name },
  });
}
