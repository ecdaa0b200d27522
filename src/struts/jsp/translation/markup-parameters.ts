import type { JspNode } from '../syntax/syntax-tree.js';
import { countLineBreaks } from './lines.js';
import type { SentParameter } from './tag-library.js';

/** Stands for whatever a tag or an expression prints. */
const HOLE = '\ufdd0';
const FOUND =
  /<(form|input|select|textarea|button)\b((?:[^>"']|"[^"]*"|'[^']*'){0,2000})>|<\/form\b|([\w\ufdd0./!-]{0,200})\?([\w.[\]\ufdd0]+=[^\s"'<>#]*)/gi;

function attributeIn(attributes: string, name: string): string | undefined {
  const found = new RegExp(`(?:^|\\s)${name}\\s*=\\s*(?:"([^"]*)"|'([^']*)'|([^\\s"']+))`, 'i').exec(
    attributes,
  );
  return found?.[1] ?? found?.[2] ?? found?.[3];
}

/** The page's markup with a hole for each tag and expression. A form tag counts as the form that it prints. */
function skeleton(nodes: readonly JspNode[], state = { text: '', line: 1 }): string {
  const add = (line: number, text: string): void => {
    const piece = '\n'.repeat(Math.max(0, line - state.line)) + text;
    state.text += piece;
    state.line += countLineBreaks(piece);
  };
  for (const node of nodes) {
    if (node.type === 'text') add(node.line, node.text);
    else if (node.type === 'el' || node.type === 'java') add(node.line, HOLE);
    else if (node.type === 'tag') {
      const isForm = node.name === 'form';
      const action = node.attributes.get('action')?.literal?.replace(/["<>]/g, '') ?? HOLE;
      // A whole address in an attribute, such as <c:url value="/a?id=1"/>, stands for itself.
      const address = [...node.attributes.values()].find(({ text }) => /^[\w./!-]+\?\w/.test(text));
      add(
        node.line,
        isForm ? `<form action="${action}">` : (address?.text.replace(/[$%]\{[^}]*\}|["\n]/g, HOLE) ?? HOLE),
      );
      skeleton(node.children, state);
      if (isForm) add(node.end.line, '</form>');
    }
  }
  return state.text;
}

/** The names that plain HTML sends: those of controls, and those in the query of any address, in scripts too. */
export function markupParameters(nodes: readonly JspNode[]): SentParameter[] {
  const text = skeleton(nodes);
  const parameters: SentParameter[] = [];
  let form: string | undefined;
  let [line, counted] = [1, 0];
  const add = (written: string, address: string | undefined): void => {
    const name = written.replace(/\[\ufdd0+\]/g, '[0]');
    const target = address?.replace(/^\ufdd0+|\?.*/gs, '');
    if (name !== '' && !name.includes(HOLE))
      parameters.push({ line, name, target: !target || target.includes(HOLE) ? undefined : target });
  };
  const addQuery = (query: string, address: string | undefined): void => {
    for (const [, name] of query.matchAll(/(?:^|&(?:amp;)?)([\w.[\]\ufdd0]+)=/g)) add(name!, address);
  };
  for (const { 1: element, 2: attributes = '', 3: address, 4: query, index } of text.matchAll(FOUND)) {
    line += countLineBreaks(text.slice(counted, index));
    counted = index;
    if (query !== undefined) addQuery(query, address);
    else if (element === undefined) form = undefined;
    else if (element.toLowerCase() === 'form') form = attributeIn(attributes, 'action');
    else add(attributeIn(attributes, 'name') ?? '', form);
    for (const [, path, more] of attributes.matchAll(/([\w\ufdd0./!-]{0,200})\?([^\s"'<>#]*)/g))
      addQuery(more!, path);
  }
  return parameters;
}
