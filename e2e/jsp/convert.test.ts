import { existsSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { convertCommand } from '../../src/struts/commands/convert.js';
import { folderWith } from '../support/app.js';
import { TAGLIBS, servePages } from './pages.js';

let printed: string[];
beforeEach(() => {
  printed = [];
  vi.spyOn(console, 'log').mockImplementation((text) => void printed.push(text));
});
afterEach(() => vi.restoreAllMocks());

const convert = (...args: string[]) => (convertCommand.run(args), printed.at(-1)!);

it('writes a template for each page, fragment and tag file, and lists the problems', () => {
  const root = folderWith({
    'a.jsp': `${TAGLIBS}\r\n\${name}\r\n<% work(); %>`,
    'a.jspf': 'part',
    'WEB-INF/tags/b.tag': `${TAGLIBS}<x:own/>`,
    'site.css': '',
  });
  const out = join(folderWith(), 'views');
  expect(JSON.parse(convert(root, '--out', out, '--json'))).toEqual({
    pages: [
      {
        file: 'WEB-INF/tags/b.tag',
        problems: [{ line: 1, kind: 'custom-tag', message: expect.stringContaining('<x:own>') }],
      },
      {
        file: 'a.jsp',
        problems: [{ line: 3, kind: 'scriptlet', message: expect.stringContaining('work();') }],
      },
      { file: 'a.jspf', problems: [] },
    ],
  });
  expect(readdirSync(out).sort()).toEqual(['WEB-INF', 'a.eta', 'a.jspf.eta']);
  expect(existsSync(join(out, 'WEB-INF/tags/b.eta'))).toBe(true);
  expect(readFileSync(join(out, 'a.eta'), 'utf8').split('\r\n')[1]).toBe('<%= el`name` %>');
  expect(convert(root, '--out', out)).toMatch(/a\.jsp:3: scriptlet: .*1 are whole/s);
});

it('overwrites nothing without --force', () => {
  const root = folderWith({ 'a.jsp': 'a', 'a.eta': 'mine', 'b.jsp': 'b' });
  expect(() => convert(root, '--out', root)).toThrow(/Add --force.*a\.eta$/s);
  expect(['a.eta', 'b.eta'].map((file) => readFileSync(join(root, file), 'utf8'))).toEqual(['mine', 'b']);
  convert(root, '--out', root, '--force');
  expect(readFileSync(join(root, 'a.eta'), 'utf8')).toBe('a');
});

it('says what is wrong with its arguments', () => {
  expect(() => convert(folderWith({ 'a.jsp': '' }))).toThrow('--out');
  expect(() => convert('nowhere', '--out', 'x')).toThrow('nowhere is no folder');
  expect(() => convert(folderWith(), '--out', 'x')).toThrow('There is no JSP');
});

it('gives templates that print what their JSPs did, with or without them', async () => {
  const files = {
    'a.jsp':
      '<%@ include file="top.jspf" %>\n${name}\n<%= base %> <t:box wide="${price}"><jsp:include page="b.jsp?p=1"/></t:box>',
    'top.jspf': '<% String base = request.getContextPath() + "/"; %><c:set var="seen" value="<b>"/>',
    'b.jsp': '${param.p}',
    'WEB-INF/tags/box.tag': '<%@ attribute name="wide" %>${wide}[<jsp:doBody/>]',
  };
  const expected = '\nAnn\n/ 1234.5[1]';
  const { body, webRoot } = await servePages(files, { devMode: true });
  expect(await body('/show-a')).toBe(expected);
  convert(webRoot, '--out', webRoot);
  writeFileSync(join(webRoot, 'b.jsp'), 'not this');
  expect(await body('/show-a')).toBe(expected);
  for (const file of Object.keys(files)) rmSync(join(webRoot, file));
  expect(await body('/show-a')).toBe(expected);
});
