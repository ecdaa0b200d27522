import { ABSENT } from '../../expression/members.js';
import { isObject, type Bag } from '../../support/classes.js';
import { EtaEngine } from '../eta/eta-engine.js';
import type { Rendering } from '../rendering.js';
import { innermostCall } from '../template-error.js';
import type { Template } from '../view-folder.js';
import type { ActionCatalog } from './action-catalog.js';
import { isBoundBy, nameToBind, receiverOf, unboundField, type Receiver } from './field-names.js';
import { actionsAt, destinationOf, destinationOfMarkup, type Destination } from './forms.js';
import { propertyNames, type KnownAction } from './known-action.js';
import { describe, isSlipOf, type Mistake } from './mistake.js';
import { reportMistakes } from './mistake-panel.js';
import type { TagCall } from './tag-call.js';
import {
  TAG_NAMES,
  keysInPlaceOf,
  listOf,
  mistakesIn,
  needsList,
  unknownList,
  type TagScope,
} from './tag-checks.js';
import { outlineOf } from './template-outline.js';

/** A loop may make the same slip with a new name in each row. */
const MOST_SHOWN = 50;
const CALLS_KEPT = 100;

interface Written {
  readonly call: TagCall;
  readonly markup: string;
  readonly trace: Error;
}

function traceHere(): Error {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = CALLS_KEPT;
  const trace = new Error();
  Error.stackTraceLimit = stackTraceLimit;
  return trace;
}

/** In development: checks each call of a tag as it runs, and lists the mistakes on the page. */
export class PageChecks implements TagScope {
  readonly namespaces: readonly string[];
  readonly #own: KnownAction;
  readonly #templates: readonly Template[];
  readonly #found = new Map<string, string>();
  readonly #forms = new Map<string, Destination>();
  readonly #buttons: Destination[] = [];
  readonly #fields: (Written & { readonly name: string })[] = [];

  constructor(
    readonly catalog: ActionCatalog,
    private readonly rendering: Rendering,
  ) {
    const { invocation, tags } = rendering;
    this.#templates = rendering.tagsPage.templates;
    this.namespaces = [invocation.namespace];
    this.#own = catalog.of(invocation.endpoint);
    const unchecked = Object.getPrototypeOf(tags) as Record<string, (...args: unknown[]) => unknown>;
    for (const tag of TAG_NAMES) {
      (tags as unknown as Bag)[tag] = (...args: unknown[]) => {
        const call = { tag, args };
        this.#before(call);
        const result = unchecked[tag]!.apply(tags, args);
        this.#after(call, result);
        return result;
      };
    }
    const noteUnknown = (target: object, name: string | symbol, receiver: unknown): unknown => {
      if (typeof name === 'string' && !(name in target)) rendering.unknownTag = name;
      return Reflect.get(target, name, receiver);
    };
    Object.setPrototypeOf(tags, new Proxy(Object.create(unchecked) as object, { get: noteUnknown }));
  }

  keysInPlaceOf(key: string): Iterable<string> | undefined {
    return keysInPlaceOf(key, this.rendering.invocation.bundles);
  }

  namesInPlaceOf(name: string, call: TagCall): readonly string[] | undefined {
    const { valueStack, runtime } = this.rendering.invocation;
    const objects = valueStack.objects.filter(isObject);
    const names = objects.flatMap(propertyNames);
    // By name first, so that no getter runs that would not run unchecked.
    const mayBeThere =
      names.includes(name) ||
      valueStack.root.find(name) !== ABSENT ||
      valueStack.variable(name) !== undefined ||
      runtime.registry.constants.has(name) ||
      (needsList(call) ? [this.#own] : this.catalog.all).some((action) => action.mayHave(name));
    return mayBeThere ? undefined : names.filter((each) => !this.#own.isScalar(each));
  }

  report(page: string): void {
    for (const field of this.#fields) this.#checkField(field, page);
    reportMistakes(this.rendering.invocation, [...this.#found.values()]);
  }

  #before(call: TagCall): void {
    const mistakes = mistakesIn(call, this);
    const missed = this.rendering.data.takeMissedName();
    const lacksList = missed !== undefined && listOf(call, 'not given') === undefined;
    const names = lacksList ? this.namesInPlaceOf(missed, call) : undefined;
    if (names !== undefined && (needsList(call) || isSlipOf(missed!, names)))
      mistakes.push(unknownList(missed!, names));
    for (const mistake of mistakes) this.#note(mistake, traceHere());
  }

  #after(call: TagCall, result: unknown): void {
    if (call.tag === 'form')
      this.#forms.set(
        openingTagAt(String(result), String(result).indexOf('<form')),
        destinationOf(call, this),
      );
    if (call.tag === 'submit') this.#buttons.push(destinationOf(call, this));
    const name = nameToBind(call);
    if (name !== undefined) this.#fields.push({ call, name, markup: String(result), trace: traceHere() });
  }

  /** Only the finished page says which form a field stands in, since forms are closed and opened by hand too. */
  #checkField({ call, name, markup, trace }: Written & { readonly name: string }, page: string): void {
    const at = page.indexOf(markup);
    if (at === -1) return;
    const start = page.lastIndexOf('<form', at);
    const opening = start > page.lastIndexOf('</form', at) ? openingTagAt(page, start) : undefined;
    const form = opening === undefined ? 'self' : (this.#forms.get(opening) ?? destinationOfMarkup(opening));
    const actions = actionsAt([form, ...this.#buttons], [this.#own], this) ?? [];
    const mistake = unboundField(
      call,
      name,
      actions.map((action) => this.#receiver(action)),
    );
    if (mistake === undefined) return;
    if (opening !== undefined || !this.catalog.all.some((action) => isBoundBy(receiverOf(action), name)))
      this.#note(mistake, trace);
  }

  /** The model of the running action shows what another action of its class will have. */
  #receiver(action: KnownAction): Receiver {
    const { invocation } = this.rendering;
    const isLikeOwn = action.endpoint.type === invocation.endpoint.type && invocation.model !== undefined;
    return isLikeOwn ? { action, plans: invocation.roots.map(({ plan }) => plan) } : receiverOf(action);
  }

  #note(mistake: Mistake, trace: Error): void {
    if (this.#found.size === MOST_SHOWN) return;
    const [template, line] = this.#placeOf(trace);
    const { engine, path } = template;
    if (engine instanceof EtaEngine) {
      // A translated page is held to the rules of its own language.
      if (engine.options.translate !== undefined) return;
      if (outlineOf(template).some((step) => step.kind === 'tag' && step.line === line && step.unchecked))
        return;
    }
    const place = line === undefined ? path : `${path}:${line}`;
    const key = `${place} ${mistake.problem.replace(/\[\d+\]/g, '[]')}`;
    if (!this.#found.has(key)) this.#found.set(key, `${place}: ${describe(mistake)}`);
  }

  #placeOf(trace: Error): [Template, number | undefined] {
    const templates = this.#templates;
    const scripts = templates.map((each) =>
      each.engine instanceof EtaEngine ? each.engine.compiled(each).scriptName : each.path,
    );
    const found = innermostCall(trace, scripts);
    if (found === undefined) return [templates[0]!, undefined];
    const template = templates[found.index]!;
    const { engine } = template;
    return [template, engine instanceof EtaEngine ? engine.compiled(template).lineOf(trace) : found.line];
  }
}

function openingTagAt(markup: string, start: number): string {
  return markup.slice(start, markup.indexOf('>', start) + 1);
}
