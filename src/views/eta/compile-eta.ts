import { Script } from 'node:vm';
import type { Bag } from '../../support/classes.js';
import { TemplateError, messageOf } from '../../support/errors.js';
import { escapeRegExp } from '../../support/text.js';
import type { Tags } from '../tags/tags.js';
import { innermostCall } from '../template-error.js';
import { etaCode, type EtaCode } from './eta-code.js';
import type { EtaFrame } from './eta-frame.js';

export interface CompiledEta {
  readonly run: (it: Bag, s: Tags, frame: EtaFrame) => unknown;
  readonly isAsync: boolean;
  /** What stands in the template's tags. */
  readonly script: string;
  /** Its name in stack traces. */
  readonly scriptName: string;
  /** The template's line that was running when the error was made, if its stack trace reaches that far. */
  lineOf(error: unknown): number | undefined;
}

/** The functions of Eta's language, which are methods of the frame. */
const ETA_FUNCTIONS = [
  'include',
  'includeAsync',
  'layout',
  'output',
  'capture',
  'captureAsync',
  'block',
  'blockAsync',
] as const;

/** `new Function` puts two lines before the text, and the heading is one more. */
const LINES_ABOVE = 3;

/** Outside an async function, these would be read as uses of a variable named `await`. */
const DOUBTFUL_AWAIT = /\bawait(?=\s*[([`\r\n])/g;

function heading({ script }: EtaCode, helpers: readonly string[]): string {
  const isMentioned = (name: string): boolean => new RegExp(`\\b${escapeRegExp(name)}\\b`).test(script);
  const functions = ETA_FUNCTIONS.filter(isMentioned).map(
    (name) => `function ${name}(a,b){return __eta.${name}(a,b)}`,
  );
  const made = helpers.filter(isMentioned).map((name) => `var ${name}=__eta.helper('${name}');`);
  return [...functions, ...made].join('');
}

/** Not `node:vm`: under Jest, its objects would come from another realm than ours. */
function define(text: string, sites: EtaCode['sites'] = []): CompiledEta['run'] {
  // oxlint-disable-next-line no-new-func
  return (new Function('__sites', text) as (sites: unknown) => CompiledEta['run'])(sites);
}

function tryDefine(text: string): CompiledEta['run'] | undefined {
  try {
    return define(text);
  } catch {
    return undefined;
  }
}

/** Only a script's syntax error says where it is. */
function syntaxError(error: unknown, text: string, { lines }: EtaCode, path: string): TemplateError {
  let index = -1;
  try {
    void new Script(`(function(){${text}\n})`);
  } catch (located) {
    index = Number(/^[^\n]*:(\d+)\n/.exec((located as Error).stack ?? '')?.[1]) - 2;
  }
  // Past the template's own code, V8 would name a token of ours.
  const problem =
    index >= lines.length - 1
      ? 'The brackets do not match. Look for a `}` or `)` too few or too many.'
      : messageOf(error);
  return new TemplateError(
    path,
    lines[Math.min(index, lines.length - 1)],
    new SyntaxError(`Bad template syntax: ${problem}`),
  );
}

/**
 * A template is async only if it uses `await` outside its own functions.
 *
 * @param helpers Further names in scope.
 * @throws TemplateError with the line of a syntax error.
 */
export function compileEta(
  source: string,
  path: string,
  helpers: readonly string[] = [],
  autoTrim = true,
): CompiledEta {
  const code = etaCode(source, path, autoTrim);
  const scriptName = `eta:${path.replace(/[^\w./-]/g, (char) => `%${char.charCodeAt(0).toString(16)}`)}`;
  // The inner block lets a template use the functions' names for its own variables.
  const rest = `function(it,s,__eta){${heading(code, helpers)}{\n${code.body}}}\n//# sourceURL=${scriptName}`;
  const { lines } = code;
  const lineOf = (error: unknown): number | undefined =>
    lines[(innermostCall(error, [scriptName])?.line ?? 0) - LINES_ABOVE - 1];

  const mayAwait = /\bawait\b/.test(code.script);
  const isAsync = mayAwait && tryDefine(`return ${rest.replace(DOUBTFUL_AWAIT, 'await void')}`) === undefined;
  const text = `return ${isAsync ? 'async ' : ''}${rest}`;
  try {
    return { run: define(text, code.sites), isAsync, script: code.script, scriptName, lineOf };
  } catch (error) {
    throw syntaxError(error, text, code, path);
  }
}
