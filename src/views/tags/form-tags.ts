import { SafeHtml } from '../../action/html.js';
import type { Endpoint } from '../../invocation/endpoint.js';
import { METHOD_PREFIX, TOKEN_NAME_FIELD } from '../../request/parameters.js';
import type { Form } from '../themes/form-theme.js';
import type { ThemeChoice } from '../themes/resolve-theme.js';
import { NO_ATTRIBUTES, hiddenInput, type Attributes } from './element.js';
import { url, type UrlOptions } from './link-tags.js';
import { NOTHING } from './message-tags.js';
import type { Page } from './page.js';
import { splitOptions } from './tag-options.js';

export interface FormOptions extends Omit<UrlOptions, 'method' | 'value'>, Attributes {
  /** The HTTP method. */
  readonly method?: string;
  readonly theme?: ThemeChoice;
  /** Adds a token. Under `strict` the default is whether the action needs one. */
  readonly token?: boolean;
  /** False turns the browser's own checks off. */
  readonly validate?: boolean | string;
}

export interface ButtonOptions extends Attributes {
  readonly label?: unknown;
  readonly key?: string;
  /** The button's content, where that is more than its label. */
  readonly body?: unknown;
  readonly theme?: ThemeChoice;
}

export interface SubmitOptions extends ButtonOptions {
  /** Sends the form to another action, or to another method of its own. */
  readonly action?: string;
  readonly namespace?: string;
  readonly params?: UrlOptions['params'];
  readonly method?: string;
}

const DEFAULT_TOKEN = 'token';
const ADDRESS = /^(?:\/|https?:)/;

function tokenInputs({ invocation }: Page, name: string): string {
  const { session, reply } = invocation.context;
  const value = session.issueToken(name);
  // Not no-store: the back button must bring back the spent token, or the form could be sent again.
  if (!reply.hasHeader('cache-control')) reply.header('cache-control', 'private, no-cache');
  return hiddenInput(TOKEN_NAME_FIELD, name) + hiddenInput(name, value);
}

export function token(page: Page, name = DEFAULT_TOKEN): SafeHtml {
  const { form: open } = page;
  if (open.token !== 'own' || name !== DEFAULT_TOKEN) return new SafeHtml(tokenInputs(page, name));
  // Only once, since the next may be in a form that was written by hand.
  open.token = 'asked';
  return NOTHING;
}

/** The opening tag. A form for an action that takes files is multipart without being told. */
export function form(page: Page, given: FormOptions = {}): SafeHtml {
  const { invocation } = page;
  const { action, namespace = invocation.namespace, params, anchor, includeParams, method = 'post' } = given;
  const { options, attributes } = splitOptions('form', given);
  const isAddress = action !== undefined && ADDRESS.test(action);
  const actionName = isAddress ? undefined : (action ?? invocation.name);
  const target =
    actionName === undefined ? undefined : invocation.runtime.findAction(namespace, actionName)?.endpoint;
  const where = isAddress ? { value: action } : { action, namespace: given.namespace };
  const needsToken = method.toLowerCase() !== 'get' && target?.strict.token === true;
  const hasToken = options.token === true || (options.token === undefined && needsToken);
  const parts: Form = {
    actionName,
    mapped: target !== undefined,
    address: url(page, { ...where, params, anchor, includeParams }),
    method,
    attributes: {
      enctype: target?.acceptsFiles === true ? 'multipart/form-data' : undefined,
      ...(options.acceptcharset !== undefined && { 'accept-charset': options.acceptcharset }),
      ...attributes,
    },
    options,
    hiddenInputs: hasToken ? tokenInputs(page, DEFAULT_TOKEN) : '',
  };
  page.enterForm();
  const theme = page.theme(given.theme);
  const context = theme.formContext(parts);
  page.warnOfIdleOptions('form', theme, options);
  page.enterForm({
    theme,
    context,
    namespace,
    actionName,
    token: hasToken ? (options.token ? 'asked' : 'own') : undefined,
  });
  return new SafeHtml(theme.openForm(parts, context));
}

/** `</form>`, and whatever else the theme opened. */
export function endForm(page: Page): SafeHtml {
  const { theme, context } = page.form;
  page.enterForm();
  return new SafeHtml(theme.closeForm(context));
}

function button(page: Page, tag: 'submit' | 'reset', given: ButtonOptions, leading: Attributes): string {
  const { invocation } = page;
  const { label, key, value } = given;
  const { options, attributes } = splitOptions(tag, given);
  const text =
    label ??
    (key === undefined ? value : invocation.getText(key)) ??
    (tag === 'submit'
      ? invocation.builtInText('struts.messages.submit')
      : invocation.getText('struts.messages.reset', 'Reset'));
  const theme = page.theme(given.theme);
  page.warnOfIdleOptions(tag, theme, options);
  const index = page.buttons++;
  return theme.button({
    tag,
    text,
    index,
    attributes: { ...leading, ...attributes },
    options,
    form: page.form.context,
  });
}

/** The endpoint that a button sends the form to, where that is not the form's own. */
function buttonTarget({ form: open, invocation }: Page, options: SubmitOptions): Endpoint | undefined {
  const { action, namespace, name } = options;
  const named =
    typeof name === 'string' && name.startsWith(METHOD_PREFIX) ? name.slice(METHOD_PREFIX.length) : undefined;
  const method = options.method ?? named;
  if (action !== undefined)
    return invocation.runtime.findAction(namespace ?? invocation.namespace, action, method)?.endpoint;
  if (method === undefined) return undefined;
  return invocation.runtime.findAction(
    open.namespace ?? invocation.namespace,
    open.actionName ?? invocation.name,
    method,
  )?.endpoint;
}

export function submit(page: Page, options: SubmitOptions = NO_ATTRIBUTES): SafeHtml {
  const { action, namespace, method, params } = options;
  const target = buttonTarget(page, options);
  const skipsRules =
    target !== undefined && !target.interceptorStack.some(({ name }) => name === 'validation');
  return new SafeHtml(
    button(page, 'submit', options, {
      name: action === undefined && method !== undefined ? METHOD_PREFIX + method : undefined,
      formaction: action === undefined ? undefined : url(page, { action, namespace, method, params }),
      formnovalidate: skipsRules,
    }),
  );
}

export function reset(page: Page, options: ButtonOptions = NO_ATTRIBUTES): SafeHtml {
  return new SafeHtml(button(page, 'reset', options, NO_ATTRIBUTES));
}
