export { ActionContext, type ActionParameters, type ValueStack } from './action/action-context.js';
export { ActionInvocation, type PreResultListener } from './action/action-invocation.js';
export { ActionSupport, type ActionOutcome } from './action/action-support.js';
export type { ActionValidator, ValidationCheck, ValidationErrors } from './action/action-validator.js';
export type {
  ApplicationAware,
  Cookie,
  CookieProvider,
  CookiesAware,
  ModelDriven,
  ParametersAware,
  Preparable,
  RequestAware,
  ScopedModelDriven,
  ServletRequestAware,
  ServletResponseAware,
  SessionAware,
  UploadedFile,
  UploadedFilesAware,
  Validateable,
} from './action/capabilities.js';
export type { ConversionContext, Converter } from './action/converter.js';
export {
  AllowedHttpMethod,
  InputConfig,
  SkipValidation,
  type InputConfigOptions,
  type Verb,
} from './action/decorators.js';
export { html, type SafeHtml } from './action/html.js';
export type { Limits } from './action/limits.js';
export {
  chain,
  httpHeader,
  json,
  plainText,
  postback,
  redirect,
  redirectAction,
  stream,
  view,
  xslt,
  type ResultDefinition,
} from './action/result-definition.js';
export { ERROR, INPUT, INVALID_TOKEN, LOGIN, NONE, SUCCESS } from './action/result-names.js';
export type { ResultType } from './action/result-type.js';
export type { Scope, Session } from './action/scope.js';
export type { StrictOption, StrictRules } from './action/strict.js';
export type {
  ChoiceParts,
  FieldParts,
  MessageKind,
  SummaryItem,
  Theme,
  ThemeClassNames,
} from './action/theme.js';
export { After, Before, BeforeResult, type WorkflowOptions } from './action/workflow-decorators.js';
export {
  Bindable,
  Double,
  Int,
  Long,
  type BindableOptions,
  type BindableType,
  type PropertyRule,
  type PropertyRules,
} from './binding/bindable.js';
export {
  Action,
  ExceptionMapping,
  InterceptorRef,
  Namespace,
  Result,
  type ActionOptions,
} from './definitions/decorators.js';
export { defineAction, type GlobalResults } from './definitions/define-action.js';
export type { ActionDefinition, InterceptorReference, PackageDefinition } from './definitions/definitions.js';
export type { ActionSettings } from './definitions/options/action-settings.js';
export { resource, type ResourceMethod, type ResourceOptions } from './definitions/resource.js';
export { TransactionInterceptor } from './interceptors/transaction.js';
export {
  ActionModule,
  type ActionFeatureOptions,
  type ActionModuleAsyncOptions,
  type ActionModuleOptions,
} from './module/action-module.js';
export { ActionRoutes, type ActionRouteInfo } from './module/action-routes.js';
export type { ActionStore, SessionChanges, TokenOutcome, TokenPolicy } from './store/action-store.js';
export { memoryStore, type MemoryStoreOptions } from './store/memory-store.js';
export { ConfigurationError } from './support/errors.js';
export type { BindableSchema } from './validation/standard-schema.js';
export type { Tags } from './views/tags/tags.js';
export type { ViewContext, ViewEngine, ViewFile } from './views/view-engine.js';
