import { callCode, propertiesOf, textOf, valueOrBody } from '../jsp/libraries/tag-options.js';
import { hasBody, isBlank, type TagNode } from '../jsp/syntax/syntax-tree.js';
import { objectCode, type Property } from '../jsp/translation/eta-code.js';
import type { JspWriter, TagLibrary, TagTranslator } from '../jsp/translation/tag-library.js';

const RENDERING = ['flush', 'ignore', 'preparer', 'role'];
const TEMPLATE = ['template', 'templateType', 'templateExpression'];
const DEFAULT = ['defaultValue', 'defaultValueType', 'defaultValueRole'];
const VALUE = ['value', 'expression', 'type', 'role'];

/** Nothing is sent before a page is whole, so `flush` means nothing. A default is markup, as a value is. */
function optionsOf(tag: TagNode, out: JspWriter, ...except: string[]): Property[] {
  const fallback = tag.attributes.get('defaultValue');
  const options = propertiesOf(tag, out, 'flush', 'defaultValue', ...except);
  return fallback === undefined ? options : [...options, ['defaultValue', out.kept(fallback), fallback]];
}

function callWithAttributes(
  tag: TagNode,
  args: readonly string[],
  options: readonly Property[],
  out: JspWriter,
): string {
  const callee = `tiles.${tag.name}`;
  return hasBody(tag)
    ? out.callWithBody(callee, [...args, objectCode(options)], tag)
    : callCode(callee, args, options);
}

/** Tiles would evaluate these, so they must be the page's own text. */
function refusesComputedExpression(tag: TagNode, out: JspWriter): boolean {
  const computed = ['expression', 'templateExpression']
    .map((name) => tag.attributes.get(name))
    .find((each) => each && each.literal === undefined);
  if (computed)
    out.problem(
      computed,
      'unsupported',
      `${computed.name} must be plain text, since data is never evaluated. Use value.`,
    );
  return computed !== undefined;
}

function inserting(first: string, isRequired: boolean, ...others: string[]): TagTranslator<JspWriter> {
  return (tag, out) => {
    if (
      !out.expect(tag, isRequired ? [first] : [], [first, ...others, ...RENDERING]) ||
      refusesComputedExpression(tag, out)
    )
      return;
    const name = tag.attributes.has(first) ? textOf(tag, first, out) : 'undefined';
    const call = callWithAttributes(tag, [name], optionsOf(tag, out, first), out);
    out.printRaw(call.startsWith('await ') ? call : out.awaited(call));
  };
}

/** `putAttribute` and `addAttribute`, whose body is their value or a definition. */
function giving(...required: string[]): TagTranslator<JspWriter> {
  return (tag, out) => {
    if (!out.expect(tag, required, [...VALUE, 'cascade']) || refusesComputedExpression(tag, out)) return;
    const args = required.map((name) => textOf(tag, name, out));
    const options = optionsOf(tag, out, 'value', ...required);
    const [only, ...more] = tag.children.filter((node) => !isBlank(node));
    if (only?.type === 'tag' && only.uri === tag.uri && only.name === 'definition' && more.length === 0)
      return out.run(out.callWithBody(`tiles.${tag.name}`, [...args, 'undefined', objectCode(options)], tag));
    // A body is text, even if it starts with a slash.
    if (!tag.attributes.has('value') && hasBody(tag) && !tag.attributes.has('type'))
      options.push(['type', "'string'"]);
    out.run(callCode(`tiles.${tag.name}`, [...args, valueOrBody(tag, out)], options));
  };
}

function collecting(required: string[], ...optional: string[]): TagTranslator<JspWriter> {
  return (tag, out) => {
    if (!out.expect(tag, required, optional)) return;
    out.run(
      callWithAttributes(
        tag,
        required.map((name) => textOf(tag, name, out)),
        optionsOf(tag, out, ...required),
        out,
      ),
    );
  };
}

const useAttribute: TagTranslator<JspWriter> = (tag, out) => {
  if (!out.expect(tag, ['name'], ['id', 'classname', 'scope', 'ignore'])) return;
  const options = optionsOf(tag, out, 'name', 'classname').map(([name, ...rest]): Property => [
    name === 'id' ? 'toName' : name,
    ...rest,
  ]);
  out.run(callCode('tiles.importAttribute', [textOf(tag, 'name', out)], options));
};

export const TILES_TAGS: TagLibrary<JspWriter> = {
  uri: 'http://tiles.apache.org/tags-tiles',
  spellings: /^https?:\/\/(?:tiles|struts)\.apache\.org\/tags-tiles$|(?:^|\/)tiles(?:-jsp|-core)?\.tld$/,
  tags: {
    insertAttribute: inserting('name', false, 'value', ...DEFAULT),
    insertDefinition: inserting('name', true, ...TEMPLATE),
    insertTemplate: inserting('template', false, ...TEMPLATE),
    getAsString(tag, out) {
      if (!out.expect(tag, [], ['name', 'value', ...DEFAULT, ...RENDERING])) return;
      const name = tag.attributes.has('name') ? textOf(tag, 'name', out) : 'undefined';
      out.print(callCode('tiles.getAsString', [name], optionsOf(tag, out, 'name')));
    },
    importAttribute(tag, out) {
      out.expect(tag, [], ['name', 'toName', 'scope', 'ignore']);
      const options = optionsOf(tag, out, 'name');
      const name = tag.attributes.has('name')
        ? [textOf(tag, 'name', out)]
        : options.length > 0
          ? ['undefined']
          : [];
      out.run(callCode('tiles.importAttribute', name, options));
    },
    useAttribute,
    putAttribute: giving('name'),
    addAttribute: giving(),
    putListAttribute: collecting(['name'], 'role', 'inherit', 'cascade'),
    addListAttribute: collecting([], 'role'),
    definition: collecting([], 'name', 'template', 'extends', 'role', 'preparer'),
  },
};

export const TILES_EXTRAS: TagLibrary<JspWriter> = {
  uri: 'http://tiles.apache.org/tags-tiles-extras',
  spellings: /\/tags-tiles-extras$|(?:^|\/)tiles-extras(?:-jsp)?\.tld$/,
  tags: { useAttribute },
};
