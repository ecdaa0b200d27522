import { TemplateError, messageOf } from '../../support/errors.js';
import { remember } from '../../support/memo.js';
import { EtaEngine } from '../eta/eta-engine.js';
import { missingTemplate } from '../rendering.js';
import type { Template, ViewFolder } from '../view-folder.js';
import type { ActionCatalog } from './action-catalog.js';
import { isBoundBy, nameToBind, receiverOf, unboundField } from './field-names.js';
import { followsForm, unservedVerb } from './form-verbs.js';
import { actionsAt, destinationOf, destinationOfMarkup, type Destination } from './forms.js';
import type { KnownAction } from './known-action.js';
import { describe, isSlipOf, type Mistake } from './mistake.js';
import { StartUpScope } from './start-up-scope.js';
import { Unknown, type TagCall } from './tag-call.js';
import { listOf, misspellingsIn, mistakesIn, unknownList } from './tag-checks.js';
import { outlineOf, type Placed, type Step } from './template-outline.js';
import type { ViewLabels } from './view-labels.js';

export interface Finding {
  readonly place: string;
  readonly message: string;
  /** The actions that show the template. */
  readonly shownBy: readonly KnownAction[];
}

interface Verdict {
  readonly place: string;
  readonly mistakes: readonly Mistake[];
  readonly shownBy: KnownAction[];
}

/** The way through one view, its partials and its layouts. */
interface Walk {
  readonly scope: StartUpScope;
  /** Where the open form may send its fields. Buttons add to it, so fields are judged at the end. */
  form: Destination[] | undefined;
  /** The open form's tag and its buttons, unless the form is written by hand. */
  senders: (Placed & TagCall)[] | undefined;
  readonly atEnd: (() => void)[];
}

/** Finds the mistakes that are written out in Eta templates. What is right for one view that uses it is right. */
export class StartUpChecks {
  readonly #steps = new Map<Template, readonly Step[]>();
  readonly #verdicts = new Map<Placed | Template, Verdict>();
  readonly #formVerdicts = new Map<Placed, Verdict>();

  constructor(
    private readonly folder: ViewFolder,
    private readonly catalog: ActionCatalog,
    private readonly labels: ViewLabels,
  ) {}

  /** @param views The actions that show each template. */
  run(views: ReadonlyMap<string, readonly KnownAction[]>): Finding[] {
    const { folder } = this;
    for (const [file, shownBy] of views) this.#checkView(folder.template(file), shownBy);
    for (const template of folder.templates.map((file) => folder.template(file)))
      if (!this.#steps.has(template)) this.#checkView(template, []);
    return [...this.#verdicts.values(), ...this.#formVerdicts.values()].flatMap(
      ({ place, mistakes, shownBy }) =>
        mistakes.map((mistake) => ({ place, message: describe(mistake).trim(), shownBy })),
    );
  }

  #checkView(view: Template, shownBy: readonly KnownAction[]): void {
    if (this.#stepsOf(view, shownBy).length === 0) return;
    const walk: Walk = {
      scope: new StartUpScope(this.catalog, shownBy),
      form: undefined,
      senders: undefined,
      atEnd: [],
    };
    this.#follow([view], walk, false);
    for (const judge of walk.atEnd) judge();
  }

  /** @param trail The templates that led here, and last the one to follow. */
  #follow(trail: readonly Template[], walk: Walk, nested: boolean): void {
    const template = trail.at(-1)!;
    const enter = (next: Template, isNested: boolean): void => {
      // A view's verdicts on its partials are not for an unused template to overrule.
      if (!trail.includes(next) && walk.scope.shownBy.length > 0)
        this.#follow([...trail, next], walk, isNested);
    };
    const layouts: Template[] = [];
    for (const step of this.#stepsOf(template, walk.scope.shownBy)) {
      if (step.kind === 'tag') {
        walk.scope.nested = nested || step.nested;
        this.#checkTag(step, walk, trail.length === 1);
      } else if (step.kind === 'markup') {
        walk.senders = undefined;
        if (step.markup.startsWith('</')) walk.form = undefined;
        else (walk.form ??= []).push(destinationOfMarkup(step.markup));
      } else {
        const found = this.folder.findPartial(step.name, template);
        judge(this.#verdicts, step, walk, () =>
          found ? [] : [missingTemplate(this.folder, step.name, template)],
        );
        if (found !== undefined && step.kind === 'layout') layouts.push(found);
        else if (found !== undefined) enter(found, nested || step.nested);
      }
    }
    for (const layout of layouts) enter(layout, nested);
  }

  #checkTag(step: Placed & TagCall, walk: Walk, isInView: boolean): void {
    const { scope } = walk;
    // What no action leads to may be meant for other actions than this application has.
    if (scope.shownBy.length === 0) return judge(this.#verdicts, step, walk, () => misspellingsIn(step));
    scope.note(step);
    // A partial may have been given the list.
    judge(this.#verdicts, step, walk, () => [
      ...mistakesIn(step, scope),
      ...(isInView ? misspeltList(step, scope) : []),
    ]);
    if (step.tag === 'form') (walk.form ??= []).push(destinationOf(step, scope));
    if (step.tag === 'submit') walk.form?.push(destinationOf(step, scope));
    if (step.tag === 'endForm') walk.form = undefined;
    this.#checkSender(step, walk);
    const [name, { form }] = [nameToBind(step), walk];
    if (name === undefined) return;
    this.labels.note(step, name, scope.shownBy);
    walk.atEnd.push(() =>
      judge(this.#formVerdicts, step, walk, () => fieldMistakes(step, name, form, scope)),
    );
  }

  #checkSender(step: Placed & TagCall, walk: Walk): void {
    if (step.tag === 'form') walk.senders = [];
    if (step.tag === 'endForm') walk.senders = undefined;
    const { scope, senders } = walk;
    if (senders === undefined || (step.tag !== 'form' && step.tag !== 'submit')) return;
    senders.push(step);
    const check = (): Mistake[] => {
      const [form, ...buttons] = senders;
      // A form whose buttons all go their own way is never sent as it is written.
      const isSent =
        step === form
          ? buttons.length === 0 || buttons.some((button) => followsForm(button, scope))
          : !followsForm(step, scope);
      return isSent ? unservedVerb(step, form!, scope.shownBy, scope) : [];
    };
    walk.atEnd.push(() => judge(this.#formVerdicts, step, walk, check));
  }

  #stepsOf(template: Template, shownBy: readonly KnownAction[]): readonly Step[] {
    return remember(this.#steps, template, () => {
      const { engine, path } = template;
      if (!(engine instanceof EtaEngine) || engine.options.translate !== undefined) return [];
      try {
        engine.compiled(template);
        return outlineOf(template);
      } catch (error) {
        const [line, cause] = error instanceof TemplateError ? [error.line, error.cause] : [undefined, error];
        const mistakes = [{ problem: messageOf(cause), remedy: () => '' }];
        this.#verdicts.set(template, {
          place: line ? `${path}:${line}` : path,
          mistakes,
          shownBy: [...shownBy],
        });
        return [];
      }
    });
  }
}

/** Keeps only what is wrong with the step for every view that reaches it. */
function judge(
  verdicts: Map<Placed | Template, Verdict>,
  step: Placed,
  { scope }: Walk,
  check: () => Mistake[],
): void {
  const earlier = verdicts.get(step);
  if (step.unchecked || earlier?.mistakes.length === 0) return;
  const found = check();
  const mistakes =
    earlier?.mistakes.filter(({ problem }) => found.some((each) => each.problem === problem)) ?? found;
  const shownBy = earlier?.shownBy ?? [];
  if (mistakes.length > 0) for (const action of scope.shownBy) shownBy.push(action);
  verdicts.set(step, { place: `${step.path}:${step.line}`, mistakes, shownBy });
}

/** `it.citys`. A hook may leave any name in `reply.locals`, so only a likely slip is reported. */
function misspeltList(call: TagCall, scope: StartUpScope): Mistake[] {
  const list = listOf(call);
  const name = list instanceof Unknown ? list.member : undefined;
  const names = name === undefined ? undefined : scope.namesInPlaceOf(name);
  return names !== undefined && isSlipOf(name!, names) ? [unknownList(name!, names)] : [];
}

function fieldMistakes(
  call: TagCall,
  name: string,
  form: Destination[] | undefined,
  scope: StartUpScope,
): Mistake[] {
  const { shownBy, catalog } = scope;
  const mistake = unboundField(
    call,
    name,
    (actionsAt(form ?? ['self'], shownBy, scope) ?? []).map(receiverOf),
  );
  // Outside a form, as in a fragment that a script adds to one, the field may be meant for any action.
  if (
    mistake === undefined ||
    (form === undefined && catalog.all.some((each) => isBoundBy(receiverOf(each), name)))
  )
    return [];
  return [mistake];
}
