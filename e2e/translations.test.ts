import { Equals, IsEmail, Length, Min, MinLength, registerDecorator } from 'class-validator';
import { ActionSupport, Bindable, Int, json } from 'nestjs-actions';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { folderWith, serveOne, type Site } from './support/app.js';

const Post = z.object({
  title: z.string().min(3).optional(),
  slug: z.string().min(3, 'Too brief!').optional(),
});

class Signup extends ActionSupport {
  @Bindable() @MinLength(3) firstName: string = 'Ann';
  @Bindable() @IsEmail({}, { message: 'Mine.' }) email: string = 'a@example.com';
  @Bindable(() => Int) @Min(1900) year: number = 2000;
  @Bindable(() => [String]) @Length(2, 4, { each: true }) tags: string[] = [];
  @Bindable() @Equals(true) terms: boolean = true;
  @Bindable() code: string = '';
  @Bindable(() => Post) post?: z.infer<typeof Post>;
  @Bindable(() => Date) day?: Date;
}
registerDecorator({
  name: 'isEmail',
  target: Signup,
  propertyName: 'code',
  validator: { validate: (value) => value === '', defaultMessage: () => '$property is taken' },
});

async function signup(site: Site = {}) {
  const { app } = await serveOne(
    { class: Signup, token: false, results: { success: json({ root: 'day' }) } },
    { strict: true, templates: { input: '<%~ JSON.stringify(it.fieldErrors) %>' }, ...site },
  );
  return async (language: string, payload: string) => {
    const headers = { 'accept-language': language, 'content-type': 'application/x-www-form-urlencoded' };
    const { body } = await app.inject({ method: 'POST', url: '/it', payload, headers });
    const answer = JSON.parse(body);
    return typeof answer === 'string' ? answer : Object.values(answer).flat().join(' ');
  };
}

it('words rules in the language of the visitor, where the application names no languages', async () => {
  const send = await signup();
  for (const [language, text] of Object.entries({
    'en-GB': 'First name must have at least 3 characters.',
    'zh-CN': '“First name”至少需要 3 个字符。',
    'zh-TW': '「First name」至少需要 3 個字元。',
    'zh-HK': '「First name」至少需要 3 個字元。',
    'zh-Hans-HK': '“First name”至少需要 3 个字符。',
    ja: '「First name」は 3 文字以上で入力してください。',
    'de-AT': 'Das Feld „First name“ muss mindestens 3 Zeichen haben.',
    fr: 'Le champ « First name » doit contenir au moins 3 caractères.',
    'it,es;q=0.5': 'El campo «First name» debe tener al menos 3 caracteres.',
    'pt-BR': 'O campo “First name” deve ter pelo menos 3 caracteres.',
    pl: 'First name must have at least 3 characters.',
  }))
    expect(await send(language, 'firstName=A')).toBe(text);
});

it("keeps to the page's language where it does, and names the field by its label", async () => {
  const send = await signup({
    bundles: { 'messages.properties': 'year=Born in', 'messages_de.properties': 'year=Jahrgang' },
  });
  expect(await send('de', 'year=5')).toBe('Das Feld „Jahrgang“ muss mindestens 1900 sein.');
  expect(await send('de', 'year=x')).toBe('Das Feld „Jahrgang“ hat einen ungültigen Wert.');
  expect(await send('fr', 'year=5')).toBe('Born in must be at least 1900.');
});

it("covers lists, boxes and schemas, and leaves the application's own messages alone", async () => {
  const send = await signup({ bundles: { 'messages.properties': 'validation.min=Later, {0}!' } });
  expect(await send('en', 'tags=ab&tags=c')).toBe('Each value of Tags must have 2 to 4 characters.');
  expect(await send('en', 'tags[0]=c')).toBe('Tags must have 2 to 4 characters.');
  expect(await send('en', 'terms=false')).toBe('Terms must be accepted.');
  expect(await send('de', 'post.title=a')).toBe('Das Feld „Title“ muss mindestens 3 Zeichen haben.');
  expect(await send('de', 'post.slug=a&email=x&code=x&year=5')).toSatisfy((text: string) =>
    ['Too brief!', 'Mine.', 'code is taken', 'Later, year!'].every((own) => text.includes(own)),
  );
});

it("leaves class-validator's English without strict", async () => {
  const send = await signup({ strict: false });
  expect(await send('de', 'firstName=A')).toBe('firstName must be longer than or equal to 3 characters');
});

it("reads dates by the visitor's region, also after a switch of language", async () => {
  const send = await signup({ bundles: { 'messages_es.properties': '' } });
  const [april, march] = ['2031-04-03T00:00:00.000Z', '2031-03-04T00:00:00.000Z'];
  expect(await send('en-GB,en;q=0.9', 'day=03/04/2031')).toBe(april);
  expect(await send('en', 'day=03/04/2031')).toBe(march);
  expect(await send('es-MX,en-GB;q=0.9', 'day=03/04/2031&request_locale=en')).toBe(april);
  expect(await send('en-US', 'day=03/04/2031&request_locale=en_GB')).toBe(april);
});

it("writes numbers by the region, with the nearest bundle's texts, which may be in several roots", async () => {
  const root = [
    folderWith({ 'messages.properties': 'a=first' }),
    folderWith({
      'messages.properties': 'a=hidden',
      'messages_es_ES.properties': 'a=hola {0}',
      'messages_no.properties': 'a=hei',
    }),
  ];
  const templates = { ok: "<%= s.lang %> <%= s.text('a', 1234.5) %>" };
  const { app } = await serveOne({}, { strict: true, i18n: { root }, templates });
  const page = async (language: string) =>
    (await app.inject({ url: '/it', headers: { 'accept-language': language } })).body;
  expect([await page('es-MX'), await page('es'), await page('nb-NO'), await page('it')]).toEqual([
    'es-ES hola 1,234.5',
    'es-ES hola 1.234,5',
    'no hei',
    'en-US first',
  ]);
});

it('names the texts that cannot work, and no others', async () => {
  const good = [
    "a=l''eau {0}",
    "b='{'0'}' ${map['key']}",
    'c={0,choice,0#none|1#{0} left}',
    'd={0,plural,one{#} other{#}}',
  ];
  const bad = {
    lone: "L'article {0}",
    paired: "l'un {0} n'est",
    dropped: "It's",
    named: '{name}',
    open: '{0',
    date: '{0,date,jj}',
    plural: '{0,plural,one{#}}',
    code: '${a +}',
  };
  const lines = [...good, ...Object.entries(bad).map((entry) => entry.join('='))];
  const { logs } = await serveOne(
    {},
    {
      bundles: {
        'messages.properties': lines.join('\n'),
        'messages_de.properties': 'quoted="Titel"',
        'log4j.properties': 'layout=%d{yyyy}',
      },
    },
  );
  const keys = [...logs.join('\n').matchAll(/In ((?:"\w+"(?:, )?)+):/g)].flatMap(([, list]) =>
    JSON.parse(`[${list}]`),
  );
  expect(keys.sort()).toEqual([...Object.keys(bad), 'quoted'].sort());
});

it("follows the script of the page's Chinese", async () => {
  const send = await signup({
    bundles: { 'messages_zh_CN.properties': 'year=年份', 'messages_zh_TW.properties': 'year=年度' },
  });
  expect([await send('zh-HK', 'year=5'), await send('zh-SG', 'year=5')]).toEqual([
    '「年度」不可小於 1900。',
    '“年份”不能小于 1900。',
  ]);
});

it('calls a field that did not convert what its rules call it', async () => {
  class Line {
    @Bindable(() => Int) unitPrice?: number;
    @Bindable(() => Int) qty?: number;
    @Bindable(() => [Int]) sizes: number[] = [];
  }
  class Order extends ActionSupport {
    @Bindable(() => [Line]) lines: Line[] = [];
  }
  const errors = async (strict: boolean) => {
    const site = { strict, bundles: { 'messages.properties': 'qty=Quantity' } };
    const { tester } = await serveOne({ class: Order, token: false }, site);
    const form = { 'lines[0].qty': 'x', 'lines[0].sizes[0]': 'x', 'lines[0].unitPrice': 'x' };
    return Object.values((await tester.run('/it', { form })).fieldErrors).flat();
  };
  const about = (...names: string[]) => names.map((name) => `Invalid field value for field "${name}".`);
  expect(await errors(true)).toEqual(about('Quantity', 'Sizes', 'Unit price'));
  expect(await errors(false)).toEqual(about('lines[0].qty', 'lines[0].sizes[0]', 'lines[0].unitPrice'));
});
