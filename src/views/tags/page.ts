import type { ConversionFailure } from '../../binding/failures.js';
import { STRING } from '../../binding/scalars.js';
import type { Invocation } from '../../invocation/invocation.js';
import type { Runtime } from '../../invocation/runtime.js';
import { pathIdentity } from '../../request/path.js';
import { remember } from '../../support/memo.js';
import { PageErrors } from '../fields/page-errors.js';
import { PageIds, idShape } from '../fields/page-ids.js';
import type { Place } from '../fields/place.js';
import { PlaceCache, type Places } from '../fields/places.js';
import type { Property } from '../fields/property.js';
import { RequestedNames } from '../fields/requested-names.js';
import { ShownLists } from '../fields/shown-lists.js';
import { mendSummaryLinks } from '../fields/summary-links.js';
import type { TemplateExpressions } from '../template-expressions.js';
import type { FormContext, FormTheme } from '../themes/form-theme.js';
import { resolveTheme, type ThemeChoice } from '../themes/resolve-theme.js';
import type { Template } from '../view-folder.js';
import type { Attributes } from './element.js';
import type { FormTarget } from './form-target.js';
import type { StrutsConventions } from './struts-conventions.js';
import { TEMPLATE_OPTIONS } from './tag-options.js';

/** The form that fields and buttons are in. It lasts until `endForm()` or the next form. */
export interface OpenForm {
  readonly theme: FormTheme;
  readonly context: FormContext;
  readonly target: FormTarget | undefined;
  /** `asked` when the template has said whether it wants one. An `unasked` one stands in for the next `token()`. */
  token: 'asked' | 'unasked' | undefined;
}

interface ChosenList {
  readonly size: number;
  readonly scalar: unknown;
  readonly values: ReadonlySet<string>;
}

const NO_CONTEXT: FormContext = Object.freeze({});
const caches = new WeakMap<Runtime, PlaceCache>();
const warnings = new WeakMap<Runtime, Set<string>>();

/** What the tags of one rendering share. */
export class Page {
  /** The place of the latest field. */
  latestPlace: Place | undefined;
  /** The latest object that lacked a field's first step. Each field of a table asks its row first, in vain. */
  readonly miss: { object: object | undefined; key: string } = { object: undefined, key: '' };
  /** The ids that the page's error summary links to, once it has one. */
  summaryLinks: Set<string> | undefined;
  buttons = 0;
  /** Those that have run, each once. */
  readonly templates: Template[] = [];
  readonly #outside: OpenForm;
  #form: OpenForm;
  #places: Places | undefined;
  #hasErrors: boolean | undefined;
  #ids: PageIds | undefined;
  #errors: PageErrors | undefined;
  #failures: Map<string, ConversionFailure> | undefined;
  #shownLists: ShownLists | undefined;
  #requestedNames: RequestedNames | undefined;
  #chosenLists: Map<object, ChosenList> | undefined;
  #setItems: Map<ReadonlySet<unknown>, readonly unknown[]> | undefined;

  constructor(
    readonly invocation: Invocation,
    readonly expressions: TemplateExpressions,
    defaultTheme: FormTheme,
    readonly struts?: StrutsConventions,
  ) {
    this.#form = this.#outside = {
      theme: defaultTheme,
      context: NO_CONTEXT,
      target: undefined,
      token: undefined,
    };
  }

  get form(): OpenForm {
    return this.#form;
  }

  /** With no form, leaves the open one. */
  enterForm(form: OpenForm = this.#outside): void {
    this.#form = form;
    this.#places = undefined;
    this.#shownLists?.startForm();
  }

  theme(choice?: ThemeChoice | FormTheme | string): FormTheme {
    return choice === undefined ? this.#form.theme : resolveTheme(choice);
  }

  get places(): Places {
    const { invocation } = this;
    const known = this.#places;
    if (known?.bundles === invocation.bundles && known.formats === invocation.formats) return known;
    const { runtime } = invocation;
    // In development a bundle may change between two requests.
    const cache = runtime.devMode ? new PlaceCache() : remember(caches, runtime, () => new PlaceCache());
    this.latestPlace = undefined;
    return (this.#places = cache.placesFor(invocation, this.#form.theme, this.#form.context));
  }

  /** Nothing that the request sent, or got wrong, bears on how the field is shown. */
  isUntouched(name: string, property: Property): boolean {
    const { context, messages, binder, parametersBound } = this.invocation;
    this.#hasErrors ??= messages.hasErrors() || binder.failures !== undefined;
    if (this.#hasErrors && (this.errors.at(name, property).length > 0 || this.failureOf(name) !== undefined))
      return false;
    const { parameters } = context;
    return parameters.size === 0 || (parametersBound && (property.shape === STRING || !parameters.has(name)));
  }

  noteTemplate(template: Template): void {
    if (!this.templates.includes(template)) this.templates.push(template);
  }

  /** Under `strict` and in a Struts application, a name that a request chose shows only what it may set. */
  refusesName(steps: readonly string[]): boolean {
    const { invocation } = this;
    if (this.struts === undefined && invocation.runtime.strict === undefined) return false;
    return (this.#requestedNames ??= new RequestedNames(invocation, this.templates)).refuses(steps);
  }

  get ids(): PageIds {
    return (this.#ids ??= new PageIds());
  }

  get errors(): PageErrors {
    return (this.#errors ??= new PageErrors(this.invocation.messages));
  }

  get shownLists(): ShownLists {
    return (this.#shownLists ??= new ShownLists());
  }

  get chosenLists(): Map<object, ChosenList> {
    return (this.#chosenLists ??= new Map());
  }

  /** So that each row can have its item by index. */
  itemsOf(set: ReadonlySet<unknown>): readonly unknown[] {
    return remember((this.#setItems ??= new Map()), set, () => [...set]);
  }

  /** The expression that is spelled like a parameter which did not convert gives the typed text. */
  evaluate(expression: string): unknown {
    const { binder, valueStack } = this.invocation;
    return binder.failures?.get(expression)?.typed ?? this.expressions.get(expression)(valueStack);
  }

  /** For an option that takes an expression or the value itself. */
  resolve(source: unknown): unknown {
    return typeof source === 'string' ? this.evaluate(source) : source;
  }

  failureOf(name: string): ConversionFailure | undefined {
    const { failures } = this.invocation.binder;
    if (failures === undefined) return undefined;
    this.#failures ??= new Map([...failures].map(([sent, failure]) => [pathIdentity(sent), failure]));
    return this.#failures.get(pathIdentity(name));
  }

  /** Logs, once for the application, each option that means something in Struts and nothing in this theme. */
  warnOfIdleOptions(tag: string, theme: FormTheme, options: Attributes): void {
    const { runtime, endpoint } = this.invocation;
    for (const option of TEMPLATE_OPTIONS) {
      if (options[option] === undefined || theme.templateOptions.includes(option)) continue;
      const told = remember(warnings, runtime, () => new Set());
      if (told.has(`${tag} ${option}`)) continue;
      told.add(`${tag} ${option}`);
      runtime.logger.warn(
        `${endpoint.place}: the option ${option} of the ${tag} tag has no effect, since it is for Struts' own templates or plugins. Remove it, or write a Theme.`,
      );
    }
  }

  /** The last step of a rendering. */
  finish(body: string): string {
    const marked = this.#shownLists?.mark(body) ?? body;
    // The search would cost a refused page much of its time, and most links lead to an id that a tag counted.
    const unsure = [...(this.summaryLinks ?? [])].filter((id) => !this.ids.has(idShape(id)));
    return unsure.length === 0 ? marked : mendSummaryLinks(marked, new Set(unsure));
  }
}
