import { IsNotEmpty, ValidateNested } from 'class-validator';
import { ActionSupport, Bindable, Int } from 'nestjs-actions';
import { expect, it } from 'vitest';
import { serveOne } from './support/app.js';

class Line {
  @Bindable() @IsNotEmpty() sku: string = '';
}
class Order extends ActionSupport {
  @Bindable(() => Int) qty?: number;
  @Bindable(() => [Line]) @ValidateNested() lines: Line[] = [];
}

const input = `<%= s.textfield({ name: 'qty', label: 'How many:' }) %>
<% for (const { index } of s.iterator('lines')) { %><%= s.textfield({ name: \`lines[\${index}].sku\`, label: 'Product' }) %><% } %>`;

it.each([
  [true, '"How many"', /^Product /],
  [false, '"qty"', /^sku /],
])(
  "with strict %s, an error names its field by the view's label, or not",
  async (strict, converted, checked) => {
    const { tester } = await serveOne({ class: Order, token: false }, { strict, templates: { input } });
    const { fieldErrors } = await tester.run('/it', { form: { qty: 'x', 'lines[0].sku': '' } });
    expect(fieldErrors).toEqual({
      qty: [expect.stringContaining(converted)],
      'lines[0].sku': [expect.stringMatching(checked)],
    });
  },
);
