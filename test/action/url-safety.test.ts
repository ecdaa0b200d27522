import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { parse } from 'node-html-parser';
import { expect, it } from 'vitest';
import { html } from '../../src/action/html.js';
import { scriptValue } from '../../src/action/script.js';
import { harmlessUrl } from '../../src/action/url-safety.js';
import { openTag } from '../../src/views/tags/element.js';
import { anyText, settings, textOf } from '../property.js';

const addresses = textOf(
  ['java', 'JAVA', 'script', 'javascript', 'vb', ':', '\t', '\n', ' ', '\x01', '/', 'a'],
  6,
);
const schemeOf = (address = '') => (URL.canParse(address) ? new URL(address).protocol : '');

it('no value makes an address into code, and any other address is kept', () => {
  fc.assert(
    fc.property(addresses, addresses, (first, second) => {
      const whole = first + second;
      const page = parse(
        `${html`<a title="a > b" HREF='${first}${second}'></a><iframe src="${whole}"></iframe>`}` +
          openTag('button', { formAction: whole }),
      );
      const written = [
        page.querySelector('a')!.getAttribute('href'),
        page.querySelector('iframe')!.getAttribute('src'),
        page.querySelector('button')!.getAttribute('formaction'),
      ];
      const isCode = /^(java|vb)script:$/.test(schemeOf(whole));
      if (isCode) expect([...written, harmlessUrl(whole)]).toEqual(['#', '#', '#', '#']);
      else if (!whole.includes(':')) expect(written).toEqual([whole, whole, whole]);
    }),
    settings(2000),
  );
});

const CODE = 'javascript:alert(1)';

it.each([
  [html`<a href="java${'script:x'}!" id="${CODE}">${CODE}</a>`, `<a href="#" id="${CODE}">${CODE}</a>`],
  [
    html`<a href="${CODE}"></a><a href="${'/ok'}"></a><a href="${CODE}">`,
    '<a href="#"></a><a href="/ok"></a><a href="#">',
  ],
  [html`<a href="javascript:go(${7})">`, '<a href="javascript:go(7)">'],
  [html`<a href="/to?next=${CODE}">`, `<a href="/to?next=${CODE}">`],
  [
    html`<a href=${CODE} class=${'a onclick=x'} id=${''} lang=en>`,
    '<a href=# class=a&#32;onclick&#61;x id="" lang=en>',
  ],
  [
    html`<p>href="${CODE}"</p><!-- it's --><a href="${CODE}">`,
    `<p>href="${CODE}"</p><!-- it's --><a href="#">`,
  ],
  [html`<script>if (a <b) c=${'x y'}</script>`, '<script>if (a <b) c=x y</script>'],
  [
    html`<img src="${'data:image/svg+xml,x'}"><object data="${'data:image/svg+xml,x'}">`,
    '<img src="data:image/svg+xml,x"><object data="#">',
  ],
  [html`<iframe src="${'data:text/html,x'}">`, '<iframe src="#">'],
  [harmlessUrl('javascript://a b/%0aalert(1)'), '#'],
  [harmlessUrl('/a:b'), '/a:b'],
])('%s', (written, expected) => {
  expect(String(written)).toBe(expected);
});

it('any value stays a value in a script', () => {
  const awkward = textOf([
    '</script>',
    '<!--',
    '\\',
    '"',
    "'",
    '`',
    '${',
    '\u2028',
    ' onclick=',
    '&quot;',
    '\n',
  ]);
  fc.assert(
    fc.property(fc.oneof(anyText, awkward), (text) => {
      const code = String(scriptValue({ text, list: new Set([text]), big: 1n }));
      expect(code).not.toMatch(/[<>&'=]/);
      expect(JSON.stringify(runInNewContext(`(${code})`))).toBe(
        JSON.stringify({ text, list: [text], big: '1' }),
      );
    }),
    settings(100),
  );
  expect(String(scriptValue(undefined))).toBe('null');
});
