import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isKnownCharset } from '../../support/decode.js';
import type { ParamReader } from '../../support/param-reader.js';
import { EtaEngine } from '../../views/eta/eta-engine.js';
import { FastifyEngine } from '../../views/fastify-engine.js';
import { resolveTheme, type ThemeChoice } from '../../views/themes/resolve-theme.js';
import type { ViewEngine } from '../../views/view-engine.js';
import type { ViewConfig } from '../../views/views.js';

export interface ViewsConfig extends ViewConfig {
  readonly pages: string | undefined;
}

const withDot = (extension: string): string => extension.replace(/^\.?/, '.');

function readRoot(params: ParamReader): string {
  const given = params.raw('root');
  const root = given instanceof URL ? given.href : (params.string('root') ?? 'views');
  return resolve(given instanceof URL || root.startsWith('file://') ? fileURLToPath(root) : root);
}

function engineOf(extension: string, given: unknown): ViewEngine {
  if (given === 'eta') return new EtaEngine();
  if (given === 'fastify') return new FastifyEngine();
  if (typeof (given as Partial<ViewEngine> | undefined)?.render === 'function') return given as ViewEngine;
  throw new Error(
    `The engine for "${extension}" has no render() method. Give a ViewEngine, 'eta' or 'fastify'.`,
  );
}

function readEngines(params: ParamReader, first: string): Map<string, ViewEngine> {
  const extension = withDot(params.string('extension') ?? 'eta');
  const engines = new Map([[extension, engineOf(extension, first)]]);
  for (const [name, engine] of Object.entries(params.record('engines'))) {
    if (!/^\.?[\w-]+(?:\.[\w-]+)*$/.test(name))
      throw new Error(`"${name}" in engines is no extension. Write one like ".tsx".`);
    engines.set(withDot(name), engineOf(name, engine));
  }
  return engines;
}

function readEncoding(params: ParamReader): string | undefined {
  const encoding = params.string('encoding');
  if (encoding === undefined || isKnownCharset(encoding)) return encoding;
  throw new Error(`There is no encoding "${encoding}". Write one like gbk, shift_jis or windows-1250.`);
}

export function readViews(params: ParamReader): ViewsConfig {
  const struts = params.raw('struts') as ViewConfig['struts'];
  const choice = (params.raw('theme') ?? 'default') as ThemeChoice;
  const theme = resolveTheme(struts?.themes.get(choice as string) ?? choice);
  const engine = params.choice('engine', ['eta', 'fastify'], 'eta');
  return {
    root: readRoot(params),
    engines: readEngines(params, engine),
    encoding: readEncoding(params),
    theme,
    struts,
    pages: params.string('pages'),
    missing:
      params.raw('missing') === undefined ? undefined : params.choice('missing', ['error', 'warn'], 'error'),
  };
}
