import { WebRoot } from '../../src/struts/jsp/sources/web-root.js';

/** One page by itself. */
export function translateJsp(text: string, file = 'page.jsp') {
  return new WebRoot({ files: new Set([file]), read: () => Buffer.from(text) }).translate(file);
}
