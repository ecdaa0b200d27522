import { readFileSync } from 'node:fs';
import { html } from '../action/html.js';
import { decodeFile } from '../support/decode.js';
import { MissingResultError, TemplateError } from '../support/errors.js';

const CONTEXT_LINES = 4;

/** The file may have changed since it failed, and the page is worth showing without it. */
function linesOf(file: string): string[] {
  try {
    return decodeFile(readFileSync(file)).split(/\r?\n/);
  } catch {
    return [];
  }
}

function excerpt({ file, line }: TemplateError): unknown[] {
  if (line === undefined) return [];
  return linesOf(file)
    .map((text, index) => ({
      text: `${String(index + 1).padStart(4)} | ${text}\n`,
      away: Math.abs(index + 1 - line),
    }))
    .filter(({ away }) => away <= CONTEXT_LINES)
    .map(({ text, away }) => (away === 0 ? html`<mark>${text}</mark>` : text));
}

/** A page for the mistakes that a developer makes while writing views; undefined for other errors. */
export function developmentErrorPage(error: unknown): { status: number; page: string } | undefined {
  const isTemplate = error instanceof TemplateError;
  if (!isTemplate && !(error instanceof MissingResultError)) return undefined;
  const title = isTemplate ? 'Template error' : 'Missing result';
  const page = html`<!doctype html>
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
  <p>${isTemplate ? error.message : error.detail}</p>
  <pre>${isTemplate && excerpt(error)}</pre>
  <p>This page is shown in development only.</p>
</main>
</html>`;
  return { status: isTemplate ? 500 : 404, page: page.toString() };
}
