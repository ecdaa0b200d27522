import { parse as parseCookies } from 'cookie';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { randomId } from '../support/random.js';

export interface CookieConfig {
  readonly cookieName: string;
  readonly secure: boolean | undefined;
}

/**
 * A browser leaves the session's cookie off a POST from another site, but stores the cookies of its reply.
 * A session that such a request starts goes into a cookie with this ending, until the next request shows
 * whether there is one already.
 */
const RETURN_SUFFIX = '.return';
const RETURN_SECONDS = 600;
const ID = /^[\w-]{32}$/;

export type CookieKind = 'main' | 'return';

export function newSessionId(): string {
  return randomId(24);
}

export function presentedIds(
  header: string,
  { cookieName }: CookieConfig,
): Record<CookieKind, string | undefined> {
  const cookies = parseCookies(header);
  const valid = (id: string | undefined): string | undefined =>
    id !== undefined && ID.test(id) ? id : undefined;
  return {
    main: valid(cookies[cookieName]),
    return: header.includes(RETURN_SUFFIX) ? valid(cookies[cookieName + RETURN_SUFFIX]) : undefined,
  };
}

/** Believing a proxy here needs no trust: a false claim only makes the liar's own cookie stricter. */
function isHttps({ protocol, headers }: FastifyRequest): boolean {
  return (
    protocol === 'https' ||
    /^\s*https\b/i.test(String(headers['x-forwarded-proto'] ?? '')) ||
    /^[^,]*\bproto="?https\b/i.test(headers.forwarded ?? '')
  );
}

/** With no id, the cookie is removed. */
export function setSessionCookie(
  reply: FastifyReply,
  { cookieName, secure = isHttps(reply.request) }: CookieConfig,
  kind: CookieKind,
  id: string | undefined,
): void {
  const name = kind === 'main' ? cookieName : cookieName + RETURN_SUFFIX;
  const seconds = id === undefined ? 0 : kind === 'return' ? RETURN_SECONDS : undefined;
  const attributes = `${secure ? '; Secure' : ''}${seconds === undefined ? '' : `; Max-Age=${seconds}`}`;
  reply.header('set-cookie', `${name}=${id ?? ''}; Path=/; HttpOnly; SameSite=Lax${attributes}`);
}
