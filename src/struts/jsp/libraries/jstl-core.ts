import { hasBody, isBlank, isTag, type TagNode } from '../syntax/syntax-tree.js';
import { objectCode, type Property } from '../translation/eta-code.js';
import type { JspWriter, TagLibrary } from '../translation/tag-library.js';
import {
  callCode,
  onlyParams,
  paramsCode,
  printOrStore,
  propertiesOf,
  textOf,
  valueOf,
  valueOrBody,
} from './tag-options.js';

const URI = 'jakarta.tags.core';
const LOOP = ['begin', 'end', 'step', 'var', 'varStatus'];

function loop(tag: TagNode, out: JspWriter): void {
  const options = objectCode(propertiesOf(tag, out));
  const item = out.variable(tag.attributes.get('var')?.literal ?? 'item');
  out.block(`for (const ${item} of c.${tag.name}(${options}))`, tag);
}

/** `<c:url>`, `<c:import>` and `<c:redirect>`. Parameters under a condition or a loop are added as the body runs. */
function addressCall(tag: TagNode, name: string, out: JspWriter): string {
  const callee = `c.${tag.name}`;
  const address = textOf(tag, name, out);
  const options: Property[] = propertiesOf(tag, out, name, 'charEncoding');
  const params = onlyParams(tag);
  if (params === undefined) return out.callWithBody(callee, [address, objectCode(options)], tag);
  if (params.length > 0) options.push(['params', paramsCode(params, tag.attributes.get(name)!.literal, out)]);
  return callCode(callee, [address], options);
}

function choose(tag: TagNode, out: JspWriter): void {
  const branches = tag.children.filter((node) => !isBlank(node));
  const stray = branches.find(
    (node, index) =>
      !isTag(node, URI, 'when') &&
      !(isTag(node, URI, 'otherwise') && index > 0 && index === branches.length - 1),
  );
  if (stray === undefined) return out.write(tag.children);
  const { prefix } = tag;
  out.problem(
    stray,
    'syntax',
    `<${prefix}:choose> may hold only <${prefix}:when> and, last, <${prefix}:otherwise>.`,
  );
}

function branch(tag: TagNode, out: JspWriter): void {
  if (!isTag(out.ancestors[0], URI, 'choose') || tag.name === 'otherwise')
    return out.problem(
      tag,
      'syntax',
      `<${tag.prefix}:${tag.name}> is out of place. It belongs in <${tag.prefix}:choose>.`,
    );
  const later = out.following.filter((node) => isTag(node, URI, 'when', 'otherwise'));
  const last = later.findIndex(({ name }) => name === 'otherwise');
  out.branches([tag, ...(last === -1 ? later : later.slice(0, last + 1))], (each) => {
    if (each.name === 'otherwise') return void out.expect(each, []);
    return out.expect(each, ['test']) ? out.condition(each.attributes.get('test')!) : 'false';
  });
}

export const JSTL_CORE: TagLibrary<JspWriter> = {
  uri: URI,
  spellings: /^jakarta\.tags\.core$|\/(?:jsp\/)?jstl\/core(?:_rt)?$|(?:^|\/)c(?:-1_0)?(?:-rt)?\.tld$/,
  tags: {
    out(tag, out) {
      if (!out.expect(tag, ['value'], ['default', 'escapeXml'])) return;
      const value = out.kept(tag.attributes.get('value')!);
      const options = propertiesOf(tag, out, 'value');
      if (hasBody(tag) && !tag.attributes.has('default'))
        options.push(['default', out.keptBody(tag.children)]);
      out.print(callCode('c.out', [value], options));
    },
    set(tag, out) {
      if (tag.attributes.has('target')) {
        if (!out.expect(tag, ['target', 'property'], ['value', 'scope'])) return;
        const args = [valueOf(tag, 'target', out), textOf(tag, 'property', out), valueOrBody(tag, out)];
        out.run(callCode('c.setProperty', args));
      } else if (out.expect(tag, ['var'], ['value', 'scope'])) {
        const options = propertiesOf(tag, out, 'var', 'value');
        out.run(callCode('c.set', [textOf(tag, 'var', out), valueOrBody(tag, out)], options));
      }
    },
    remove(tag, out) {
      if (out.expect(tag, ['var'], ['scope']))
        out.run(callCode('c.remove', [textOf(tag, 'var', out)], propertiesOf(tag, out, 'var')));
    },
    if(tag, out) {
      if (!out.expect(tag, ['test'], ['var', 'scope'])) return;
      const test = out.condition(tag.attributes.get('test')!);
      if (!tag.attributes.has('var')) return out.block(`if (${test})`, tag);
      const stored = callCode(
        'c.set',
        [textOf(tag, 'var', out), test],
        propertiesOf(tag, out, 'var', 'test'),
      );
      if (tag.children.length === 0) out.run(stored);
      else out.block(`if (${stored})`, tag);
    },
    choose,
    when: branch,
    otherwise: branch,
    forEach(tag, out) {
      if (out.expect(tag, tag.attributes.has('items') ? ['items'] : ['begin', 'end'], LOOP)) loop(tag, out);
    },
    forTokens(tag, out) {
      if (out.expect(tag, ['items', 'delims'], LOOP)) loop(tag, out);
    },
    catch(tag, out) {
      out.expect(tag, [], ['var']);
      const name = tag.attributes.has('var') ? [textOf(tag, 'var', out)] : ['undefined'];
      out.run(out.callWithBody('c.catch', name, tag));
    },
    url(tag, out) {
      if (out.expect(tag, ['value'], ['context', 'var', 'scope']))
        printOrStore(tag, addressCall(tag, 'value', out), out);
    },
    import(tag, out) {
      if (!out.expect(tag, ['url'], ['context', 'var', 'scope', 'charEncoding', 'varReader'])) return;
      if (
        /^(?:[a-z][a-z\d+.-]*:|\/\/)/i.test(tag.attributes.get('url')!.text) ||
        tag.attributes.has('context')
      )
        return out.problem(
          tag,
          'unsupported',
          'A page can import only from its own application. Fetch this in the action.',
        );
      if (tag.attributes.has('varReader'))
        return out.problem(tag, 'unsupported', 'varReader is not supported. Use var.');
      const call = addressCall(tag, 'url', out);
      const code = call.startsWith('await ') ? call : out.awaited(call);
      if (tag.attributes.has('var')) out.run(code);
      else out.printRaw(code);
    },
    redirect(tag, out) {
      if (!out.expect(tag, ['url'], ['context'])) return;
      const url = tag.attributes.get('url')!;
      const [first] = url.nodes;
      // Only the page's own text may name another site.
      const namesSite =
        first?.type === 'text' &&
        /^(?:https?:)?\/\/[^/?#]+[/?#]/i.test(url.literal === undefined ? first.text : `${first.text}/`);
      const trusted = { ...url, name: 'external', literal: 'true' };
      const attributes = namesSite ? new Map([...tag.attributes, ['external', trusted]]) : tag.attributes;
      out.run(addressCall({ ...tag, attributes }, 'url', out));
      out.mayEnd();
    },
    param(tag, out) {
      if (!out.expect(tag, ['name'], ['value'])) return;
      const owner = out.ancestors.find((node) => isTag(node, URI, 'url', 'import', 'redirect'));
      const name = tag.attributes.get('name')!.literal;
      if (name !== undefined)
        out.sends(tag, name, (owner?.attributes.get('value') ?? owner?.attributes.get('url'))?.literal);
      out.run(callCode('c.param', [textOf(tag, 'name', out), valueOrBody(tag, out)]));
    },
  },
};
