import { resolve } from 'node:path';
import type { ParamReader } from '../../support/param-reader.js';
import { resolveTheme } from '../../views/themes.js';
import type { ViewConfig } from '../../views/views.js';

export interface ViewsConfig extends ViewConfig {
  readonly pages: string | undefined;
}

export function readViews(params: ParamReader): ViewsConfig {
  const theme = (params.raw('theme') ?? 'default') as ViewConfig['theme'];
  resolveTheme(theme);
  return {
    root: resolve(params.string('root') ?? 'views'),
    engine: params.choice('engine', ['eta', 'fastify'], 'eta'),
    extension: (params.string('extension') ?? 'eta').replace(/^\.?/, '.'),
    theme,
    pages: params.string('pages'),
    missing:
      params.raw('missing') === undefined ? undefined : params.choice('missing', ['error', 'warn'], 'error'),
  };
}
