import type { NestInterceptor } from '@nestjs/common';
import { ActionFileUploadInterceptor } from './action-file-upload.js';
import { ActionMappingParamsInterceptor } from './action-mapping-params.js';
import { AliasInterceptor } from './alias.js';
import { AnnotationWorkflowInterceptor } from './annotation-workflow.js';
import { ChainInterceptor } from './chain.js';
import { CheckboxInterceptor } from './checkbox.js';
import { ClearSessionInterceptor } from './clear-session.js';
import { CoepInterceptor } from './coep.js';
import { ConversionErrorInterceptor } from './conversion-error.js';
import { CookieProviderInterceptor } from './cookie-provider.js';
import { CookieInterceptor } from './cookie.js';
import { CoopInterceptor } from './coop.js';
import { CreateSessionInterceptor } from './create-session.js';
import { CspInterceptor } from './csp.js';
import { DatetimeInterceptor } from './datetime.js';
import { DebuggingInterceptor } from './debugging.js';
import { ExceptionInterceptor } from './exception.js';
import { ExecAndWaitInterceptor } from './exec-and-wait.js';
import { FetchMetadataInterceptor } from './fetch-metadata.js';
import { HttpMethodInterceptor } from './http-method.js';
import { I18nInterceptor } from './i18n.js';
import { JsonValidationInterceptor } from './json-validation.js';
import { JsonInterceptor } from './json.js';
import { LoggerInterceptor } from './logger.js';
import { ModelDrivenInterceptor } from './model-driven.js';
import { MultiselectInterceptor } from './multiselect.js';
import { ParamRemoverInterceptor } from './param-remover.js';
import { ParamsInterceptor } from './params.js';
import { PrepareInterceptor } from './prepare.js';
import { RolesInterceptor } from './roles.js';
import type { BuiltIn } from './interceptor-site.js';
import { ScopeInterceptor } from './scope.js';
import { ScopedModelDrivenInterceptor } from './scoped-model-driven.js';
import { ServletConfigInterceptor } from './servlet-config.js';
import { StaticParamsInterceptor } from './static-params.js';
import { StoreInterceptor } from './store.js';
import { TimerInterceptor } from './timer.js';
import { TokenInterceptor } from './token.js';
import { ValidationInterceptor } from './validation.js';
import { WorkflowInterceptor } from './workflow.js';

/** For an interceptor with no parameters and no state, whose one instance serves every action. */
const shared = (interceptor: NestInterceptor | undefined): BuiltIn => ({ build: () => interceptor });

export const BUILT_IN_INTERCEPTORS: Readonly<Record<string, BuiltIn>> = {
  actionFileUpload: ActionFileUploadInterceptor,
  actionMappingParams: ActionMappingParamsInterceptor,
  alias: AliasInterceptor,
  annotationWorkflow: AnnotationWorkflowInterceptor,
  chain: ChainInterceptor,
  checkbox: CheckboxInterceptor,
  clearSession: shared(new ClearSessionInterceptor()),
  coep: CoepInterceptor,
  conversionError: shared(new ConversionErrorInterceptor()),
  cookie: CookieInterceptor,
  cookieProvider: CookieProviderInterceptor,
  coop: CoopInterceptor,
  createSession: shared(new CreateSessionInterceptor()),
  csp: CspInterceptor,
  datetime: shared(new DatetimeInterceptor()),
  debugging: DebuggingInterceptor,
  exception: ExceptionInterceptor,
  execAndWait: ExecAndWaitInterceptor,
  fetchMetadata: FetchMetadataInterceptor,
  fileUpload: ActionFileUploadInterceptor.withProperties,
  httpMethod: HttpMethodInterceptor,
  i18n: I18nInterceptor,
  json: JsonInterceptor,
  jsonValidation: JsonValidationInterceptor,
  logger: shared(new LoggerInterceptor()),
  modelDriven: ModelDrivenInterceptor,
  multiselect: shared(new MultiselectInterceptor()),
  noop: shared(undefined),
  paramRemover: ParamRemoverInterceptor,
  params: ParamsInterceptor,
  prepare: PrepareInterceptor,
  roles: RolesInterceptor,
  scope: ScopeInterceptor,
  scopedModelDriven: ScopedModelDrivenInterceptor,
  servletConfig: ServletConfigInterceptor,
  staticParams: StaticParamsInterceptor,
  store: StoreInterceptor,
  timer: TimerInterceptor,
  token: shared(new TokenInterceptor(false)),
  tokenSession: shared(new TokenInterceptor(true)),
  validation: ValidationInterceptor,
  workflow: WorkflowInterceptor,
};
