import { capitalize } from '../../support/text.js';
import { TAG_OPTIONS, TEMPLATE_OPTIONS } from './tag-options.js';

const STORED = ['var', 'id'];
const ESCAPES = ['escapeHtml', 'escapeJavaScript', 'escapeXml', 'escapeCsv'];
const ADDRESS = [
  ...'action namespace method value params anchor includeParams includeContext'.split(' '),
  // `encode` asks for the session's id in the address, which only cookies carry here.
  ...'scheme forceAddSchemeHostAndPort escapeAmp encode'.split(' '),
];
const DIGITS = ['minimum', 'maximum'].flatMap((end) => [`${end}FractionDigits`, `${end}IntegerDigits`]);

/** The tags that take these options and no others. */
export const CLOSED_TAG_OPTIONS = {
  url: [...ADDRESS, ...STORED],
  property: ['value', 'default', 'escape', ...ESCAPES],
  text: ['name', 'args', 'default', ...STORED, ...ESCAPES],
  date: ['name', 'value', 'format', 'nice', 'timezone', ...STORED],
  number: [
    ...'name value format currency type groupingUsed roundingMode parseIntegerOnly'.split(' '),
    ...DIGITS,
    ...STORED,
  ],
  set: ['name', 'value', 'scope', ...STORED],
  iterator: ['value', 'status', 'begin', 'end', 'step', ...STORED],
  subset: ['source', 'start', 'count', 'decider'],
  sort: ['source', 'comparator'],
  generator: ['val', 'separator', 'count', 'converter'],
  action: [
    ...'name namespace params executeResult ignoreContextParams rethrowException flush'.split(' '),
    ...STORED,
  ],
  head: ['theme'],
} satisfies Record<string, readonly string[]>;

export const ANCHOR_OPTIONS: ReadonlySet<string> = new Set([
  ...ADDRESS,
  ...TEMPLATE_OPTIONS,
  ...'href label key cssClass tooltip theme escapeHtmlBody'.split(' '),
]);

const SELECT = [...TAG_OPTIONS.select];
const SECOND_SELECT = [
  ...SELECT,
  ...'size multiple disabled tabindex accesskey onclick ondblclick onchange onfocus onblur onselect'.split(
    ' ',
  ),
  ...'onkeydown onkeypress onkeyup onmousedown onmouseup onmouseover onmousemove onmouseout'.split(' '),
].map((name) => `double${capitalize(name)}`);
const MOVES = ['addToLeft', 'addToRight', 'addAllToLeft', 'addAllToRight', 'selectAll'];
const BUTTONS = ['buttonCssClass', 'buttonCssStyle'];

/** What the tags that are built round a select take besides its options. */
export const LIST_TAG_OPTIONS = {
  optiontransferselect: [
    ...MOVES.flatMap((move) => [`allow${capitalize(move)}`, `${move}Label`, `${move}Onclick`]),
    ...['left', 'right'].flatMap((side) => [`${side}Title`, `${side}UpLabel`, `${side}DownLabel`]),
    ...['Left', 'Right'].flatMap((side) => [`allowUpDownOn${side}`, `upDownOn${side}Onclick`]),
    ...BUTTONS,
    ...SECOND_SELECT,
    'formName',
  ],
  updownselect: 'allowMoveUp allowMoveDown allowSelectAll moveUpLabel moveDownLabel selectAllLabel'.split(
    ' ',
  ),
  inputtransferselect: [
    ...'leftTitle rightTitle addLabel removeLabel removeAllLabel upLabel downLabel allowRemoveAll allowUpDown'.split(
      ' ',
    ),
    ...BUTTONS,
  ],
  doubleselect: [...SECOND_SELECT, 'formName'],
} satisfies Record<string, readonly string[]>;

/** The tags whose other options become attributes. */
export const OPEN_TAG_OPTIONS: Readonly<Record<string, readonly string[]>> = {
  a: [...ANCHOR_OPTIONS, 'cssStyle'],
  combobox: SELECT,
  ...Object.fromEntries(Object.entries(LIST_TAG_OPTIONS).map(([tag, own]) => [tag, [...SELECT, ...own]])),
};
