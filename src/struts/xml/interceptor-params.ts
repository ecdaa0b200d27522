import { splitList, suggest } from '../../support/text.js';

const UPLOAD = 'maximumSize, maximumFiles, allowedTypes, allowedExtensions, properties';

/** What each built-in interceptor takes, besides what all do. A test compares it with the interceptors. */
export const INTERCEPTOR_PARAMS: Readonly<Record<string, string>> = {
  actionFileUpload: UPLOAD,
  alias: 'aliasesKey',
  chain: 'copyErrors, copyFieldErrors, copyMessages, includes, excludes',
  checkbox: 'hiddenPrefix, uncheckedValue',
  coep: 'enforcingMode, exemptedPaths',
  cookie: 'cookiesName, cookiesValue, acceptCookieNames',
  coop: 'mode, exemptedPaths',
  csp: 'enforcingMode, reportUri, reportTo, prependServletContext, exemptedPaths',
  exception: 'logLevel, logCategory, logEnabled',
  execAndWait: 'threadPriority, delaySleepInterval, executeAfterValidationPass, maxJobs, delay',
  fetchMetadata: 'exemptedPaths',
  fileUpload: UPLOAD,
  httpMethod: 'badRequestResultName',
  i18n: 'parameterName, requestOnlyParameterName',
  json: 'root',
  jsonValidation: 'validationFailedStatus, validateJsonParam, validateOnlyParam',
  modelDriven: 'refreshModelBeforeResult',
  paramRemover: 'paramNames, paramValues',
  params: 'ordered, acceptParamNames, excludeParams',
  prepare: 'alwaysInvokePrepare, firstCallPrepareDo',
  roles: 'allowedRoles, disallowedRoles',
  scope: 'session, application, key, type, reset, sessionReset, autoCreateSession',
  scopedModelDriven: 'scope, name, className',
  staticParams: 'parse, merge, overwrite',
  store: 'requestParameterSwitch, operationMode, allowRequestParameterSwitch',
  timer: 'logLevel, logCategory',
  validation: 'alwaysInvokeValidate, declarative, programmatic, validateAnnotatedMethodOnly',
  workflow: 'inputResultName',
};

/** Why a built-in interceptor cannot take a parameter. Struts starts with such ones, and applications have them. */
export function whyNotTaken(interceptor: string, name: string, value: string): string | undefined {
  // Without its parameter this one would let everyone in, so start-up is left to refuse the mistake.
  if (interceptor === 'roles') return undefined;
  const known = splitList(
    `${INTERCEPTOR_PARAMS[interceptor] ?? ''}, includeMethods, excludeMethods, disabled`,
  );
  if (!known.includes(name))
    return `The interceptor ${interceptor} has no parameter ${name}, so it has no effect. ${suggest(name, known)}`;
  return name.startsWith('maximum') && !/^\s*-?\d+\s*$/.test(value)
    ? `The parameter ${name} is "${value}", which is no number. As in Struts, it sets no limit.`
    : undefined;
}
