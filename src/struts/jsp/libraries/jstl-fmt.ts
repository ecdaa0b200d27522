import { isTag, type TagNode } from '../syntax/syntax-tree.js';
import { objectCode, placed } from '../translation/eta-code.js';
import type { JspWriter, TagLibrary, TagTranslator } from '../translation/tag-library.js';
import {
  callCode,
  onlyParams,
  printOrStore,
  propertiesOf,
  textOf,
  valueOf,
  valueOrBody,
} from './tag-options.js';

const URI = 'jakarta.tags.fmt';
const STORED = ['var', 'scope'];
const DATE = ['type', 'dateStyle', 'timeStyle', 'pattern', 'timeZone'];
const DIGITS = ['maxIntegerDigits', 'minIntegerDigits', 'maxFractionDigits', 'minFractionDigits'];

/** A tag that formats or parses its `value`, or else its body. */
function converting(...options: string[]): TagTranslator<JspWriter> {
  return (tag, out) => {
    out.expect(tag, [], ['value', ...options, ...STORED]);
    printOrStore(
      tag,
      callCode(`fmt.${tag.name}`, [valueOrBody(tag, out)], propertiesOf(tag, out, 'value')),
      out,
    );
  };
}

/** A tag that changes a setting for a scope. */
function setting(first: string, ...options: string[]): TagTranslator<JspWriter> {
  return (tag, out) => {
    if (out.expect(tag, [first], options))
      out.run(callCode(`fmt.${tag.name}`, [valueOf(tag, first, out)], propertiesOf(tag, out, first)));
  };
}

function message(tag: TagNode, out: JspWriter): void {
  out.expect(tag, [], ['key', 'bundle', ...STORED]);
  const options = propertiesOf(tag, out, 'key');
  const hasKey = tag.attributes.has('key');
  const key = hasKey ? textOf(tag, 'key', out) : 'undefined';
  const params = onlyParams(tag);
  if (params === undefined) {
    const isOnlyKey = !hasKey && !tag.children.some((node) => node.type === 'tag');
    const code = isOnlyKey
      ? callCode('fmt.message', [out.keptBody(tag.children)], options)
      : out.callWithBody('fmt.message', [key, objectCode(options)], tag);
    return printOrStore(tag, code, out);
  }
  const args = params.map(
    (param) => (out.expect(param, [], ['value']), placed(param, valueOrBody(param, out))),
  );
  if (args.length > 0) options.push(['args', `[${args.join(', ')}]`]);
  printOrStore(tag, callCode('fmt.message', [key], options), out);
}

export const JSTL_FMT: TagLibrary<JspWriter> = {
  uri: URI,
  spellings: /^jakarta\.tags\.fmt$|\/(?:jsp\/)?jstl\/fmt(?:_rt)?$|(?:^|\/)fmt(?:-1_0)?(?:-rt)?\.tld$/,
  tags: {
    message,
    param(tag, out) {
      if (!out.ancestors.some((node) => isTag(node, URI, 'message')))
        return out.problem(tag, 'syntax', `<${tag.prefix}:param> belongs in <${tag.prefix}:message>.`);
      out.expect(tag, [], ['value']);
      out.run(`fmt.param(${valueOrBody(tag, out)})`);
    },
    formatNumber: converting('type', 'pattern', 'currencyCode', 'currencySymbol', 'groupingUsed', ...DIGITS),
    parseNumber: converting('type', 'pattern', 'parseLocale', 'integerOnly'),
    formatDate: converting(...DATE),
    parseDate: converting(...DATE, 'parseLocale'),
    setLocale: setting('value', 'variant', 'scope'),
    setBundle: setting('basename', ...STORED),
    setTimeZone: setting('value', ...STORED),
    bundle(tag, out) {
      if (!out.expect(tag, ['basename'], ['prefix'])) return;
      out.run(out.callWithBody('fmt.bundle', [objectCode(propertiesOf(tag, out))], tag));
    },
    timeZone(tag, out) {
      if (out.expect(tag, ['value']))
        out.run(out.callWithBody('fmt.timeZone', [valueOf(tag, 'value', out)], tag));
    },
    // As in a container, it comes too late: the parameters were decoded before the action ran.
    requestEncoding: (tag, out) => void out.expect(tag, [], ['value']),
  },
};
