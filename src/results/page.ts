import iconv from 'iconv-lite';
import { loadLazyRelations } from '../binding/lazy-relations.js';
import type { Invocation } from '../invocation/invocation.js';
import { isKnownCharset, isUtf8Label } from '../support/decode.js';
import { andThen, type MaybePromise } from '../support/maybe-promise.js';
import { remember } from '../support/memo.js';
import { mistakesOnPage } from '../views/checks/mistake-panel.js';

export const HTML = 'text/html; charset=utf-8';

export interface PageOptions {
  readonly status?: number | undefined;
  readonly contentType?: string | undefined;
}

/** In markup, a character that the charset lacks becomes a reference to it. */
function encode(page: string, contentType: string): string | Buffer {
  const [, charset] = /;\s*charset\s*=\s*"?([\w.:-]+)/i.exec(contentType) ?? [];
  if (charset === undefined || isUtf8Label(charset)) return page;
  if (!isKnownCharset(charset) || !iconv.encodingExists(charset as string))
    throw new Error(`A page cannot be sent as "${charset}". Correct the charset in its content type.`);
  if (!/html|xml/i.test(contentType)) return iconv.encode(page, charset);
  const written = new Map<string, string>();
  const write = (char: string): string =>
    iconv.decode(iconv.encode(char, charset), charset) === char ? char : `&#${char.codePointAt(0)!};`;
  return iconv.encode(
    page.replace(/\P{ASCII}/gu, (char) => remember(written, char, write)),
    charset,
  );
}

/** Renders a page and gives the reply's body. A status or a content type that the page set for itself stays. */
export function sendPage(
  invocation: Invocation,
  render: () => MaybePromise<string>,
  { status, contentType = HTML }: PageOptions = {},
): MaybePromise<string | Buffer> {
  const { reply } = invocation.context;
  const statusBefore = reply.statusCode;
  const typeBefore = reply.getHeader('content-type');
  const page = invocation.runtime.plans.hasLazyFields
    ? andThen(loadLazyRelations(invocation.roots), render)
    : render();
  return andThen(page, (rendered) => {
    if (status !== undefined && reply.statusCode === statusBefore) reply.code(status);
    const ownType = reply.getHeader('content-type');
    const type = ownType === typeBefore ? contentType : String(ownType);
    reply.header('content-type', type);
    const body =
      invocation.runtime.devMode && /^text\/html/i.test(type)
        ? mistakesOnPage(invocation, rendered)
        : rendered;
    return type === HTML ? body : encode(body, type);
  });
}
