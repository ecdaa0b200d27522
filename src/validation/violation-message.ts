import type { ValidationArguments } from 'class-validator';
import type { LocaleFormats } from '../formats/locale-formats.js';
import { inWords } from '../i18n/name-in-words.js';
import { ruleText } from '../i18n/rule-texts.js';
import { withoutIndexes } from '../request/path.js';
import { isPromise } from '../support/maybe-promise.js';
import type { SchemaViolation } from './schema-rules.js';
import type { Violation } from './walk.js';

type FindText = (key: string, args?: readonly unknown[]) => string | undefined;

const TOKEN = /\$(?:constraint\d+|value|property|target)/y;
const STOCK_MESSAGE = /\$property(?: must | should | is not | is \$constraint1|'s (?:byte|elements))/;
const STOCK_NESTED = /nested property \$property must be/;

function constraintText(constraint: unknown): string {
  if (Array.isArray(constraint)) return constraint.join(', ');
  return typeof constraint === 'symbol' ? (constraint.description ?? '') : String(constraint);
}

function tokenText(token: string, args: ValidationArguments): string {
  if (token === '$property') return args.property;
  if (token === '$target') return args.targetName;
  if (token === '$value')
    return ['string', 'number', 'boolean'].includes(typeof args.value) ? String(args.value) : token;
  const index = Number(token.slice('$constraint'.length)) - 1;
  return index >= 0 && index < (args.constraints?.length ?? 0)
    ? constraintText(args.constraints[index])
    : token;
}

/** class-validator's tokens, in one pass, so that a value which holds `$property` stays as typed. */
function fillTokens(message: string, { args }: Violation): string {
  let text = '';
  let done = 0;
  for (let at = message.indexOf('$'); at !== -1; at = message.indexOf('$', at + 1)) {
    TOKEN.lastIndex = at;
    if (!TOKEN.test(message)) continue;
    text += message.slice(done, at);
    done = TOKEN.lastIndex;
    text += tokenText(message.slice(at, done), args);
  }
  return text + message.slice(done);
}

/** The bundle's text for the field's path without indexes, or for its last property. */
function labelOf(path: string, property: string, findText: FindText | undefined): string | undefined {
  return findText?.(withoutIndexes(path)) ?? findText?.(property);
}

/** An application may give a constraint of its own the name of a stock one, and its own message then wins. */
function isStock({ constraint, args }: Violation): boolean {
  const message = constraint?.defaultMessage?.(args);
  return message === undefined || STOCK_MESSAGE.test(message);
}

/**
 * A rule's `message` is tried as a bundle key; a rule with none tries `validation.<name>`. The
 * bundle's text gets the field's label as `{0}` and the rule's arguments from `{1}` on.
 * @param translation Given where a rule with neither gets the library's own text.
 */
export function violationMessage(
  violation: Violation,
  findText?: FindText,
  translation?: LocaleFormats,
): string {
  const { rule, args, constraint, path, type, items } = violation;
  const own = typeof rule.message === 'function' ? rule.message(args) : rule.message;
  if (isPromise(own)) {
    own.then(undefined, () => undefined);
    throw new TypeError(
      `The message of ${type} on ${args.targetName}.${args.property} gave a promise. Give a text.`,
    );
  }
  const label = labelOf(path, args.property, findText);
  // class-validator gives the rule for nested objects a message of its own.
  const isOwn = Boolean(own) && (constraint !== undefined || !STOCK_NESTED.test(own));
  if (findText !== undefined) {
    const textArgs = [label ?? args.property, ...(args.constraints ?? [])];
    const text =
      (own && findText(own, textArgs)) ||
      (own && constraint ? undefined : findText(`validation.${type}`, textArgs));
    if (text !== undefined) return text;
  }
  if (translation !== undefined && !isOwn && isStock(violation)) {
    const each = rule.each && items?.some(([itemPath]) => itemPath === path) !== true;
    const broken = { name: type, args: args.constraints ?? [], each };
    const text = ruleText(broken, label ?? inWords(args.property), translation);
    if (text !== undefined) return text;
  }
  return fillTokens(own || (constraint?.defaultMessage?.(args) ?? ''), violation);
}

/** A schema's issue is worded as the rule that it amounts to, unless the developer wrote its message. */
export function schemaMessage(
  { path, property, message, rule }: SchemaViolation,
  findText?: FindText,
  translation?: LocaleFormats,
): string {
  const label = labelOf(path, property, findText);
  const textArgs = [label ?? property, ...(rule?.args ?? [])];
  return (
    findText?.(message, textArgs) ??
    (rule && findText?.(`validation.${rule.name}`, textArgs)) ??
    (rule && translation && path !== ''
      ? ruleText(rule, label ?? inWords(property), translation)
      : undefined) ??
    message
  );
}
