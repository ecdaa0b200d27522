import { readFile } from 'node:fs/promises';
import { Injectable, Module } from '@nestjs/common';
import type { UploadedFile } from 'nestjs-actions';
import { Order } from './order.js';

export interface Product {
  readonly sku: string;
  readonly price: number;
  readonly inStock: boolean;
}

export interface PlacedOrder extends Order {
  readonly id: number;
  readonly total: number;
  readonly attachments: { readonly name: string; readonly content: Buffer }[];
}

export class SoldOutError extends Error {
  constructor(readonly sku: string) {
    super(`${sku} is sold out`);
  }
}

export class NoSuchOrderError extends Error {}

const PRODUCTS: readonly Product[] = [
  { sku: 'longjing', price: 18.5, inStock: true },
  { sku: 'oolong', price: 24, inStock: true },
  { sku: 'puerh', price: 42.75, inStock: true },
  { sku: 'silver', price: 65, inStock: false },
];

/** Stands in for a database. */
@Injectable()
export class ShopService {
  readonly products = PRODUCTS;
  /** Newest first. */
  readonly orders: PlacedOrder[] = [];

  constructor() {
    for (let number = 1; number <= 100; number++) {
      this.place({
        ...new Order(),
        email: `customer${number}@example.com`,
        deliverOn: new Date(Date.UTC(2026, 0, number)),
        lines: [{ sku: PRODUCTS[number % 3]!.sku, quantity: 1 + ((number * 7) % 40) }],
      });
    }
  }

  place(order: Order): number {
    let total = 0;
    for (const { sku, quantity = 0 } of order.lines) {
      const product = PRODUCTS.find((each) => each.sku === sku);
      if (!product?.inStock) throw new SoldOutError(sku);
      total += product.price * quantity;
    }
    return this.orders.unshift({ ...order, id: this.orders.length + 1, total, attachments: [] });
  }

  find(id: number | undefined): PlacedOrder {
    const order = this.orders.find((each) => each.id === id);
    if (order === undefined) throw new NoSuchOrderError();
    return order;
  }

  /** The temporary file is gone after the reply, so its content is taken now. */
  async attach(order: PlacedOrder, file: UploadedFile): Promise<void> {
    order.attachments.push({ name: file.originalName, content: await readFile(file.path) });
  }
}

@Module({ providers: [ShopService], exports: [ShopService] })
export class ShopModule {}
