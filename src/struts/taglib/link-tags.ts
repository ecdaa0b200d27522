import { isBlank, type TagNode } from '../jsp/syntax/syntax-tree.js';
import { stringCode } from '../jsp/translation/eta-code.js';
import type { JspWriter, TagTranslator } from '../jsp/translation/tag-library.js';
import { asCondition, asText, fixedText } from './attribute-code.js';
import { printOrRun } from './data-tags.js';
import { uiOptions } from './form-tags.js';
import { Options, STORED, kindsFor } from './options.js';
import { collect, sentParams, writeRest, type Collected } from './params.js';

const URL_KINDS = {
  ...kindsFor(asText, 'action namespace method value anchor includeParams scheme'),
  ...kindsFor(asCondition, 'escapeAmp includeContext forceAddSchemeHostAndPort'),
  // The session's id never goes into an address, and portlets' attributes do nothing outside a portal.
  ...kindsFor(null, 'encode portletMode portletUrlType windowState'),
  ...STORED,
};
const SCRIPT_ADDRESS = /^\s*javascript:\s*/i;

function addParams(tag: TagNode, options: Options, out: JspWriter): Collected {
  const target = ['action', 'value', 'href'].map((name) => fixedText(tag.attributes.get(name))).find(Boolean);
  const params = collect(tag, out, sentParams(target?.split('?')[0]));
  if (params.code !== undefined) options.add(['params', params.code]);
  return params;
}

function url(tag: TagNode, out: JspWriter): void {
  const options = Options.of(tag, out, URL_KINDS)!;
  const place = writeRest(tag, addParams(tag, options, out), out);
  printOrRun(options, options.call('s.url'), out, place);
}

/** No tag writes a `javascript:` address, so a script that the page itself has there becomes the link's handler. */
function withScriptAsHandler(tag: TagNode): TagNode {
  const [href, onclick] = [tag.attributes.get('href'), tag.attributes.get('onclick')];
  if (href?.literal === undefined || !SCRIPT_ADDRESS.test(href.literal)) return tag;
  if (onclick !== undefined && onclick.literal === undefined) return tag;
  const script = href.literal.replace(SCRIPT_ADDRESS, '').replace(/^void\s*\(?0\)?|;\s*$/g, '');
  const own = onclick?.literal;
  const steps = own === undefined ? script : script && `if ((() => { ${own} })() !== false) { ${script} }`;
  const literal = ['event.preventDefault()', steps || own].filter(Boolean).join('; ');
  const attributes = new Map(tag.attributes).set('href', { ...href, literal: '#' });
  return {
    ...tag,
    attributes: attributes.set('onclick', { ...(onclick ?? href), name: 'onclick', literal }),
  };
}

function anchor(tag: TagNode, out: JspWriter): void {
  const options = uiOptions(withScriptAsHandler(tag), out);
  for (const idle of ['theme', 'encode', 'escapeAmp']) options.take(idle);
  const { rest } = addParams(tag, options, out);
  const body = rest.every(isBlank) ? stringCode('') : out.keptBody(rest);
  out.print(`s.a(${options.code()}, ${body})`);
}

export const LINK_TAGS: Readonly<Record<string, TagTranslator<JspWriter>>> = { url, a: anchor };
