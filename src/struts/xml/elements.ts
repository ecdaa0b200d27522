import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { XmlElement, XmlError, XmlText, parseXml } from '@rgrove/parse-xml';
import { decodeFile, isKnownCharset, markedCharset } from '../../support/decode.js';
import { ConfigurationError, messageOf } from '../../support/errors.js';
import { lineFinder } from '../line-finder.js';
import type { Position, Report } from '../report.js';

export interface Element extends Position {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: readonly Element[];
  /** Its own text, trimmed, without that of its children. */
  readonly text: string;
  /** The same with the white space at its ends. */
  readonly untrimmedText: string;
}

export interface Document extends Element {
  /** The `<!DOCTYPE …>`, or nothing. */
  readonly doctype: string;
}

const ENTITY = /<!ENTITY\s+(%\s+)?([^\s"']+)\s+(?:(SYSTEM|PUBLIC)\s+([^>]*)|"([^"]*)"|'([^']*)')/g;
const LONGEST_ENTITY = 4096;

export function childrenOf(element: Element, ...tags: string[]): Element[] {
  return tags.reduce(
    (parents, tag) => parents.flatMap((parent) => parent.children.filter((child) => child.tag === tag)),
    [element],
  );
}

export function paramsOf(element: Element): Record<string, string> {
  return Object.fromEntries(
    childrenOf(element, 'param').map(({ attributes, text }) => [attributes.name ?? '', text]),
  );
}

function decode(bytes: Buffer): string {
  if (markedCharset(bytes) !== undefined) return decodeFile(bytes);
  const declared =
    /^\s*<\?xml[^>]*?encoding\s*=\s*["']([^"']*)/.exec(bytes.toString('latin1', 0, 300))?.[1] ?? 'utf-8';
  if (!isKnownCharset(declared))
    throw new Error(`The encoding "${declared}" is unknown. Save the file as UTF-8.`);
  // A declaration that could be read byte by byte is not in UTF-16, whatever it says.
  if (!/^utf-?(?:8|16|32)/i.test(declared)) return decodeFile(bytes, declared);
  if (isUtf8(bytes)) return decodeFile(bytes, 'utf-8');
  throw new Error(
    'It is not valid UTF-8. Declare its encoding, as in <?xml version="1.0" encoding="GBK"?>, or save it as UTF-8.',
  );
}

/** Nothing is ever fetched, and no entity refers to another, so a file cannot read others or grow without end. */
function entityResolver(
  text: string,
  at: (offset: number) => Position,
  report: Report,
): (reference: string) => string | undefined {
  const values = new Map<string, string>();
  const withoutComments = text.replace(/<!--.*?-->/gs, (comment) => comment.replace(/./g, ' '));
  for (const {
    1: parameter,
    2: name,
    3: external,
    4: target,
    5: double,
    6: single,
    index,
  } of withoutComments.matchAll(ENTITY)) {
    const value = double ?? single ?? '';
    const plain =
      external === undefined &&
      parameter === undefined &&
      !/[<&%]/.test(value) &&
      value.length <= LONGEST_ENTITY;
    // The parser takes an empty answer for no answer.
    values.set(`&${name};`, (plain && value) || ' ');
    if (external !== undefined)
      report.warn(
        at(index),
        `The external entity ${name} (${target!.trim()}) is not expanded. Bring its content in with <include>.`,
      );
    else if (!plain)
      report.warn(
        at(index),
        `The entity ${name} is more than plain text, and is not expanded. Write its content in place.`,
      );
  }
  return (reference) => values.get(reference);
}

/** @param file The name to report it under. */
export function readXml(path: string, file: string, report: Report): Document {
  try {
    // The declaration has done its work, and editors put blank lines before it that a parser would refuse.
    const text = decode(readFileSync(path))
      .replace(/\r\n?/g, '\n')
      .replace(/^\s*<\?xml\s[^>]*>/, (declaration) => declaration.replace(/./g, ' '));
    const lineAt = lineFinder(text);
    const at = (offset: number): Position => ({ file, line: lineAt(offset) });
    const convert = (node: XmlElement): Element => {
      const untrimmedText = node.children
        .map((child) => (child instanceof XmlText ? child.text : ''))
        .join('');
      return {
        ...at(node.start),
        tag: node.name,
        attributes: node.attributes,
        children: node.children.filter((child) => child instanceof XmlElement).map(convert),
        text: untrimmedText.trim(),
        untrimmedText,
      };
    };
    const { root } = parseXml(text, {
      includeOffsets: true,
      resolveUndefinedEntity: entityResolver(text, at, report),
    });
    const prolog = text.slice(0, root!.start).replace(/<!--.*?-->/gs, '');
    return { ...convert(root!), doctype: /<!DOCTYPE[^>]*>/.exec(prolog)?.[0] ?? '' };
  } catch (error) {
    const place = error instanceof XmlError ? `${file}:${error.line}` : file;
    throw new ConfigurationError([{ place, message: messageOf(error).split('\n')[0]! }]);
  }
}
