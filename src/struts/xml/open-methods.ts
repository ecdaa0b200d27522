import type { Type } from '@nestjs/common';
import { ActionSupport } from '../../action/action-support.js';
import { workflowMethods } from '../../action/workflow-decorators.js';
import { allowedMethodsOf } from '../../compiler/allowed-methods.js';
import { CAPTURE } from '../../compiler/class-registry.js';
import { joinPath } from '../../routing/links.js';
import { methodNames, type Bag } from '../../support/classes.js';
import { glob } from '../../support/text.js';
import { childrenOf, type Element } from './elements.js';
import type { PackageScope } from './scope.js';

/** `toEdit` is a common name for an action, where these turn the object into something else. */
const GOES_TO = /^to(?!String$|LocaleString$|JSON$)\p{Lu}/u;

/** The methods that can be actions: no hook, no accessor, and none that needs more than the context. */
function actionMethodsOf(type: Type<object>): string[] {
  const hooks = new Set(['beforeApplicationShutdown', ...Object.values(workflowMethods(type)).flat()]);
  const needsArguments = (name: string): boolean =>
    ((type.prototype as Bag)[name] as () => unknown).length > 1;
  return [...allowedMethodsOf(type, ['*']), ...methodNames(type).filter((name) => GOES_TO.test(name))].filter(
    (name) => !hooks.has(name) && !needsArguments(name),
  );
}

function classesOf(action: Element, scope: PackageScope): Type<object>[] {
  const { needs } = scope.translation;
  const name = action.attributes.class?.trim() || scope.visible('default-class-ref')[0]?.attributes.class;
  if (name === undefined) return [];
  return CAPTURE.test(name) ? needs.candidates(name) : [needs.find(name) ?? ActionSupport];
}

/** Before Struts 2.5 a URL could choose any method, unless the action listed some or its package was strict. */
export function openMethods(action: Element, scope: PackageScope): string[] {
  const { oldFiles, dynamicMethodInvocation, whole, report, openActions } = scope.translation;
  const { name = '', method = '' } = action.attributes;
  const wildcard = CAPTURE.test(method);
  const strict = scope.line.map(({ attributes }) => attributes['strict-method-invocation']).find(Boolean);
  const limited = childrenOf(action, 'allowed-methods').length > 0 || strict === 'true';
  if (!oldFiles.has(action.file) || limited || !(wildcard || dynamicMethodInvocation)) return [];
  if (whole === undefined) {
    if (wildcard && strict !== 'false')
      report.warn(
        action,
        `Under this DTD, Struts lets method="${method}" reach any method. Here the others than the allowed ones ` +
          'are a 404. List them in <allowed-methods>, or use loadStrutsApp, which follows the DTD.',
      );
    return [];
  }
  const fits = glob(dynamicMethodInvocation ? '*' : method.trim().replace(/\{\d\}/g, '*'));
  const methods = [...new Set(classesOf(action, scope).flatMap(actionMethodsOf))].filter((each) =>
    fits.test(each),
  );
  if (methods.length > 0)
    openActions.push({
      file: action.file,
      line: action.line,
      address: joinPath(scope.namespace, name),
      methods,
    });
  return methods;
}
