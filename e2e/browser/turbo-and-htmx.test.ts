import { readFileSync } from 'node:fs';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { MinLength } from 'class-validator';
import { ActionSupport, Bindable, LOGIN, SUCCESS, redirect } from 'nestjs-actions';
import { describe, expect, it, onTestFinished } from 'vitest';
import { serve } from '../support/app.js';
import { describeInChromium } from '../support/chromium.js';

const SCRIPTS = {
  Turbo: '@hotwired/turbo/dist/turbo.es2017-umd.js',
  'htmx 2': 'htmx2/dist/htmx.js',
  'htmx 4': 'htmx.org/dist/htmx.js',
};

const LAYOUT = `<!doctype html><html lang="en"><head><title>Notes</title>
<meta name="csrf-token" content="<%= s.csrfToken() %>"><script src="/script.js"></script></head>
<body><h1>Notes</h1><%~ it.body %></body></html>`;

const form = (attributes = '', label = 'Text') => `<%= s.form({ action: 'save', ${attributes} }) %>
<%= s.actionerror() %><%= s.textfield({ name: 'text', label: '${label}', id: '${label}' }) %>
<button formnovalidate>Save</button></form>`;
const inFrame = (id: string, content: string) => `<turbo-frame id="${id}">${content}</turbo-frame>`;
const LIST = '<%= s.actionmessage() %><p>Saved: <%= it.all.join() %>.</p>';

describeInChromium('under strict', (browser) => {
  async function open(library: string, views: { edit: string; list?: string }) {
    const notes: string[] = [];
    class Notes extends ActionSupport {
      @Bindable() @MinLength(3, { message: 'Too short' }) text: string = '';
      all?: string[];
      prepare() {
        this.all = notes;
      }
      save() {
        if (this.text === 'secret') return LOGIN;
        notes.push(this.text);
        this.addActionMessage('Thank you');
        return SUCCESS;
      }
      clear() {
        notes.length = 0;
        return SUCCESS;
      }
    }
    const page = (view: string) => `<% layout('layout') %>${view}`;
    const unchecked = { class: Notes, interceptors: ['basicStack'] };
    const script = readFileSync(`node_modules/${SCRIPTS[library]}`);
    const { listen } = await serve(
      [
        { name: 'edit', ...unchecked, results: { success: 'edit' } },
        { name: 'list', ...unchecked, verbs: ['GET'], results: { success: 'list' } },
        { name: 'login', results: { success: 'login' } },
        {
          name: 'clear',
          ...unchecked,
          method: 'clear',
          verbs: ['DELETE'],
          results: { success: redirect('/list') },
        },
        {
          name: 'save',
          class: Notes,
          method: 'save',
          results: { success: redirect('/list'), input: 'edit', login: redirect('/login') },
        },
      ],
      {
        strict: true,
        templates: {
          form: '',
          layout: LAYOUT,
          edit: page(views.edit),
          list: page(views.list ?? LIST),
          login: page('Sign in'),
        },
        host: {
          adapter: new FastifyAdapter({ forceCloseConnections: true }),
          configure: (app) =>
            app.getHttpAdapter().get('/script.js', (_, reply) => reply.type('text/javascript').send(script)),
        },
      },
    );
    const context = await browser().newContext({ baseURL: await listen(), locale: 'en-US' });
    onTestFinished(() => context.close());
    const tab = await context.newPage();
    let loads = 0;
    tab.on('load', () => loads++);
    await tab.goto('/edit');
    const sees = (text: string) => tab.getByText(text).first().waitFor();
    const send = async (text: string | undefined, label = 'Text') => {
      const box = tab.getByLabel(label);
      // htmx wires up what it has swapped in only when that has settled.
      await tab.waitForFunction(
        () => document.querySelector('.htmx-request, .htmx-added, .htmx-settling') === null,
      );
      if (text !== undefined) await box.fill(text);
      await tab.locator('form', { has: box }).getByRole('button', { name: 'Save' }).click();
    };
    const isOnePage = async () => expect([loads, await tab.locator('h1').count()]).toEqual([1, 1]);
    return { tab, context, notes, sees, send, isOnePage };
  }

  const swapped = form(`'hx-post': '/save', 'hx-swap': 'outerHTML'`);

  it.each([
    ['Turbo', 'a form', { edit: form() }],
    ['Turbo', 'a frame', { edit: inFrame('note', form()), list: inFrame('note', LIST) }],
    ['htmx 2', 'a form', { edit: swapped }],
    ['htmx 4', 'a form', { edit: swapped }],
    ['htmx 2', 'a boosted form', { edit: form(`'hx-boost': 'true'`) }],
    ['htmx 4', 'a boosted form', { edit: form(`'hx-boost': 'true'`) }],
  ])(
    '%s shows the errors of %s, survives an expired token and follows the redirect',
    async (library, _, views) => {
      const { tab, context, notes, sees, send, isOnePage } = await open(library, views);
      await send('a');
      await sees('Too short');
      await context.clearCookies();
      await send('tea');
      await sees('already sent');
      expect([await tab.getByLabel('Text').inputValue(), notes, new URL(tab.url()).pathname]).toEqual([
        'tea',
        [],
        '/edit',
      ]);
      await send(undefined);
      await sees('Saved: tea.');
      await sees('Thank you');
      await isOnePage();
    },
  );

  describe('Turbo', () => {
    it('sends the forms of two frames on one page', async () => {
      const { sees, send, isOnePage } = await open('Turbo', {
        edit: inFrame('one', form('', 'First')) + inFrame('two', form('', 'Second')),
        list: inFrame('one', LIST) + inFrame('two', LIST),
      });
      await send('tea', 'First');
      await sees('Saved: tea.');
      await send('milk', 'Second');
      await sees('Saved: tea,milk.');
      await isOnePage();
    });

    it("follows a link with a method, by the layout's token", async () => {
      const { tab, notes, sees } = await open('Turbo', {
        edit: '<a href="/clear" data-turbo-method="delete">Clear</a>',
      });
      notes.push('tea');
      await tab.getByText('Clear').click();
      await sees('Saved: .');
    });
  });

  describe.each(['htmx 2', 'htmx 4'])('%s', (library) => {
    it('sends a form that stays more than once, and a button with the header', async () => {
      const { tab, sees, send, isOnePage } = await open(library, {
        edit: `${form(`'hx-post': '/save', 'hx-target': '#out'`)}<div id="out"></div>
<button hx-delete="/clear" hx-target="#out" hx-headers='{"X-CSRF-Token": "<%= s.csrfToken() %>"}'>Clear</button>`,
      });
      await send('tea');
      await sees('Saved: tea.');
      await send('milk');
      await sees('Saved: tea,milk.');
      await tab.getByText('Clear').click();
      await sees('Saved: .');
      await isOnePage();
    });

    it('goes to the login page as a whole', async () => {
      const { tab, send } = await open(library, { edit: swapped });
      await send('secret');
      await tab.waitForURL('/login');
      expect(await tab.locator('body').innerText()).toMatch(/^Notes\s+Sign in$/);
    });
  });
});
