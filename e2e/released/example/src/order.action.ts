import { Injectable } from '@nestjs/common';
import { ActionSupport, SUCCESS, SkipValidation, type ModelDriven, type Preparable } from 'nestjs-actions';
import { Line, Order, Shipping } from './order.js';
import { ShopService } from './shop.service.js';

@Injectable()
export class OrderAction extends ActionSupport implements ModelDriven<Order>, Preparable {
  private readonly order = new Order();
  id?: number;
  productChoices = new Map<string, string>();
  shippingChoices = new Map<string, string>();
  extraChoices = new Map<string, string>();

  constructor(private readonly shop: ShopService) {
    super();
  }

  getModel(): Order {
    return this.order;
  }

  /** Runs before binding, so the choices are there when the form comes back with errors too. */
  prepare(): void {
    const labelled = (prefix: string, keys: readonly string[]): Map<string, string> =>
      new Map(keys.map((key) => [key, this.getText(`${prefix}.${key}`)]));
    this.productChoices = labelled(
      'product',
      this.shop.products.map(({ sku }) => sku),
    );
    this.shippingChoices = labelled('shipping', Object.values(Shipping));
    this.extraChoices = labelled('extras', ['wrap', 'card']);
  }

  prepareInput(): void {
    this.order.lines.push(new Line());
  }

  @SkipValidation()
  addLine(): string {
    this.order.lines.push(new Line());
    return SUCCESS;
  }

  validatePlace(): void {
    if (this.order.lines.length === 0) this.addFieldError('lines', this.getText('lines.empty'));
  }

  place(): string {
    this.id = this.shop.place(this.order);
    this.addActionMessage(this.getText('order.placed'));
    return SUCCESS;
  }
}
