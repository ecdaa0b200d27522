import { isBlank, type JspNode, type TagNode } from '../jsp/syntax/syntax-tree.js';
import { commentCode, stringCode } from '../jsp/translation/eta-code.js';
import type { JspWriter, TagTranslator } from '../jsp/translation/tag-library.js';
import { asExpression, asValue, fixedText } from './attribute-code.js';
import { Options } from './options.js';
import { collect, noteSent, paramValue, refuseCollected, writeRest, type Taker } from './params.js';
import { isExpression, isUiParameter, uiKindOf } from './ui-attributes.js';

export const uiOptions = (tag: TagNode, out: JspWriter): Options =>
  new Options(tag, out, (attribute) => uiKindOf(tag, attribute)).rename('maxLength', 'maxlength');

/** A `param` of a form tag stands for the attribute of its name. */
const AS_OPTIONS: Taker = {
  variable: 'options',
  isNamed: true,
  code(param, out) {
    const [name = '', value] = [fixedText(param.attributes.get('name')), param.attributes.get('value')];
    if (isUiParameter(name) && !isExpression(name))
      return paramValue(param, out, name === 'after' || name === 'label');
    if (isExpression(name) && value !== undefined) return asExpression(value, out);
    return void out.run(commentCode(`Only a theme's own template read the parameter ${name}.`));
  },
};

const optionGroups = (select: TagNode): Taker => ({
  child: 'optgroup',
  variable: 'optgroups',
  isNamed: false,
  code(group, out) {
    if (!out.expect(group, ['list'], [...group.attributes.keys()])) return undefined;
    const options = uiOptions(group, out);
    // By the time that the select is written, a loop's item has left the stack.
    if (!select.children.includes(group))
      options.add(['list', `struts.list(s.value(${options.take('list')!}))`]);
    return options.code();
  },
});

/** The options with those that `param` tags give. `code` is for after the rest of the body has been written. */
function withParams(
  tag: TagNode,
  options: Options,
  out: JspWriter,
): { code(): string; rest: readonly JspNode[] } {
  const { code, items, rest } = collect(tag, out, AS_OPTIONS);
  for (const item of items ?? []) options.add(item);
  return {
    rest,
    code: () => (items === undefined ? options.code(code) : options.size === 0 ? '' : options.code()),
  };
}

function formActionOf(tag: TagNode, out: JspWriter): string | undefined {
  return fixedText(
    out.ancestors.find(({ uri, name }) => uri === tag.uri && name === 'form')?.attributes.get('action'),
  );
}

function field(tag: TagNode, out: JspWriter): void {
  const options = uiOptions(tag, out);
  const { name, attributes } = tag;
  if (name !== 'label')
    for (const sent of [attributes.has('name') ? 'name' : 'key', 'doubleName'])
      noteSent(tag, sent, formActionOf(tag, out), out);
  // At run time a name is only a path from the stack, since it may be a request's text.
  const named = attributes.get('name');
  if (fixedText(named)?.startsWith('#') === true && !options.has('value'))
    options.add(['value', `${asValue(named!, out)} ?? null`]);
  // Struts writes a header only when it has both.
  if (!options.has('headerKey')) options.take('headerValue');
  if (!options.has('doubleHeaderKey')) options.take('doubleHeaderValue');
  const groups = name === 'select' ? collect(tag, out, optionGroups(tag)) : undefined;
  if (groups?.code !== undefined) options.add(['optgroups', groups.code]);
  const call = withParams({ ...tag, children: groups?.rest ?? tag.children }, options, out);
  const place = writeRest(tag, call, out);
  out.print(`s.${name}(${call.code()})`, place);
}

function button(tag: TagNode, out: JspWriter): void {
  const options = uiOptions(tag, out);
  if (tag.attributes.has('name')) noteSent(tag, 'name', formActionOf(tag, out), out);
  const escapes = options.take('escapeHtmlBody') === 'true';
  const call = withParams(tag, options, out);
  if (!call.rest.every(isBlank))
    options.add(['body', escapes ? out.captured(call.rest, { asData: true }) : out.keptBody(call.rest)]);
  out.print(`s.${tag.name}(${call.code()})`);
}

function form(tag: TagNode, out: JspWriter): void {
  const options = uiOptions(tag, out);
  const { items, rest } = collect(tag, out, AS_OPTIONS);
  if (items === undefined) return refuseCollected(tag, out);
  for (const item of items) options.add(item);
  out.print(options.call('s.form'));
  out.write(rest);
  out.print('s.endForm()', tag.end);
}

function fielderror(tag: TagNode, out: JspWriter): void {
  const options = uiOptions(tag, out);
  const written = fixedText(tag.attributes.get('fieldName'))?.split(',');
  const code = options.take('fieldName');
  const own =
    written?.map((name) => stringCode(name.trim())) ??
    (code === undefined ? [] : [`...(${code}).split(/ ?, ?/)`]);
  const params = collect(tag, out, { variable: 'fields', isNamed: false, code: paramValue });
  const place = writeRest(tag, params, out);
  const names = [...own, ...(params.items?.map(([, each]) => each) ?? [`...${params.code!}`])];
  const isOneName = names.length === 1 && names[0]!.startsWith("'");
  if (names.length > 0) options.add(['fieldName', isOneName ? names[0]! : `[${names.join(', ')}]`]);
  out.print(options.call('s.fielderror', isOneName ? 'fieldName' : undefined), place);
}

/** For a tag whose markup has a place for only these of the attributes that all Struts' form tags take. */
const keeping =
  (...names: string[]): TagTranslator<JspWriter> =>
  (tag, out) => {
    const options = new Options(tag, out, (attribute) =>
      names.includes(attribute.name) ? uiKindOf(tag, attribute) : null,
    );
    out.print(options.call(`s.${tag.name}`));
  };

const FIELDS =
  'textfield password textarea hidden checkbox file label select radio checkboxlist ' +
  'optiontransferselect updownselect inputtransferselect doubleselect combobox';
const messages = keeping('id', 'cssClass', 'class', 'cssStyle', 'style', 'escape', 'theme');

export const FORM_TAGS: Readonly<Record<string, TagTranslator<JspWriter>>> = {
  ...Object.fromEntries(FIELDS.split(' ').map((name) => [name, field])),
  form,
  submit: button,
  reset: button,
  fielderror,
  actionerror: messages,
  actionmessage: messages,
  token: keeping('name'),
  head: keeping('theme'),
  debug: keeping(),
};
