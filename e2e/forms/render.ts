import type { Type } from '@nestjs/common';
import { parse } from 'node-html-parser';
import { expect } from 'vitest';
import { serveOne, type Site } from '../support/app.js';

/** Serves the class at `/it`, with a page that prints these calls of tags. */
export function servePage(type: Type<object>, calls: string | string[], site: Site = {}, action = {}) {
  const page = typeof calls === 'string' ? calls : calls.map((call) => `<%= ${call} %>`).join('');
  return serveOne(
    { class: type, results: { 'success, input, invalid.token': 'page' }, ...action },
    { ...site, templates: { page, ...site.templates } },
  );
}

/** A place is written by its theme, then from a stencil, then by a shortcut. All three must agree. */
export async function render(type: Type<object>, calls: string | string[], site?: Site) {
  const { client, logs } = await servePage(type, calls, site);
  const pages = [await client.get('/it'), await client.get('/it'), await client.get('/it')];
  if (pages[0]!.status !== 200) return logs.at(-1)!;
  const [first, ...later] = pages.map(({ body }) => body);
  expect(later).toEqual([first, first]);
  return first!;
}

export function attributesOf(body: string, selector: string) {
  return parse(body)
    .querySelectorAll(selector)
    .map(({ attributes }) => attributes);
}
