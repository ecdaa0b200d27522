import { Injectable, UseGuards } from '@nestjs/common';
import { ActionSupport, Bindable, Int, SUCCESS, type ModelDriven, type Preparable } from 'nestjs-actions';
import { Line, Order } from './order.js';
import { ShopService } from './shop.service.js';
import { SignedIn } from './signed-in.guard.js';

@Injectable()
@UseGuards(SignedIn)
export class OrderAction extends ActionSupport implements ModelDriven<Order>, Preparable {
  @Bindable(() => Int) id?: number;
  order = Object.assign(new Order(), { lines: [] as Line[] });
  orders: Order[] = [];

  constructor(private readonly shop: ShopService) {
    super();
  }

  get teas(): readonly string[] {
    return this.shop.teas;
  }

  getModel(): Order {
    return this.order;
  }

  /** Runs before binding, so a form changes the saved order, and its rows find theirs. */
  async prepare(): Promise<void> {
    if (this.id !== undefined) this.order = await this.shop.find(this.id);
  }

  validate(): void {
    this.order.lines.forEach(({ sku }, index) => {
      if (sku && !this.shop.isInStock(sku))
        this.addFieldError(`lines[${index}].sku`, this.getText('soldOut'));
    });
  }

  async index(): Promise<string> {
    this.orders = await this.shop.latest();
    return SUCCESS;
  }

  show(): string {
    return SUCCESS;
  }

  editNew(): string {
    this.order.lines.push(new Line());
    return SUCCESS;
  }

  async create(): Promise<string> {
    await this.shop.save(this.order);
    return this.done('order.placed');
  }

  edit(): string {
    return SUCCESS;
  }

  async update(): Promise<string> {
    await this.shop.save(this.order);
    return this.done('order.saved');
  }

  async destroy(): Promise<string> {
    await this.shop.remove(this.order);
    return this.done('order.deleted');
  }

  private done(message: string): string {
    this.addActionMessage(this.getText(message, [String(this.id ?? this.order.id)]));
    return SUCCESS;
  }
}
