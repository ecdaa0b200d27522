import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ValueCodec } from '../../src/store/value-codec.js';
import { settings } from '../property.js';

class Order {
  lines: Line[] = [];
}
class Line {
  constructor(readonly order: Order) {}
}

const through = (codec: ValueCodec, value: unknown) =>
  codec.decode(Buffer.from(codec.encode('key', value)).toString());

it('any plain value comes back equal, through UTF-8', () => {
  const key = fc.string().filter((text) => text !== '__proto__');
  const values = fc.anything({
    key,
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
    withTypedArray: true,
    stringUnit: 'binary',
  });
  fc.assert(
    fc.property(values, (value) => void expect(through(new ValueCodec(), value)).toEqual(value)),
    settings(500),
  );
});

it('instances of registered classes come back as instances, cycles included, and others as plain data', () => {
  const order = new Order();
  order.lines.push(new Line(order));
  const codec = new ValueCodec();
  codec.register(Order);
  const back = through(codec, order) as Order;
  expect([back instanceof Order, back.lines[0] instanceof Line, back.lines[0]!.order === back]).toEqual([
    true,
    false,
    true,
  ]);
});
