import type { InterceptorReference, PackageDefinition } from './definitions.js';

export const STRUTS_DEFAULT = 'struts-default';

/** Where the token check sits in `defaultStack`. It is dropped unless the action has the option `token`. */
export const TOKEN_SLOT = { name: 'token' };

const unvalidated = { excludeMethods: 'input,back,cancel,browse' };
const unfinished = { excludeMethods: 'input,back,cancel' };
const CHECKS: readonly InterceptorReference[] = [
  { name: 'validation', params: unvalidated },
  { name: 'workflow', params: unvalidated },
];

const names = (text: string): string[] => text.split(' ');

/** The package that all others descend from, with Struts' stacks in Struts' order. */
export const STRUTS_DEFAULT_PACKAGE: PackageDefinition = {
  name: STRUTS_DEFAULT,
  extends: [],
  abstract: true,
  defaultStack: 'defaultStack',
  allowedMethods: names('execute input back cancel browse save delete list index'),
  stacks: {
    defaultStack: [
      'exception',
      TOKEN_SLOT,
      ...names('alias servletConfig httpMethod i18n csp prepare chain scopedModelDriven modelDriven'),
      ...names('actionFileUpload checkbox datetime multiselect staticParams actionMappingParams params'),
      'conversionError',
      { name: 'coep', params: { enforcingMode: false } },
      'coop',
      'fetchMetadata',
      ...CHECKS,
      'debugging',
    ],
    paramsPrepareParamsStack: [
      ...names('exception alias i18n checkbox datetime multiselect params servletConfig httpMethod prepare'),
      ...names('chain modelDriven actionFileUpload staticParams actionMappingParams params conversionError'),
      ...CHECKS,
    ],
    basicStack: [
      ...names('exception servletConfig httpMethod prepare checkbox datetime multiselect'),
      ...names('actionMappingParams params conversionError'),
    ],
    emptyStack: ['noop'],
    validationWorkflowStack: ['basicStack', 'validation', 'workflow'],
    actionFileUploadStack: ['actionFileUpload', 'basicStack'],
    modelDrivenStack: ['modelDriven', 'basicStack'],
    chainStack: ['chain', 'basicStack'],
    i18nStack: ['i18n', 'basicStack'],
    completeStack: ['defaultStack'],
    // It comes early, so that a request for a running job needs none of the first one's parameters.
    executeAndWaitStack: ['exception', { name: 'execAndWait', params: unfinished }, 'defaultStack'],
    jsonValidationWorkflowStack: [
      'basicStack',
      { name: 'validation', params: unfinished },
      'jsonValidation',
      'workflow',
    ],
  },
};

/** The JSON plugin's package, whose result type and interceptor are built in. */
export const JSON_DEFAULT_PACKAGE: PackageDefinition = { name: 'json-default', abstract: true };
