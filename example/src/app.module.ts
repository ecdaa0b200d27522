import { Module, NotFoundException, UnauthorizedException } from '@nestjs/common';
import { ActionModule, redirect, resource, view } from 'nestjs-actions';
import { accountActions } from './account.action.js';
import { attachmentActions } from './attachment.action.js';
import { OrderAction } from './order.action.js';
import { ShopModule } from './shop.service.js';

@Module({
  imports: [
    ActionModule.forRoot({
      strict: true,
      imports: [ShopModule],
      views: { root: 'example/views' },
      i18n: { root: 'example/i18n' },
      packages: [
        {
          name: 'shop',
          globalResults: { login: redirect('/login'), notFound: view('not-found', { status: 404 }) },
          exceptionMappings: [
            { exception: UnauthorizedException, result: 'login' },
            { exception: NotFoundException, result: 'notFound' },
          ],
          actions: [
            { name: '', results: { success: redirect('/orders') } },
            ...accountActions,
            // A double click gets the first click's reply.
            ...resource('orders', OrderAction, { create: { token: 'replay' } }),
            ...attachmentActions,
          ],
        },
      ],
    }),
  ],
})
export class AppModule {}
