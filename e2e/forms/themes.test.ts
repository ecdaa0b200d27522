import { IsNotEmpty } from 'class-validator';
import { ActionSupport, Bindable, html, type Theme } from 'nestjs-actions';
import { expect, it } from 'vitest';
import { attributesOf, render, servePage } from './render.js';

class Edit extends ActionSupport {
  @Bindable() @IsNotEmpty() name: string = 'Ann';
  @Bindable() size: string = 'm';
}

const NAME = "s.textfield({ name: 'name', label: 'Name', class: 'wide', cssErrorClass: 'red' })";
const SIZE = "s.radio({ name: 'size', list: ['m'] })";

it('a theme of class names styles the control, its items and its errors', async () => {
  const theme: Theme = {
    classNames: {
      field: 'mb-4',
      fieldRequired: '',
      label: 'block',
      control: 'border',
      controlInvalid: 'ring',
      error: 'text-sm',
      radio: 'mr-1',
      choice: 'flex',
      submit: 'px-4',
    },
  };
  const { client } = await servePage(Edit, [NAME, SIZE, 's.submit()'], { views: { theme } });
  const { body } = await client.post('/it', { name: '' });
  expect(attributesOf(body, '[class]').map((each) => each.class)).toEqual([
    'mb-4 field-invalid',
    'block',
    'border ring wide red',
    'text-sm',
    'mb-4',
    'flex',
    'mr-1',
    'px-4',
  ]);
});

it('a theme may extend another, and arrange the items of a group', async () => {
  const theme: Theme = {
    extends: 'bootstrap',
    classNames: { control: 'form-control form-control-lg' },
    choice: ({ control, label, checked }) =>
      html`<label class="${checked && 'on'}">${control}${label}</label>`,
  };
  expect(await render(Edit, [NAME, SIZE], { views: { theme } })).toBe(
    '<div class="mb-3 field-required"><label for="name" class="form-label">Name</label>' +
      '<input type="text" name="name" id="name" value="Ann" required class="form-control form-control-lg wide"></div>' +
      '<fieldset class="mb-3"><label class="on"><input type="radio" name="size" id="size" value="m" checked class="form-check-input">m</label></fieldset>',
  );
});

it("a form's theme ends with the form", async () => {
  const body = await render(Edit, ["s.form({ theme: 'bootstrap' })", NAME, 's.endForm()', NAME]);
  expect(attributesOf(body, 'input').map((each) => each.class)).toEqual(['form-control wide', 'wide']);
});

it.each([
  ['boostrap', 'There is no theme "boostrap". Did you mean "bootstrap"?'],
  [{ classNames: { contol: 'x' } }, 'no part "contol". Did you mean "control"?'],
  [{ extends: 'tailwind' }, 'cannot extend "tailwind"'],
])('the theme %j stops start-up', async (theme, message) => {
  await expect(servePage(Edit, [], { views: { theme: theme as Theme } })).rejects.toThrow(message);
});
