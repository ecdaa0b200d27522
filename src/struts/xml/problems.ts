import { Logger } from '@nestjs/common';
import { ConfigurationError } from '../../support/errors.js';
import { placeOf, type Report, type StrutsProblem } from '../report.js';
import type { Need, NeedKind, Needs } from './needs.js';

/** Views and the classes of wildcards are looked for at start-up. */
const REMEDIES: Partial<Record<NeedKind, string>> = {
  'action class': 'Add it to the option classes.',
  'model class': 'Add it to the option classes.',
  exception: 'Add it to the option classes.',
  converter: 'Add it to the option classes.',
  validator: 'Add it to the option classes.',
  interceptor:
    'Add its class to the option classes, or if a plugin declared it, its name to the option interceptors.',
  'result type':
    'Add its class to the option classes, or if a plugin declared it, its name to the option resultTypes.',
  package: 'Declare it, or add a stand-in to the option packages.',
};

const OF_LOAD_STRUTS_APP =
  /^(?:tiles|tiles-default|execAndWait|executeAndWaitStack|convention-default|struts-bean-validation)$/;

export function problemFor({ kind, name, file, line }: Need): StrutsProblem[] {
  const remedy = REMEDIES[kind];
  if (remedy === undefined) return [];
  const hint = OF_LOAD_STRUTS_APP.test(name) ? ' loadStrutsApp has it built in.' : '';
  return [{ file, line, severity: 'error', message: `The ${kind} ${name} is unknown. ${remedy}${hint}` }];
}

/** If anything is missing or wrong, the error lists the warnings too, since one may be its cause. */
export function warningsOrThrow({ needs, report }: { needs: Needs; report: Report }): StrutsProblem[] {
  const problems = [...needs.missing.flatMap(problemFor), ...report.problems];
  if (problems.every(({ severity }) => severity === 'warning')) return problems;
  throw new ConfigurationError(
    problems.map((problem) => ({
      place: placeOf(problem),
      message: `${problem.severity === 'warning' ? '(warning) ' : ''}${problem.message}`,
    })),
  );
}

export function logWarning(warning: StrutsProblem): void {
  new Logger('ActionModule').warn(`${placeOf(warning)}: ${warning.message}`);
}
