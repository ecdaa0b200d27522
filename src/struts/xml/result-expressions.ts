import type { ResultDefinition } from '../../action/result-definition.js';
import type { Registry } from '../../expression/nodes.js';
import { compileExpression } from '../../expression/parser.js';
import { parseTemplate } from '../../expression/template.js';
import { isPlainObject } from '../../support/classes.js';
import { ExpressionError } from '../../support/errors.js';
import { anchored } from '../../support/text.js';

function textsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return Array.isArray(value) || isPlainObject(value) ? Object.values(value).flatMap(textsIn) : [];
}

/** What is wrong with a result's expressions. Struts reads them only when the result runs, so it starts all the same. */
export function expressionMistakeIn(definition: ResultDefinition, expressions: Registry): string | undefined {
  const { root, inputName, parse, type, ...templates } = definition as Readonly<Record<string, unknown>>;
  try {
    for (const source of textsIn([root, inputName])) compileExpression(source, expressions);
    if (type === 'json')
      textsIn([templates.includeProperties, templates.excludeProperties]).forEach(anchored);
    else if (String(parse).trim().toLowerCase() !== 'false')
      for (const text of textsIn(templates)) parseTemplate(text, { expressions });
    return undefined;
  } catch (error) {
    if (error instanceof ExpressionError) return error.message;
    if (error instanceof SyntaxError) return `${error.message}.`;
    throw error;
  }
}
