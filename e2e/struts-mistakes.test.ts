import { ActionModule } from 'nestjs-actions';
import { expect, it, vi } from 'vitest';
import { BUILT_IN_INTERCEPTORS } from '../src/interceptors/built-ins.js';
import { INTERCEPTOR_PARAMS } from '../src/struts/xml/interceptor-params.js';
import { ParamReader } from '../src/support/param-reader.js';
import { splitList } from '../src/support/text.js';
import { boot } from './support/app.js';
import { inPackage, runApp, strutsXml } from './support/struts-app.js';

class Cart {
  total = 3;

  execute() {
    return 'success';
  }

  fail() {
    throw new Error('Sold out');
  }
}

const param = (name: string, value: string) => `<param name="${name}">${value}</param>`;
const run = (body: string) =>
  runApp(
    { 'src/struts.xml': inPackage(`<action name="a" class="Cart">${body}</action>`), 'web/a.jsp': 'page' },
    { classes: { Cart } },
  );

it.each([
  ['fileUpload', 'saveDir', '/tmp', 'actionFileUpload has no parameter saveDir'],
  ['defaultStack', 'fileUpload.alowedTypes', 'a/b', 'Did you mean "allowedTypes"'],
  ['defaultStack', 'fileUpload.maximumSize', '2*1024', 'sets no limit'],
  ['basicStack', 'validation.excludeMethods', 'x', 'names no interceptor of the stack basicStack'],
])('starts with the parameter %s %s, and names its line', async (interceptor, name, value, message) => {
  const { app, warnings } = await run(
    `<interceptor-ref name="${interceptor}">${param(name, value)}</interceptor-ref><result>/a.jsp</result>`,
  );
  expect((await app.inject('/a')).body).toBe('page');
  expect(warnings).toEqual([expect.stringMatching(new RegExp(`^struts.xml:3: .*${message}`))]);
});

it('does not start with a misspelt list of roles', async () => {
  await expect(
    run(`<interceptor-ref name="roles">${param('alowedRoles', 'boss')}</interceptor-ref>`),
  ).rejects.toThrow('no parameter "alowedRoles"');
});

it('knows the parameters that the interceptors read', async () => {
  const asked = vi.spyOn(ParamReader.prototype, 'raw');
  const names = Object.keys(BUILT_IN_INTERCEPTORS);
  const actions = names.map((name) => ({ name, interceptors: [{ name, params: { mark: name } }] }));
  await expect(
    boot({ imports: [ActionModule.forRoot({ packages: [{ name: 'p', actions }] })] }),
  ).rejects.toThrow('mark');
  const { calls, contexts } = asked.mock;
  for (const name of names) {
    const read = calls.filter((_, index) => contexts[index].params.mark === name).flat();
    const listed = splitList(`${INTERCEPTOR_PARAMS[name] ?? ''}, includeMethods, excludeMethods, disabled`);
    expect(new Set(read), name).toEqual(new Set(listed));
  }
  asked.mockRestore();
});

it.each([
  '<result type="redirect">b?id=${total</result>',
  '<result type="redirectAction">b?id=${a b}</result>',
  '<result type="redirect">b?id=${@shop.Keys@ID}</result>',
  `<result type="json">${param('root', '${total}')}</result>`,
  '<result type="stream">/a.jsp</result>',
])('starts with %s, which answers 501', async (result) => {
  const { app, warnings } = await run(result);
  expect((await app.inject('/a')).json()).toMatchObject({
    statusCode: 501,
    message: expect.stringMatching(/^struts.xml:3: In /),
  });
  expect(warnings).toEqual([expect.stringMatching(/^struts.xml:3: In .*answers 501/)]);
});

it.each([
  ['method="show">', 'no method show'],
  ['class="Cart" method="{1}">', 'needs a wildcard'],
  [
    'class="Cart" method="fail"><exception-mapping exception="java.lang.Exception" result="gone"/>',
    '"gone", which is no result',
  ],
  [
    `class="Cart"><result type="json">${param('includeProperties', '*.id')}</result>`,
    'Invalid regular expression',
  ],
])('starts with <action %s, which answers 501', async (rest, message) => {
  const { app, warnings } = await runApp(
    { 'src/struts.xml': inPackage(`<action name="a" ${rest}</action>`) },
    { classes: { Cart } },
  );
  expect((await app.inject('/a')).json()).toMatchObject({
    statusCode: 501,
    message: expect.stringContaining(message),
  });
  expect(warnings).toEqual([expect.stringMatching(new RegExp(`^struts.xml:3: .*${message}`))]);
});

it('passes over the text of a json result', async () => {
  const { app, warnings } = await run('<result type="json">/a.jsp</result>');
  expect((await app.inject('/a')).json()).toEqual({ total: 3 });
  expect(warnings).toEqual([expect.stringContaining('the text /a.jsp of a json result is passed over')]);
});

it('forwards to a file that has the extension of actions, unless it is empty', async () => {
  const { app } = await runApp({
    'src/struts.xml': strutsXml(`<constant name="struts.action.extension" value="html"/>
      <package name="p" namespace="/" extends="struts-default">
        <action name="a"><result>/mail/note.html</result></action>
        <action name="b"><result>/a.html</result></action>
      </package>`),
    'web/mail/note.html': 'note',
    'web/a.html': '',
  });
  expect([(await app.inject('/a.html')).body, (await app.inject('/b.html')).body]).toEqual(['note', 'note']);
});
