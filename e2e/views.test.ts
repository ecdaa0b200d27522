import fastifyView from '@fastify/view';
import { Equals, IsNotEmpty, IsOptional, Length, Max, MaxLength, Min, ValidateIf } from 'class-validator';
import ejs from 'ejs';
import handlebars from 'handlebars';
import { ActionSupport, Bindable, Int, html, type Theme } from 'nestjs-actions';
import { parse } from 'node-html-parser';
import { describe, expect, it } from 'vitest';
import { folderWith, serveOne, type Site } from './support/app.js';

class Profile {
  @Bindable() @IsNotEmpty() @MaxLength(60) name: string = 'Ann';
  @Bindable() @IsOptional() @Length(2, 9) nick?: string;
  @Bindable() @ValidateIf(() => false) @IsNotEmpty() rarely?: string;
  @Bindable(() => Int) @Min(18) @Max(99) age = 30;
  @Bindable() price: number = 1.234;
  @Bindable() born: Date = new Date('1990-05-17');
  @Bindable() secret: string = '';
  @Bindable() bio: string = '\nfirst line';
  @Bindable() @Equals(true) agreed: boolean = true;
  @Bindable(() => Int) city = 2;
  @Bindable() size: string = 'm';
  @Bindable(() => [Int]) topics = [1];
  @Bindable(() => [String]) langs = ['de'];
  @Bindable(() => String, { collection: 'map' }) notes = new Map([['a.b', 'note']]);
}

class Page extends ActionSupport {
  profile = new Profile();
  name = 'the action';
  cities: { id: number; title: string }[] = [];
  set = new Set(['x', 'y']);
  map = new Map([['k', 'v']]);
  @Bindable() text?: string;
  getModel() {
    return this.profile;
  }
  prepare() {
    this.cities = [
      { id: 1, title: 'Oslo' },
      { id: 2, title: '<Rome>' },
    ];
  }
  get report(): string {
    throw new Error('There is no report yet.');
  }
  shout(word: string) {
    return `${word} from ${this.name}`;
  }
}

function show(template: string, site: Site = {}, action = {}) {
  return serveOne(
    { class: Page, results: { 'success, input, invalid.token': 'page' }, ...action },
    { ...site, templates: { page: template, ...site.templates } },
  );
}

async function render(template: string, site?: Site, url = '/it') {
  const { client, logs } = await show(template, site);
  const page = await client.get(url);
  return page.status === 200 ? page.body : logs.at(-1)!;
}

const FORM = `<%= s.errorSummary() %><%= s.form() %>
  <%= s.textfield({ name: 'name', label: 'Name', hint: 'As on your card' }) %><%= s.textfield({ name: 'nick' }) %><%= s.textfield({ name: 'rarely' }) %>
  <%= s.textfield({ name: 'age', id: 'years' }) %><%= s.textfield({ name: 'price', type: 'number' }) %><%= s.textfield({ name: 'born' }) %>
  <%= s.password({ name: 'secret' }) %><%= s.textarea({ name: 'bio' }) %><%= s.checkbox({ name: 'agreed' }) %>
  <%= s.select({ name: 'city', list: 'cities', listKey: 'id', listValue: 'title', headerValue: 'Choose' }) %>
  <%= s.radio({ name: 'size', label: 'Size', list: { s: 'Small', m: 'Medium' } }) %><%= s.checkboxlist({ name: 'topics', list: [1, 2, 3] }) %>
  <%= s.select({ name: 'langs', list: "{'de', 'zh'}", multiple: true }) %><%= s.hidden({ name: "notes['a.b']" }) %><%= s.submit() %></form>`;

describe('a template', () => {
  it('escapes by default, prints nothing for null, and reads the stack from the top', async () => {
    const template =
      "<%= it.text %>|<%= it.absent %>|<%= it.name %>|<%= it.model.age %>|<%= it.shout('hi') %>|<%= s.property('[1].name') %>|<%= it.born %>";
    expect(await render(template, {}, `/it?text=${encodeURIComponent('<b a="1">${name}')}`)).toBe(
      '&lt;b a=&quot;1&quot;&gt;${name}||Ann|30|hi from the action|the action|1990-05-17T00:00:00.000Z',
    );
  });

  it('has the stack and the tags in layouts and partials', async () => {
    const templates = {
      'shared/frame': "<title><%= it.title %> <%= it.name %></title><%~ it.body %><%~ block('foot') %>",
      'shared/row': "<%= it.label %>:<%= it.top %>:<%~ include('cell') %>",
      'shared/cell': "<%= s.property('age') %>;",
    };
    const template =
      "<% layout('shared/frame', { title: 'T' }) %><% for (const _ of s.iterator('set')) { %><%~ include('shared/row', { label: 'L' }) %><% } %><% block('foot', () => { %>end<% }) %>";
    expect(await render(template, { templates })).toBe('<title>T Ann</title>L:x:30;L:y:30;end');
  });

  it("cannot hand a tag the request's text as an expression", async () => {
    expect(await render('<%= s.property(it.text) %>', {}, '/it?text=shout(1)')).toContain(
      'no template has that text in quotes',
    );
    expect(
      await render(
        '<%= s.date(it.text) %> <%= s.number(it.text) %> <%= s.text(it.text) %>',
        {},
        '/it?text=${name}',
      ),
    ).toBe('${name} ${name} ${name}');
  });

  it.each([
    ['ejs', { ejs }, "<%= name %> <%= it.age %> <%- s.textfield({ name: 'name', theme: 'simple' }) %>"],
    ['hbs', { handlebars }, '{{name}} {{s.property "age"}} {{s.textfield name="name" theme="simple"}}'],
  ])('may be in %s, through @fastify/view', async (extension, engine, source) => {
    const root = folderWith({ [`page.${extension}`]: source });
    const configure = (app) => app.register(fastifyView, { engine, root });
    const { client } = await serveOne(
      { class: Page, results: { success: 'page' } },
      { views: { engine: 'fastify', extension, root }, package: { globalResults: {} }, host: { configure } },
    );
    expect((await client.get('/it?name=<i>')).body).toBe(
      '&lt;i&gt; 30 <input type="text" name="name" id="name" value="&lt;i&gt;" maxlength="60" required>',
    );
  });
});

describe('a form', () => {
  it.each(['en-US', 'de', 'zh-CN', 'ar-EG'])(
    'that is sent back untouched in %s changes nothing',
    async (defaultLocale) => {
      const { client, tester } = await show(FORM, { i18n: { defaultLocale } });
      const { fields } = (await client.get('/it')).form();
      const { model, fieldErrors } = await tester.run('/it', { form: fields });
      expect([model, fieldErrors]).toEqual([{ ...new Profile(), rarely: '' }, {}]);
    },
  );

  it('keeps what was typed and chosen, but not the password', async () => {
    const { client } = await show(FORM);
    const typed = {
      name: '"><script>',
      age: 'ten',
      born: '5/17/90',
      price: '2.50',
      city: '1',
      size: 's',
      topics: ['2', '3'],
      bio: '</textarea>',
    };
    const page = await (
      await client.get('/it')
    )
      .form()
      .submit({ ...typed, secret: 'hunter2', agreed: false, langs: [] });
    const { fields } = page.form();
    expect(fields).toMatchObject({ ...typed, secret: '' });
    expect(Object.keys(fields)).not.toEqual(expect.arrayContaining(['agreed']));
    expect(fields.langs).toBeUndefined();
    expect(page.text('select[name=city] option')).toBe('Choose Oslo <Rome>');
    expect(page.body).not.toMatch(/<script>|hunter2/);
  });

  it('keeps what was typed when the token is refused', async () => {
    const { client } = await show(FORM, {}, { token: true });
    expect((await client.post('/it', { name: 'Typed', topics: ['3'] })).form().fields).toMatchObject({
      name: 'Typed',
      topics: '3',
    });
  });

  it('ties labels, hints and errors to their fields, and the summary to them', async () => {
    const page = parse((await (await show(FORM)).client.post('/it', { name: '', age: 5 })).body);
    const name = page.querySelector('[name=name]')!;
    expect(page.querySelector(`label[for=${name.id}]`)!.text).toBe('Name');
    expect(name.getAttribute('aria-invalid')).toBe('true');
    expect(
      name
        .getAttribute('aria-describedby')!
        .split(' ')
        .map((id) => page.getElementById(id)!.text),
    ).toEqual(['As on your card', 'name should not be empty']);
    expect(page.querySelector('[name=nick]')!.hasAttribute('aria-invalid')).toBe(false);
    const links = page
      .querySelectorAll('.error-summary a')
      .map((link) => link.getAttribute('href')!.slice(1));
    expect(
      links.map((id) => page.getElementById(id)!.parentNode.querySelector('input')!.getAttribute('name')),
    ).toEqual(['name', 'age']);
    expect(page.querySelector('fieldset legend')!.text).toBe('Size');
    const ids = page.querySelectorAll('[id]').map(({ id }) => id);
    expect(new Set(ids).size).toBe(ids.length);
  });

  it('takes its constraints from the rules', async () => {
    const page = parse(await render(FORM));
    const constraints = (name: string) => {
      const { required, min, max, minlength, maxlength, step } = page.querySelector(
        `[name=${name}]`,
      )!.attributes;
      return { required, min, max, minlength, maxlength, step };
    };
    expect(['name', 'nick', 'rarely', 'age', 'price', 'agreed'].map(constraints)).toEqual([
      { required: '', maxlength: '60' },
      { minlength: '2', maxlength: '9' },
      {},
      {},
      { step: 'any' },
      { required: '' },
    ]);
  });

  it('has themes for the application, the form and the tag', async () => {
    const theme: Theme = { field: ({ label, control }) => html`<td>${label}</td><td>${control}</td>` };
    const box = (id: string) => `<input type="text" name="size" id="${id}" value="m">`;
    const template =
      "<%= s.textfield({ name: 'size', label: '<' }) %><%= s.form({ theme: 'simple' }) %><%= s.textfield({ name: 'size', label: 'x' }) %><%= s.textfield({ name: 'size', theme: 'default' }) %>";
    expect(await render(template, { views: { theme } })).toBe(
      `<td>&lt;</td><td>${box('size')}</td><form method="post" action="/it">${box('size--2')}<div class="field field-textfield">${box('size--3')}</div>`,
    );
  });
});

it.each([
  [
    "s.textfield({ name: 'born', type: 'date', theme: 'simple', cssClass: 'a', 'data-x': '\"' })",
    '<input type="date" name="born" id="born" value="1990-05-17" class="a" data-x="&quot;">',
  ],
  [
    "s.checkbox({ name: 'topics', fieldValue: 1, disabled: true, theme: 'simple' })",
    '<input type="checkbox" name="topics" id="topics" value="1" checked disabled>',
  ],
  ["s.file({ name: 'doc', theme: 'simple' })", '<input type="file" name="doc" id="doc">'],
  ["s.file({ name: 'report', theme: 'simple' })", '<input type="file" name="report" id="report">'],
  ["s.password({ name: 'report', theme: 'simple' })", '<input type="password" name="report" id="report">'],
  ["s.submit({ label: 'Go', method: 'save' })", '<button type="submit" name="method:save">Go</button>'],
  [
    "s.url({ action: 'a/{id}', namespace: '/n', params: { id: 'x/y', q: ['&', 2] }, anchor: 'top' })",
    '/n/a/x%2Fy?q=%26&amp;q=2#top',
  ],
  ["s.a({ href: ' JavaScript:alert(1)' }, '<')", '<a href="#">&lt;</a>'],
  ["s.property({ value: 'absent', default: 'none' })", 'none'],
  ["s.date({ name: 'born', format: \"EEE, d MMM ''yy\" })", 'Thu, 17 May &#39;90'],
  ['s.date(it.born)', 'May 17, 1990'],
  ["s.number(1234.5, '#,##0.00') + ' ' + s.number({ name: 'price', currency: 'EUR' })", '1,234.50 €1.23'],
  ['s.subset({ source: [1, 2, 3, 4, 5], start: 1, count: 2, decider: (n) => n !== 3 }).join()', '2,4'],
  ['[...s.iterator({ begin: 1, end: 5, step: 2 })].map((turn) => turn.item).join()', '1,3,5'],
  ['s.debug() + s.actionerror() + s.fielderror() + s.errorSummary()', ''],
])('<%%= %s %%>', async (call, expected) => {
  expect(await render(`<%= ${call} %>`)).toBe(expected);
});

it('the iterator has its status, over lists, sets and maps, and leaves the stack as it was', async () => {
  const template = `<% for (const { item, ...status } of s.iterator('set')) { %><%~ item + JSON.stringify(status) %><% } %>
<% s.iterator({ value: 'map', status: 'row' }, () => { %><%= s.property("key + value + #row.count") %><% }) %>
<% for (const _ of s.iterator('cities')) { %><%= it.title %><% break } %> <%= it.title %><% s.push({ name: 'pushed' }, () => { %><%= it.name %><% }) %> <%= it.name %>`;
  expect(await render(template)).toBe(
    'x{"index":0,"count":1,"odd":true,"even":false,"first":true,"last":false}y{"index":1,"count":2,"odd":false,"even":true,"first":false,"last":true}kv1Oslo pushed Ann',
  );
});
