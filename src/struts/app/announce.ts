import { Logger } from '@nestjs/common';
import { placeOf, type Report } from '../report.js';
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

export function listOpenActions(actions: readonly OpenAction[]): void {
  const logger = new Logger('ActionModule');
  for (const action of actions)
    logger.log(`${placeOf(action)}: ${action.address} reaches the methods ${action.methods.join(', ')}.`);
}
