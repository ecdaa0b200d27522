// What the servers without the library share.
import { Res } from '@nestjs/common';
import type { ValidationError } from 'class-validator';
import { Eta } from 'eta';
import type { FastifyReply } from 'fastify';
import { flags } from './shared.js';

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

/** A controller usually returns its page. Under `--alike` it sends it itself. */
export const Reply = () => Res({ passthrough: !flags.alike });

export function page(reply: FastifyReply, markup: string): string | undefined {
  reply.type(HTML);
  return flags.alike ? void reply.send(markup) : markup;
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
