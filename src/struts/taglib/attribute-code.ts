import { compileExpression } from '../../expression/parser.js';
import { closingBrace } from '../../expression/template.js';
import { Tokens } from '../../expression/tokens.js';
import { messageOf } from '../../support/errors.js';
import type { Attribute } from '../jsp/syntax/syntax-tree.js';
import { backtickText, stringCode } from '../jsp/translation/eta-code.js';
import type { EtaWriter } from '../jsp/translation/tag-library.js';
import { statusCode } from './loop-status.js';

/** Gives the code of an attribute, as one of the kinds that Struts has. */
export type Kind = (attribute: Attribute, out: EtaWriter) => string;

type Piece = { readonly text: string } | { readonly source: string };

const NONE = new Map<string, never>();

/** Struts refuses `${}` in its own attributes, since it would evaluate what that gives. */
function written(attribute: Attribute, out: EtaWriter): string {
  if (attribute.literal !== undefined) return attribute.literal;
  const problem = `The attribute ${attribute.name} of a Struts tag takes neither \${} nor Java. Write %{#attr.name} for a JSP variable.`;
  out.problem(attribute, 'syntax', problem);
  return '';
}

function piecesOf(text: string): Piece[] {
  const pieces: Piece[] = [];
  let done = 0;
  for (let start = text.indexOf('%{'); start !== -1; start = text.indexOf('%{', done)) {
    let end: number;
    try {
      end = closingBrace(text, start + 2);
    } catch {
      // With no end it is text, as in Struts.
      break;
    }
    if (start > done) pieces.push({ text: text.slice(done, start) });
    pieces.push({ source: text.slice(start + 2, end) });
    done = end + 1;
  }
  return done < text.length ? [...pieces, { text: text.slice(done) }] : pieces;
}

/** The expression on one line. What is wrong with it is reported now, and not when a request reaches it. */
function checked(source: string, attribute: Attribute, out: EtaWriter): string {
  const line = source
    .replace(/('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")|\s+/gs, (_, quoted?: string) =>
      quoted === undefined ? ' ' : quoted.replace(/[\n\r\t]/g, (char) => JSON.stringify(char).slice(1, -1)),
    )
    .trim();
  if (line === '') return 'null';
  const onUnregistered = (problem: string): void => out.problem(attribute, 'static', `${problem}.`);
  try {
    compileExpression(line, { functions: NONE, constants: NONE, onUnregistered });
  } catch (error) {
    out.warning(attribute, `${messageOf(error)} It is read as null, as in Struts.`);
    return 'null';
  }
  return line;
}

function sourceOf(attribute: Attribute, out: EtaWriter): string {
  const text = written(attribute, out).trim();
  const [only, more] = piecesOf(text);
  return checked(
    only !== undefined && more === undefined && 'source' in only ? only.source : text,
    attribute,
    out,
  );
}

/** The text of an expression that is only a quoted string. */
function quotedText(source: string): string | undefined {
  const tokens = new Tokens(source);
  return tokens.peek().kind === 'string' && tokens.peek(1).kind === 'end' ? tokens.peek().text : undefined;
}

/** For an option that the tag evaluates itself. */
export const asExpression: Kind = (attribute, out) => stringCode(sourceOf(attribute, out));

export const asValue: Kind = (attribute, out) => {
  const source = sourceOf(attribute, out);
  if (/^(?:true|false|null|0|-?[1-9]\d{0,8})$/.test(source)) return source;
  const text = quotedText(source);
  return text === undefined
    ? (statusCode(source, out) ?? `s.value(${stringCode(source)})`)
    : stringCode(text);
};

export const asCondition: Kind = (attribute, out) => {
  const source = sourceOf(attribute, out);
  if (source === 'true' || source === 'false') return source;
  return statusCode(source, out, 'flag') ?? `s.test(${stringCode(source)})`;
};

function joined(parts: readonly (string | { readonly code: string })[]): string {
  if (parts.every((part) => typeof part === 'string')) return stringCode(parts.join(''));
  // Eta's parser loses its way at a brace or a backtick inside `${}`.
  const needsPlus = parts.some((part) =>
    typeof part === 'string' ? part.includes('\n') : /[{}`]/.test(part.code),
  );
  if (parts.length === 1 || needsPlus) {
    const asString = (code: string): string =>
      code.endsWith(')') || code.endsWith('`') ? code : `String(${code})`;
    return parts
      .map((part) => (typeof part === 'string' ? stringCode(part) : asString(part.code)))
      .join(' + ');
  }
  return `\`${parts.map((part) => (typeof part === 'string' ? backtickText(part) : `\${${part.code}}`)).join('')}\``;
}

function partsOf(text: string, attribute: Attribute, out: EtaWriter): (string | { code: string })[] {
  return piecesOf(text).map((piece) => {
    if ('text' in piece) return piece.text;
    const source = checked(piece.source, attribute, out);
    return (
      quotedText(source) ?? { code: statusCode(source, out, 'number') ?? `s.property(${stringCode(source)})` }
    );
  });
}

/** Text, in which each `%{}` is filled in. */
export const asText: Kind = (attribute, out) => joined(partsOf(written(attribute, out), attribute, out));

/** An attribute that Struts only passes on. It may hold `${}`, and what that gives stays text. */
export const asPassedOn: Kind = (attribute, out) => {
  const { nodes, isElement } = attribute;
  if (attribute.literal !== undefined) return asText(attribute, out);
  if (isElement || !nodes.some((node) => node.type === 'text' && node.text.includes('%{')))
    return out.text(attribute);
  return joined(
    nodes.flatMap((node) =>
      node.type === 'text'
        ? partsOf(node.text, attribute, out)
        : [{ code: out.text({ ...attribute, nodes: [node] }) }],
    ),
  );
};

/** The text of an attribute that is known before the request. */
export function fixedText(attribute: Attribute | undefined): string | undefined {
  return attribute?.literal?.includes('%{') === false ? attribute.literal : undefined;
}
