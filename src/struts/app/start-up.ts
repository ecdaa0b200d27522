import { Logger } from '@nestjs/common';
import type { ActionValidator } from '../../action/action-validator.js';
import { ConfigurationError } from '../../support/errors.js';
import { placeOf, type Report } from '../report.js';
import type { StartUp } from '../web/container-provider.js';
import { logWarning } from '../xml/problems.js';
import type { OpenAction } from '../xml/scope.js';

/** One warning for each file. The lists themselves can be long, and go to the log. */
export function warnOfOpenActions(actions: readonly OpenAction[], report: Report): void {
  for (const file of new Set(actions.map((action) => action.file))) {
    report.warn(
      actions.find((action) => action.file === file)!,
      'Under the DTD of this file, a URL may choose any method of these actions but for hooks and accessors. ' +
        'Start-up lists them. To close one, make it #private or give its action <allowed-methods>.',
    );
  }
}

/** @param report Its warnings are logged. */
export function startUpOf(
  report: Report | undefined,
  openActions: readonly OpenAction[],
  validation: ActionValidator,
): StartUp {
  return {
    announce() {
      report?.problems.forEach(logWarning);
      const logger = new Logger('ActionModule');
      for (const action of openActions)
        logger.log(`${placeOf(action)}: ${action.address} reaches the methods ${action.methods.join(', ')}.`);
    },
    verify({ validators }) {
      if (validators.includes(validation)) return;
      const message =
        'It has replaced the list that loadStrutsApp() gave, so no validation file would count. ' +
        'Write [...loaded.validators, yours].';
      throw new ConfigurationError([{ place: 'option validators', message }]);
    },
  };
}
