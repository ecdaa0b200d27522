import { join } from 'node:path';
import { ActionSupport, Before, Bindable, SUCCESS, json } from 'nestjs-actions';
import { loadStrutsApp, loadStrutsXml } from 'nestjs-actions/struts';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { folderWith } from './support/app.js';
import { inPackage, loadApp, runApp, strutsXml } from './support/struts-app.js';

const constant = (name: string, value: string) => `<constant name="struts.${name}" value="${value}"/>`;
const shows = (root: string) => `<result type="json"><param name="root">${root}</param></result>`;

describe('loadStrutsApp', () => {
  it('searches several class path roots, of which the first wins', async () => {
    const { client, warnings } = await runApp(
      {
        'conf/struts.xml': strutsXml(
          `${constant('custom.i18n.resources', 'a.texts')}<include file="a/*-struts.xml"/>`,
        ),
        'conf/a/one-struts.xml': inPackage(`<action name="one">${shows("getText('hi')")}</action>`),
        'src/a/one-struts.xml': 'never read',
        'src/a/two-struts.xml': strutsXml(
          `<package name="q"><action name="two">${shows('2')}</action></package>`,
        ),
        'src/a/texts.properties': 'hi=Hello',
      },
      { classPath: ['conf', 'src'] },
    );
    expect([(await client.get('/one')).json(), (await client.get('/two')).json(), warnings]).toEqual([
      'Hello',
      2,
      [],
    ]);
  });

  it('takes packages in TypeScript beside the XML, or in place of it', async () => {
    const packages = [
      {
        name: 'c',
        extends: 'convention-default',
        actions: [{ name: 'a', results: { success: json({ root: '1' }) } }],
      },
    ];
    const { client } = await runApp({ 'empty/.keep': '' }, { classPath: 'empty', packages });
    expect((await client.get('/a.action')).json()).toBe(1);
  });

  it('starts with a chain to nowhere, as Struts does, but not without its validators', async () => {
    const { client, logs } = await runApp({
      'src/struts.xml': inPackage('<action name="a"><result type="chain">b</result></action>'),
    });
    expect([(await client.get('/a')).status, logs.join()]).toEqual([
      404,
      expect.stringContaining('It leads to /b'),
    ]);
    await expect(runApp({}, {}, { validators: [] })).rejects.toThrow('no validation file would count');
  });

  it('names an option, a folder or a configuration that is not there', () => {
    const root = folderWith();
    expect(() => loadApp({}, { filter: [] } as object)).toThrow(
      'no option "filter". Did you mean "filters"?',
    );
    expect(() => loadStrutsApp({ webRoot: join(root, 'no'), classPath: root })).toThrow(
      /option webRoot: .*no is no folder/,
    );
    expect(() => loadStrutsApp({ webRoot: root, classPath: [root] })).toThrow(
      `There is no struts.xml in ${root}`,
    );
  });

  it('reads the environment in constants, and is quiet about those with nothing to do', () => {
    vi.stubEnv('SHOP_EXTENSION', 'do');
    onTestFinished(() => void vi.unstubAllEnvs());
    const constants = {
      'action.extension': '${env.SHOP_EXTENSION:x},${env.SHOP_UNSET:go}',
      devMode: '${shop.dev:false}',
      objectFactory: 'spring',
      'mapper.class': 'a.Mapper',
    };
    const { loaded, warnings } = loadApp({
      'src/struts.xml': strutsXml(
        Object.entries(constants)
          .map(([name, value]) => constant(name, value))
          .join(''),
      ),
    });
    expect([loaded.extensions, loaded.devMode]).toEqual([['do', 'go'], false]);
    expect(warnings).toEqual([expect.stringContaining('struts.mapper.class has no counterpart')]);
  });

  it.each(['', '<interceptor-ref name="chain"/>', '<interceptor-ref name="paramsPrepareParamsStack"/>'])(
    'copies messages along a chain when a constant asks for it: %s',
    async (reference) => {
      class First extends ActionSupport {
        override execute() {
          this.addActionMessage('kept');
          return SUCCESS;
        }
      }
      const xml =
        strutsXml(`${constant('xwork.chaining.copyMessages', 'true')}<package name="p" extends="struts-default">
        <action name="a" class="First"><result type="chain">b</result></action><action name="b">${reference}${shows('actionMessages')}</action></package>`);
      const { client } = await runApp({ 'src/struts.xml': xml }, { classes: { First } });
      expect((await client.get('/a')).json()).toEqual(['kept']);
    },
  );

  it('forwards to a static file, into WEB-INF only where the result itself says so', async () => {
    const { client } = await runApp({
      'src/struts.xml': inPackage(`<action name="in/**"><result>/WEB-INF/help/{1}.html</result></action>
        <action name="out/**"><result>/{1}.html</result></action>`),
      'web/WEB-INF/help/a.html': '${help}',
      'web/tour.html': 'tour',
    });
    expect([(await client.get('/in/a')).body, (await client.get('/out/tour')).body]).toEqual([
      '${help}',
      'tour',
    ]);
    expect((await client.get('/out/WEB-INF/help/a')).status).toBe(404);
  });

  it('sends a form with a button action:NAME to that action, when a constant allows it', async () => {
    class Named extends ActionSupport {
      @Bindable() name?: string;
    }
    const actions = `<action name="a">${shows("'a'")}</action><action name="b" class="Named">${shows('name')}</action>`;
    const post = async (enabled: string, button: string) => {
      const xml = strutsXml(
        `${constant('mapper.action.prefix.enabled', enabled)}<package name="p">${actions}</package>`,
      );
      const { client } = await runApp({ 'src/struts.xml': xml }, { classes: { Named } });
      const page = await client.post('/a', { name: 'x', [button]: '' });
      return page.status === 200 ? page.json() : page.status;
    };
    expect([
      await post('true', 'action:b.x'),
      await post('true', 'action:c'),
      await post('true', 'action:/b'),
    ]).toEqual(['x', 404, 404]);
    expect(await post('false', 'action:b')).toBe('a');
  });

  it.each(['', '<interceptor-ref name="fileUpload"/><interceptor-ref name="basicStack"/>'])(
    'hands over uploads in the old manner: %s',
    async (stack) => {
      class Photo extends ActionSupport {
        photo?: object;
        photoFileName?: string;
      }
      const xml = inPackage(`<action name="a" class="Photo">${stack}${shows('photoFileName')}</action>`);
      const { client } = await runApp({ 'src/struts.xml': xml }, { classes: { Photo } });
      expect(
        (await client.post('/a', { photo: new File(['x'], 'a.png'), photoFileName: '../b' })).json(),
      ).toBe('a.png');
    },
  );

  it('reads a form in the charset of struts.i18n.encoding', async () => {
    const xml = strutsXml(
      `${constant('i18n.encoding', 'GBK')}<package name="p"><action name="a">${shows('#parameters.name[0]')}</action></package>`,
    );
    const { app } = await runApp({ 'src/struts.xml': xml });
    const headers = { 'content-type': 'application/x-www-form-urlencoded' };
    expect((await app.inject({ method: 'POST', url: '/a', headers, payload: 'name=%D6%D0' })).json()).toBe(
      '中',
    );
  });

  it('reports each result parameter that has no effect, and applies the wildcards of json', async () => {
    class Account extends ActionSupport {
      user = { name: 'a', hash: 'b' };
    }
    const { client, app, warnings } = await runApp(
      {
        'src/struts.xml':
          inPackage(`<action name="a" class="Account"><result type="json"><param name="excludeWildcards">*.hash</param></result></action>
          <action name="b"><result type="redirectAction">a?x=1&amp;x=2<param name="encode">false</param></result></action>
          <action name="c"><result type="chain">a?x=1</result></action>
          <action name="d"><result type="redirect">/a<param name="location">/b</param><param name="namespace">/n</param></result></action>`),
      },
      { classes: { Account } },
    );
    expect((await client.get('/a')).json()).toEqual({ user: { name: 'a' } });
    expect((await app.inject('/b')).headers.location).toBe('/a.action?x=1&x=2');
    expect(warnings.join('\n')).toMatch(
      /:4: .*encode.*\n.*:5: .*no query.*\n.*:6: The text \/a .*\n.*:6: The parameter namespace/,
    );
  });
});

describe('a DTD before 2.5', () => {
  class UserAction extends ActionSupport {
    @Bindable() name?: string;
    add = undefined;
    login() {}
    toEdit() {}
    getAll() {}
    setName() {}
    prepareLogin() {}
    validate() {}
    onModuleInit() {}
    override toString() {
      return '';
    }
    @Before() check() {}
    helper(_a: number, _b: number) {}
  }
  const action = (inside = '') => `<action name="user_*" class="UserAction" method="{1}">${inside}</action>`;
  const METHODS =
    'login toEdit getAll setName prepareLogin validate onModuleInit toString check helper addActionError constructor name'.split(
      ' ',
    );

  async function reached(xml: string, options = {}, path = (method: string) => `/user_${method}.action`) {
    const { app, ...rest } = await runApp({ 'src/struts.xml': xml }, { classes: { UserAction }, ...options });
    const statuses = await Promise.all(
      METHODS.map(async (method) => (await app.inject(path(method))).statusCode),
    );
    return { methods: METHODS.filter((_, index) => statuses[index] !== 404), ...rest };
  }

  it('lets a wildcard reach own methods, never hooks or accessors, and lists them', async () => {
    const { methods, logs, warnings } = await reached(inPackage(action(), '2.3'));
    expect(methods).toEqual(['login', 'toEdit']);
    expect(logs).toContain('log: struts.xml:3: /user_* reaches the methods login, execute, input, toEdit.');
    expect(warnings).toEqual([expect.stringContaining('a URL may choose any method')]);
  });

  it.each([
    ['2.5 itself', inPackage(action(), '2.5'), {}, []],
    ['a list', inPackage(action('<allowed-methods>login</allowed-methods>'), '2.3'), {}, ['login']],
    [
      'a strict package',
      inPackage(action(), '2.3').replace('extends', 'strict-method-invocation="true" extends'),
      {},
      [],
    ],
    [
      'the option',
      inPackage(action(), '2.1.7'),
      { allowedMethods: ['getAll'] },
      ['login', 'toEdit', 'getAll'],
    ],
  ])('follows %s', async (_, xml, options, expected) => {
    expect((await reached(xml, options)).methods).toEqual(expected);
  });

  it('does the same for !method', async () => {
    const xml = strutsXml(
      `${constant('enable.DynamicMethodInvocation', 'true')}<package name="p"><action name="user" class="UserAction"/></package>`,
      '2.0',
    );
    expect((await reached(xml, {}, (method) => `/user!${method}`)).methods).toEqual(['login', 'toEdit']);
  });

  it('only gets a warning from loadStrutsXml', () => {
    const onWarning = vi.fn();
    const loaded = loadStrutsXml(
      join(folderWith({ 'struts.xml': inPackage(action(), '2.3') }), 'struts.xml'),
      { classes: { UserAction }, onWarning },
    );
    expect(loaded.packages!.at(-1)!.actions).toMatchObject([{ allowedMethods: [] }]);
    expect(onWarning.mock.calls).toMatchObject([
      [{ line: 3, message: expect.stringContaining('method="{1}" reach any method') }],
    ]);
  });

  it('sends a relative link from a folder on to the action above it', async () => {
    const locationUnder = async (dtd: string) => {
      const { app } = await runApp({ 'src/struts.xml': inPackage('<action name="save"/>', dtd) });
      const { statusCode, headers } = await app.inject({ method: 'POST', url: '/admin/x/save.action?a=1' });
      return [statusCode, headers.location];
    };
    expect([await locationUnder('2.3'), await locationUnder('6.0')]).toEqual([
      [307, '/save.action?a=1'],
      [404, undefined],
    ]);
  });
});
