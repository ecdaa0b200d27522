import type { JavaTypes } from '../java-types.js';
import type { JavaClass, JavaMethod } from '../syntax/syntax-tree.js';

export type Role =
  | 'action'
  | 'interceptor'
  | 'filter'
  | 'result type'
  | 'validator'
  | 'converter'
  | 'exception'
  | 'service'
  | 'model';

/** A method that the library calls, in place of some of Java's. A name in braces is imported. */
export interface Hook {
  readonly java: RegExp;
  readonly name: string;
  readonly parameters: string;
  readonly returns: string;
  readonly implements: string;
}

const hook = (java: RegExp, signature: string, type: string): Hook => {
  const [, name = '', parameters = '', returns = ''] = /^(\w+)\((.*)\): (.*)$/.exec(signature)!;
  return { java, name, parameters, returns, implements: type };
};

/** A class of these roles is nothing without them, so it gets them even where its Java has none. */
export const ENTRIES: Readonly<Partial<Record<Role, readonly Hook[]>>> = {
  interceptor: [
    hook(
      /^(?:intercept|doIntercept)$/,
      'intercept(host: {ExecutionContext}, next: {CallHandler}): {Observable}<unknown>',
      'NestInterceptor',
    ),
  ],
  filter: [hook(/^doFilter(?:Internal)?$/, 'doFilter(context: {ActionContext}): unknown', 'ServletFilter')],
  'result type': [
    hook(
      /^(?:execute|doExecute)$/,
      'execute(invocation: {ActionInvocation}, params: Readonly<Record<string, unknown>>): unknown',
      'ResultType',
    ),
  ],
  validator: [
    hook(/^validate$/, 'isValid(value: unknown, context: {ValidatorContext}): boolean', 'FieldValidator'),
  ],
  converter: [
    hook(/^convert(?:FromString|Value)$/, 'fromText(text: string): unknown', 'Converter'),
    hook(/^convertToString$/, 'toText(value: unknown): string', 'Converter'),
  ],
};

/** By the names that Struts has had for each interface. */
const AWARE: readonly (readonly [interfaces: string, hook: Hook])[] = [
  ['SessionAware', hook(/^(?:set|with)Session$/, 'withSession(session: {Session}): void', 'SessionAware')],
  ['RequestAware', hook(/^(?:set|with)Request$/, 'withRequest(request: {Scope}): void', 'RequestAware')],
  [
    'ApplicationAware',
    hook(/^(?:set|with)Application$/, 'withApplication(application: {Scope}): void', 'ApplicationAware'),
  ],
  [
    'ParameterAware ParametersAware HttpParametersAware',
    hook(
      /^(?:set|with)Parameters$/,
      'withParameters(parameters: {ActionParameters}): void',
      'ParametersAware',
    ),
  ],
  [
    'ServletRequestAware',
    hook(
      /^(?:set|with)ServletRequest$/,
      'withServletRequest(request: {FastifyRequest}): void',
      'ServletRequestAware',
    ),
  ],
  [
    'ServletResponseAware',
    hook(
      /^(?:set|with)ServletResponse$/,
      'withServletResponse(reply: {FastifyReply}): void',
      'ServletResponseAware',
    ),
  ],
  [
    'CookiesAware',
    hook(
      /^(?:setCookiesMap|withCookies)$/,
      'withCookies(cookies: ReadonlyMap<string, string>): void',
      'CookiesAware',
    ),
  ],
  [
    'UploadedFilesAware',
    hook(/^withUploadedFiles$/, 'withUploadedFiles(files: {UploadedFile}[]): void', 'UploadedFilesAware'),
  ],
];
const COOKIES = hook(/^getCookies$/, 'getCookies(): {Cookie}[]', 'CookieProvider');

/** The hook that takes the place of the method in this class, if any does. */
export function hookFor(method: JavaMethod, type: JavaClass, role: Role, types: JavaTypes): Hook | undefined {
  const count = method.parameters.length;
  if (role !== 'action')
    return count === 0 ? undefined : ENTRIES[role]?.find(({ java }) => java.test(method.name));
  if (count === 0)
    return COOKIES.java.test(method.name) && types.is(type, 'CookieProvider') ? COOKIES : undefined;
  return AWARE.find(
    ([names, { java }]) => count === 1 && java.test(method.name) && types.is(type, ...names.split(' ')),
  )?.[1];
}
