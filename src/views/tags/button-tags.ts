import { SafeHtml } from '../../action/html.js';
import { METHOD_PREFIX } from '../../request/parameters.js';
import { VERB_FIELD } from '../../support/request-kinds.js';
import type { ThemeChoice } from '../themes/resolve-theme.js';
import { NO_ATTRIBUTES, type Attributes } from './element.js';
import { formTarget, isTunnelled, verbsFor, type FormTarget } from './form-target.js';
import { KnownCalls } from './known-calls.js';
import { url, type UrlOptions } from './link-tags.js';
import type { Page } from './page.js';
import { splitOptions } from './tag-options.js';
import { tokenInputs } from './token-tag.js';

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
  /** The HTTP method, where it is not the form's. */
  readonly formmethod?: string;
}

const buttons = new KnownCalls<string>();

function button(
  page: Page,
  tag: 'submit' | 'reset',
  given: ButtonOptions,
  leading: Record<string, unknown>,
): string {
  const { invocation } = page;
  const { label, key, value } = given;
  const text =
    label ??
    (key === undefined ? value : invocation.getText(key)) ??
    invocation.builtInText(`struts.messages.${tag}`);
  // In Struts a key gives what the button sends, even beside a label.
  const sent =
    page.struts === undefined || key === undefined || label === undefined
      ? value
      : (value ?? invocation.getText(key));
  const theme = page.theme(given.theme);
  const { context: form } = page.form;
  const index = page.buttons++;
  const write = (): string => {
    const { options, attributes } = splitOptions(
      tag,
      sent === value ? given : { ...given, value: sent },
      leading,
    );
    page.warnOfIdleOptions(tag, theme, options);
    return theme.button({ tag, text, index, attributes, options, form });
  };
  return buttons.outcome(
    invocation.endpoint,
    [tag, index, text, sent, theme, form, leading.formaction, leading.formnovalidate],
    given,
    write,
  );
}

/** Nothing for a button that leaves it to the form. */
function buttonTarget({ form, invocation }: Page, options: SubmitOptions): FormTarget | undefined {
  const { action, namespace, name, formmethod } = options;
  const isMethod = typeof name === 'string' && name.startsWith(METHOD_PREFIX);
  const method = options.method ?? (isMethod ? name.slice(METHOD_PREFIX.length) : undefined);
  if (action === undefined && method === undefined && formmethod === undefined) return undefined;
  const verb = form.target?.verb ?? 'POST';
  const verbs =
    formmethod === undefined && verb !== 'GET'
      ? [verb, ...verbsFor(undefined)]
      : verbsFor(formmethod ?? verb);
  const own = { action: form.target?.actionName, namespace: form.target?.namespace, method };
  return formTarget(invocation, action === undefined ? own : { action, namespace, method }, verbs);
}

/** Only the button that was pressed is sent, and the last `_method` counts. */
function withVerb(page: Page, options: SubmitOptions, { verb }: FormTarget): SubmitOptions {
  const formVerb = page.form.target?.verb ?? 'POST';
  if (!isTunnelled(verb) && !isTunnelled(formVerb)) return options;
  const formmethod = options.formmethod && (isTunnelled(verb) ? 'post' : options.formmethod);
  if (verb === formVerb) return { ...options, formmethod };
  if (options.name !== undefined || (options.method !== undefined && options.action === undefined))
    throw new Error(
      `This button sends the form as ${verb}, so its name must be ${VERB_FIELD}. Remove its name or method.`,
    );
  const label =
    options.label ??
    (options.key === undefined
      ? (options.value ?? page.invocation.builtInText('struts.messages.submit'))
      : undefined);
  return { ...options, label, name: VERB_FIELD, value: verb, formmethod };
}

export function submit(page: Page, options: SubmitOptions = NO_ATTRIBUTES): SafeHtml {
  const target = buttonTarget(page, options);
  if (target === undefined)
    return new SafeHtml(button(page, 'submit', options, { name: undefined, formaction: undefined }));
  const { action, namespace, method, params } = options;
  const { form } = page;
  const markup = button(page, 'submit', withVerb(page, options, target), {
    name: action === undefined && method !== undefined ? METHOD_PREFIX + method : undefined,
    formaction:
      action === undefined ? undefined : url(page, { action, namespace, method, params }, target.verb),
    // The browser must not insist on what the server will not check.
    formnovalidate: target.endpoint?.interceptorStack.every(({ name }) => name !== 'validation'),
  });
  if (
    !target.needsToken ||
    form.target === undefined ||
    form.token !== undefined ||
    form.target.verb === 'GET'
  )
    return new SafeHtml(markup);
  form.token = 'unasked';
  return new SafeHtml(tokenInputs(page) + markup);
}

export function reset(page: Page, options: ButtonOptions = NO_ATTRIBUTES): SafeHtml {
  return new SafeHtml(button(page, 'reset', options, {}));
}
