import { callCode, propertiesOf, textOf } from '../jsp/libraries/tag-options.js';
import type { TagNode } from '../jsp/syntax/syntax-tree.js';
import { objectCode, type Property } from '../jsp/translation/eta-code.js';
import type { JspWriter, TagLibrary, TagTranslator } from '../jsp/translation/tag-library.js';

function optionsOf(tag: TagNode, out: JspWriter, ...except: string[]): Property[] {
  const fallback = tag.attributes.get('default');
  const options = propertiesOf(tag, out, 'default', ...except);
  return fallback === undefined ? options : [['default', out.kept(fallback), fallback], ...options];
}

const printing =
  (...optional: string[]): TagTranslator<JspWriter> =>
  (tag, out) => {
    out.expect(tag, [], optional);
    out.printRaw(callCode(`sitemesh.${tag.name}`, [], optionsOf(tag, out)));
  };

export const SITEMESH_DECORATOR: TagLibrary<JspWriter> = {
  uri: 'http://www.opensymphony.com/sitemesh/decorator',
  spellings: /(?:^|\/)sitemesh[-/]decorator(?:\.tld)?$/,
  tags: {
    head: printing(),
    body: printing(),
    title: printing('default'),
    getProperty(tag, out) {
      if (out.expect(tag, ['property'], ['default', 'writeEntireProperty']))
        out.printRaw(
          callCode('sitemesh.getProperty', [textOf(tag, 'property', out)], optionsOf(tag, out, 'property')),
        );
    },
    usePage(tag, out) {
      if (out.expect(tag, ['id'])) out.run(`sitemesh.usePage(${textOf(tag, 'id', out)})`);
    },
    useHtmlPage: (tag, out) => SITEMESH_DECORATOR.tags.usePage!(tag, out),
  },
};

export const SITEMESH_PAGE: TagLibrary<JspWriter> = {
  uri: 'http://www.opensymphony.com/sitemesh/page',
  spellings: /(?:^|\/)sitemesh[-/]page(?:\.tld)?$/,
  tags: {
    applyDecorator(tag, out) {
      out.expect(tag, [], ['name', 'page', 'title', 'id', 'contentType', 'encoding']);
      const args = [objectCode(propertiesOf(tag, out, 'contentType', 'encoding'))];
      if (tag.children.length > 0) args.push(out.callback(tag.children));
      out.printRaw(out.awaited(callCode('sitemesh.applyDecorator', args)));
    },
    param(tag, out) {
      if (out.expect(tag, ['name']))
        out.run(callCode('sitemesh.param', [textOf(tag, 'name', out), out.keptBody(tag.children)]));
    },
  },
};
