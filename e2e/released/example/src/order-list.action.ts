import { Injectable } from '@nestjs/common';
import { ActionSupport } from 'nestjs-actions';
import { ShopService, type PlacedOrder } from './shop.service.js';

@Injectable()
export class OrderListAction extends ActionSupport {
  constructor(private readonly shop: ShopService) {
    super();
  }

  get orders(): readonly PlacedOrder[] {
    return this.shop.orders;
  }
}
