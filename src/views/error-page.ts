import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { inspect } from 'node:util';
import { HttpException } from '@nestjs/common';
import { html, type SafeHtml } from '../action/html.js';
import type { Exchange } from '../invocation/exchange.js';
import { isPlainObject } from '../support/classes.js';
import { MissingResultError, TemplateError } from '../support/errors.js';
import { templateText } from './template-text.js';

const CONTEXT_LINES = 4;
const CAUSES_SHOWN = 5;
const FRAME = /^ +at (?:.*\(|async )?((?:file:\/\/|\/|[A-Za-z]:\\)[^\n]*?):(\d+):\d+\)?$/gm;

interface SourceLine {
  readonly file: string;
  readonly line: number | undefined;
}

/** The file may have changed since it failed, and the page is worth showing without it. */
function linesOf(file: string): string[] {
  try {
    return templateText(readFileSync(file), undefined).text.split(/\r\n?|\n/);
  } catch {
    return [];
  }
}

function excerpt({ file, line }: SourceLine): SafeHtml {
  if (line === undefined) return html``;
  const lines = linesOf(file)
    .map((text, index) => ({
      text: `${String(index + 1).padStart(4)} | ${text}\n`,
      away: Math.abs(index + 1 - line),
    }))
    .filter(({ away }) => away <= CONTEXT_LINES)
    .map(({ text, away }) => (away === 0 ? html`<mark>${text}</mark>` : text));
  return html`<pre>${lines}</pre>`;
}

/** The innermost call in the application's own code. */
function placeOf(error: unknown): SourceLine | undefined {
  if (!(error instanceof Error)) return undefined;
  for (const [, file = '', line] of String(error.stack).matchAll(FRAME)) {
    if (/[\\/]node_modules[\\/]/.test(file)) continue;
    return {
      file: URL.canParse(file) && file.startsWith('file:') ? fileURLToPath(file) : file,
      line: Number(line),
    };
  }
  return undefined;
}

/** Not the errors' other properties, where a driver may keep a query's values or a password. */
function traces(error: unknown): SafeHtml[] {
  const shown: SafeHtml[] = [];
  for (let each = error; each instanceof Error && shown.length < CAUSES_SHOWN; each = each.cause)
    shown.push(
      html`<h2>${shown.length === 0 ? 'Stack trace' : 'Caused by'}</h2><pre>${each.stack ?? each.message}</pre>`,
    );
  return shown;
}

function page(title: string, message: string, details: readonly unknown[] = []): string {
  return html`<!doctype html>
<html lang="en">
<title>${title}</title>
<style>
  body { font: 16px/1.5 system-ui, sans-serif; margin: 3rem auto; max-width: 60rem; padding: 0 1rem; }
  h1 { color: #b42318; }
  pre { background: #f4f4f5; overflow: auto; padding: 1rem; }
  pre:empty { display: none; }
</style>
<main>
  <h1>${title}</h1>
  <p>${message}</p>
  ${details}
  <p>This page is shown in development only.</p>
</main>
</html>`.toString();
}

/** A page for the mistakes that a developer makes while writing views; undefined for other errors. */
export function developmentErrorPage(error: unknown): { status: number; page: string } | undefined {
  if (error instanceof MissingResultError) return { status: 404, page: page('Missing result', error.detail) };
  if (!(error instanceof TemplateError)) return undefined;
  return {
    status: 500,
    page: page('Template error', error.message, [excerpt(error), ...traces(error.cause)]),
  };
}

function exceptionPage({ incoming, invocation }: Exchange, error: unknown): string {
  const place = placeOf(error);
  const action = invocation && ` ran ${invocation.endpoint.type.name}.${invocation.method}`;
  return page(
    error instanceof Error ? error.name : 'Exception',
    error instanceof Error ? error.message : inspect(error, { depth: 1 }),
    [
      html`<p>${incoming.method} ${incoming.url.split('?')[0]}${action}</p>`,
      place && html`<h2>${place.file}:${place.line}</h2>${excerpt(place)}`,
      ...traces(error),
    ],
  );
}

/** What Nest sends for an error that no filter took. */
function isNestsLastResort(body: unknown): boolean {
  return (
    isPlainObject(body) &&
    Object.keys(body).length === 2 &&
    body.statusCode === 500 &&
    body.message === 'Internal server error'
  );
}

/**
 * For an error on its way to Nest's filters, in development. They see it as ever, and the page takes the
 * place only of the reply that says nothing.
 */
export function showUnhandledError(exchange: Exchange, error: unknown): void {
  const { reply, incoming } = exchange;
  const { accept = '', 'content-type': sent = '' } = incoming.headers;
  if (error instanceof HttpException || (!accept.includes('html') && `${accept} ${sent}`.includes('json')))
    return;
  const send = reply.send.bind(reply);
  reply.send = (body?: unknown) => {
    if (!isNestsLastResort(body)) return send(body);
    reply.type('text/html; charset=utf-8');
    return send(exceptionPage(exchange, error));
  };
}
