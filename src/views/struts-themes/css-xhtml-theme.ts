import { escapeHtml } from '../../action/html.js';
import { element, openTag, type Attributes } from '../tags/element.js';
import type { Button, Field } from '../themes/form-theme.js';
import { buttonId } from './buttons.js';
import { LabelledTheme, REQUIRED_MARK, errorIds, labelPosition, tooltip } from './labelled-theme.js';

/** An element whose id is its class and the field's id. */
function part(
  name: string,
  className: string,
  id: string | undefined,
  content: string,
  more?: Attributes,
): string {
  return `${openTag(name, { id: id ? `${className}_${id}` : undefined, class: className, ...more })}${content}</${name}>`;
}

function errorList(field: Field): string {
  const ids = errorIds(field);
  const lines = field.errors.map((error, index) =>
    element('div', { errorFor: field.id, class: 'errorMessage', id: ids[index] }, error).toString(),
  );
  return lines.length === 0 ? '' : part('div', 'wwerr', field.id, lines.join(''));
}

const blockFor = (position = 'top'): string => (position === 'top' ? 'div' : 'span');

/** Struts' theme of `div` elements, which a style sheet lays out. */
export class CssXhtmlTheme extends LabelledTheme {
  override wrap(field: Field, control: string): string {
    if (field.tag === 'hidden') return control;
    const parts = field.tag === 'checkbox' ? this.#checkbox(field, control) : this.#labelled(field, control);
    const isBelow = field.options.errorPosition === 'bottom';
    return part('div', 'wwgrp', field.id, isBelow ? parts + errorList(field) : errorList(field) + parts);
  }

  override button(button: Button): string {
    return part(blockFor(labelPosition(button)), 'wwctrl', buttonId(button), super.button(button), {
      class: 'formButton',
    });
  }

  #mark(field: Field): string {
    return this.isMarkedRequired(field) ? `${REQUIRED_MARK} ` : '';
  }

  #labelled(field: Field, control: string): string {
    const { id, errors, options } = field;
    const name = blockFor(labelPosition(field));
    const after = escapeHtml(options.labelSeparator ?? ':') + tooltip(field);
    const label = this.label(field, errors.length > 0 ? 'errorLabel' : 'label', this.#mark(field), after);
    const caption = label && `${part(name, 'wwlbl', id, label)} ${name === 'div' ? '<br>' : ''}`;
    return caption + part(name, 'wwctrl', id, this.withNotes(field, control), this.groupAttributes(field));
  }

  #checkbox(field: Field, control: string): string {
    const position = labelPosition(field);
    const [name, isLeft] = [blockFor(position), position === 'left'];
    const className = field.errors.length > 0 ? 'checkboxErrorLabel' : isLeft ? 'label' : 'checkboxLabel';
    const label = this.label(field, className);
    const caption = label && part(name, 'wwlbl', field.id, label);
    const input = part(name, 'wwctrl', field.id, this.#mark(field) + this.withNotes(field, control));
    return isLeft ? `${caption} ${input}` : `${input} ${caption}`;
  }
}
