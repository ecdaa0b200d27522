import { suggest } from '../../../support/text.js';
import { SITEMESH_DECORATOR, SITEMESH_PAGE } from '../../layouts/sitemesh-tags.js';
import { TILES_EXTRAS, TILES_TAGS } from '../../layouts/tiles-tags.js';
import { STRUTS_TAGS } from '../../taglib/struts-tags.js';
import { FUNCTIONS_URI } from '../el/jstl-functions.js';
import type { TagNode } from '../syntax/syntax-tree.js';
import type { JspWriter, TagLibrary } from '../translation/tag-library.js';
import { callCustomTag, callTagFile } from './custom-tags.js';
import { JSTL_CORE } from './jstl-core.js';
import { JSTL_FMT } from './jstl-fmt.js';
import { STANDARD_ACTIONS } from './standard-actions.js';

/** How the address of a `tagdir` starts. */
export const TAG_FOLDER = 'urn:jsptagdir:';

const JSTL_FN: TagLibrary = {
  uri: FUNCTIONS_URI,
  spellings: /^jakarta\.tags\.functions$|\/jstl\/functions$|(?:^|\/)fn\.tld$/,
  tags: {},
};

/** By their usual prefixes. */
export const LIBRARIES: ReadonlyMap<string, TagLibrary<JspWriter>> = new Map([
  ['jsp', STANDARD_ACTIONS],
  ['s', STRUTS_TAGS],
  ['c', JSTL_CORE],
  ['fmt', JSTL_FMT],
  ['fn', JSTL_FN],
  ['tiles', TILES_TAGS],
  ['tilesx', TILES_EXTRAS],
  ['decorator', SITEMESH_DECORATOR],
  ['page', SITEMESH_PAGE],
]);

/** Parts of JSTL that we lack. Unlike an application's own tags, they count as unsupported. */
const JSTL_ELSEWHERE = /^jakarta\.tags\.(?:sql|xml)$|\/jstl\/(?:sql|xml)(?:_rt)?$/;

export function builtInLibrary(address: string): TagLibrary<JspWriter> | undefined {
  return [...LIBRARIES.values()].find(({ uri, spellings }) => uri === address || spellings.test(address));
}

export function translateTag(tag: TagNode, out: JspWriter): void {
  const { uri, prefix, name } = tag;
  const library = builtInLibrary(uri);
  if (library !== undefined) {
    if (Object.hasOwn(library.tags, name)) return library.tags[name]!(tag, out);
    return out.problem(
      tag,
      'unsupported',
      `<${prefix}:${name}> is not supported. ${suggest(name, Object.keys(library.tags))}`,
    );
  }
  const file = out.page.findTagFile(uri, name);
  if (file !== undefined) callTagFile(tag, file, out);
  else if (uri.startsWith(TAG_FOLDER))
    out.problem(
      tag,
      'syntax',
      `<${prefix}:${name}> needs the file ${uri.slice(TAG_FOLDER.length)}/${name}.tag.`,
    );
  else if (JSTL_ELSEWHERE.test(uri))
    out.problem(tag, 'unsupported', `<${prefix}:${name}> is not supported. Do its work in the action.`);
  else callCustomTag(tag, out);
}
