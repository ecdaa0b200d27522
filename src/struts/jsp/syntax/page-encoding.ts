import { isAscii, isUtf8 } from 'node:buffer';
import { decodeFile, isKnownCharset, isUtf8Label, markedCharset } from '../../../support/decode.js';
import { charsetOf, outlineOf, pageSetting } from './directives.js';
import { JspSyntaxError, SourceText } from './source-text.js';

const MULTI_BYTE = /^(?:gb|big5|euc|shift|sjis|ms9|cp9|windows-(?:31j|9)|ks)/i;

/** Four accented letters in a row, or a character of UTF-8. */
const NOT_WESTERN = /[\x80-\xff]{4}|[\xc2\xc3][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}/;

/** The encoding that a file's own directives or XML declaration name. */
export function declaredEncoding(bytes: Buffer): string | undefined {
  const text = bytes.toString('latin1');
  const { directives } = outlineOf(text);
  return (
    pageSetting(directives, 'pageEncoding') ??
    charsetOf(pageSetting(directives, 'contentType')) ??
    /^<\?xml[^>]*?encoding\s*=\s*["']([\w-]+)/.exec(text)?.[1]
  );
}

function metaCharset(bytes: Buffer): string | undefined {
  const charset = /<meta\s[^>]*?charset\s*=\s*["']?([\w-]+)/i.exec(bytes.toString('latin1'))?.[1];
  return charset !== undefined && isKnownCharset(charset) ? charset : undefined;
}

/**
 * Editors save a file as UTF-8 and leave its directive alone. Text in a code page is next to never valid
 * UTF-8, but for a few pairs of bytes in Chinese, Japanese and Korean.
 */
function isReallyUtf8(bytes: Buffer, declared: string): boolean {
  return isUtf8(bytes) && (!MULTI_BYTE.test(declared) || bytes.some((byte) => byte >= 0xe0));
}

/** JSP's default is ISO-8859-1. A container passes other bytes through, but here they would be garbled. */
function defaultCharset(bytes: Buffer): string {
  if (isUtf8(bytes)) return 'utf-8';
  const text = bytes.toString('latin1');
  const at = text.replace(/<%--.*?--%>/gs, (comment) => ' '.repeat(comment.length)).search(NOT_WESTERN);
  if (at === -1) return 'ISO-8859-1';
  throw new SourceText(text).error(
    'This is neither UTF-8 nor ISO-8859-1. Name the encoding in pageEncoding.',
    at,
  );
}

function charsetFor(bytes: Buffer, inherited: () => string | undefined): string {
  if (isAscii(bytes)) return 'utf-8';
  const declared = declaredEncoding(bytes) ?? inherited() ?? metaCharset(bytes) ?? defaultCharset(bytes);
  // A directive that could be read byte by byte is not in UTF-16, whatever it says.
  if (isReallyUtf8(bytes, declared) || /^utf-?(?:16|32)/i.test(declared)) return 'utf-8';
  if (isKnownCharset(declared)) return declared;
  throw new JspSyntaxError(1, `The encoding "${declared}" is unknown. Correct pageEncoding.`);
}

/**
 * A page's text, with its line breaks as they are.
 *
 * @param inherited The encoding that web.xml or an including page gives to a file that names none.
 * @throws JspSyntaxError at the first bytes that are not in the encoding.
 */
export function decodePage(bytes: Buffer, inherited: () => string | undefined = () => undefined): string {
  const charset = markedCharset(bytes) ?? charsetFor(bytes, inherited);
  const text = decodeFile(bytes, charset);
  if (isUtf8Label(charset) && isUtf8(bytes)) return text;
  // What a comment says is never printed, so it may stay garbled.
  const bad = [...text.matchAll(/<%--.*?--%>|\ufffd/gs)].find(([found]) => found.length === 1);
  if (bad === undefined) return text;
  throw new SourceText(text).error(
    `This line is not valid ${charset}. Save the file in that encoding, or name its own in pageEncoding.`,
    bad.index,
  );
}
