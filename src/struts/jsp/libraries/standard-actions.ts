import { hasBody, isBlank, isTag, type TagNode } from '../syntax/syntax-tree.js';
import { JSP_URI } from '../syntax/tag-nodes.js';
import { objectCode, stringCode } from '../translation/eta-code.js';
import type { JspWriter, TagLibrary, TagTranslator } from '../translation/tag-library.js';
import { callCode, paramsCode, propertiesOf, textOf, valueOf } from './tag-options.js';

/** `<jsp:include>` and `<jsp:forward>`. */
function dispatchCall(tag: TagNode, out: JspWriter): string {
  const params = tag.children.filter((node) => isTag(node, JSP_URI, 'param'));
  const stray = tag.children.find((node) => !isBlank(node) && !params.includes(node as TagNode));
  if (stray !== undefined) out.problem(stray, 'syntax', `<jsp:${tag.name}> may hold only <jsp:param>.`);
  const args = [textOf(tag, 'page', out)];
  if (params.length > 0) args.push(paramsCode(params, tag.attributes.get('page')!.literal, out));
  return callCode(`jsp.${tag.name}`, args);
}

/** `<jsp:doBody>` and `<jsp:invoke>`. */
function invoking(...required: string[]): TagTranslator<JspWriter> {
  return (tag, out) => {
    if (!/\.tag[fx]?$/.test(out.page.file) && !/(?:^|\/)tags\//.test(out.page.file))
      return out.problem(tag, 'syntax', `<jsp:${tag.name}> belongs in a tag file.`);
    if (!out.expect(tag, required, ['var', 'varReader', 'scope'])) return;
    if (tag.attributes.has('varReader'))
      return out.problem(tag, 'unsupported', 'varReader is not supported. Use var.');
    const args = required.map((name) => textOf(tag, name, out));
    const code = out.awaited(callCode(`jsp.${tag.name}`, args, propertiesOf(tag, out, ...required)));
    if (tag.attributes.has('var')) out.run(code);
    else out.printRaw(code);
  };
}

const misplaced: TagTranslator<JspWriter> = (tag, out) =>
  out.problem(tag, 'syntax', `<jsp:${tag.name}> is out of place. It belongs directly in another tag.`);

function output(tag: TagNode, out: JspWriter): void {
  out.expect(tag, [], ['omit-xml-declaration', 'doctype-root-element', 'doctype-public', 'doctype-system']);
  const [omits, root, publicId, system] = [
    'omit-xml-declaration',
    'doctype-root-element',
    'doctype-public',
    'doctype-system',
  ].map((name) => tag.attributes.get(name)?.text);
  const declaration = omits === 'false' || omits === 'no' ? '<?xml version="1.0" encoding="UTF-8"?>\n' : '';
  const source = publicId === undefined ? 'SYSTEM' : `PUBLIC "${publicId}"`;
  const heading =
    declaration + (root === undefined ? '' : `<!DOCTYPE ${root} ${source} "${system ?? ''}">\n`);
  if (heading !== '') out.run(`jsp.heading(${stringCode(heading)})`);
}

export const STANDARD_ACTIONS: TagLibrary<JspWriter> = {
  uri: JSP_URI,
  spellings: /^http:\/\/java\.sun\.com\/JSP\/Page$/,
  tags: {
    include(tag, out) {
      if (out.expect(tag, ['page'], ['flush'])) out.printRaw(out.awaited(dispatchCall(tag, out)));
    },
    forward(tag, out) {
      if (out.expect(tag, ['page'])) out.run(dispatchCall(tag, out));
      out.mayEnd();
    },
    useBean(tag, out) {
      if (!out.expect(tag, ['id'], ['class', 'type', 'beanName', 'scope'])) return;
      const code = callCode('jsp.useBean', [textOf(tag, 'id', out)], propertiesOf(tag, out, 'id'));
      if (hasBody(tag)) out.block(`if (${code})`, tag);
      else out.run(code);
    },
    setProperty(tag, out) {
      if (!out.expect(tag, ['name', 'property'], ['value', 'param'])) return;
      const args = [textOf(tag, 'name', out), textOf(tag, 'property', out)];
      out.run(callCode('jsp.setProperty', args, propertiesOf(tag, out, 'name', 'property')));
    },
    getProperty(tag, out) {
      if (out.expect(tag, ['name', 'property']))
        out.print(callCode('jsp.getProperty', [textOf(tag, 'name', out), textOf(tag, 'property', out)]));
    },
    element(tag, out) {
      if (!tag.attributes.has('name')) return void out.expect(tag, ['name'], [...tag.attributes.keys()]);
      const args = [valueOf(tag, 'name', out), objectCode(propertiesOf(tag, out, 'name'))];
      out.printRaw(
        callCode('jsp.element', tag.children.length === 0 ? args : [...args, out.captured(tag.children)]),
      );
    },
    doBody: invoking(),
    invoke: invoking('fragment'),
    text: (tag, out) => out.write(tag.children),
    root: (tag, out) => out.write(tag.children),
    output,
    param: misplaced,
    attribute: misplaced,
    body: misplaced,
  },
};
