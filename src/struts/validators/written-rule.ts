import { suggest } from '../../support/text.js';
import type { Position, Report } from '../report.js';
import { childrenOf, paramsOf, type Element } from '../xml/elements.js';
import { checkSchema, type Schema } from '../xml/schema.js';

export interface WrittenMessage {
  readonly text: string;
  readonly key: string | undefined;
  /** Expressions for `{0}`, `{1}` and so on. */
  readonly params: readonly string[];
}

/** One use of a validator, from a file or a decorator. */
export interface WrittenRule {
  readonly type: string;
  readonly fieldName: string | undefined;
  readonly params: Readonly<Record<string, string>>;
  readonly message: WrittenMessage;
  readonly shortCircuit: boolean;
}

const SCHEMA: Schema = new Map([
  ['validators', ['', 'field validator']],
  ['field', ['name!', 'field-validator']],
  ['field-validator', ['type! short-circuit', 'param message']],
  ['validator', ['type! short-circuit', 'param message']],
  ['message', ['key', 'param']],
  ['param', ['name!', '']],
]);

function messageFrom(element: Element, report: Report): WrittenMessage {
  const [message, second] = childrenOf(element, 'message');
  if (message === undefined) report.error(element, `<${element.tag}> needs a <message>, even an empty one.`);
  if (second !== undefined) report.error(second, `<${element.tag}> takes one <message>. Remove this one.`);
  const key = message?.attributes.key?.trim() || undefined;
  const { defaultMessage, ...numbered } = message === undefined ? {} : paramsOf(message);
  for (const name of Object.keys(numbered).filter((each) => !/^\d+$/.test(each)))
    report.warn(
      message!,
      `The parameter ${name} of <message> is passed over. ${suggest(name, ['defaultMessage', '0', '1'])}`,
    );
  // A space at the end counts, since a visitor's message is a prefix. The file's own indentation does not.
  const text = message?.untrimmedText.replace(/^\s*\n\s*|\n\s*$/g, '') ?? '';
  // An object keeps keys that are numbers in their order.
  const params = Object.entries(numbered).flatMap(([name, value]) => (/^\d+$/.test(name) ? value : []));
  return { key, text: defaultMessage ?? text, params };
}

function ruleFrom(element: Element, field: string | undefined, report: Report): WrittenRule & Position {
  const { file, line, attributes } = element;
  const { fieldName = field, ...params } = paramsOf(element);
  const shortCircuit = attributes['short-circuit']?.trim().toLowerCase() ?? 'false';
  if (shortCircuit !== 'true' && shortCircuit !== 'false')
    report.error(element, `short-circuit is "${shortCircuit}". Make it true or false.`);
  const names = childrenOf(element, 'param').map((param) => param.attributes.name);
  for (const name of names.filter((each, index) => names.indexOf(each) !== index))
    report.warn(element, `The parameter ${name} is repeated. As in Struts, the last one counts.`);
  return {
    file,
    line,
    type: attributes.type?.trim() ?? '',
    fieldName: fieldName?.trim(),
    params,
    message: messageFrom(element, report),
    shortCircuit: shortCircuit === 'true',
  };
}

/** The rules of a validation file in the order in which they run: every `<validator>` before any `<field>`. */
export function rulesIn(document: Element, report: Report): (WrittenRule & Position)[] {
  checkSchema(document, report, SCHEMA);
  return [
    ...childrenOf(document, 'validator').map((element) => ruleFrom(element, undefined, report)),
    ...childrenOf(document, 'field').flatMap((field) =>
      childrenOf(field, 'field-validator').map((element) => ruleFrom(element, field.attributes.name, report)),
    ),
  ];
}
