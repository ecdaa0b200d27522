import { fileURLToPath } from 'node:url';
import { Logger } from '@nestjs/common';
import type { ActionDeclarations } from '../../definitions/definitions.js';
import type { ActionSettings } from '../../definitions/options/action-settings.js';
import { ConfigurationError } from '../../support/errors.js';
import type { Need, NeedKind } from './needs.js';
import { placeOf, type StrutsProblem } from '../report.js';
import { translate, type PortOptions } from './translate.js';

export interface StrutsXmlOptions extends PortOptions {
  /** Gets each warning in place of Nest's logger. */
  readonly onWarning?: (warning: StrutsProblem) => void;
}

/** Views and the classes of wildcards are looked for at start-up. */
const REMEDIES: Partial<Record<NeedKind, string>> = {
  'action class': 'Add it to the option classes.',
  'model class': 'Add it to the option classes.',
  exception: 'Add it to the option classes.',
  converter: 'Add it to the option classes.',
  interceptor:
    'Add its class to the option classes, or if a plugin declared it, its name to the option interceptors.',
  'result type':
    'Add its class to the option classes, or if a plugin declared it, its name to the option resultTypes.',
  package: 'Declare it, or add a stand-in to the option packages.',
};

export function problemFor({ kind, name, file, line }: Need): StrutsProblem[] {
  const remedy = REMEDIES[kind];
  return remedy === undefined
    ? []
    : [{ file, line, severity: 'error', message: `The ${kind} ${name} is unknown. ${remedy}` }];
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
  const {
    options: loaded,
    needs,
    report,
  } = translate(file instanceof URL ? fileURLToPath(file) : file, options);
  const problems = [...needs.missing.flatMap(problemFor), ...report.problems];
  if (problems.some(({ severity }) => severity === 'error')) {
    throw new ConfigurationError(
      problems.map((problem) => ({
        place: placeOf(problem),
        message: `${problem.severity === 'warning' ? '(warning) ' : ''}${problem.message}`,
      })),
    );
  }
  const logger = new Logger('ActionModule');
  const { onWarning = (warning): void => logger.warn(`${placeOf(warning)}: ${warning.message}`) } = options;
  for (const warning of problems) onWarning(warning);
  return loaded;
}
