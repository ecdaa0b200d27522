import { Injectable } from '@nestjs/common';
import { ActionSupport, Bindable, Int } from 'nestjs-actions';
import { ShopService, type PlacedOrder } from './shop.service.js';

@Injectable()
export class ReceiptAction extends ActionSupport {
  @Bindable(() => Int) id?: number;

  constructor(protected readonly shop: ShopService) {
    super();
  }

  get order(): PlacedOrder {
    return this.shop.find(this.id);
  }
}
