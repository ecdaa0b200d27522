import { SafeHtml } from '../../action/html.js';
import { isNothing, isPlainObject, type Bag } from '../../support/classes.js';
import { capitalize } from '../../support/text.js';
import { select, type ChoiceOptions } from './choice-tags.js';
import { LIST_TAG_OPTIONS } from './data-tag-options.js';
import { asFlag, element, openTag } from './element.js';
import { textfield } from './input-tags.js';
import { entriesOf, iterate } from './iteration.js';
import type { Page } from './page.js';
import { SELECT_SCRIPT } from './select-script.js';
import { themed } from './theme-choice.js';

/** The command, the stem of its options' names, its default text, and its name for a screen reader. */
type Button = readonly [command: string, stem: string, text: string, name: string];

const UP = ['^', 'Move up'] as const;
const DOWN = ['v', 'Move down'] as const;
const TRANSFERS: readonly Button[] = [
  ['addToLeft', 'addToLeft', '<-', 'Move to the left'],
  ['addToRight', 'addToRight', '->', 'Move to the right'],
  ['addAllToLeft', 'addAllToLeft', '<<--', 'Move all to the left'],
  ['addAllToRight', 'addAllToRight', '-->>', 'Move all to the right'],
  ['selectAll', 'selectAll', '<*>', 'Select all'],
];
const LIST_OPTION = /^(?:list|header|emptyOption$)/;
const TALL = { multiple: true, size: 15 };

const pagesWithScript = new WeakSet<Page>();

function script(page: Page): string {
  if (pagesWithScript.has(page)) return '';
  pagesWithScript.add(page);
  return element('script', { nonce: page.invocation.context.nonce }, new SafeHtml(SELECT_SCRIPT)).toString();
}

function pick(options: Bag, isWanted: (name: string) => boolean): Bag {
  return Object.fromEntries(Object.entries(options).filter(([name]) => isWanted(name)));
}

function selectMarkup(page: Page, options: Bag): string {
  return select(page, { ...options, 'data-header-key': options.headerKey }).toString();
}

/** The field with its label and errors, as its theme writes it. */
function firstSelect(page: Page, tag: keyof typeof LIST_TAG_OPTIONS, options: Bag, defaults?: Bag): string {
  const own: readonly string[] = LIST_TAG_OPTIONS[tag];
  return selectMarkup(page, {
    ...defaults,
    ...pick(options, (name) => !own.includes(name) && !name.startsWith('right-')),
  });
}

/** `doubleListKey` is its `listKey`, and `right-title` its `title`. */
function secondOptions(options: Bag): Bag {
  const entries = Object.entries(options).flatMap(([name, value]) => {
    const [, first = '', rest] = /^double([A-Z])(.*)$|^right-/.exec(name) ?? [];
    if (name.startsWith('right-')) return [[name.slice('right-'.length), value]];
    return rest === undefined ? [] : [[first.toLowerCase() + rest, value]];
  });
  return Object.fromEntries(entries) as Bag;
}

const bareSelect = (page: Page, options: Bag): string =>
  selectMarkup(page, themed(page, { ...options, theme: 'simple' }));

/** Puts markup round a field's control, within whatever its theme wrote. */
function around(
  page: Page,
  field: string,
  control: 'select' | 'input',
  before: string,
  after: string,
): SafeHtml {
  const start = field.indexOf(`<${control} `);
  const end = field.indexOf('>', control === 'select' ? field.indexOf('</select', start) : start) + 1;
  return new SafeHtml(
    field.slice(0, start) + script(page) + before + field.slice(start, end) + after + field.slice(end),
  );
}

function buttons(options: Bag, all: readonly Button[], separator: string, onclick?: unknown): string {
  const allowed = all.filter(([, stem]) => asFlag(options[`allow${capitalize(stem)}`]) !== false);
  const inputs = allowed.map(([command, stem, text, name]) =>
    openTag('input', {
      type: 'button',
      value: options[`${stem}Label`] ?? text,
      'aria-label': isNothing(options[`${stem}Label`]) ? name : undefined,
      class: options.buttonCssClass,
      style: options.buttonCssStyle,
      onclick: onclick ?? options[`${stem}Onclick`],
      'data-command': command,
    }),
  );
  return inputs.join(separator);
}

const title = (text: unknown): string =>
  isNothing(text) ? '' : `${element('label', {}, text).toString()}<br>`;
const TABLE = '<table role="presentation" data-selects="transfer"><tr><td>';
const middle = (markup: string): string => `</td><td class="tdTransferSelect">${markup}</td><td>`;
const END = '</td></tr></table>';

export function optiontransferselect(page: Page, options: ChoiceOptions): SafeHtml {
  const order = (side: 'left' | 'right', up: string, down: string): string => {
    if (asFlag(options[`allowUpDownOn${capitalize(side)}`]) === false) return '';
    const pair: Button[] = [
      [down, `${side}Down`, ...DOWN],
      [up, `${side}Up`, ...UP],
    ];
    return buttons(options, pair, ' ', options[`upDownOn${capitalize(side)}Onclick`]);
  };
  const left = firstSelect(page, 'optiontransferselect', options, TALL);
  const right = bareSelect(page, { ...TALL, 'aria-label': options.rightTitle, ...secondOptions(options) });
  const rest = middle(buttons(options, TRANSFERS, '<br><br>')) + title(options.rightTitle) + right;
  const after = order('left', 'up', 'down') + rest + order('right', 'rightUp', 'rightDown') + END;
  return around(page, left, 'select', TABLE + title(options.leftTitle), after);
}

export function updownselect(page: Page, options: ChoiceOptions): SafeHtml {
  const all: Button[] = [
    ['up', 'moveUp', ...UP],
    ['down', 'moveDown', ...DOWN],
    ['selectAll', 'selectAll', '*', 'Select all'],
  ];
  const field = firstSelect(page, 'updownselect', options, { multiple: true, size: 5 });
  return around(page, field, 'select', TABLE, `</td></tr><tr><td>${buttons(options, all, ' ')}${END}`);
}

export function inputtransferselect(page: Page, options: ChoiceOptions): SafeHtml {
  const edits: Button[] = [
    ['add', 'add', '->', 'Add'],
    ['remove', 'remove', '<-', 'Remove'],
    ['removeAll', 'removeAll', '<<--', 'Remove all'],
  ];
  const order: Button[] =
    asFlag(options.allowUpDown) === false
      ? []
      : [
          ['down', 'down', ...DOWN],
          ['up', 'up', ...UP],
        ];
  const box = openTag('input', {
    type: 'text',
    'aria-label': options.leftTitle ?? options.label,
    disabled: options.disabled,
  });
  const before =
    TABLE +
    title(options.leftTitle) +
    box +
    middle(buttons(options, edits, '<br><br>')) +
    title(options.rightTitle);
  const field = firstSelect(page, 'inputtransferselect', options, { multiple: true, size: 5 });
  return around(page, field, 'select', before, buttons(options, order, ' ') + END);
}

/** A text box, and a list of suggestions that fill it. */
export function combobox(page: Page, options: ChoiceOptions): SafeHtml {
  const field = textfield(
    page,
    pick(options, (name) => !LIST_OPTION.test(name)),
  ).toString();
  const list = pick(options, (name) => LIST_OPTION.test(name) || name === 'disabled');
  const suggestions = bareSelect(page, { ...list, 'aria-label': options.label });
  return around(page, field, 'input', '<span data-selects="combo">', `<br>${suggestions}</span>`);
}

/** Two selects. `doubleList` is read for each item of the first, with that item on top of the stack. */
export function doubleselect(page: Page, options: ChoiceOptions): SafeHtml {
  const source = page.resolve(options.list);
  const items = entriesOf(isPlainObject(source) ? new Map(Object.entries(source)) : source);
  const { list: pickList, ...second } = secondOptions(options);
  const lists: unknown[] = [];
  for (const { item } of iterate(page, { value: items })) {
    const list: unknown = typeof pickList === 'function' ? pickList(item) : page.resolve(pickList);
    // A text would be taken for an expression.
    lists.push(typeof list === 'string' ? [list] : (list ?? []));
  }
  const field = firstSelect(page, 'doubleselect', options);
  const choices = field.match(/<option [^>]*>/g) ?? [];
  const all = [...Array.from({ length: choices.length - lists.length }, () => []), ...lists];
  const shown = bareSelect(page, {
    ...second,
    list:
      all[
        Math.max(
          0,
          choices.findIndex((tag) => /" selected[ >]/.test(tag)),
        )
      ] ?? [],
  });
  const templates = all.map((list) => {
    const markup = bareSelect(page, { ...second, list });
    return `<template>${markup.slice(markup.indexOf('>') + 1, markup.indexOf('</select>'))}</template>`;
  });
  return around(
    page,
    field,
    'select',
    '<span data-selects="double">',
    `<br>${shown}${templates.join('')}</span>`,
  );
}
