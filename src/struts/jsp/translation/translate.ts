import { insertCode, translateDirective } from '../libraries/directives.js';
import { translateTag } from '../libraries/libraries.js';
import { parseDocument } from '../syntax/parse-document.js';
import { parseJsp } from '../syntax/parse-jsp.js';
import { JspSyntaxError, SourceText } from '../syntax/source-text.js';
import type { JspNode } from '../syntax/syntax-tree.js';
import { commentCode, objectCode, stringCode, type Property } from './eta-code.js';
import { refusalCode } from './findings.js';
import { alignLines } from './lines.js';
import { markupParameters } from './markup-parameters.js';
import type { PageSettings } from './page-settings.js';
import { PageWriter } from './page-writer.js';
import type { PageProblem, SentParameter } from './tag-library.js';

export interface Translation {
  /** Each line stands for the same line of the JSP. It compiles even if there are problems. */
  readonly eta: string;
  readonly problems: readonly PageProblem[];
  /** The request parameters that the page's fields and links send, whether tags or plain HTML. */
  parameters(): SentParameter[];
}

export const isDocument = (file: string): boolean => /\.(?:jspx|tagx)$/.test(file);

/** A template that only says what is wrong with a file, and keeps its text as a comment. */
export function unreadable({ line, message }: JspSyntaxError, text: string): Translation {
  const problem: PageProblem = { line, kind: 'syntax', message };
  return {
    eta: `<% ${refusalCode(problem)} ${commentCode(text)} %>`,
    problems: [problem],
    parameters: () => [],
  };
}

function writePage(nodes: readonly JspNode[], page: PageSettings): PageWriter {
  const out = new PageWriter(page, nodes, { tag: translateTag, directive: translateDirective });
  const settings = (['contentType', 'errorPage'] as const).flatMap((name): Property[] =>
    page[name] === undefined ? [] : [[name, stringCode(page[name])]],
  );
  if (settings.length > 0) out.run(`jsp.page(${objectCode(settings)})`);
  for (const path of page.preludes) out.printRaw(insertCode(path, out));
  out.write(nodes);
  for (const path of page.codas) out.printRaw(insertCode(path, out));
  return out;
}

/** @param text With `\n` for each line break. */
export function translatePage(text: string, page: PageSettings): Translation {
  const parse = (): JspNode[] => (isDocument(page.file) ? parseDocument : parseJsp)(text, page);
  let out: PageWriter;
  try {
    if (text.includes('\0'))
      throw new SourceText(text).error('There is a NUL here. Save the file as UTF-8.', text.indexOf('\0'));
    out = writePage(parse(), page);
  } catch (error) {
    if (error instanceof JspSyntaxError) return unreadable(error, text);
    throw error;
  }
  const { problems, parameters } = out.findings;
  return {
    eta: alignLines(
      out.finish(),
      text,
      page.contentType === undefined && !page.trimsWhitespace && !isDocument(page.file),
    ),
    problems: problems.toSorted((a, b) => a.line - b.line),
    parameters: () => [...parameters, ...markupParameters(parse())].sort((a, b) => a.line - b.line),
  };
}
