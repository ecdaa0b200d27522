// What the servers without the library share.
import type { ValidationError } from 'class-validator';
import { Eta } from 'eta';

export const HTML = 'text/html; charset=utf-8';

/** The library's words for the rules that the refused post breaks. */
const WORDING: Record<string, string> = {
  'email.isEmail': 'Email must be an email address.',
  'age.min': 'Age must be at least 18.',
};

const eta = new Eta();

/** Compiled once and called directly, which is Eta at its fastest. */
export function template(name: string): (data: object) => string {
  const compiled = eta.compile(eta.readFile!(`bench/${name}.eta`));
  return (data) => compiled.call(eta, data);
}

export function fieldErrorsOf(errors: ValidationError[], prefix = '', into: Record<string, string[]> = {}) {
  for (const { property, constraints, children = [] } of errors) {
    if (constraints)
      into[prefix + property] = Object.entries(constraints).map(
        ([rule, message]) => WORDING[`${property}.${rule}`] ?? message,
      );
    fieldErrorsOf(children, `${prefix}${property}.`, into);
  }
  return into;
}
