import { SafeHtml } from '../../action/html.js';
import { VERB_FIELD } from '../../support/request-kinds.js';
import { quote } from '../../support/text.js';
import { rowsMarker } from '../fields/shown-lists.js';
import { Stencil, standIn } from '../fields/stencil.js';
import type { Form, FormContext, FormTheme } from '../themes/form-theme.js';
import type { ThemeChoice } from '../themes/resolve-theme.js';
import { NO_ATTRIBUTES, hiddenInput, type Attributes } from './element.js';
import { formTarget, isAddress, isTunnelled, verbsFor, type FormTarget } from './form-target.js';
import { KnownCalls } from './known-calls.js';
import { url, type UrlOptions } from './link-tags.js';
import type { Page } from './page.js';
import { savingActionOf } from './saving-action.js';
import { splitOptions } from './tag-options.js';
import { tokenInputs } from './token-tag.js';

export interface FormOptions extends Omit<UrlOptions, 'method' | 'value'>, Attributes {
  /** The HTTP method. The default is POST, or else PUT or PATCH if the action takes only those. */
  readonly method?: string;
  readonly theme?: ThemeChoice;
  /** Adds a token. Under `strict` the default is whether the action needs one. */
  readonly token?: boolean;
  /** False turns the browser's own checks off. */
  readonly validate?: boolean | string;
}

interface Opening {
  readonly theme: FormTheme;
  readonly context: FormContext;
  readonly target: FormTarget;
  /** What the template said. */
  readonly token: boolean | undefined;
  /** With a hole for the hidden inputs that belong to the request. */
  readonly markup: Stencil;
}

const BROWSERS_VERBS = new Set(['GET', 'POST', 'DIALOG']);
const openings = new KnownCalls<Opening>();

/** A refused form from which every row was removed has no row left to say that it shows the list. */
function emptiedLists({ invocation }: Page, { endpoint }: FormTarget): string {
  if (endpoint !== invocation.endpoint || !invocation.messages.hasErrors()) return '';
  const { binder, context, roots } = invocation;
  const isEmpty = (list: string): boolean => {
    const target = binder.targetFor(roots, list);
    const rows = typeof target === 'string' ? undefined : binder.valueAt(roots, target, list);
    return Array.isArray(rows) && rows.length === 0;
  };
  return context.parameters.shownLists.filter(isEmpty).map(rowsMarker).join('');
}

function browsersMethod({ invocation }: Page, method: string | undefined, verb: string): string {
  if (method === undefined || isTunnelled(verb)) return 'post';
  if (BROWSERS_VERBS.has(verb) || invocation.runtime.strict === undefined) return method;
  throw new Error(`A form cannot have the method ${quote(method)}. Use get, post, put, patch or delete.`);
}

function addressOf(page: Page, given: FormOptions, verb: string): string {
  // To `url`, `method` is one of the action's class.
  const value = isAddress(given.action) ? given.action : undefined;
  return url(page, { ...given, method: undefined, value }, verb);
}

function withDefaultAction({ invocation }: Page, given: FormOptions): FormOptions {
  const { action, namespace, method } = given;
  if ((action ?? namespace) !== undefined || /^(?:get|dialog)$/i.test(method ?? '')) return given;
  const saving = savingActionOf(invocation.runtime, invocation.namespace, invocation.endpoint);
  return saving === undefined ? given : { ...given, action: saving };
}

function openingOf(page: Page, written: FormOptions): Opening {
  const given = withDefaultAction(page, written);
  const { action, namespace, method } = given;
  const target = formTarget(page.invocation, { action, namespace }, verbsFor(method));
  const { endpoint, verb } = target;
  const enctype = endpoint?.acceptsFiles === true ? 'multipart/form-data' : undefined;
  const { options, attributes } = splitOptions('form', given, { enctype });
  const parts: Form = {
    actionName: target.actionName,
    mapped: endpoint !== undefined,
    address: addressOf(page, given, verb),
    method: browsersMethod(page, method, verb),
    attributes,
    options,
    hiddenInputs: (isTunnelled(verb) ? hiddenInput(VERB_FIELD, verb) : '') + standIn(0),
  };
  const theme = page.theme(given.theme);
  const context = theme.formContext(parts);
  page.warnOfIdleOptions('form', theme, options);
  const token = options.token === undefined ? undefined : options.token === true;
  return { theme, context, target, token, markup: new Stencil(theme.openForm(parts, context)) };
}

/** The opening tag, with what its action needs: multipart for files, a token, and `_method`. */
export function form(page: Page, given: FormOptions = NO_ATTRIBUTES): SafeHtml {
  const { endpoint, namespace, name, mapping } = page.invocation;
  page.enterForm();
  const workOut = (): Opening => openingOf(page, given);
  const readsRequest =
    mapping.variables ?? given.includeParams ?? given.scheme ?? given.forceAddSchemeHostAndPort;
  const { theme, context, target, token, markup } =
    readsRequest === undefined
      ? openings.outcome(endpoint, [namespace, given.action ?? name], given, workOut)
      : workOut();
  const hasToken = token ?? target.needsToken;
  page.enterForm({
    theme,
    context,
    target,
    token: token !== undefined ? 'asked' : hasToken ? 'unasked' : undefined,
  });
  return new SafeHtml(markup.fill([(hasToken ? tokenInputs(page) : '') + emptiedLists(page, target)]));
}

/** `</form>`, and whatever else the theme opened. */
export function endForm(page: Page): SafeHtml {
  const { theme, context } = page.form;
  page.enterForm();
  return new SafeHtml(theme.closeForm(context));
}
