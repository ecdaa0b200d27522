import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ActionSupport, Bindable, Int, chain, view, type ActionContext } from 'nestjs-actions';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { z } from 'zod';
import { serve, type Site } from './support/app.js';

class Line {
  @Bindable() sku: string = '';
}
class GiftLine extends Line {
  @Bindable() greeting: string = '';
}
class Order extends ActionSupport {
  @Bindable() email: string = '';
  @Bindable(() => Int) city = 1;
  @Bindable(() => [Line]) lines: Line[] = [new GiftLine()];
  @Bindable(() => z.object({ title: z.string() }).optional()) note?: { title: string };
  cities = [1, 2];
  shops = [{ aisles: [1] }];
  returnTo = '/';
  save({ parameters }: ActionContext) {
    return parameters.get('captcha') === '7' ? 'success' : 'input';
  }
}
class Search extends ActionSupport {
  @Bindable() terms: string = '';
  hits = [];
}
class Held extends ActionSupport {
  line = new Line();
  getModel() {
    return this.line;
  }
}
class Late extends ActionSupport {
  getModel() {
    return new Line();
  }
}

const ACTIONS = [
  { name: 'order', class: Order, allowedMethods: ['save'], results: { success: 'page' } },
  { name: 'orders/{id:\\d+}/edit', class: Order },
  { name: 'search', class: Search },
  { name: 'held', class: Held },
  { name: 'late', class: Late },
  { name: 'report_*', class: Search },
];

function site(page: string, more: Site = {}, actions: object[] = ACTIONS) {
  return serve(actions as never, {
    bundles: {
      'Order.properties': 'order.title=Order',
      'Order_de.properties': 'only.german=Ja',
      'Search.properties': 'search.title=S',
    },
    packages: [
      { name: 'admin', namespace: '/admin', actions: [{ name: 'users', results: { success: 'ok' } }] },
    ],
    ...more,
    templates: { page, form: '', 'parts/row': '', frame: '<%~ it.body %>', ...more.templates },
  });
}

const findings = (logs: string[]) =>
  logs.flatMap((line) => /^warn: .*\/(\w+\.eta:\d+: .*)/.exec(line)?.[1] ?? []);
const inForm = (call: string, options = '') => `<%= s.form({ ${options} }) %><%= ${call} %></form>`;
const field = (name: string, options = '') => inForm(`s.textfield({ name: ${name} })`, options);

afterEach(() => vi.unstubAllEnvs());

describe('at start-up', () => {
  it('each mistake that is written out is named with its line and the nearest name', async () => {
    const mistakes = [
      [
        field("'emial'"),
        'The field "emial" binds nothing. It is sent to Order. Mark emial with @Bindable(), or correct the name. Did you mean "email"?',
      ],
      [field('`lines[${1}].sky`'), /"lines\[0\]\.sky" binds nothing.*Did you mean "sku"/],
      [field("'lines[' + 0 + '].sky'"), /Did you mean "sku"/],
      [field("'note.titel'"), /Did you mean "title"/],
      [field("'email.length'"), /goes on past a plain value/],
      [field("'returnTo'"), /Mark returnTo with @Bindable/],
      [field("'email'", "action: 'search'"), /"email" binds nothing. It is sent to Search/],
      [field("'sky'", "action: 'held'"), /Did you mean "sku"/],
      ["<%= s.textarea({ name: 'emial' }) %>", /Did you mean "email"/],
      ["<form method=post><%= s.password({ name: 'terms' }) %></form>", /"terms" binds nothing/],
      [inForm("s.hidden({ name: 'emial' })"), /Did you mean "email"/],
      [inForm("s.file({ name: 'photo' })"), /withUploadedFiles/],
      ["<%= s.textfeild({ name: 'email' }) %>", 'There is no tag s.textfeild(). Did you mean "textfield"?'],
      ["<%= s.textfield({ name: 'email', lable: 'E' }) %>", /no option "lable".*Did you mean "label"/],
      ["<%= s.textfield({ name: 'email', placehodler: 'E' }) %>", /Did you mean "placeholder"/],
      ['<%= s.url({ parms: {} }) %>', 's.url() has no option "parms". Did you mean "params"?'],
      ["<%= s.a({ action: 'serach' }, 'S') %>", /no action "serach". Did you mean "search"/],
      [field("'anything'", "action: 'ordre'"), /no action "ordre". Did you mean "order"/],
      ["<%= s.url({ action: 'users' }) %>", /with namespace: '\/admin'/],
      ["<%= s.url({ action: 'x', namespace: '/admn' }) %>", /Did you mean "\/admin"/],
      [
        "<%= s.submit({ action: 'order', method: 'svae' }) %>",
        /allows no method "svae". Did you mean "save"/,
      ],
      ["<%= await s.action({ name: 'serach' }) %>", 'There is no action "serach". Did you mean "search"?'],
      ["<%= s.date({ value: 1, fromat: 'short' }) %>", /no option "fromat". Did you mean "format"/],
      ["<%= s.a({ href: '/', ancor: 'top' }) %>", /Did you mean "anchor"/],
      ["<% layout('fraem') %>", /no template "fraem".*Did you mean "frame"/],
      ["<%~ include('parts/rwo') %>", /Did you mean "parts\/row"/],
      [
        "<%= s.select({ name: 'city', list: 'citys' }) %>",
        'There is no list "citys" on the value stack. Did you mean "cities"?',
      ],
      ["<%= s.radio({ name: 'city', list: it.citeis }) %>", /Did you mean "cities"/],
      [
        "<%= s.text('order.titel') %>",
        'No bundle has the message key "order.titel". Did you mean "order.title"?',
      ],
      ["<%= it.getText('search.title') %>", /message key "search.title"/],
      ["<%= s.submit({ key: 'order.titel' }) %>", /Did you mean "order.title"/],
      ["<% for (const _ of s.iterator('liens')) {} %>", /no list "liens".*Did you mean "lines"/],
    ] as const;
    const { logs } = await site(mistakes.map(([source]) => source).join('\n'));
    const byLine = findings(logs)
      .map((each) => /^page\.eta:(\d+): (.*)/.exec(each)!)
      .sort((a, b) => Number(a[1]) - Number(b[1]));
    expect(byLine.map(([, line, message]) => [Number(line), message])).toEqual(
      mistakes.map(([, message], index) => [
        index + 1,
        typeof message === 'string' ? message : expect.stringMatching(message),
      ]),
    );
  });

  const RIGHT = [
    field("'email'"),
    field('`lines[${0}].sku`'),
    field("'lines[0].greeting'"),
    field("'note.title'"),
    field("'captcha'"),
    field("'terms'", "action: 'search'"),
    field("'terms'", "action: 'report_daily'"),
    field("'sku'", "action: 'held'"),
    field("'sku'", "action: 'late'"),
    field("'username'", "action: '/login'"),
    field("'q'", "'hx-post': '/elsewhere'"),
    field("'total', readonly: true"),
    `<%= s.form() %><%= s.textfield({ name: 'terms' }) %><%= s.submit({ action: 'search' }) %></form>`,
    `<form action="https://pay.example"><%= s.textfield({ name: 'amount' }) %></form>`,
    "<%= s.textfield({ name: 'terms' }) %>",
    inForm(
      "s.hidden({ name: '_csrf' }) + s.hidden({ name: 'returnTo' }) + s.hidden({ name: 'step' }) + s.hidden({ name: 'emails', value: 1 })",
    ),
    "<%= s.textfield({ name: 'email', placeholder: 'x', 'data-a': 1, onInput: 'f()', autoComplete: 'off', _: 'on click' }) %>",
    "<%= s.url({ action: 'orders/{id}/edit', params: { id: 1 } }) + s.url({ action: 'orders/7/edit' }) + s.url({ action: 'admin/users' }) %>",
    "<%= s.url({ action: 'users', namespace: '/admin' }) + s.url({ action: 'nowhere', ...{ action: 'search' } }) + s.url({ action: 'order', method: 'save' }) %>",
    "<%= s.text('only.german') + s.text({ name: 'absent', default: 'A' }) + it.getText('absent', 'A') %>",
    "<% for (const _ of s.iterator('shops')) { %><%~ include('aisles') %><% } %>",
    "<%= ['a'].map((s) => s.toUpperCase()) %><% for (const { s } of [{ s: 'a' }]) { %><%= s.trim() %><% } %>",
    "<% { const include = (name) => name; include('nothing') } %>",
    "<%= s.select({ name: 'city', list: '{1, 2}' }) + s.select({ name: 'city', list: 'cities.{#this}' }) %>",
    field("'fromScript' /* unchecked */"),
    inForm("s.textfield({\n name: 'other', // unchecked\n })"),
    '<% /* s.nothing() */ %>',
    "<% s.set('chosen', [1]); s.iterator('chosen'); s.i18n('Search', () => { %><%= s.text('search.title') %><% }) %>",
    field("'terms'", "action: 'search.action?page=2'"),
    "<% s.push({ key: 'k', action: 'a' }, () => {}); s.iterator(it.crumbs) %>",
  ].join('\n');
  const aisles = "<%= s.select({ name: 'city', list: 'aisles' }) %>";

  it.each(['production', 'development'])('what is right raises no alarm under strict in %s', async (mode) => {
    vi.stubEnv('NODE_ENV', mode);
    const { client, logs } = await site(RIGHT, { strict: true, templates: { aisles } });
    const page = await client.get('/order');
    expect([page.body, findings(logs)]).toEqual([expect.stringContaining('name="fromScript"'), []]);
  });

  it('a template that several actions or views share needs to be right for one of them', async () => {
    const shared = `${field("'email'")}${field("'terms'")}<%= s.text('search.title') %><% s.iterator('hits') %>\n${field("'neither'")}`;
    const actions = [
      { name: 'a', class: Order, results: { success: 'page' } },
      { name: 'b', class: Search, results: { success: 'page' } },
      { name: 'c', class: Order, results: { success: 'one' } },
      { name: 'd', class: Search, results: { success: 'two' } },
    ];
    const templates = { one: "<%~ include('part') %>", two: "<% layout('part') %>", part: shared };
    const { logs } = await site(shared, { templates: { ...templates } }, actions);
    expect(findings(logs).map((each) => each.slice(0, 31))).toEqual([
      'page.eta:2: The field "neither"',
      'part.eta:2: The field "neither"',
    ]);
  });

  it("a partial's fields belong to the form that includes it, and a chain brings its lists", async () => {
    const page = "<%= s.form({ action: 'search' }) %><%~ include('part') %></form><% s.iterator('hits') %>";
    const templates = {
      part: "<%= s.textfield({ name: 'terms' }) %>\n<%= s.textfield({ name: 'email' }) %>",
    };
    const { logs } = await site(page, { templates }, [
      ...ACTIONS,
      { name: 'first', class: Search, results: { success: chain('order') } },
    ]);
    expect(findings(logs)).toEqual([expect.stringMatching(/^part\.eta:2: The field "email"/)]);
  });

  it('under strict it stops, also for a view with a wildcard in its name', async () => {
    const actions = [{ name: 'show_*', class: Order, results: { success: 'pa{1}.jsp' } }];
    await expect(site(`\n${field("'emial'")}`, { strict: true }, actions)).rejects.toThrow(
      /page\.eta:2: The field "emial"/,
    );
    await expect(
      site("<%~ include('bad') %>", { strict: true, templates: { bad: '\n<% if ) %>' } }),
    ).rejects.toThrow('bad.eta:2: Bad template syntax');
  });

  it('it only warns for an action that turns the rule back, and for a template that nothing shows', async () => {
    const actions = [{ ...ACTIONS[0], strict: { checkedTemplates: false } }];
    const { logs } = await site(
      field("'emial'"),
      { strict: true, templates: { form: '<%= s.tokn() %>' } },
      actions,
    );
    expect(
      findings(logs)
        .map((each) => each.slice(0, 10))
        .sort(),
    ).toEqual(['form.eta:1', 'page.eta:1']);
  });

  it("where the model is not known, a key may be in any class's bundle", async () => {
    const actions = [{ name: 'late', class: Late, results: { success: 'page' } }];
    const { logs } = await site("<%= s.text('search.title') + s.text('search.titel') %>", {}, actions);
    expect(findings(logs)).toEqual([
      expect.stringContaining('key "search.titel". Did you mean "search.title"?'),
    ]);
  });

  it('a default action does not hide an unknown one', async () => {
    const { logs } = await site("<%= s.url({ action: 'ordre' }) %>", {
      package: { defaultAction: 'search' },
      templates: { form: '' },
    });
    expect(findings(logs)).toEqual([expect.stringContaining('no action "ordre"')]);
  });
});

describe('on the page', () => {
  const BUILT = `<% const of = (text) => text %><body><%= s.form() %><%= s.textfield({ name: of('emial') }) %></form>
<%= s.url({ action: of('serach') }) + s.text(of('order.titel')) %>
<%~ include('part') %>
<% for (const i of [0, 1]) { %><%= s.textfield({ name: of(\`lines[\${i}].sky\`), [of('lable')]: 1 }) %><% } %></body>`;
  const templates = { part: "\n<%= s.select({ name: 'city', list: it.towns }) %>" };

  it('in development, mistakes in what is computed are listed once each, and logged', async () => {
    vi.stubEnv('NODE_ENV', 'development');
    const { client, logs } = await site(BUILT, { strict: true, templates });
    const page = await client.get('/order');
    expect(findings(logs).sort()).toEqual(
      [
        /^page.eta:1: The field "emial".*Did you mean "email"/,
        /^page.eta:2: No bundle has.*Did you mean "order.title"/,
        /^page.eta:2: There is no action "serach". Did you mean "search"/,
        /^page.eta:4: The field "lines\[0\].sky".*Did you mean "sku"/,
        /^page.eta:4: s.textfield\(\) has no option "lable"/,
        /^part.eta:2: There is no list "towns"/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
    expect(page.text('body #template-mistakes li')).toContain('page.eta:1: The field "emial"');
  });

  it('a model that is known only now, and an edit since start-up, are checked', async () => {
    vi.stubEnv('NODE_ENV', 'development');
    const { client, root } = await site('', {}, [
      { name: 'late', class: Late, results: { success: 'page' } },
    ]);
    writeFileSync(join(root, 'page.eta'), field("'sky'"));
    expect((await client.get('/late')).text('#template-mistakes')).toContain('Did you mean "sku"?');
    writeFileSync(join(root, 'page.eta'), "<%= s['textf' + 'eild']() %>");
    expect((await client.get('/late')).text('main p')).toContain(
      'page.eta:1: There is no tag s.textfeild(). Did you mean "textfield"?',
    );
  });

  it.each([
    ['production', 'page'],
    ['development', view('page', { contentType: 'text/csv' })],
  ])('nothing is added in %s to %j', async (mode, success) => {
    vi.stubEnv('NODE_ENV', mode);
    const { client } = await site(BUILT, { templates }, [{ ...ACTIONS[0], results: { success } }]);
    expect(await client.get('/order')).toMatchObject({
      body: expect.stringMatching(/^<body><form(?![^]*Mistakes)/),
    });
  });
});

describe('a form that would get a 405', () => {
  const start = (page: string) =>
    serve(
      [
        { name: 'page', verbs: ['GET'], results: { success: 'page' } },
        { name: 'page', verbs: ['DELETE'] },
        { name: 'list', verbs: ['GET'] },
        { name: 'save', verbs: ['POST'] },
        { name: 'items/new', verbs: ['GET'] },
        { name: 'items/{id}', verbs: ['PUT'] },
      ],
      { strict: true, templates: { page: `\n${page.replace(/s\.\w+\(.*?\)/g, '<%= $& %>')}`, form: '' } },
    );

  it.each([
    ["s.form({ action: 'list' })", /page\.eta:2: This form is sent as POST.*"list" takes GET\./],
    ['s.form() s.submit()', '"page" takes GET, DELETE.'],
    ["s.form({ action: 'save', method: 'get' })", 'This form is sent as GET'],
    ["s.form({ action: 'save', method: 'delete' })", 'This form is sent as DELETE'],
    ["s.form({ action: 'save' }) s.submit({ action: 'list' })", 'This button is sent as POST'],
    ["s.form({ action: 'save' }) s.submit({ formmethod: 'delete' })", 'This button is sent as DELETE'],
  ])('stops start-up: %s', (page, message) => expect(start(page)).rejects.toThrow(message));

  it.each([
    "s.form({ action: 'list', method: 'get' }) s.submit({ action: 'page' })",
    "s.form({ method: 'delete' })",
    "s.form({ method: 'dialog' })",
    "s.form({ action: 'list', method: it.method })",
    "s.form({ action: 'items/{id}', params: { id: 1 } })",
    "s.form({ action: 'items/new' })",
    "s.form({ action: '/list' })",
    "s.form({ 'hx-post': '/save' })",
    "s.form() s.submit({ action: 'save' })",
    "s.form({ action: 'save' }) s.submit({ action: 'list', formmethod: 'get' })",
    "s.form({ action: 'save' }) s.submit({ formaction: '/other', formmethod: 'get' })",
  ])('is not %s', async (page) => expect((await start(page)).logs.join()).not.toContain('sent as'));
});
