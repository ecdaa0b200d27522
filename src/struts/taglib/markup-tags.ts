import type { TagNode } from '../jsp/syntax/syntax-tree.js';
import { stringCode } from '../jsp/translation/eta-code.js';
import type { JspWriter, TagTranslator } from '../jsp/translation/tag-library.js';
import { asText } from './attribute-code.js';
import { printOrRun } from './data-tags.js';
import { uiOptions } from './form-tags.js';
import { Options, STORED } from './options.js';
import { collect, paramValue, writeRest } from './params.js';

/** `div`, `script` and `link`, which write the element of their name. */
function element(tag: TagNode, out: JspWriter): void {
  const { name, children, end } = tag;
  const options = uiOptions(tag, out);
  options.take('theme');
  if (name !== 'div') options.add(['nonce', 's.nonce()']);
  out.print(`struts.startTag(${stringCode(name)}, ${options.code()})`);
  out.write(name === 'link' ? children : [...children, { type: 'text', text: `</${name}>`, ...end }]);
}

function component(tag: TagNode, out: JspWriter): void {
  const options = uiOptions(tag, out);
  const params = collect(tag, out, { variable: 'params', isNamed: true, code: paramValue });
  const place = writeRest(tag, params, out);
  if (params.code !== undefined) options.add(['params', params.code]);
  out.printRaw(out.awaited(`struts.component(${options.code()})`), place);
}

function webjar(tag: TagNode, out: JspWriter): void {
  const options = Options.of(tag, out, { path: asText, ...STORED }, ['path']);
  if (options === undefined) return;
  options.add(['value', `struts.webjar(${options.take('path')!})`]);
  printOrRun(options, options.call('s.url'), out);
}

export const MARKUP_TAGS: Readonly<Record<string, TagTranslator<JspWriter>>> = {
  div: element,
  script: element,
  link: element,
  component,
  webjar,
  // It only takes white space out.
  compress: (tag, out) => out.write(tag.children),
};
