import { Controller, Get, Injectable, Module } from '@nestjs/common';
import type { ActionContext } from 'nestjs-actions';
import { notPorted, type Realm, type ServletFilter } from 'nestjs-actions/struts';
import { expect, it } from 'vitest';
import { loadApp, runApp, strutsXml } from './support/struts-app.js';

const action = (name: string) =>
  `<action name="${name}"><result type="json"><param name="root">#session.seen</param></result></action>`;
const filter = (name: string, mapping: string) =>
  `<filter><filter-name>${name}</filter-name><filter-class>a.F</filter-class></filter><filter-mapping><filter-name>${name}</filter-name>${mapping}</filter-mapping>`;
const constraint = (pattern: string, roles?: string) =>
  `<security-constraint><web-resource-collection><url-pattern>${pattern}</url-pattern></web-resource-collection>
    ${roles ? `<auth-constraint><role-name>${roles}</role-name></auth-constraint>` : ''}</security-constraint>`;
const filesWith = (webXml: string) => ({
  'src/struts.xml':
    strutsXml(`<package name="a" namespace="/admin">${action('list')}${action('user_*')}</package>
    <package name="b" namespace="/">${action('login')}<action name="old"><result type="freemarker">/old.ftl</result></action></package>`),
  'web/admin/a.txt': 'file',
  'web/admin/index.jsp': 'page',
  'web/oops.html': 'oops',
  'web/WEB-INF/web.xml': `<web-app>${webXml}</web-app>`,
});
const ADMIN = [
  '/admin/list',
  '/admin/list.action',
  '/admin/user_x',
  '/admin/a.txt',
  '/admin/index.jsp',
  '/admin/',
  '/%61dmin/list;jsessionid=1',
];

@Injectable()
class Keys {
  key = 'open';
}
@Module({ providers: [Keys], exports: [Keys] })
class KeysModule {}

@Injectable()
class Login implements ServletFilter {
  constructor(private readonly keys: Keys) {}

  async doFilter({ parameters, session, http }: ActionContext) {
    if (parameters.get('key') === this.keys.key) session.set('seen', 'yes');
    if (!session.has('seen')) http.reply.redirect('/login');
  }
}

class Unported implements ServletFilter {
  doFilter() {
    return notPorted('F.java:7');
  }
}

it('runs a filter before actions, pages and files, with its services and the session', async () => {
  const { app, client, warnings } = await runApp(
    filesWith(filter('login', '<url-pattern>/admin/*</url-pattern>')),
    { filters: [{ name: 'login', class: Login }] },
    { imports: [KeysModule] },
  );
  for (const url of ADMIN) expect((await app.inject(url)).headers.location, url).toBe('/login');
  expect((await client.get('/admin/a.txt?key=open')).body).toBe('file');
  expect((await client.get('/admin/list')).json()).toBe('yes');
  expect(warnings.join()).not.toContain('NOT APPLIED');
});

it("covers every address of an action, leaves the host's routes alone, and shows a 501 past the error pages", async () => {
  @Controller('own')
  class Own {
    @Get() get() {
      return 'own';
    }
  }
  const { app } = await runApp(
    filesWith('<error-page><location>/oops.html</location></error-page>'),
    {
      filters: [{ name: 'f', class: Unported, urlPatterns: ['/admin/list.action', '*.jsp', '/own'] }],
    },
    { host: { controllers: [Own] } },
  );
  for (const url of ['/admin/list', '/admin/'])
    expect((await app.inject(url)).json(), url).toMatchObject({
      statusCode: 501,
      message: 'F.java:7 is not ported yet.',
    });
  expect([(await app.inject('/own')).body, (await app.inject('/login')).statusCode]).toEqual(['own', 200]);
  expect((await app.inject('/old')).json()).toMatchObject({
    statusCode: 501,
    message: '/old.ftl is not ported. Write /old.eta.',
  });
});

it('asks the realm for the roles of the closest constraints', async () => {
  class HeaderRealm implements Realm {
    async hasRole({ http }: ActionContext, roles: readonly string[]) {
      return roles.includes(String(http.request.headers.role));
    }
  }
  const constraints = [
    constraint('/*', 'user'),
    constraint('/admin/*', 'boss'),
    constraint('/admin/*', 'clerk'),
    constraint('/login.action'),
  ];
  const { app, warnings } = await runApp(filesWith(constraints.join('')), { realm: HeaderRealm });
  const status = async (url: string, role: string) =>
    (await app.inject({ url, headers: { role } })).statusCode;
  for (const url of ADMIN)
    expect([await status(url, 'user'), await status(url, 'clerk')], url).toEqual([403, 200]);
  expect([
    await status('/login', ''),
    await status('/oops.html', ''),
    await status('/oops.html', 'user'),
  ]).toEqual([200, 403, 200]);
  expect(warnings.join()).not.toContain('security-constraint');
});

it('refuses a filter that would guard nothing', () => {
  expect(() => loadApp(filesWith(''), { filters: [{ name: 'login', class: Login }] })).toThrow(
    'web.xml has no <filter-mapping> for login',
  );
});
