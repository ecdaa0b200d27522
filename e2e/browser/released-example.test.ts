import { readFile } from 'node:fs/promises';
import { Test } from '@nestjs/testing';
import axe from 'axe-core';
import { ActionTester } from 'nestjs-actions/testing';
import { chromium, type Browser, type BrowserContext, type Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, beforeEach, expect, it } from 'vitest';
import { AppModule } from '../released/example/src/app.module.js';
import { ShopService } from '../released/example/src/shop.service.js';
import { describeWith, findProgram } from '../support/programs.js';

const executablePath =
  process.env.CHROMIUM_PATH ?? findProgram('chromium', 'chromium-browser', 'google-chrome');

describeWith(executablePath, 'Chromium', 'the example in a browser', () => {
  let tester: ActionTester;
  let shop: ShopService;
  let browser: Browser;
  let context: BrowserContext;
  let page: Page;
  let before: number;

  beforeAll(async () => {
    const module = await Test.createTestingModule({ imports: [AppModule] }).compile();
    module.useLogger(false);
    tester = await ActionTester.create(module);
    shop = tester.app.get(ShopService);
    await tester.app.listen(0, '127.0.0.1');
    browser = await chromium.launch({ executablePath, args: ['--disable-quic', '--disable-gpu'] });
  });

  afterAll(async () => {
    await browser?.close();
    await tester?.close();
  });

  beforeEach(async () => {
    context = await browser.newContext({ baseURL: await tester.app.getUrl(), locale: 'en-US' });
    page = await context.newPage();
    await page.goto('/');
    await page.getByLabel('Name').fill('demo');
    await page.getByLabel('Password').fill('demo');
    await page.getByRole('button', { name: 'Sign in' }).click();
    await page.waitForURL('/shop/orders');
    before = shop.orders.length;
  });

  afterEach(() => context.close());

  const placed = () => shop.orders.length - before;
  const placeButton = (tab: Page) => tab.getByRole('button', { name: 'Place order' });

  async function fillOrder(tab: Page, email = 'ann@example.com') {
    await tab.getByLabel('Email').fill(email);
    await tab.getByLabel('Delivery date').fill('12/24/2027');
    await tab.getByLabel('Tea', { exact: true }).selectOption('Oolong');
    await tab.getByLabel('Quantity').fill('3');
    await tab.getByLabel('I accept the terms').check();
  }

  async function place(tab: Page) {
    await placeButton(tab).click();
    await tab.waitForURL(/orders\/\d+$/);
  }

  async function violations() {
    await page.evaluate(axe.source);
    const results = (await page.evaluate('axe.run()')) as axe.AxeResults;
    expect(results.passes.length).toBeGreaterThan(10);
    return results.violations.map(({ id, nodes }) => `${id}: ${nodes[0]!.html}`);
  }

  it('shows a table of 100 orders', async () => {
    expect(await page.locator('tbody tr').count()).toBe(100);
    expect(await violations()).toEqual([]);
  });

  it('keeps what was typed after an invalid submit, then takes the valid one', async () => {
    await page.goto('/shop/order');
    await page.getByLabel('Email').fill('not an address');
    await page.getByLabel('Delivery date').fill('2/30/2027');
    await page.getByLabel('Express').check();
    await page.getByLabel('Card').check();
    await placeButton(page).click();
    await page.getByRole('link', { name: 'Delivery date is not valid.' }).click();

    expect(await page.evaluate('document.activeElement.value')).toBe('2/30/2027');
    expect(await page.getByLabel('Email').getAttribute('aria-invalid')).toBe('true');
    expect(await page.getByLabel('Express').isChecked()).toBe(true);
    expect(await violations()).toEqual([]);
    expect(placed()).toBe(0);

    await fillOrder(page);
    await place(page);
    expect(await page.getByRole('status').textContent()).toBe(`Thank you. Order ${before + 1} is placed.`);
    expect(shop.orders[0]).toMatchObject({
      deliverOn: new Date('2027-12-24'),
      shipping: 'express',
      extras: ['card'],
      total: 72,
    });
    await page.reload();
    expect(await page.getByRole('status').count()).toBe(0);
  });

  it('places one order on a double click', async () => {
    await page.goto('/shop/order');
    await fillOrder(page);
    // Holding the first reply back makes sure that the second click sends a request of its own.
    let posts = 0;
    await page.route('**/place', async (route) => {
      const first = ++posts === 1;
      const response = await route.fetch({ maxRedirects: 0 });
      if (!first) await route.fulfill({ response });
    });
    await page.evaluate(`{
      const button = document.querySelector('main button');
      button.click();
      setTimeout(() => button.click(), 150);
    }`);
    await page.getByRole('heading', { name: `Order ${before + 1}` }).waitFor();
    expect([posts, placed()]).toEqual([2, 1]);
  });

  it('places no second order after back and resubmit', async () => {
    await page.goto('/shop/order');
    await fillOrder(page);
    await place(page);
    await page.goBack();
    await fillOrder(page);
    await place(page);
    expect(new URL(page.url()).pathname).toBe(`/shop/orders/${before + 1}`);
    expect(placed()).toBe(1);
  });

  it('takes the form from each of two tabs', async () => {
    const other = await context.newPage();
    await page.goto('/shop/order');
    await other.goto('/shop/order');
    await fillOrder(page, 'first@example.com');
    await fillOrder(other, 'second@example.com');
    await place(page);
    await place(other);
    expect(shop.orders.slice(0, placed()).map(({ email }) => email)).toEqual([
      'second@example.com',
      'first@example.com',
    ]);
  });

  it('refuses a wrong file, takes a right one and gives it back', async () => {
    await page.goto('/shop/orders/1');
    const send = async (name: string) => {
      await page
        .getByLabel('File')
        .setInputFiles({ name, mimeType: 'text/plain', buffer: Buffer.from('你好') });
      await page.getByRole('button', { name: 'Attach' }).click();
    };
    await send('run.exe');
    expect(await page.locator('.field-error').textContent()).toContain('run.exe');
    expect(await violations()).toEqual([]);
    await send('采购单.txt');
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('link', { name: '采购单.txt' }).click(),
    ]);
    expect(download.suggestedFilename()).toBe('采购单.txt');
    expect(await readFile(await download.path(), 'utf8')).toBe('你好');
  });

  it('remembers a change of language, and reads dates in it', async () => {
    await page.getByRole('link', { name: '中文' }).click();
    await page.getByRole('link', { name: '新订单' }).click();
    await page.getByLabel('送货日期').fill('2027年12月24日');
    await page.getByRole('button', { name: '提交订单' }).click();
    await page.getByRole('link', { name: '茶叶不能为空。' }).waitFor();
    expect(await page.getByLabel('送货日期').inputValue()).toBe('2027年12月24日');
    expect(await page.getByLabel('送货日期').getAttribute('aria-invalid')).toBeNull();
    expect(await violations()).toEqual([]);
  });
});
