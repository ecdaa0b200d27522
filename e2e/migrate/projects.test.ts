import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { migrate, workFolder, writeFiles } from './run.js';

const work = workFolder();
const STRUTS_XML = '<struts><package name="p"><action name="hello" class="app.Hello"/></package></struts>';
const hello = (body = '') =>
  `package app; public class Hello { ${body}\n public String execute() { return "none"; } }`;
let count = 0;

function project(files: Record<string, string | Buffer>) {
  const folder = join(work, `project-${++count}`);
  const out = `${folder}-out`;
  writeFiles(folder, files);
  const run = (...args: string[]) => JSON.parse(migrate(...args, '--out', out, '--json').stdout);
  return { folder, out, run, read: (file: string) => readFileSync(join(out, file), 'utf8') };
}

const layout = (web: string, resources: string, java: string) => ({
  [`${web}/WEB-INF/web.xml`]: '<web-app/>',
  [`${resources}/struts.xml`]: STRUTS_XML,
  [`${java}/app/Hello.java`]: hello(),
});

describe('the folders', () => {
  it.each([
    [
      'Maven, with its output',
      {
        ...layout('src/main/webapp', 'src/main/resources', 'src/main/java'),
        ...layout('target/app', 'target/classes', 'target/x'),
      },
    ],
    ['MyEclipse', layout('WebRoot', 'config', 'src')],
    [
      'Eclipse',
      {
        ...layout('WebContent', 'cfg', 'code'),
        '.classpath':
          '<classpath><classpathentry kind="src" path="cfg"/><classpathentry path="code" kind="src"/></classpath>',
      },
    ],
    [
      'Ant, in a module',
      { ...layout('site/war', 'site/settings/common', 'site/src'), 'site/build.xml': '<project/>' },
    ],
  ])('are found in the layout of %s', (_, files) => {
    const { folder, run, read } = project(files);
    expect(run(folder)).toEqual({ routes: ['/hello.action'], todo: [] });
    expect(read('src/hello.ts')).toContain("return 'none';");
  });

  it('may follow one --class-path, or each have their own', () => {
    const { folder, run } = project(layout('w', 'a', 'b'));
    const [w, a, b] = ['w', 'a', 'b'].map((name) => join(folder, name));
    for (const roots of [
      [a, b],
      [a, '--class-path', b],
    ])
      expect(run('--web-root', w, '--class-path', ...roots)).toEqual({ routes: ['/hello.action'], todo: [] });
  });

  it('give a model from another module, and a stand-in without it', () => {
    const files = {
      ...layout('web/src/main/webapp', 'web/src/main/resources', 'web/src/main/java'),
      'web/src/main/java/app/Hello.java': hello('public core.User user;'),
      'web/src/main/webapp/index.html': '<form action="hello.action"><input name="user.age"></form>',
      'core/src/main/java/core/User.java': 'package core; public class User { public int age; }',
    };
    const [whole, alone] = [project(files), project(files)];
    whole.run(whole.folder);
    alone.run(join(alone.folder, 'web'));
    expect(whole.read('src/core/user.ts')).toContain('@Bindable(() => Int) age: number = 0;');
    expect(alone.read('src/stand-ins/user.ts')).toContain('@Bindable(() => String) age?: string;');
  });

  it('must be those of one application, and apart from the new project', () => {
    const { folder, out, run } = project({
      ...layout('a/web', 'a/src', 'a/src'),
      ...layout('b/web', 'b/src', 'b/src'),
    });
    expect(() => run(folder)).toThrow(/2 applications.*--web-root.*a.web.*b.web/s);
    expect(() => migrate(join(folder, 'a'), '--out', join(folder, 'a/web/new'))).toThrow('would be mixed');
    expect(() => migrate(join(folder, 'a'), '--out', folder)).toThrow('must not be the old one');
    expect(() => run('--web-root', join(folder, 'a/web'), '--class-path', join(folder, 'b/web'))).toThrow(
      'no struts.xml',
    );
    expect(existsSync(out)).toBe(false);
    expect(run(folder, '--web-root', join(folder, 'b/web')).routes).toEqual(['/hello.action']);
  });

  it('may have web.xml apart from the pages, and nothing then falls open', () => {
    const { folder, run, read } = project({
      'conf/web.xml': '<web-app/>',
      'conf/WEB-INF/c.tld': '',
      'site/index.jsp': '',
      'src/struts.xml': STRUTS_XML,
      'src/app/Hello.java': hello(),
    });
    expect(run(folder).todo[0].message).toContain('SECURITY CONSTRAINTS ARE UNKNOWN');
    expect(read('webapp/index.jsp')).toBe('');
    expect(read('src/app.module.ts')).toContain("class: WebXmlFilters, urlPatterns: ['/*']");
    expect(read('src/stand-ins/web-xml-filters.ts')).toContain("notPorted('conf/web.xml:1')");
  });

  it('give the class that a wildcard chooses only what is sent to it', () => {
    const action = (name: string) => `package app; public class ${name}Action { public String role; }`;
    const { folder, run, read } = project({
      'web/WEB-INF/web.xml': '<web-app/>',
      'web/index.jsp': '<a href="User_edit.action?role=1">',
      'src/struts.xml':
        '<struts><package name="p"><action name="*_*" class="app.{1}Action" method="{2}"/></package></struts>',
      'src/app/UserAction.java': action('User'),
      'src/app/GuestAction.java': action('Guest'),
    });
    run(folder);
    expect(read('src/user-action.ts')).toContain('@Bindable() role');
    expect(read('src/guest-action.ts')).not.toContain('Bindable');
  });

  it('need no struts.xml under the Convention plugin', () => {
    const { folder, run } = project({
      'web/WEB-INF/web.xml': '<web-app/>',
      'web/WEB-INF/content/shop/order-list.jsp': '',
      'src/app/actions/shop/OrderListAction.java':
        'package app.actions.shop; public class OrderListAction { public String execute() { return "success"; } }',
    });
    expect(run(folder)).toEqual({ routes: ['/shop/order-list.action'], todo: [] });
  });
});

describe('the encoding of the sources', () => {
  const withText = (text: string, charset: string, more = {}) =>
    project({
      ...layout('web', 'src', 'src'),
      'src/app/Hello.java': iconv.encode(hello(`public String text = "${text}";`), charset),
      ...more,
    });
  const eclipse = (entries: string) => ({ '.settings/org.eclipse.core.resources.prefs': entries });

  it.each([
    [
      'a pom',
      'Привет',
      'windows-1251',
      { 'pom.xml': '<project.build.sourceEncoding>Cp1251</project.build.sourceEncoding>' },
    ],
    ['Ant', '訂單', 'big5', { 'build.xml': '<javac srcdir="src" encoding="Big5"/>' }],
    [
      'Eclipse, for one file',
      '주문',
      'euc-kr',
      eclipse('encoding/<project>=GBK\nencoding//src/app/Hello.java=EUC-KR'),
    ],
    ['nothing but its bytes, where the project is wrong', '订单', 'utf-8', eclipse('encoding/<project>=GBK')],
  ])('comes from %s', (_, text, charset, more) => {
    const { folder, run, read } = withText(text, charset, more);
    expect(run(folder).todo.map(({ kind }) => kind)).toEqual(['method']);
    expect(read('src/hello.ts')).toContain(`text = '${text}';`);
  });

  it.each([
    ['GBK', '订单已保存'],
    ['Shift_JIS', '注文を保存しました'],
    ['windows-1252', 'Größe für Café'],
  ])('is guessed aloud to be %s', (charset, text) => {
    const { folder, run, read } = withText(text, charset);
    expect(run(folder).todo[0]).toMatchObject({
      file: 'app/Hello.java',
      message: expect.stringContaining(charset),
    });
    expect(read('src/hello.ts')).toContain(text);
  });

  it('can be named', () => {
    const { folder, run, read } = withText('Привет', 'koi8-r');
    run(folder, '--encoding', 'KOI8-R');
    expect(read('src/hello.ts')).toContain('Привет');
  });
});
