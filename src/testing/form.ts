import type { HTMLElement } from 'node-html-parser';
import { suggest } from '../support/text.js';
import { entriesOf, type Entry, type TestFields } from './encoding.js';

const NOT_VALUES = new Set(['submit', 'image', 'button', 'reset', 'file']);

function typeOf(control: HTMLElement): string {
  return control.getAttribute('type')?.toLowerCase() ?? (control.tagName === 'BUTTON' ? 'submit' : 'text');
}

function valueOf(control: HTMLElement): string {
  return control.getAttribute('value') ?? (control.tagName === 'OPTION' ? control.text.trim() : 'on');
}

function initialValues(control: HTMLElement): string[] {
  if (control.tagName === 'TEXTAREA') return [control.text.replace(/^\r?\n/, '')];
  if (control.tagName === 'SELECT') {
    const options = control.querySelectorAll('option');
    const selected = options.filter((option) => option.hasAttribute('selected'));
    return (selected.length > 0 || control.hasAttribute('multiple') ? selected : options.slice(0, 1)).map(
      valueOf,
    );
  }
  const type = typeOf(control);
  if (type === 'checkbox' || type === 'radio')
    return control.hasAttribute('checked') ? [valueOf(control)] : [];
  return NOT_VALUES.has(type) ? [] : [control.getAttribute('value') ?? ''];
}

export interface Submission {
  readonly method: string;
  readonly action: string;
  readonly multipart: boolean;
  readonly entries: readonly Entry[];
}

/** What a browser would send for a rendered form. */
export class FormModel {
  readonly #controls: HTMLElement[];

  constructor(private readonly element: HTMLElement) {
    this.#controls = element
      .querySelectorAll('input, select, textarea, button')
      .filter(
        (control) => !control.hasAttribute('disabled') && !control.closest('template, fieldset[disabled]'),
      );
  }

  get entries(): Entry[] {
    return this.#controls.flatMap((control) => {
      const name = control.getAttribute('name');
      return name ? initialValues(control).map((value): Entry => [name, value]) : [];
    });
  }

  submission(changes: TestFields, buttonName: string | undefined): Submission {
    const typed = Object.entries(changes).flatMap(([name, value]) => this.#typed(name, value));
    const button = this.#button(buttonName);
    const pressed = button?.getAttribute('name');
    return {
      method: (
        button?.getAttribute('formmethod') ??
        this.element.getAttribute('method') ??
        'GET'
      ).toUpperCase(),
      action: button?.getAttribute('formaction') ?? this.element.getAttribute('action') ?? '',
      multipart: this.element.getAttribute('enctype') === 'multipart/form-data',
      entries: [
        ...this.entries.filter(([name]) => !Object.hasOwn(changes, name)),
        ...typed,
        ...(pressed ? [[pressed, button!.getAttribute('value') ?? ''] as const] : []),
      ],
    };
  }

  #typed(name: string, value: TestFields[string]): Entry[] {
    const named = this.#controls.filter((control) => control.getAttribute('name') === name);
    if (named.length === 0) {
      throw new Error(
        `The form has no field "${name}". ${suggest(
          name,
          this.#controls.flatMap((control) => control.getAttribute('name') ?? []),
        )}`,
      );
    }
    const box = named.find((control) => typeOf(control) === 'checkbox');
    if (box === undefined || typeof value !== 'boolean') return entriesOf({ [name]: value });
    return value ? [[name, valueOf(box)]] : [];
  }

  #button(wanted: string | undefined): HTMLElement | undefined {
    const buttons = this.#controls.filter((control) => typeOf(control) === 'submit');
    if (wanted === undefined) return buttons[0];
    const namesOf = (button: HTMLElement): string[] =>
      [button.text.trim(), button.getAttribute('name'), button.getAttribute('value')].flatMap(
        (name) => name || [],
      );
    const button = buttons.find((candidate) => namesOf(candidate).includes(wanted));
    if (button === undefined)
      throw new Error(`The form has no button "${wanted}". ${suggest(wanted, buttons.flatMap(namesOf))}`);
    return button;
  }
}
