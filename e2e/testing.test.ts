import { Test } from '@nestjs/testing';
import { ActionTester } from 'nestjs-actions/testing';
import { expect, it, onTestFinished } from 'vitest';
import { AppModule } from './released/example/src/app.module.js';
import { OrderAction } from './released/example/src/order.action.js';
import type { Order } from './released/example/src/order.js';

async function example() {
  const module = await Test.createTestingModule({ imports: [AppModule] }).compile();
  module.useLogger(false);
  const tester = await ActionTester.create(module);
  onTestFinished(() => tester.close());
  return tester;
}

const ORDER = { email: 'ann@example.com', deliverOn: '2027-12-24', 'lines[0].sku': 'oolong', terms: true };

it('runs an action through its stack', async () => {
  const tester = await example();
  const place = (form, options = { session: { user: 'demo' }, token: true }) =>
    tester.run<OrderAction, Order>('/shop/place', { form, ...options });

  const placed = await place(ORDER);
  expect(placed).toMatchObject({
    result: 'success',
    model: { email: 'ann@example.com' },
    actionMessages: ['Thank you. Order 101 is placed.'],
    session: { user: 'demo' },
  });
  expect([placed.action instanceof OrderAction, placed.response.headers.location]).toEqual([
    true,
    '/shop/orders/101',
  ]);
  expect((await place({ ...ORDER, email: '' })).fieldErrors).toEqual({
    email: ['Enter an email address such as name@example.com.'],
  });
  expect(await place({ ...ORDER, 'lines[0].sku': 'silver' })).toMatchObject({
    result: 'soldOut',
    response: { status: 409 },
  });
  expect(await place(ORDER, {} as never)).toMatchObject({ result: 'login', stoppedBy: 'login' });
  await expect(tester.run('/nowhere')).rejects.toThrow('/nowhere ran no action. The reply was 404');
});

it('has a client that keeps cookies, submits forms and follows redirects', async () => {
  const client = (await example()).client();
  const login = await client.get('/');
  const before = client.cookies.get('actions.sid');
  expect((await login.form().submit({ username: 'demo', password: 'demo' })).url).toBe('/shop/orders');
  expect(client.cookies.get('actions.sid')).not.toBe(before);

  const form = (await client.get('/shop/order')).form('main form');
  await expect(form.submit({ emial: 'x' })).rejects.toThrow(
    'The form has no field "emial". Did you mean "email"?',
  );
  const longer = await form.submit(ORDER, { button: 'Add a line' });
  const receipt = await longer.form('main form').submit({ 'lines[1].sku': 'puerh' });
  expect(receipt.text('tbody td')).toBe("Oolong 1 Pu'er 1");

  const attached = await receipt.form('main form').submit({ attachment: new File(['hello'], 'note.txt') });
  expect(attached.text('[role=status]')).toBe('note.txt is attached.');
  expect((await receipt.form('main form').submit()).text('h1')).toBe('Already sent');
  expect((await client.get('/shop/orders/101/files/0')).body).toBe('hello');
  expect([
    (await client.get('/shop/orders/999')).status,
    (await client.get('/shop/orders/x')).status,
  ]).toEqual([404, 404]);
  expect((await attached.form('header form').submit()).text('[role=status]')).toBe('You are signed out.');
});
