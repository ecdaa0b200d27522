import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { ActionModule, ActionSupport, Bindable, SUCCESS } from 'nestjs-actions';
import { loadStrutsXml, readProperties, type StrutsProblem } from 'nestjs-actions/struts';
import { describe, expect, it } from 'vitest';
import { boot, folderWith, type Files } from './support/app.js';

class LoginAction extends ActionSupport {
  @Bindable() name: string = '';
  label = '';
  greet() {
    this.addActionMessage('hi');
    return SUCCESS;
  }
}

const DOCTYPE =
  '<!DOCTYPE struts PUBLIC "-//Apache Software Foundation//DTD Struts Configuration 2.0//EN" "http://127.0.0.1:9/struts-2.0.dtd">';
const struts = (body: string) => `${DOCTYPE}\n<struts>\n${body}\n</struts>`;

function load(files: Files, options = {}) {
  const root = folderWith(files);
  const warnings: StrutsProblem[] = [];
  const loaded = loadStrutsXml(join(root, 'struts.xml'), {
    classes: { LoginAction },
    onWarning: (warning) => warnings.push(warning),
    ...options,
  });
  return { root, loaded, warnings: warnings.map(({ file, line, message }) => `${file}:${line}: ${message}`) };
}

async function run(files: Files, options = {}) {
  const { root, loaded, warnings } = load(files, options);
  return {
    warnings,
    ...(await boot({ imports: [ActionModule.forRoot({ ...loaded, views: { ...loaded.views, root } })] })),
  };
}

describe('loadStrutsXml', () => {
  it('follows includes: wildcard, absent, repeated, and a child before its parent', async () => {
    const { client, warnings } = await run({
      'struts.xml':
        struts(`<include file="struts-default.xml"/><include file="conf/*-struts.xml"/>\n<include file="gone.xml"/>
        <package name="base" extends="struts-default" abstract="true"><global-results><result>/WEB-INF/ok.jsp</result></global-results></package>`),
      'conf/a-struts.xml': struts(
        '<include file="struts.xml"/><package name="a" namespace="/a" extends="base"><action name="x"/></package>',
      ),
      'conf/b-struts.xml': struts('<package name="b" namespace="/b" extends="a"/>'),
      'WEB-INF/ok.eta': 'ok',
    });
    expect([(await client.get('/a/x.action')).body, (await client.get('/b/x')).body]).toEqual(['ok', 'ok']);
    expect(warnings).toEqual([expect.stringMatching(/^struts\.xml:4: The include gone\.xml is not in/)]);
  });

  it('takes old spellings, other view types, json-default, bean ids and its own names for built-ins', async () => {
    const { client } = await run(
      {
        'struts.xml': struts(`<constant name="struts.action.extension" value="do"/>
          <package name="p" namespace="/p" extends="json-default">
            <interceptors><interceptor name="flash" class="org.apache.struts2.interceptor.MessageStoreInterceptor"/></interceptors>
            <default-class-ref class="loginBean"/>
            <action name="go" method="greet">
              <interceptor-ref name="servlet-config"/><interceptor-ref name="fileUploadStack"><param name="fileUpload.maximumSize">9</param></interceptor-ref>
              <interceptor-ref name="flash"><param name="operationMode">STORE</param></interceptor-ref>
              <result type="redirect-action">show.do?name=\${name}&amp;x=a%20b</result>
            </action>
            <action name="show" class="com.example.LoginAction">
              <interceptor-ref name="defaultStack"/><interceptor-ref name="flash"><param name="operationMode">RETRIEVE</param></interceptor-ref>
              <result type="freemarker">show.ftl?from=\${name}</result>
            </action>
            <action name="data"><result type="json"><param name="root">name</param></result></action>
            <action name="forward" class="com.opensymphony.xwork2.ActionSupport"><result>/p/data.do</result></action>
          </package>`),
        'p/show.eta': "<%= it.name %> <%= it.actionMessages %> <%= s.value('#parameters.from') %>",
      },
      { classes: { LoginAction, loginBean: LoginAction } },
    );
    expect(await client.get('/p/go.do?name=A%26B')).toMatchObject({
      url: '/p/show.do?name=A%26B&x=a%20b',
      body: 'A&amp;B hi A&amp;B',
    });
    expect((await client.get('/p/forward.do?name=x')).json()).toBe('x');
  });

  it('maps constants to options', () => {
    const constants = {
      devMode: 'true',
      locale: 'zh_CN',
      'custom.i18n.resources': 'a, com.b',
      'multipart.maxSize': '99',
      'ui.theme': 'simple',
      'action.extension': 'action,,',
    };
    const xml = Object.entries(constants).map(
      ([name, value]) => `<constant name="struts.${name}" value="${value}"/>`,
    );
    const { loaded, warnings } = load({
      'struts.xml': struts(xml.join('')),
      'a.properties': '',
      'com/b_de.properties': '',
      'struts.properties': 'struts.multipart.maxFiles=3',
    });
    expect([loaded, warnings]).toMatchObject([
      {
        devMode: true,
        extensions: ['action', ''],
        views: { theme: 'simple' },
        limits: { uploadSize: 99, uploadCount: 3 },
        i18n: { defaultLocale: 'zh-CN', acceptLanguage: false, locales: 'any', bundles: ['com.b', 'a'] },
      },
      [],
    ]);
  });

  it.each([
    ['GBK', false],
    ['UTF-8', true],
    ['UTF-16', true],
    ['UTF-16BE', false],
    ['Big5', false],
  ])('reads %s with CRLF (byte-order mark: %s)', (encoding, addBOM) => {
    const xml =
      `<?xml version="1.0" encoding="${encoding}"?>\n${struts('<package name="p">\n<action name="中文"/></package>')}`.replaceAll(
        '\n',
        '\r\n',
      );
    const { loaded } = load({ 'struts.xml': iconv.encode(xml, encoding, { addBOM }) });
    expect(loaded.packages!.at(-1)!.actions).toMatchObject([{ name: '中文', source: 'struts.xml:5' }]);
  });

  it('refuses a file that it would have to guess at', () => {
    expect(() => load({ 'struts.xml': iconv.encode(struts('<!-- 中文 -->'), 'GBK') })).toThrow(
      'struts.xml: It is not valid UTF-8. Declare its encoding',
    );
    expect(() => load({ 'struts.xml': struts('<package name="p">') })).toThrow(
      'struts.xml:4: Missing end tag',
    );
    expect(() => load({ 'struts.xml': '<beans/>' })).toThrow('it is no Struts configuration');
    expect(() => load({})).toThrow('There is no such file');
  });

  it('never expands an external entity, and names it', () => {
    const { loaded, warnings } = load({
      'struts.xml': `<!DOCTYPE struts [\n<!ENTITY more SYSTEM "more.xml">\n<!ENTITY plain "p">\n<!ENTITY bomb "&plain;&plain;">]>
        <struts><package name="&plain;">&more;&bomb;</package></struts>`,
      'more.xml': '<action name="smuggled"/>',
    });
    expect(loaded.packages!.at(-1)).toMatchObject({ name: 'p', actions: [] });
    expect(warnings).toEqual([
      expect.stringContaining('struts.xml:2: The external entity more ("more.xml") is not expanded'),
      expect.stringContaining('struts.xml:4: The entity bomb'),
    ]);
  });

  const UNPORTED = struts(`<constant name="struts.objectFactory" value="spring"/>
<bean class="a.Factory"/>
<package name="p" extends="tiles-default">
<action name="a" class="a.Missing" methd="x">
<interceptor-ref name="execAndWait"/>
<result type="tiles">page</result>
<result name="input">/form.jsp<param name="odd">1</param></result>
<reslt/>
</action></package>`);

  it('reports all that is unknown or unsupported together, with file and line', () => {
    const lines = [
      '3: (warning) The constant struts.objectFactory',
      '4: (warning) <bean a.Factory> is not supported',
      '5: The package tiles-default is unknown',
      '6: The action class a.Missing is unknown',
      '6: <action> has no attribute methd. Did you mean "method"?',
      '7: The interceptor execAndWait is unknown',
      '8: The result type tiles is unknown',
      '9: (warning) The parameter odd',
      '10: <reslt> is not known inside <action>. Did you mean "result"?',
    ];
    for (const line of lines) expect(() => load({ 'struts.xml': UNPORTED })).toThrow(`struts.xml:${line}`);
  });

  it('takes stand-ins for plugins, and only warns of views still to be written', async () => {
    class Tiles {
      execute(_, { location }) {
        return `tile ${location}`;
      }
    }
    class Wait {
      intercept(_, next) {
        return next.handle();
      }
    }
    const options = {
      classes: { 'a.Missing': LoginAction },
      interceptors: { execAndWait: Wait },
      packages: [{ name: 'tiles-default', abstract: true, resultTypes: { tiles: Tiles } }],
    };
    const { client, logs } = await run(
      { 'struts.xml': UNPORTED.replace(' methd="x"', '').replace('<reslt/>', '') },
      options,
    );
    expect((await client.get('/a')).body).toBe('tile page');
    expect(logs.join()).toContain(
      'struts.xml:6, package "p", action "a", result "input": There is no file form.eta',
    );
  });

  it('lets the last of two actions count, as Struts does, and says so', async () => {
    const action = (text: string) =>
      `<action name="a"><result type="json"><param name="root">'${text}'</param></result></action>`;
    const { client, warnings } = await run({
      'struts.xml': struts(
        `<package name="p">${action('first')}</package>\n<package name="q">${action('last')}</package>`,
      ),
      'A-validation.xml': '',
    });
    expect((await client.get('/a')).json()).toBe('last');
    expect(warnings).toEqual([
      expect.stringContaining('Validation files are not read'),
      expect.stringContaining('struts.xml:3: The action /a is declared again at struts.xml:4'),
    ]);
  });

  describe('nestjs-actions inspect', () => {
    const inspect = (...args: string[]) =>
      spawnSync(process.execPath, ['dist/cli.js', ...args], { encoding: 'utf8' });

    it('prints a checklist', () => {
      const { status, stdout } = inspect(
        'inspect',
        join(folderWith({ 'struts.xml': UNPORTED }), 'struts.xml'),
      );
      expect(status).toBe(0);
      for (const line of [
        '/a  a.Missing.execute -> success, input',
        '[ ] a.Missing (action class)  struts.xml:6',
        '[ ] execAndWait',
        '[ ] tiles (result type)',
        '(action class)  struts.xml:6\n',
        '[ ] execAndWait (interceptor)  struts.xml:7  (loadStrutsApp has it)',
        '[ ] tiles (result type)  struts.xml:8  (loadStrutsApp has it)',
        '[ ] tiles-default (package)  struts.xml:5  (loadStrutsApp has it)',
        '[ ] /form.eta, for /form.jsp',
      ]) {
        expect(stdout).toContain(line);
      }
    });

    it.each(['jspf', 'ftl'])('names the template for a .%s view', (extension) => {
      const xml = struts(
        `<package name="p" extends="struts-default"><action name="a"><result>/a.${extension}</result></action></package>`,
      );
      expect(inspect('inspect', join(folderWith({ 'struts.xml': xml }), 'struts.xml')).stdout).toContain(
        `[ ] /a.eta, for /a.${extension}`,
      );
    });

    it('prints the values as written with --json, finding includes from --root', () => {
      const root = folderWith({
        'conf/struts.xml': struts('<include file="more.xml"/>'),
        'more.xml': struts('<package name="p"><action name="a"><result>x</result></action></package>'),
      });
      expect(
        JSON.parse(inspect('inspect', join(root, 'conf/struts.xml'), '--root', root, '--json').stdout),
      ).toEqual({
        packages: [
          {
            name: 'p',
            namespace: null,
            actions: [{ name: 'a', class: null, method: null, results: [null] }],
          },
        ],
        problems: [],
      });
    });

    it('fails with one line for a bad file, and with its usage for bad arguments', () => {
      expect(inspect('inspect', 'absent.xml')).toMatchObject({
        status: 1,
        stdout: '',
        stderr: 'absent.xml: There is no such file.\n',
      });
      for (const args of [[], ['inspect'], ['inspect', 'a', '--jsn']])
        expect(inspect(...args)).toMatchObject({ status: 2, stderr: expect.stringContaining('Usage:') });
    });
  });
});

it('readProperties reads what Java reads', () => {
  const text =
    '# note\n! note\na = 1 \nb:2\nc 3\nd\\ e=\\u4e2d\\t\\\\\nlong=one \\\n    two\nempty\na=last\n__proto__=é';
  const expected = [
    ['a', 'last'],
    ['b', '2'],
    ['c', '3'],
    ['d e', '中\t\\'],
    ['long', 'one two'],
    ['empty', ''],
    ['__proto__', 'é'],
  ];
  const variants = [
    text,
    `\ufeff${text}`,
    text.replaceAll('\n', '\r\n'),
    text.replaceAll('\n', '\r'),
    Buffer.from(text, 'latin1'),
    iconv.encode(text, 'utf-16'),
  ];
  for (const variant of variants)
    expect([...readProperties(join(folderWith({ 'a.properties': variant }), 'a.properties'))]).toEqual(
      expected,
    );
});
