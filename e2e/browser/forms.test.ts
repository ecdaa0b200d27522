import { createRequire } from 'node:module';
import axe from 'axe-core';
import { ArrayNotEmpty, Equals, IsEmail, IsNotEmpty, MaxLength, Min, ValidateNested } from 'class-validator';
import fc from 'fast-check';
import { ActionSupport, Bindable, Int } from 'nestjs-actions';
import type { Page } from 'playwright-core';
import { expect, it, onTestFinished } from 'vitest';
import { settings } from '../../test/property.js';
import { generatedForm, modelOf, serveGeneratedForms } from '../forms/generated-forms.js';
import { serve } from '../support/app.js';
import { describeInChromium } from '../support/chromium.js';

const BOOTSTRAP = createRequire(import.meta.url).resolve('bootstrap/dist/css/bootstrap.min.css');

const inPage = (body: string) =>
  `<!DOCTYPE html><html lang="en"><head><title>Form</title></head><body><main class="container py-3"><h1>Form</h1>${body}</main></body></html>`;

class Signup extends ActionSupport {
  @Bindable() @IsNotEmpty() name: string = '';
  @Bindable() @IsEmail() email: string = '';
  @Bindable(() => Int) @Min(18) age?: number;
  @Bindable() born?: Date;
  @Bindable() @MaxLength(7) note: string = '';
  @Bindable() @IsNotEmpty() country: string = '';
  @Bindable() @IsNotEmpty() size: string = '';
  @Bindable(() => [String]) @ArrayNotEmpty() topics: string[] = [];
  @Bindable() @Equals(true) agreed: boolean = false;
  withUploadedFiles() {}
  back() {
    return 'success';
  }
}

const SIGNUP = inPage(`<%= s.errorSummary() %><%= s.form({ action: 'save' }) %>
<%= s.textfield({ name: 'name', label: 'Name', hint: 'As on your card' }) %>
<%= s.textfield({ name: 'email', label: 'Email' }) %>
<%= s.textfield({ name: 'age', label: 'Age' }) %>
<%= s.textfield({ name: 'born', label: 'Born' }) %>
<%= s.textarea({ name: 'note', label: 'Note' }) %>
<%= s.select({ name: 'country', label: 'Country', list: ['Peru'], emptyOption: true }) %>
<%= s.radio({ name: 'size', label: 'Size', list: ['Small', 'Large'] }) %>
<%= s.checkboxlist({ name: 'topics', label: 'Topics', list: ['Tea', 'Cake'] }) %>
<%= s.file({ name: 'photo', label: 'Photo' }) %>
<%= s.checkbox({ name: 'agreed', label: 'I agree' }) %>
<%= s.submit({ label: 'Save' }) %> <%= s.submit({ label: 'Back', action: 'back' }) %></form>`);

const ROWS = inPage(`<%= s.form({ action: 'save' }) %><%= s.textfield({ name: 'title', label: 'Title' }) %>
<div id="rows"><% for (const { index } of s.iterator('lines')) { %><%~ include('row', { index }) %><% } %></div>
<template id="row"><%~ include('row', { index: 9999 }) %></template>
<button type="button" id="add">Add</button><%= s.submit({ label: 'Save', formnovalidate: true }) %></form>
<script>
  let next = <%= s.json(it.lines.length) %>;
  document.getElementById('add').onclick = () =>
    document.getElementById('rows').insertAdjacentHTML('beforeend', document.getElementById('row').innerHTML.replaceAll('9999', next++));
  document.addEventListener('click', ({ target }) => target.matches('.remove') && target.closest('fieldset').remove());
</script>`);

const ROW = `<fieldset><%= s.hidden({ name: \`lines[\${it.index}].id\` }) %>
<%= s.textfield({ name: \`lines[\${it.index}].sku\`, label: 'Product' }) %>
<button type="button" class="remove">Remove</button></fieldset>`;

describeInChromium('forms in a browser', (browser) => {
  async function open(baseURL: string) {
    const context = await browser().newContext({ baseURL });
    onTestFinished(() => context.close());
    return context.newPage();
  }

  async function press(page: Page, name: string) {
    await Promise.all([page.waitForEvent('load'), page.getByRole('button', { name }).click()]);
  }

  it.each([
    [false, 'UTC'],
    [true, 'Europe/Berlin'],
  ])('a form that is sent untouched gives the same model back (strict: %s, %s)', async (strict, zone) => {
    const { site, listen } = await serveGeneratedForms(strict, zone);
    const page = await open(await listen());
    for (const form of fc.sample(generatedForm, settings(8))) {
      Object.assign(site, { form, saved: undefined });
      await page.setExtraHTTPHeaders({ 'accept-language': form.locale });
      await page.goto('/edit');
      const blocked = await page
        .locator('form :invalid:not(fieldset)')
        .evaluateAll((all) => all.map((each) => each.outerHTML));
      expect(blocked).toEqual([]);
      await press(page, '');
      expect([await page.textContent('body'), site.saved]).toEqual(['ok', modelOf(form)]);
    }
  });

  async function openSignup() {
    const { listen } = await serve(
      [
        { name: 'edit', class: Signup, method: 'input', results: { input: 'signup' } },
        { name: 'save', class: Signup, results: { input: 'signup' } },
        { name: 'back', class: Signup, method: 'back' },
      ],
      { strict: true, views: { theme: 'bootstrap' }, templates: { signup: SIGNUP } },
    );
    const page = await open(await listen());
    await page.goto('/edit');
    return page;
  }

  async function violations(page: Page) {
    await page.addStyleTag({ path: BOOTSTRAP });
    await page.addStyleTag({ content: '* { transition: none !important }' });
    await page.evaluate(axe.source);
    const results = (await page.evaluate('axe.run()')) as axe.AxeResults;
    expect(results.passes.length).toBeGreaterThan(10);
    return results.violations.map(({ id, nodes }) => `${id}: ${nodes[0]!.html}`);
  }

  it('the Bootstrap theme shows every error, and passes axe', async () => {
    const page = await openSignup();
    expect(await violations(page)).toEqual([]);
    await page.getByLabel('Note').fill('one\ntwo');
    await page
      .getByLabel('Photo')
      .setInputFiles({ name: 'me.png', mimeType: 'image/png', buffer: Buffer.from('x') });
    await page.locator('form').evaluate((form) => form.setAttribute('novalidate', ''));
    await press(page, 'Save');
    expect(await violations(page)).toEqual([]);
    const shown = await page
      .locator('.invalid-feedback:visible')
      .evaluateAll((all) => all.map(({ id }) => id));
    expect(shown).toEqual(
      ['name', 'email', 'age', 'country', 'size', 'topics', 'photo', 'agreed'].map(
        (name) => `${name}--error`,
      ),
    );
    await page.locator('.alert a[href="#agreed"]').click();
    expect(await page.evaluate('document.activeElement.id')).toBe('agreed');
  });

  it('a button whose action skips validation gets past empty required boxes', async () => {
    const page = await openSignup();
    await press(page, 'Back');
    expect(await page.textContent('body')).toBe('ok');
  });

  it('rows can be added and removed, through a refusal too', async () => {
    class Line {
      id?: number;
      @Bindable() @IsNotEmpty() sku: string = '';
    }
    let stored = ['tea', 'cake', 'jam'].map((sku, index) => ({ id: index + 1, sku }));
    class Order extends ActionSupport {
      @Bindable() @IsNotEmpty() title: string = 'Order';
      @Bindable(() => [Line], { key: 'id' }) @ValidateNested() lines: Line[] = [];
      prepare() {
        this.lines = stored.map((row) => Object.assign(new Line(), row));
      }
      override execute() {
        stored = this.lines.map(({ id, sku }) => ({ id: id ?? 9, sku }));
        return 'success';
      }
    }
    const { listen } = await serve(
      [
        { name: 'edit', class: Order, method: 'input', results: { input: 'rows' } },
        { name: 'save', class: Order, results: { input: 'rows' } },
      ],
      { strict: true, templates: { rows: ROWS, row: ROW } },
    );
    const page = await open(await listen());
    const [products, remove] = [page.getByLabel('Product'), page.getByRole('button', { name: 'Remove' })];

    await page.goto('/edit');
    await remove.nth(1).click();
    await page.getByRole('button', { name: 'Add' }).click();
    await press(page, 'Save');
    expect(
      await products.evaluateAll((all) => all.map((box) => [box.getAttribute('value'), box.ariaInvalid])),
    ).toEqual([
      ['tea', null],
      ['jam', null],
      ['', 'true'],
    ]);
    await products.last().fill('scone');
    await press(page, 'Save');
    expect(stored).toEqual([
      { id: 1, sku: 'tea' },
      { id: 3, sku: 'jam' },
      { id: 9, sku: 'scone' },
    ]);

    await page.goto('/edit');
    for (const _ of stored) await remove.first().click();
    await page.getByLabel('Title').fill('');
    await press(page, 'Save');
    await page.getByLabel('Title').fill('Nothing');
    await press(page, 'Save');
    expect(stored).toEqual([]);
  });
});
