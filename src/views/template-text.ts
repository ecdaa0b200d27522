import { isUtf8 } from 'node:buffer';
import { isKnownCharset, isUtf8Label, readFileText } from '../support/decode.js';

const META_CHARSET = /<meta\s[^<>]*?charset\s*=\s*["']?\s*([\w-]+)/i;
/** Editors write this by default, whatever the file is really in. */
const SAYS_LITTLE = /^(?:iso-?8859-?1|latin-?1|(?:us-)?ascii|utf-?(?:16|32).*)$/i;

export interface TemplateText {
  readonly text: string;
  /** Why it may have been misread, and from which line on. */
  readonly doubt?: { readonly line: number; readonly message: string };
}

function lineOfFirstLoss(text: string): number {
  return text.split('\ufffd', 1)[0]!.split(/\r\n?|\n/).length;
}

function ownCharset(bytes: Buffer): string | undefined {
  const [, label = 'utf-8'] = META_CHARSET.exec(bytes.toString('latin1')) ?? [];
  return isKnownCharset(label) && !isUtf8Label(label) && !SAYS_LITTLE.test(label) ? label : undefined;
}

/** Unicode if it is that, so that old and new files can share a folder. Otherwise by its `<meta>`, or the option. */
export function templateText(bytes: Buffer, encoding: string | undefined): TemplateText {
  const { text, charset, doubt } = readFileText(bytes, {
    legacy: isUtf8(bytes) ? undefined : (ownCharset(bytes) ?? encoding),
  });
  if (doubt === undefined) return { text };
  if (doubt === 'invalid') {
    const message = `It has bytes that are not ${charset}. Save it as UTF-8, or correct views.encoding.`;
    return { text, doubt: { line: lineOfFirstLoss(text), message } };
  }
  const message =
    'It is not UTF-8, and was read as Windows-1252. Save it as UTF-8, or name its code page in views.encoding.';
  return { text, doubt: { line: lineOfFirstLoss(bytes.toString('utf8')), message } };
}
