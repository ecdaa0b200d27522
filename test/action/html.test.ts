import fc from 'fast-check';
import { parse } from 'node-html-parser';
import { expect, it } from 'vitest';
import { ActionSupport } from '../../src/action/action-support.js';
import { html } from '../../src/action/html.js';
import { Links } from '../../src/routing/links.js';
import { headerText } from '../../src/results/headers.js';
import { openTag } from '../../src/views/tags/element.js';
import { anyText, settings, textOf } from '../property.js';

const awkward = fc.oneof(
  anyText,
  textOf(['<', '>', '"', "'", '&', '&amp;', '</p>', '\r\n', '#', '?', '/', '%2F', '{id}', ' ', 'a']),
);

it('any text stays text in an element and an attribute', () => {
  fc.assert(
    fc.property(awkward, (text) => {
      const page = parse(
        `${html`<p>${text}${[text]}</p>`}${openTag('input', { value: text, title: html`${text}` })}`,
      );
      expect([
        page.childNodes.length,
        page.querySelector('p')!.text,
        page.querySelector('input')!.getAttribute('value'),
      ]).toEqual([2, text + text, text]);
    }),
    settings(500),
  );
});

it('any text stays text in a URL and a header', () => {
  fc.assert(
    fc.property(
      awkward.filter((text) => !['', '.', '..'].includes(text)),
      (text) => {
        const url = new URL(
          new Links('').action(
            { namespace: '/n', name: '{id}' },
            [
              ['id', text],
              [`q${text}`, text],
            ],
            text,
          ),
          'http://localhost',
        );
        expect([
          url.host,
          url.pathname.split('/').map(decodeURIComponent),
          [...url.searchParams],
          decodeURIComponent(url.hash),
        ]).toEqual(['localhost', ['', 'n', text], [[`q${text}`, text]], `#${text}`]);
        expect(headerText(text)).toMatch(/^[ -~]*$/);
      },
    ),
    settings(500),
  );
});

it('an action works in a unit test, with no request', () => {
  const action = new ActionSupport();
  action.addFieldError('name', action.getText('name.required'));
  action.addActionError(action.getText('absent', 'Default'));
  expect([action.hasErrors(), { ...action.fieldErrors }, action.actionErrors]).toEqual([
    true,
    { name: ['name.required'] },
    ['Default'],
  ]);
  action.clearErrors();
  expect(action.hasErrors()).toBe(false);
});
