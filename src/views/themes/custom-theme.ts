import { SafeHtml, escapeHtml } from '../../action/html.js';
import type { MessageKind, SummaryItem, Theme } from '../../action/theme.js';
import { openTag, type Attributes } from '../tags/element.js';
import type { Field, Item } from './form-theme.js';
import { withHiddenNotes } from './simple-theme.js';
import { StandardTheme, isGroup, isMarkedRequired } from './standard-theme.js';

/** A user's `Theme` object, over the theme that it extends. */
export class CustomTheme extends StandardTheme {
  override readonly wrapsAlike: boolean;
  override readonly itemsAlike: boolean;

  constructor(
    private readonly own: Theme,
    base: StandardTheme,
  ) {
    super({ ...base.classNames, ...own.classNames });
    this.wrapsAlike = own.field === undefined;
    this.itemsAlike = own.choice === undefined;
  }

  override wrap(field: Field, control: string): string {
    const { tag, id, label, hint, hintId, errors, errorId } = field;
    if (this.own.field === undefined || tag === 'hidden')
      return this.own.extends === 'simple' ? withHiddenNotes(field, control) : super.wrap(field, control);
    const [group, required] = [isGroup(field), isMarkedRequired(field)];
    const parts = { tag, id: id!, group, label, required, hint, hintId, errors, errorId };
    return escapeHtml(this.own.field({ ...parts, control: new SafeHtml(control) }));
  }

  override messages(
    kind: MessageKind,
    messages: readonly (string | SafeHtml)[],
    attributes: Attributes,
  ): string {
    if (this.own.messages === undefined) return super.messages(kind, messages, attributes);
    // `html` prints safe HTML wherever it prints text.
    const markup = escapeHtml(this.own.messages(kind, messages as readonly string[]));
    return Object.keys(attributes).length === 0 ? markup : `${openTag('div', attributes)}${markup}</div>`;
  }

  override errorSummary(title: string, items: readonly SummaryItem[]): string {
    if (this.own.errorSummary === undefined) return super.errorSummary(title, items);
    return escapeHtml(this.own.errorSummary(title, items));
  }

  protected override choice(field: Field, item: Item, id: string, input: string): string {
    if (this.own.choice === undefined) return super.choice(field, item, id, input);
    const tag = field.tag === 'radio' ? 'radio' : 'checkboxlist';
    const { index, label, chosen } = item;
    return escapeHtml(
      this.own.choice({ tag, id, index, label, checked: chosen, control: new SafeHtml(input) }),
    );
  }
}
