import { readFile } from 'node:fs/promises';
import { Injectable, Module, NotFoundException, type OnModuleInit } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import type { UploadedFile } from 'nestjs-actions';
import { DataSource } from 'typeorm';
import { Attachment, Line, Order } from './order.js';

const PRICES = new Map([
  ['longjing', 18.5],
  ['oolong', 24],
  ['puerh', 42.75],
]);

function found<T>(row: T | null): T {
  if (row === null) throw new NotFoundException();
  return row;
}

@Injectable()
export class ShopService implements OnModuleInit {
  readonly teas = [...PRICES.keys(), 'silver'];

  constructor(private readonly db: DataSource) {}

  /** A new database gets a few orders to look at. */
  async onModuleInit(): Promise<void> {
    if (await this.db.manager.exists(Order)) return;
    for (const [index, sku] of [...PRICES.keys()].entries()) {
      const lines = [Object.assign(new Line(), { sku, quantity: index + 2 })];
      const deliverOn = new Date(Date.UTC(2027, index, 15));
      await this.save(
        Object.assign(new Order(), {
          email: `customer${index + 1}@example.com`,
          deliverOn,
          terms: true,
          lines,
        }),
      );
    }
  }

  isInStock(sku: string): boolean {
    return PRICES.has(sku);
  }

  latest(): Promise<Order[]> {
    return this.db.manager.find(Order, { order: { id: 'DESC' }, take: 100 });
  }

  async find(id: number): Promise<Order> {
    const relations = { lines: true, attachments: true };
    return found(
      await this.db.manager.findOne(Order, { where: { id }, relations, order: { lines: { id: 'ASC' } } }),
    );
  }

  save(order: Order): Promise<Order> {
    order.total = order.lines.reduce((sum, { sku, quantity }) => sum + PRICES.get(sku)! * quantity, 0);
    return this.db.manager.save(order);
  }

  async remove(order: Order): Promise<void> {
    await this.db.manager.remove(order);
  }

  /** The temporary file is gone after the reply, so its content is taken now. */
  async attach(order: Order, file: UploadedFile): Promise<void> {
    await this.db.manager.save(Attachment, {
      order,
      name: file.originalName,
      content: await readFile(file.path),
    });
  }

  async attachment(orderId: number, id: number): Promise<Attachment> {
    const select = { id: true, name: true, content: true };
    return found(
      await this.db.manager.findOne(Attachment, { where: { id, order: { id: orderId } }, select }),
    );
  }
}

@Module({
  imports: [
    TypeOrmModule.forRootAsync({
      // SQLite, compiled to WebAssembly, so that there is nothing to install or to start.
      useFactory: () => ({
        type: 'sqljs',
        location: process.env.DATABASE ?? 'example/shop.sqlite',
        autoSave: true,
        synchronize: true,
        entities: [Order, Line, Attachment],
      }),
    }),
  ],
  providers: [ShopService],
  exports: [ShopService],
})
export class ShopModule {}
