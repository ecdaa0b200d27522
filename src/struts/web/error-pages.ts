import { readFile } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { HttpException, type Type } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { lookup } from 'mime-types';
import type { ActionDefinition } from '../../definitions/definitions.js';
import { Exchange } from '../../invocation/exchange.js';
import { runAction } from '../../invocation/run-action.js';
import type { Runtime } from '../../invocation/runtime.js';
import { Parameters } from '../../request/parameters.js';
import { classOf, isObject, lineage } from '../../support/classes.js';
import { TemplateError, messageOf } from '../../support/errors.js';
import { isFile } from '../../support/files.js';
import type { Report } from '../report.js';
import type { Needs } from '../xml/needs.js';
import type { ErrorPage } from './web-xml.js';
import { actionAt, pageAt, placedAction, type WebTargets } from './welcome-files.js';

/** A page that an action shows, or a file as it is. */
type Target = { readonly action: string; readonly query: string } | { readonly file: string };

export type Failure = { readonly error: unknown } | undefined;

/** Where a page finds the error, as in a servlet container. */
const PREFIXES = ['jakarta', 'javax'].map((root) => `${root}.servlet.error.`);

function describe(exchange: Exchange, failure: Failure): void {
  const { request, incoming, reply, stack } = exchange;
  const exception = failure?.error instanceof TemplateError ? failure.error.cause : failure?.error;
  const attributes = {
    status_code: reply.statusCode,
    request_uri: incoming.url.split('?')[0],
    message: failure && messageOf(exception),
    exception,
  };
  for (const prefix of PREFIXES)
    for (const [name, value] of Object.entries(attributes)) request.set(prefix + name, value);
  stack.push({ exception });
}

/** The `<error-page>` elements of web.xml. */
export class ErrorPages {
  readonly actions: ActionDefinition[] = [];
  /** By status, by the class of the error, and under undefined for the rest. */
  readonly #targets = new Map<number | Type<object> | undefined, Target>();

  constructor(pages: readonly ErrorPage[], targets: WebTargets, needs: Needs, report: Report) {
    for (const page of pages) {
      const { exceptionType, status } = page;
      const type = exceptionType === undefined ? undefined : needs.find(exceptionType);
      const target = this.#targetOf(page, targets);
      if (exceptionType !== undefined && type === undefined)
        report.warn(
          page,
          `The <error-page> for ${exceptionType} is never shown. Add that class to the option classes.`,
        );
      else if (target === undefined)
        report.warn(
          page,
          `The <error-page> ${page.location} is no file of the web root and no action, so it is never shown.`,
        );
      else this.#targets.set(type ?? status, target);
    }
  }

  get isEmpty(): boolean {
    return this.#targets.size === 0;
  }

  /** An `HttpException` has chosen its status, so a page for every `Error` is not for it. */
  find(status: number, failure: Failure): Target | undefined {
    const error = failure?.error instanceof TemplateError ? failure.error.cause : failure?.error;
    const classes = isObject(error) ? lineage(classOf(error) ?? Object) : [];
    const wanted =
      error instanceof HttpException && status !== 500 ? classes.filter((type) => type !== Error) : classes;
    return [...wanted, status, undefined].map((key) => this.#targets.get(key)).find(Boolean);
  }

  /** Gives the body, and keeps the error's status unless the page redirects. */
  async render(
    target: Target,
    runtime: Runtime,
    request: FastifyRequest,
    reply: FastifyReply,
    failure: Failure,
  ): Promise<unknown> {
    if ('file' in target) {
      const content = await readFile(target.file);
      reply.header('content-type', lookup(target.file) || 'text/html');
      return content;
    }
    const { statusCode } = reply;
    // An exchange of its own: the request's input may be the very thing that was refused.
    const exchange = new Exchange(runtime, request, reply);
    exchange.parameters = new Parameters();
    for (const [name, value] of new URLSearchParams(target.query)) exchange.parameters.set(name, value);
    describe(exchange, failure);
    const mapping = runtime.findAction('/', target.action)!;
    await exchange.loadSession(mapping.endpoint);
    const body = await runAction(exchange, mapping);
    await exchange.commit();
    if (!reply.hasHeader('location')) reply.code(statusCode);
    return body ?? '';
  }

  #targetOf({ location }: ErrorPage, targets: WebTargets): Target | undefined {
    const [written = '', query = ''] = location.split('?');
    const path = posix.join('/', written);
    const result = pageAt(path, targets) ?? actionAt(path, targets);
    const file = join(targets.files.root, path);
    if (result === undefined) return isFile(file) && /\.(?:x?html?|txt)$/i.test(file) ? { file } : undefined;
    const action = `error-page/${this.actions.length}`;
    this.actions.push({ ...placedAction(action, false, result), strict: false });
    return { action, query };
  }
}
