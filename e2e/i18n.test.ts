import { IsEmail, IsNotEmpty, Min } from 'class-validator';
import iconv from 'iconv-lite';
import { ActionSupport, Bindable, Int } from 'nestjs-actions';
import { expect, it } from 'vitest';
import { serveOne } from './support/app.js';

class Account {
  @Bindable() @IsEmail({}, { message: 'email.bad' }) email: string = 'a@example.com';
  @Bindable(() => Int) @Min(18) age = 20;
  @Bindable() @IsNotEmpty({ message: 'No key, just text' }) city: string = 'Oslo';
}
class BaseAction extends ActionSupport {}
class AccountAction extends BaseAction {
  @Bindable() name: string = '';
  account = new Account();
  getModel() {
    return this.account;
  }
}

const bundles = {
  'messages.properties':
    "hello=Hello\nwho=''{0}'' and ${name}, {1}\na=global\nb=global\nc=global\nd=global\ne=global\nf=global",
  'messages_de.properties': Buffer.from(
    'hello=Grüß dich\nage=Alter\nemail.bad={0} ist ungültig\nvalidation.min={0}: ab {1}\nxwork.default.invalid.fieldvalue={1}?',
    'latin1',
  ),
  'messages_zh_CN.properties': '\ufeffhello=\\u4f60好\r\n',
  'shop/AccountAction.properties': 'a=class',
  'shop/BaseAction.properties': 'a=base\nb=base',
  'Account.properties': 'b=model\nc=model',
  'shop/package.properties': 'c=folder\nd=folder',
  'site/package.properties': 'd=package\ne=package',
};

const site = (page: string, i18n = {}) =>
  serveOne({ class: AccountAction, results: { success: 'page' } }, { bundles, i18n, templates: { page } });

it.each([
  ['de-AT,en;q=0.5', 'de Grüß dich'],
  ['fr, zh;q=0.8', 'zh-CN 你好'],
  ['en-GB', 'en-US Hello'],
  ['fr, de;q=0', 'en-US Hello'],
  ['*;;;,\t../x', 'en-US Hello'],
])('Accept-Language: %s picks among the locales that have bundles', async (header, expected) => {
  const { client } = await site("<%= s.value('#locale') %> <%= s.text('hello') %>");
  expect((await client.get('/it', { headers: { 'accept-language': header } })).body).toBe(expected);
});

it('remembers request_locale but not request_only_locale, and passes over nonsense', async () => {
  const { client } = await site("<%= s.text('hello') %>");
  const bodies: string[] = [];
  for (const query of [
    'request_only_locale=de',
    '',
    'request_locale=zh_cn',
    '',
    'request_only_locale=de',
    'request_locale=../../x',
    '',
  ]) {
    bodies.push((await client.get(`/it?${query}`)).body);
  }
  expect(bodies).toEqual(['Grüß dich', 'Hello', '你好', '你好', 'Grüß dich', '你好', '你好']);
});

it('can ignore Accept-Language', async () => {
  const { client } = await site("<%= s.text('hello') %>", { acceptLanguage: false });
  expect((await client.get('/it', { headers: { 'accept-language': 'de' } })).body).toBe('Hello');
});

it("searches the class, its superclass, the model, their folders, the package's folder and the global bundle", async () => {
  const { client } = await site("<%= [...'abcdefg'].map((key) => s.text(key)).join() %>");
  expect((await client.get('/it')).body).toBe('class,base,model,folder,package,global,g');
});

it('keeps arguments and substituted values as text', async () => {
  const { client } = await site("<%~ s.text('who', it.name, 1234.5) %>");
  const name = "{1} ${1+1} %{x} it's \ufdd00\ufdd1";
  expect((await client.post('/it', { name })).body).toBe(`'${name}' and ${name}, 1,234.5`);
});

it("takes class-validator's messages and our own from the bundles", async () => {
  const { tester } = await site('');
  const errors = async (form) => (await tester.run('/it?request_only_locale=de', { form })).fieldErrors;
  expect(await errors({ email: 'x', age: 3, city: '' })).toEqual({
    email: ['email ist ungültig'],
    age: ['Alter: ab 18'],
    city: ['No key, just text'],
  });
  expect(await errors({ age: 'x' })).toEqual({ age: ['Alter?'] });
});

it('warns of a bundle that is neither UTF-8 nor likely to be Latin-1', async () => {
  const more = {
    'gbk_zh.properties': iconv.encode('a=中文', 'GBK'),
    'mixed.properties': Buffer.concat([Buffer.from('a=é\n'), Buffer.from('b=é', 'latin1')]),
  };
  const { logs } = await serveOne({}, { bundles: { ...bundles, ...more } });
  expect(logs.filter((line) => line.includes('read as Latin-1'))).toEqual(
    Object.keys(more).map((name) => expect.stringContaining(name)),
  );
});
