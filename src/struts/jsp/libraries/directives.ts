import { suggest } from '../../../support/text.js';
import { FUNCTIONS_URI } from '../el/jstl-functions.js';
import type { DirectiveNode } from '../syntax/syntax-tree.js';
import { stringCode, type Property } from '../translation/eta-code.js';
import type { JspWriter } from '../translation/tag-library.js';
import { TAG_FOLDER, builtInLibrary } from './libraries.js';
import { callCode } from './tag-options.js';

const SHARED =
  'language import pageEncoding isELIgnored deferredSyntaxAllowedAsLiteral trimDirectiveWhitespaces errorOnELNotFound';

/** For each directive, its attributes. Most were read before the page was parsed, or mean nothing without Java. */
const ATTRIBUTES = new Map(
  Object.entries({
    page: `${SHARED} contentType errorPage isErrorPage session buffer autoFlush isThreadSafe info extends`,
    tag: `${SHARED} display-name body-content dynamic-attributes small-icon large-icon description example`,
    taglib: 'prefix uri tagdir',
    include: 'file',
    attribute:
      'name required fragment rtexprvalue type description deferredValue deferredValueType deferredMethod deferredMethodSignature',
    variable: 'name-given name-from-attribute alias variable-class declare scope description',
  }).map(([name, attributes]) => [name, attributes.split(' ')]),
);

type Translator = (values: ReadonlyMap<string, string>, directive: DirectiveNode, out: JspWriter) => void;

function lacks(directive: DirectiveNode, what: string, out: JspWriter): void {
  out.problem(directive, 'syntax', `The ${directive.name} directive needs ${what}.`);
}

export function insertCode(path: string, out: JspWriter): string {
  return out.awaited(`jsp.insert(${stringCode(path)})`);
}

const TRANSLATORS: Readonly<Record<string, Translator>> = {
  page(values, directive, out) {
    if (values.has('extends')) out.problem(directive, 'unsupported', 'A page cannot extend a Java class.');
  },
  tag(values, _, out) {
    const name = values.get('dynamic-attributes');
    if (name !== undefined) out.run(`jsp.dynamicAttributes(${stringCode(name)})`);
  },
  taglib(values, directive, out) {
    const prefix = values.get('prefix')?.trim();
    const uri = out.page.libraries.get(prefix ?? '');
    if (prefix === undefined || uri === undefined)
      return lacks(directive, 'a prefix, and a uri or a tagdir', out);
    // Tags that are translated, and `fn`, need no prefix at run time.
    const isKnown =
      uri === FUNCTIONS_URI
        ? prefix === 'fn'
        : uri.startsWith(TAG_FOLDER) || builtInLibrary(uri) !== undefined;
    if (!isKnown) out.run(`jsp.taglib(${stringCode(prefix)}, ${stringCode(uri)})`);
  },
  include(values, directive, out) {
    const path = values.get('file')?.trim();
    if (path === undefined) return lacks(directive, 'a file', out);
    out.printRaw(insertCode(path, out));
  },
  attribute(values, directive, out) {
    const name = values.get('name');
    if (name === undefined) return lacks(directive, 'a name', out);
    const options = ['required', 'fragment'].flatMap((flag): Property[] =>
      values.get(flag) === 'true' ? [[flag, 'true']] : [],
    );
    const type =
      values
        .get('type')
        ?.trim()
        .replace(/^java\.lang\./, '') ?? 'String';
    if (type !== 'String') options.push(['type', stringCode(type)]);
    out.run(callCode('jsp.attribute', [stringCode(name)], options));
  },
  variable(values, directive, out) {
    const name = values.get('name-given') ?? values.get('alias');
    if (name === undefined) return lacks(directive, 'name-given, or name-from-attribute and alias', out);
    const options = Object.entries({
      nameFrom: values.get('name-from-attribute'),
      scope: values.get('scope'),
    }).flatMap(([key, value]): Property[] => (value === undefined ? [] : [[key, stringCode(value)]]));
    out.run(callCode('jsp.variable', [stringCode(name)], options));
  },
};

export function translateDirective(directive: DirectiveNode, out: JspWriter): void {
  const { name, attributes } = directive;
  const known = ATTRIBUTES.get(name);
  if (known === undefined)
    return out.problem(
      directive,
      'syntax',
      `There is no directive "${name}". ${suggest(name, ATTRIBUTES.keys())}`,
    );
  for (const key of [...attributes.keys()].filter((each) => !known.includes(each)))
    out.problem(directive, 'syntax', `The ${name} directive has no attribute ${key}. ${suggest(key, known)}`);
  TRANSLATORS[name]!(attributes, directive, out);
}
