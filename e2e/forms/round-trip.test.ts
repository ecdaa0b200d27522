import fc from 'fast-check';
import { HtmlValidate } from 'html-validate';
import { parse } from 'node-html-parser';
import { expect, it } from 'vitest';
import { settings } from '../../test/property.js';
import { generatedForm, modelOf, serveGeneratedForms } from './generated-forms.js';

/** A browser empties a box whose value is not in the box's own format. */
const BOX_FORMATS: Record<string, RegExp> = {
  number: /^-?(\d+(\.\d+)?|\.\d+)(e[+-]?\d+)?$/i,
  date: /^\d{4}-\d\d-\d\d$/,
  month: /^\d{4}-\d\d$/,
  week: /^\d{4}-W\d\d$/,
  time: /^\d\d:\d\d(:\d\d(\.\d{1,3})?)?$/,
  'datetime-local': /^\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d(\.\d{1,3})?)?$/,
};

function asBrowsersSend(body: string, fields: Record<string, string | readonly string[]>) {
  const types = new Map(
    parse(body)
      .querySelectorAll('input')
      .map((input) => [input.getAttribute('name'), input.getAttribute('type')!]),
  );
  const sent = (type: string | undefined, value: string) => {
    if (type !== undefined && type in BOX_FORMATS) return BOX_FORMATS[type]!.test(value) ? value : '';
    return value.replace(/\r\n|[\r\n]/g, ['text', 'search', 'tel'].includes(type!) ? '' : '\r\n');
  };
  return Object.fromEntries(
    Object.entries(fields).map(([name, values]) => [
      name,
      [values].flat().map((value) => sent(types.get(name), value)),
    ]),
  );
}

const SITES = [
  [false, 'UTC'],
  [true, 'Europe/Berlin'],
] as const;

it.each(SITES)(
  'a form that is sent untouched gives the same model back (strict: %s, %s)',
  async (strict, zone) => {
    const { site, tester } = await serveGeneratedForms(strict, zone);
    await fc.assert(
      fc.asyncProperty(generatedForm, async (form) => {
        Object.assign(site, { form, saved: undefined });
        const client = tester.client({ 'accept-language': form.locale });
        const page = await client.get('/edit');
        const reply = await client.post('/save', asBrowsersSend(page.body, page.form().fields));
        expect([reply.body, site.saved]).toEqual(['ok', modelOf(form)]);
      }),
      settings(100),
    );
  },
);

it.each(SITES)('the markup is valid, and the same from a stencil (strict: %s, %s)', async (strict, zone) => {
  const { site, tester } = await serveGeneratedForms(strict, zone);
  const validator = new HtmlValidate({
    extends: ['html-validate:standard'],
    rules: { 'input-attributes': 'error', 'no-missing-references': 'error', 'no-dup-id': 'error' },
  });
  await fc.assert(
    fc.asyncProperty(generatedForm, async (form) => {
      site.form = form;
      const client = tester.client({ 'accept-language': form.locale });
      const show = async () => (await client.get('/edit')).body.replace(/name="token" value="[^"]*"/, '');
      const [first, ...later] = [await show(), await show(), await show()];
      expect(later).toEqual([first, first]);
      const { results } = await validator.validateString(first);
      expect(results.flatMap(({ messages }) => messages.map(({ message }) => message))).toEqual([]);
    }),
    settings(20),
  );
});
