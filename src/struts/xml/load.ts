import { fileURLToPath } from 'node:url';
import type { ActionDeclarations } from '../../definitions/definitions.js';
import type { ActionSettings } from '../../definitions/options/action-settings.js';
import { logWarning, warningsOrThrow } from './problems.js';
import type { StrutsProblem } from '../report.js';
import { translateXml, type PortOptions } from './translate.js';

export interface StrutsXmlOptions extends PortOptions {
  /** Gets each warning in place of Nest's logger. */
  readonly onWarning?: (warning: StrutsProblem) => void;
}

/**
 * Reads a struts.xml and what it includes, and gives options for `ActionModule.forRoot()` with
 * Struts' defaults. All that is unknown or unsupported is reported together, with file and line.
 *
 * @example ActionModule.forRoot({ ...loadStrutsXml('conf/struts.xml', { classes }), views: { root: 'views' } })
 */
export function loadStrutsXml(
  file: string | URL,
  options: StrutsXmlOptions = {},
): ActionSettings & ActionDeclarations {
  const translated = translateXml(file instanceof URL ? fileURLToPath(file) : file, options);
  for (const warning of warningsOrThrow(translated)) (options.onWarning ?? logWarning)(warning);
  return translated.options;
}
