/** Extra query parameters. A string may hold `${}`, and a list repeats the parameter. */
export type UrlParams = Readonly<Record<string, unknown>>;

export interface ResultOptions {
  /** False leaves `${}` as it is written. */
  readonly parse?: boolean;
}

export interface ViewOptions extends ResultOptions {
  readonly status?: number;
  /** @default 'text/html; charset=utf-8' */
  readonly contentType?: string;
}

export interface RedirectOptions extends ResultOptions {
  readonly params?: UrlParams;
  readonly anchor?: string;
  /** @default 302, or 303 after PUT, PATCH and DELETE, and under `strict` for Turbo and htmx */
  readonly status?: number;
  readonly suppressEmptyParameters?: boolean;
  /** False leaves the application's prefix off the address. */
  readonly prependServletContext?: boolean;
}

export interface ActionTargetOptions extends ResultOptions {
  /** @default the namespace of the current action */
  readonly namespace?: string;
  readonly method?: string;
}

export interface RedirectActionOptions extends RedirectOptions, ActionTargetOptions {}

export interface PostbackOptions extends ActionTargetOptions {
  /** False asks clients not to cache the page. */
  readonly cache?: boolean;
  /** False leaves the application's prefix off the address. */
  readonly prependServletContext?: boolean;
}

export interface JsonOptions extends ResultOptions {
  /** An expression for the value to send. The default is the model, or else the action. */
  readonly root?: string;
  readonly status?: number;
  readonly contentType?: string;
  /** Paths such as `users[0].name` to keep. A string is a regular expression for the whole path. */
  readonly includeProperties?: readonly (string | RegExp)[];
  readonly excludeProperties?: readonly (string | RegExp)[];
  readonly excludeNullProperties?: boolean;
  readonly noCache?: boolean;
}

export interface StreamOptions extends ResultOptions {
  /**
   * An expression for a stream, an async iterable, bytes or a string.
   * @default 'inputStream'
   */
  readonly inputName?: string;
  /** @default 'text/plain' */
  readonly contentType?: string;
  readonly charset?: string;
  readonly contentLength?: number | string;
  /** @default 'inline', or 'attachment' with a `fileName` */
  readonly contentDisposition?: string;
  readonly fileName?: string;
  readonly allowCaching?: boolean;
}

export interface HttpHeaderOptions extends ResultOptions {
  readonly status?: number | string;
  readonly headers?: Readonly<Record<string, string>>;
  /** A status to answer through Nest's exception filters. */
  readonly error?: number | string;
  readonly errorMessage?: string;
}

export interface PlainTextOptions extends ResultOptions {
  /** @default 'utf-8' */
  readonly charset?: string;
}

export interface XsltOptions extends ResultOptions {
  /** An expression for the value to turn into XML. The default is the action. */
  readonly root?: string;
  readonly status?: number;
  readonly contentType?: string;
}

/**
 * A result: the name of its type, and that type's parameters beside it.
 * The built-in types have functions that build it, such as `view()`.
 *
 * @example { type: 'csv', fileName: 'orders-${year}.csv' }
 */
export interface ResultDefinition {
  readonly type: string;
  readonly [parameter: string]: unknown;
}

/** Renders a template. `view('order-form')` is the same as the string `'order-form'`. */
export function view(name: string, options?: ViewOptions): ResultDefinition {
  return { ...options, type: 'view', location: name };
}

/** @example redirect('/orders?page=${page}') */
export function redirect(location: string, options?: RedirectOptions): ResultDefinition {
  return { ...options, type: 'redirect', location };
}

/** @example redirectAction('receipt', { params: { id: '${id}' } }) */
export function redirectAction(name: string, options?: RedirectActionOptions): ResultDefinition {
  return { ...options, type: 'redirectAction', actionName: name };
}

/** Runs another action, with its guards and its stack, in the same request. */
export function chain(name: string, options?: ActionTargetOptions): ResultDefinition {
  return { ...options, type: 'chain', actionName: name };
}

/** Answers with a form that posts the request's parameters to another action. */
export function postback(name: string, options?: PostbackOptions): ResultDefinition {
  return { ...options, type: 'postback', actionName: name };
}

/** @example json({ root: 'model' }) */
export function json(options?: JsonOptions): ResultDefinition {
  return { ...options, type: 'json' };
}

/** @example stream({ inputName: 'report', contentType: 'text/csv', fileName: 'report-${id}.csv' }) */
export function stream(options?: StreamOptions): ResultDefinition {
  return { ...options, type: 'stream' };
}

/** @example httpHeader({ status: 204, headers: { 'X-Item': '${id}' } }) */
export function httpHeader(options?: HttpHeaderOptions): ResultDefinition {
  return { ...options, type: 'httpHeader' };
}

/** Sends a file of the views folder as it is. */
export function plainText(location: string, options?: PlainTextOptions): ResultDefinition {
  return { ...options, type: 'plainText', location };
}

/** Sends the action as XML, through a stylesheet of the views folder if one is named. */
export function xslt(stylesheet?: string, options?: XsltOptions): ResultDefinition {
  return { ...options, type: 'xslt', location: stylesheet };
}
