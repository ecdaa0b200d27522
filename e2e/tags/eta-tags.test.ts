import { Inject, Injectable, Module } from '@nestjs/common';
import { Min } from 'class-validator';
import { ActionSupport, Bindable } from 'nestjs-actions';
import { describe, expect, it } from 'vitest';
import { serve, type Site } from '../support/app.js';

class Line {
  @Bindable() sku: string = '';
}

class Shop extends ActionSupport {
  @Bindable() name: string = 'Ann';
  @Bindable(() => Number) @Min(1) count = 2;
  @Bindable(() => [Line]) lines: Line[] = [];
  markup = `<b>"Tom's" é</b><!--`;
  price = 1234.5;
  day = new Date('2021-03-05T14:07:09Z');
  list = [3, 1, 2];
  secondsAgo(seconds: number) {
    return new Date(Date.now() - seconds * 1000);
  }
  descending(a: number, b: number) {
    return b - a;
  }
}

const bundles = {
  'messages.properties': 'hello=<b>Hello</b> {0} and ${name}\ntitle=Shop',
  'messages_de.properties': 'title=Laden',
  'other.properties': 'title=Other',
};

async function site(pages: string[], options: Site = {}) {
  const served = await serve(
    [
      { name: 'save', class: Shop },
      ...pages.map((_, index) => ({
        name: `p${index}`,
        class: Shop,
        results: { 'success, input': `p${index}` },
      })),
    ],
    { bundles, templates: Object.fromEntries(pages.map((page, index) => [`p${index}`, page])), ...options },
  );
  const show = async (path: string, headers?: Record<string, string>) => {
    const page = await served.client.get(path, { headers });
    return page.status === 200 ? page.body : `${page.status} ${served.logs.at(-1)}`;
  };
  return { ...served, show };
}

async function check(rows: [string, unknown][], query = '', options?: Site, prefix = '') {
  const { show } = await site(
    rows.map(([code]) => (code.includes('<%') ? code : `<%= ${code} %>`)),
    options,
  );
  const printed = [];
  for (const [index, [code]] of rows.entries())
    printed.push([code, await show(`${prefix}/p${index}${query}`)]);
  expect(printed).toEqual(rows);
}

it('property escapes for the place that it is asked to', () =>
  check([
    ["s.property({ value: 'markup', escapeHtml: false })", `<b>"Tom's" é</b><!--`],
    ["s.property({ value: 'markup', escape: 'false' })", `<b>"Tom's" é</b><!--`],
    [
      "s.property({ value: 'markup', escapeHtml: false, escapeJavaScript: true })",
      String.raw`<b>\"Tom\'s\" \u00E9<\/b><\!--`,
    ],
    [
      "s.property({ value: 'markup', escapeJavaScript: true })",
      String.raw`&lt;b&gt;&quot;Tom\'s&quot; \u00E9&lt;\/b&gt;&lt;!--`,
    ],
    ["s.property({ value: 'markup', escapeHtml: false, escapeCsv: true })", `"<b>""Tom's"" é</b><!--"`],
    ["s.property('list')", '3, 1, 2'],
  ]));

it('variables are read by expressions', () =>
  check([
    ["<% s.set('n', it.name) %><%= s.property('#n + 1') %>", 'Ann1'],
    ["<% s.set({ var: 'n', value: 'count * 2' }) %><%= s.property('#n') %>", '4'],
    [
      "<% s.set({ name: 'n', value: 'name', scope: 'request' }) %><%= s.property('#request.n + #n') %>",
      'Ann',
    ],
    ["<% s.set('n', 7, 'session') %><%= s.property('#session.n') %>", '7'],
    [
      "[<%= s.url({ action: 'save', var: 'u', params: { a: 1, b: 2 } }) %>]<%= s.property('#u') %>",
      '[]/save?a=1&amp;b=2',
    ],
    [
      "<%= s.text({ name: 'title', id: 't' }) + s.date({ name: 'day', format: 'yy', var: 'd' }) + s.property('#t + #d') %>",
      'Shop21',
    ],
    ["s.set('n', 1, 'flash')", expect.stringContaining('There is no scope "flash"')],
    ["[s.test('name'), s.test('count > 2')]", 'true,false'],
  ]));

describe('addresses', () => {
  it("take Struts' spellings of an action", () =>
    check(
      [
        ["s.url({ action: 'save.action' })", '/app/save.action'],
        [
          "s.url({ action: 'save?id=1&id=2&b=x#top', params: { b: 'a b' } })",
          '/app/save.action?id=1&amp;id=2&amp;b=a%20b#top',
        ],
        ["s.url({ action: 'save', includeContext: false })", '/save.action'],
        [
          "s.url({ value: '/a.css' }) + s.url({ value: '/a.css', includeContext: 'false' })",
          '/app/a.css/a.css',
        ],
        [
          "s.url({ action: 'save', escapeAmp: false, params: { a: \"'\", b: 2 } })",
          '/app/save.action?a=%27&b=2',
        ],
        ["s.url({ action: 'save', scheme: 'https' })", 'https://localhost/app/save.action'],
        ["s.url({ value: 'a.css', forceAddSchemeHostAndPort: true })", 'http://localhost/app/a.css'],
        ["s.form({ action: 'save.action?id=1' })", '<form method="post" action="/app/save.action?id=1">'],
        [
          "s.a({ action: 'save', cssClass: 'b', tooltip: 'T', key: 'title' })",
          '<a href="/app/save.action" class="b" title="T">Shop</a>',
        ],
        ["s.url({ value: 'java\\tscript://a b/%0aalert(1)' })", '#'],
        ["s.url({ includeParams: 'some' })", expect.stringContaining('Write none, get or all')],
      ],
      '.action',
      { extensions: ['action'], host: { configure: (app) => app.setGlobalPrefix('app') } },
      '/app',
    ));

  it('carry over the query, or all that was sent', async () => {
    const { client } = await site([
      "<%~ s.url({ includeParams: 'get' }) %> <%~ s.url({ includeParams: 'all' }) %>",
    ]);
    expect((await client.post('/p0?a=1', { name: 'Bo' })).body).toBe('/p0?a=1 /p0?a=1&name=Bo');
  });
});

it('texts may hold markup, and what fills them may not', () =>
  check(
    [
      ["s.textHtml('hello', it.name)", '<b>Hello</b> &lt;i&gt; and &lt;i&gt;'],
      ["s.text({ name: 'hello', args: [1000], escapeHtml: false })", '<b>Hello</b> 1,000 and &lt;i&gt;'],
      ['s.textHtml(it.name)', '&lt;i&gt;'],
      ["<% s.i18n('other', () => { %><%= s.text('title') %><% }) %> <%= s.text('title') %>", 'Other Shop'],
      [
        "<% await s.i18n('other', async () => { await 0 %><%= s.textfield({ key: 'title' }).toString().includes('Other') %><% }) %> <%= s.text('title') %>",
        'true Shop',
      ],
    ],
    '?name=<i>',
  ));

describe('dates and numbers', () => {
  it("take Struts' options", () =>
    check([
      ['s.date({ value: it.secondsAgo(26 * 3600), nice: true })', 'one day, 2 hours ago'],
      ["s.date({ value: it.secondsAgo(-150), nice: 'true' })", 'in 2 minutes'],
      ['s.date({ value: it.secondsAgo(5), nice: true })', 'an instant ago'],
      ["s.date({ name: 'day', format: 'HH:mm', timezone: 'GMT+8' })", '22:07'],
      ["s.number({ name: 'price', maximumFractionDigits: 0, roundingMode: 'half-up' })", '1,235'],
      ["s.number({ name: 'price', type: 'currency', groupingUsed: false })", '$1234.50'],
      ['s.number({ value: 1997, maximumIntegerDigits: 2 })', '97'],
      ["s.number({ value: 1, roundingMode: 'round' })", expect.stringContaining('no roundingMode "round"')],
    ]));

  it('say how long ago in a language that has no texts for it', async () => {
    const { show } = await site(['<%= s.date({ value: it.secondsAgo(3 * 86400), nice: true }) %>']);
    expect(await show('/p0', { 'accept-language': 'de' })).toBe('vor 3 Tagen');
  });
});

describe('lists', () => {
  const items = (options: string) => `[...s.iterator(${options})].map((turn) => turn.item).join()`;

  it('are sorted, joined, split and walked', () =>
    check([
      ["s.sort({ source: 'list', comparator: 'descending' }) + '|' + it.list", '3,2,1|3,1,2'],
      ["s.append(it.list, [], 'a') + '|' + s.merge(it.list, ['a'])", '3,1,2,a|3,a,1,2'],
      ["s.generator({ val: 'a, b;;c', separator: ',;', count: 2 })", 'a,b'],
      [items("{ value: 'list', begin: 9, step: -1 }"), '2,1,3'],
      [items("{ value: 'list', begin: -2e9, end: 2e9, step: 2 }"), '3,2'],
      [items('{ begin: 0, end: 2e9 }'), expect.stringContaining('at most 100000 numbers')],
      [
        "<% for (const _ of s.iterator({ value: 'list', status: 'n' })) { s.iterator({ value: [7], status: 'n' }, () => {}) %><%= s.property('#n.modulus(2)') %><% } %>",
        '101',
      ],
      [
        "<% await s.iterator('list', async () => { await 0 %><%= s.property() %><% }) %><%= it.name %>",
        '312Ann',
      ],
    ]));

  it('give a gap no row, and keep the indexes', () =>
    check(
      [
        [
          "[...s.iterator('lines')].map((t) => [t.item.sku, t.index, t.count, t.first, t.last]).join(' ')",
          'a,1,1,true,false b,4,2,false,true',
        ],
      ],
      '?lines[1].sku=a&lines[4].sku=b',
    ));

  it('take the field errors for a map', () =>
    check(
      [["[...s.iterator('fieldErrors')].map((t) => t.item.key) + s.property('fieldErrors.size')", 'count1']],
      '?count=0',
    ));
});

it("Struts' themes keep what a Nest form needs", () =>
  check([
    [
      "<%= s.form({ action: 'save', theme: 'xhtml' }) %><%= s.textfield({ name: 'count', type: 'number', label: 'N' }) %><%= s.endForm() %>",
      expect.stringMatching(
        /^<form name="save" action="\/save" method="post" id="save"><table class="wwFormTable" role="presentation"><tr><td class="tdLabel"><label for="save_count" class="label">N:<\/label><\/td><td class="tdInput"><input name="count" id="save_count" value="2" [^>]*min="1".*__number_count.*<\/table><\/form>$/,
      ),
    ],
    ["s.checkbox({ name: 'on', theme: 'html5' })", expect.stringContaining('name="__checkbox_on"')],
    [
      "s.submit({ action: 'save', label: 'Go', theme: 'css_xhtml' })",
      expect.stringMatching(/^<div id="wwctrl_save" class="formButton">.*formaction="\/save".*value="Go"/),
    ],
    ["s.head({ theme: 'xhtml' }) + s.head()", expect.stringMatching(/^&lt;style nonce=.*errorLabel/s)],
  ]));

it('a key from the request leads to no injected service', async () => {
  @Injectable()
  class Mailer {
    password = 'smtp-secret';
  }
  @Module({ providers: [Mailer, { provide: 'KEY', useValue: 'key-secret' }], exports: [Mailer, 'KEY'] })
  class Services {}
  @Injectable()
  class Report {
    @Bindable() column: string = '';
    title = 'Sales';
    constructor(
      readonly mailer: Mailer,
      @Inject('KEY') readonly apiKey: string,
    ) {}
    execute() {
      return 'success';
    }
  }
  const page = "<%= s.property('{top[column], #action[column], #root[column], top[column].password}') %>";
  const { client } = await serve([{ name: 'it', class: Report, results: { success: 'page' } }], {
    templates: { page },
    imports: [Services],
  });
  const bodies = [];
  for (const column of ['title', 'mailer', 'apiKey'])
    bodies.push((await client.get(`/it?column=${column}`)).body);
  expect(bodies).toEqual(['Sales, Sales, Sales, ', ', , , ', ', , , ']);
});
