import { Module } from '@nestjs/common';
import {
  ActionModule,
  defineAction,
  redirectAction,
  stream,
  view,
  type PackageDefinition,
} from 'nestjs-actions';
import { AccountAction } from './account.action.js';
import { AttachmentAction } from './attachment.action.js';
import { LoginInterceptor } from './login.interceptor.js';
import { OrderListAction } from './order-list.action.js';
import { OrderAction } from './order.action.js';
import { ReceiptAction } from './receipt.action.js';
import { NoSuchOrderError, ShopModule, SoldOutError } from './shop.service.js';

const site: PackageDefinition = {
  name: 'site',
  namespace: '/',
  // `store` comes last, so that it carries messages over a redirect and errors that it brings stop nothing.
  defaultStack: ['defaultStack', 'store'],
  actions: [
    { name: '', results: { success: redirectAction('orders', { namespace: '/shop' }) } },
    defineAction({ name: 'login', class: AccountAction, method: 'input', results: { input: 'login' } }),
    defineAction({
      name: 'sign-in',
      class: AccountAction,
      method: 'signIn',
      verbs: ['POST'],
      token: 'replay',
      results: { success: redirectAction('orders', { namespace: '/shop' }), 'input, invalid.token': 'login' },
    }),
    defineAction({
      name: 'sign-out',
      class: AccountAction,
      method: 'signOut',
      verbs: ['POST'],
      results: { 'success, input': redirectAction('login') },
    }),
  ],
};

const toReceipt = redirectAction('orders/{id}', { params: { id: '${id}' } });

const shop: PackageDefinition = {
  name: 'shop',
  namespace: '/shop',
  interceptors: { login: LoginInterceptor },
  stacks: { signedIn: ['login', 'defaultStack', 'store'] },
  defaultStack: 'signedIn',
  globalResults: {
    login: redirectAction('login', { namespace: '/' }),
    'invalid.token': view('already-sent', { status: 409 }),
    soldOut: view('sold-out', { status: 409 }),
    'notFound, input': view('not-found', { status: 404 }),
  },
  exceptionMappings: [
    { exception: SoldOutError, result: 'soldOut' },
    { exception: NoSuchOrderError, result: 'notFound' },
  ],
  actions: [
    { name: 'orders', class: OrderListAction, results: { success: 'orders' } },
    { name: 'order', class: OrderAction, method: 'input', results: { input: 'order-form' } },
    {
      name: 'add-line',
      class: OrderAction,
      method: 'addLine',
      verbs: ['POST'],
      // A half-typed date must not stop the user from adding a line.
      interceptors: [{ name: 'signedIn', params: { 'workflow.excludeMethods': 'addLine' } }],
      results: { success: 'order-form' },
    },
    {
      name: 'place',
      class: OrderAction,
      method: 'place',
      verbs: ['POST'],
      token: 'replay',
      results: { success: toReceipt, input: 'order-form' },
    },
    { name: 'orders/{id}', class: ReceiptAction, results: { success: 'receipt' } },
    {
      name: 'orders/{id}/attach',
      class: AttachmentAction,
      method: 'attach',
      verbs: ['POST'],
      token: true,
      interceptors: [
        {
          name: 'signedIn',
          params: {
            'actionFileUpload.maximumSize': 1_000_000,
            'actionFileUpload.allowedExtensions': '.pdf,.png,.txt',
          },
        },
      ],
      results: { success: toReceipt, input: 'receipt' },
    },
    {
      name: 'orders/{id}/files/{index}',
      class: AttachmentAction,
      method: 'download',
      results: {
        success: stream({
          inputName: 'content',
          contentType: 'application/octet-stream',
          fileName: '${fileName}',
        }),
      },
    },
  ],
};

@Module({
  imports: [
    ActionModule.forRoot({
      imports: [ShopModule],
      views: { root: 'e2e/released/example/views' },
      i18n: { root: 'e2e/released/example/i18n' },
      expressions: { functions: { min: Math.min }, constants: { PAGE_SIZE: 100 } },
      packages: [site, shop],
    }),
  ],
})
export class AppModule {}
