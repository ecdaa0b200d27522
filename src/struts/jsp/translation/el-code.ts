import { ExpressionError } from '../../../support/errors.js';
import { suggest } from '../../../support/text.js';
import { FUNCTIONS_URI, JSTL_FUNCTIONS } from '../el/jstl-functions.js';
import { parseEl } from '../el/parser.js';
import type { ElNode } from '../syntax/syntax-tree.js';
import { backtickText } from './eta-code.js';
import type { JspWriter } from './tag-library.js';

/** What an expression is to give: see the helper `el`. */
export type ElForm = 'el' | 'el.value' | 'el.text' | 'el.test';

function checkFunction(node: ElNode, prefix: string, name: string, out: JspWriter): void {
  const uri = out.page.libraries.get(prefix);
  if (uri === undefined) {
    out.problem(node, 'syntax', `${prefix}:${name}() needs a taglib directive with the prefix ${prefix}.`);
  } else if (uri !== FUNCTIONS_URI) {
    const remedy = `Register it in the option jsp.functions['${uri}'].${name}.`;
    out.problem(node, 'custom-tag', `${prefix}:${name}() is a custom function. ${remedy}`);
  } else if (!JSTL_FUNCTIONS.has(name)) {
    out.problem(node, 'syntax', `JSTL has no function ${name}(). ${suggest(name, JSTL_FUNCTIONS.keys())}`);
  }
}

/** An expression stays as its author wrote it, and is parsed here only to find its mistakes. */
export function elCode(node: ElNode, form: ElForm, out: JspWriter): string {
  try {
    for (const { prefix, name } of parseEl(node.source).functions) checkFunction(node, prefix, name, out);
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    out.problem(node, 'syntax', error.message);
  }
  return `${form}\`${backtickText(node.source.trim())}\``;
}
