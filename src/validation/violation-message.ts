import type { ValidationArguments } from 'class-validator';
import { withoutIndexes } from '../request/path.js';
import type { Violation } from './validator.js';

type FindText = (key: string, args?: readonly unknown[]) => string | undefined;

const TOKEN = /\$(?:constraint\d+|value|property|target)/y;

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

/**
 * A rule's `message` is tried as a bundle key; a rule with none tries `validation.<name>`. The
 * bundle's text gets the field's label as `{0}` and the rule's arguments from `{1}` on.
 */
export function violationMessage(violation: Violation, findText?: FindText): string {
  const { rule, args, constraint, path, type } = violation;
  const own = typeof rule.message === 'function' ? rule.message(args) : rule.message;
  if (findText !== undefined) {
    const label = findText(withoutIndexes(path)) ?? findText(args.property) ?? args.property;
    const textArgs = [label, ...(args.constraints ?? [])];
    const text =
      (own && findText(own, textArgs)) ||
      (own && constraint ? undefined : findText(`validation.${type}`, textArgs));
    if (text !== undefined) return text;
  }
  return fillTokens(own || (constraint?.defaultMessage?.(args) ?? ''), violation);
}
