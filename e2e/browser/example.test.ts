import { mkdtempSync, rmSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Test } from '@nestjs/testing';
import axe from 'axe-core';
import { ActionTester } from 'nestjs-actions/testing';
import type { Page } from 'playwright-core';
import { afterAll, beforeAll, beforeEach, expect, it, vi } from 'vitest';
import { AppModule } from '../../example/src/app.module.js';
import { ShopService } from '../../example/src/shop.service.js';
import { describeInChromium } from '../support/chromium.js';

describeInChromium('the example in a browser', (browser) => {
  let folder: string;
  let tester: ActionTester;
  let page: Page;

  async function start() {
    const module = await Test.createTestingModule({ imports: [AppModule] }).compile();
    module.useLogger(false);
    tester = await ActionTester.create(module);
    await tester.app.listen(0, '127.0.0.1');
  }

  const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
  const status = () => page.getByRole('status').textContent();
  const saved = () => tester.app.get(ShopService).find(Number(/\d+$/.exec(page.url())));

  async function violations() {
    await page.evaluate(axe.source);
    const results = (await page.evaluate('axe.run()')) as axe.AxeResults;
    return results.violations.map(({ id, nodes }) => `${id}: ${nodes[0]!.html}`);
  }

  async function fillLine(index: number, tea: string, quantity: string) {
    await page.getByLabel('Tea', { exact: true }).nth(index).selectOption(tea);
    await page.getByLabel('Quantity').nth(index).fill(quantity);
  }

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'actions-example-'));
    vi.stubEnv('DATABASE', join(folder, 'shop.sqlite'));
    await start();
  });

  afterAll(async () => {
    await tester?.close();
    rmSync(folder, { recursive: true, force: true });
  });

  beforeEach(async () => {
    page = await browser().newPage({ baseURL: await tester.app.getUrl(), locale: 'en-US' });
    await page.goto('/');
    await page.getByLabel('Name').fill('demo');
    await page.getByLabel('Password').fill('demo');
    await press('Sign in');
    await page.waitForURL('/orders');
    return () => page.close();
  });

  it('refuses an order and keeps what was typed, then places it', async () => {
    expect(await violations()).toEqual([]);
    await page.getByRole('link', { name: 'New order' }).click();
    await page.getByLabel('Email').fill('not an address');
    await page.getByLabel('Card').check();
    await fillLine(0, 'silver', '3');
    await press('Place order');
    await page.getByRole('link', { name: 'This tea is sold out.' }).waitFor();
    expect(await page.getByLabel('Email').inputValue()).toBe('not an address');
    expect(await violations()).toEqual([]);

    await page.getByLabel('Email').fill('ann@example.com');
    await page.getByLabel('Delivery date').fill('2027-12-24');
    await page.getByLabel('I accept the terms').check();
    await fillLine(0, 'oolong', '3');
    await press('Place order');
    expect(await status()).toMatch(/^Thank you. Order \d+ is placed.$/);
    expect(await saved()).toMatchObject({ deliverOn: new Date('2027-12-24'), extras: ['card'], total: 72 });
  });

  it('refuses a wrong file, takes a right one and gives it back', async () => {
    await page.goto('/orders/2');
    const send = async (name: string) => {
      await page
        .getByLabel('File')
        .setInputFiles({ name, mimeType: 'text/plain', buffer: Buffer.from('你好') });
      await press('Attach');
    };
    await send('run.exe');
    expect(await page.locator('.field-error').textContent()).toContain('run.exe');
    await send('采购单.txt');
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('link', { name: '采购单.txt' }).click(),
    ]);
    expect([download.suggestedFilename(), await readFile(await download.path(), 'utf8')]).toEqual([
      '采购单.txt',
      '你好',
    ]);
  });

  it('deletes an order, speaks Chinese and signs out', async () => {
    await page.goto('/orders/3');
    await press('Delete');
    expect(await status()).toBe('Order 3 is deleted.');
    expect((await page.goto('/orders/3'))!.status()).toBe(404);
    await page.getByRole('link', { name: '中文' }).click();
    await page.getByRole('link', { name: '新订单' }).click();
    await press('提交订单');
    await page.getByRole('link', { name: '“茶叶”不能为空。' }).waitFor();
    await press('退出');
    await page.waitForURL('/login');
    await page.goto('/orders');
    expect(page.url()).toMatch(/\/login$/);
  });

  it('adds and removes the rows of a saved order, which survives a restart', async () => {
    await page.goto('/orders/1/edit');
    await press('Add a line');
    await press('Add a line');
    await fillLine(1, 'oolong', '5');
    await fillLine(2, 'puerh', '1');
    await page.getByRole('button', { name: 'Remove' }).first().click();
    await press('Save');
    expect(await status()).toBe('Order 1 is saved.');

    await page.goto('about:blank');
    tester.app.getHttpServer().closeAllConnections();
    await tester.close();
    await start();
    const { lines, total } = await tester.app.get(ShopService).find(1);
    expect([lines.map(({ sku, quantity }) => `${quantity} ${sku}`), total]).toEqual([
      ['5 oolong', '1 puerh'],
      162.75,
    ]);
  });
});
