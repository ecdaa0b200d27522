import { hasBody, isBlank, type JspNode, type Place, type TagNode } from '../jsp/syntax/syntax-tree.js';
import { stringCode } from '../jsp/translation/eta-code.js';
import type { JspWriter, TagTranslator } from '../jsp/translation/tag-library.js';
import { asCondition, asExpression, asText, asValue, fixedText, type Kind } from './attribute-code.js';
import { statusCode } from './loop-status.js';
import { Options, STORED, kindsFor, type Kinds } from './options.js';
import { collect, listCode, paramValue, collectInPlace, sentParams, writeRest } from './params.js';

const ESCAPES = kindsFor(asCondition, 'escape escapeHtml escapeJavaScript escapeXml escapeCsv');
const SCOPES = ['action', 'page', 'request', 'session', 'application'];

/** A tag with `var` prints nothing. */
export function printOrRun(options: Options, code: string, out: JspWriter, place?: Place): void {
  if (options.has('var')) out.run(code, place);
  else out.print(code, place);
}

/** Never evaluated, not even `%{}`. */
const asPlainText: Kind = (attribute, out) =>
  attribute.literal === undefined ? asText(attribute, out) : stringCode(attribute.literal);

function property(tag: TagNode, out: JspWriter): void {
  const options = Options.of(tag, out, { value: asExpression, default: asPlainText, ...ESCAPES })!;
  const source = tag.attributes.get('value')?.literal?.replace(/^%\{(.*)\}$/, '$1') ?? '';
  const status = options.size === 1 ? statusCode(source, out) : undefined;
  out.print(status ?? options.rename('escape', 'escapeHtml').call('s.property', 'value'));
  writeRest(tag, { rest: tag.children }, out);
}

function text(tag: TagNode, out: JspWriter): void {
  const options = Options.of(tag, out, { name: asText, searchValueStack: null, ...ESCAPES, ...STORED }, [
    'name',
  ]);
  if (options === undefined) return;
  const args = collect(tag, out, {
    variable: 'args',
    isNamed: false,
    code: (param) => paramValue(param, out, true),
  });
  const hasDefault = !args.rest.every(isBlank);
  if (options.size === 1 && !hasDefault && args.items !== undefined) {
    return out.print(
      `s.textHtml(${[options.take('name'), listCode(args.items)].filter(Boolean).join(', ')})`,
    );
  }
  options.rename('escape', 'escapeHtml');
  if (!options.has('escapeHtml')) options.add(['escapeHtml', 'false']);
  if (args.code !== undefined) options.add(['args', args.code]);
  if (hasDefault) options.add(['default', out.keptBody(args.rest)]);
  printOrRun(options, options.call('s.text'), out);
}

function i18n(tag: TagNode, out: JspWriter): void {
  const name = Options.of(tag, out, { name: asText }, ['name'])?.take('name');
  if (name !== undefined) out.run(out.callWithBody('s.i18n', [name], tag));
}

/** Struts takes it for an expression first, and else for the zone's name. */
const asZone: Kind = (attribute, out) => {
  const name = fixedText(attribute);
  const mayBeProperty = name !== undefined && /^#?[a-z]\w*(?:\.\w+)*$/.test(name);
  return mayBeProperty
    ? `s.property({ value: ${stringCode(name)}, default: ${stringCode(name)} })`
    : asText(attribute, out);
};

const formatTag =
  (kinds: Kinds): TagTranslator<JspWriter> =>
  (tag, out) => {
    const options = Options.of(tag, out, { name: asExpression, ...kinds, ...STORED }, ['name']);
    if (options !== undefined) printOrRun(options, options.call(`s.${tag.name}`), out);
  };

const isData = (node: JspNode): boolean =>
  node.type === 'el' || (node.type === 'text' && !/[<&]/.test(node.text));

function set(tag: TagNode, out: JspWriter): void {
  const options = Options.of(tag, out, {
    value: asValue,
    name: asText,
    scope: asText,
    trimBody: asCondition,
    ...STORED,
  })!;
  const name = options.take('var') ?? options.take('name');
  if (name === undefined) return void out.expect(tag, ['var'], [...tag.attributes.keys()]);
  const written = fixedText(tag.attributes.get('scope'))?.toLowerCase();
  // To Struts, a scope that it does not know is the default.
  const scope =
    written === undefined ? options.take('scope') : SCOPES.indexOf(written) > 0 && stringCode(written);
  const body = (): string => {
    if (options.take('trimBody') === 'false') return out.captured(tag.children);
    // Markup must not be escaped again when it is printed, and data must not be escaped before.
    return tag.children.every(isData)
      ? out.captured(tag.children, { asData: true })
      : out.keptBody(tag.children);
  };
  const value = options.take('value') ?? (tag.children.length === 0 ? "s.value('top')" : body());
  out.run(`s.set(${[name, value, scope].filter(Boolean).join(', ')})`);
}

function bean(tag: TagNode, out: JspWriter): void {
  const options = Options.of(tag, out, { name: asText, ...STORED }, ['name']);
  if (options === undefined) return;
  const [variable, name] = [out.variable('bean'), options.take('var')];
  const store = (key: string, code: string): string => `struts.setProperty(${variable}, ${key}, ${code})`;
  collectInPlace(tag, { variable, isNamed: true, code: paramValue, store }, variable);
  out.run(`const ${variable} = struts.bean(${options.take('name')!})`);
  if (name !== undefined) out.run(`s.set(${name}, ${variable})`);
  if (hasBody(tag)) out.run(out.callWithBody('s.push', [variable], tag));
}

function include(tag: TagNode, out: JspWriter): void {
  const path = Options.of(tag, out, { value: asText }, ['value'])?.take('value');
  if (path === undefined) return;
  const params = collect(tag, out, { variable: 'params', isNamed: true, code: paramValue });
  const place = writeRest(tag, params, out);
  out.printRaw(out.awaited(`jsp.include(${[path, params.code].filter(Boolean).join(', ')})`), place);
}

function action(tag: TagNode, out: JspWriter): void {
  const flags = kindsFor(asCondition, 'executeResult ignoreContextParams rethrowException');
  const options = Options.of(
    tag,
    out,
    { name: asText, namespace: asText, flush: null, ...flags, ...STORED },
    ['name'],
  );
  if (options === undefined) return;
  const params = collect(tag, out, sentParams(fixedText(tag.attributes.get('name'))));
  const place = writeRest(tag, params, out);
  if (params.code !== undefined) options.add(['params', params.code]);
  const code = out.awaited(options.call('s.action'));
  if (options.has('executeResult')) out.print(code, place);
  else out.run(code, place);
}

export const DATA_TAGS: Readonly<Record<string, TagTranslator<JspWriter>>> = {
  property,
  text,
  i18n,
  set,
  bean,
  include,
  action,
  date: formatTag({ format: asText, nice: asCondition, timezone: asZone }),
  number: formatTag({
    ...kindsFor(asText, 'type currency roundingMode'),
    ...kindsFor(
      asValue,
      'minimumFractionDigits maximumFractionDigits minimumIntegerDigits maximumIntegerDigits',
    ),
    groupingUsed: asCondition,
    parseIntegerOnly: null,
  }),
};
