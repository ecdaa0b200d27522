import { symlinkSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { Controller, ForbiddenException, Get, NotFoundException } from '@nestjs/common';
import { ActionModule, ActionSupport } from 'nestjs-actions';
import { loadStrutsApp } from 'nestjs-actions/struts';
import { describe, expect, it } from 'vitest';
import { boot, folderWith } from './support/app.js';
import { inPackage, loadApp, runApp, strutsXml } from './support/struts-app.js';

const webXml = (body: string) => ({
  'web/WEB-INF/web.xml': `<web-app xmlns="https://jakarta.ee/xml/ns/jakartaee">\n${body}\n</web-app>`,
});
const says = (name: string, text = name) =>
  `<action name="${name}"><result type="json"><param name="root">'${text}'</param></result></action>`;

/** Sends the path as it is written, where a client would tidy it first. */
function raw(base: string, path: string) {
  return new Promise<string>((resolve, reject) =>
    request(base, { path }, async (reply) =>
      resolve(`${reply.statusCode} ${(await reply.toArray()).join('')}`),
    )
      .on('error', reject)
      .end(),
  );
}

describe('static files', () => {
  it('are served below the prefix, with ranges and revalidation, also when they come later', async () => {
    const { app, root } = await runApp(
      {
        'web/css/a b%.css': 'body{}',
        'web/x.mine': 'x',
        ...webXml(
          '<mime-mapping><extension>mine</extension><mime-type>text/x-mine</mime-type></mime-mapping>',
        ),
      },
      {},
      { imports: [], host: { configure: (app) => app.setGlobalPrefix('shop') } },
    );
    const url = '/shop/css/a%20b%25.css;jsessionid=1?v=2';
    const first = await app.inject(url);
    expect([first.body, first.headers['content-type']]).toEqual(['body{}', 'text/css']);
    expect((await app.inject({ url, headers: { 'if-none-match': first.headers.etag } })).statusCode).toBe(
      304,
    );
    expect((await app.inject({ url, headers: { range: 'bytes=0-3' } })).body).toBe('body');
    expect((await app.inject('/shop/x.mine')).headers['content-type']).toContain('text/x-mine');
    expect((await app.inject('/shop/static/xhtml/styles.css')).body).toContain('errorMessage');
    writeFileSync(join(root, 'web/新.txt'), 'new');
    expect((await app.inject('/shop/%E6%96%B0.txt')).body).toBe('new');
    for (const refused of ['/x.mine', '/shop/css', '/shop/css/', { method: 'POST', url } as const])
      expect((await app.inject(refused)).statusCode).toBe(404);
  });

  it('never include WEB-INF, META-INF, the class path or a source, under any spelling', async () => {
    const secret = [
      'WEB-INF/a.txt',
      'meta-inf/a.txt',
      'sub/WEB-INF/a.txt',
      '.git/config',
      'a.jspf',
      'a.tag',
      'b.JSP',
      'a.jsp.bak',
      'a.jsp~',
      'a.ftl',
      'A.java',
      'conf/db.properties',
      'page.do',
    ];
    const { listen, root } = await runApp(
      {
        ...Object.fromEntries(secret.map((file) => [`web/${file}`, 'SECRET'])),
        'web/a.jsp': '<%-- SECRET --%>',
        'web/c.eta': '<% /* SECRET */ %>',
        'web/js/jquery.tag.js': 'open',
        'outside.txt': 'SECRET',
        ...webXml(
          '<jsp-config><jsp-property-group><url-pattern>*.do</url-pattern></jsp-property-group></jsp-config>',
        ),
      },
      { classPath: ['src', 'web/conf'] },
    );
    symlinkSync(join(root, 'web/WEB-INF'), join(root, 'web/link'));
    symlinkSync(join(root, 'outside.txt'), join(root, 'web/out.txt'));
    const base = await listen();
    const spellings = [
      ...secret,
      'c.eta',
      'link/a.txt',
      'out.txt',
      '../outside.txt',
      '%2e%2e/outside.txt',
      '..%2foutside.txt',
      'js/../WEB-INF/a.txt',
      './WEB-INF/a.txt',
      '/WEB-INF/a.txt',
      '%57EB-INF/a.txt',
      '%2557EB-INF/a.txt',
      'WEB-INF%2fa.txt',
      'WEB-INF%5ca.txt',
      'WEB-INF;x/a.txt',
      'WEB;jsessionid=1-INF/a.txt',
      'a.jsp',
      'a.js%70',
      'a.jsp/',
      'a.jsp/.',
      'a.jsp%00',
      'a.jsp%00.txt',
      'a.jsp.',
      'a.jsp%20',
      'a.jsp;.css',
      'a.jsp::$DATA',
      'a.jsp%',
      'a.jsp%3f.css',
    ];
    for (const path of spellings) expect(await raw(base, `/${path}`), path).not.toMatch(/SECRET|^5/);
    expect(await raw(base, '/js/jquery.tag.js')).toBe('200 open');
  });

  it('are no pages behind a link either, which only a result may show', async () => {
    const root = folderWith({
      'src/struts.xml': inPackage('<action name="shown"><result>/link/index.jsp</result></action>'),
      'web/WEB-INF/views/index.jsp': 'SECRET',
      'web/WEB-INF/views/b.eta': 'SECRET',
      'web/admin/a.jsp': 'SECRET',
      'web/twin.jsp': 'open',
      'web/open.jsp': 'open',
    });
    const links = {
      link: 'WEB-INF/views',
      'one.jsp': 'WEB-INF/views/index.jsp',
      'twin.eta': 'WEB-INF/views/b.eta',
      alias: 'admin',
    };
    for (const [link, target] of Object.entries(links)) symlinkSync(target, join(root, 'web', link));
    symlinkSync('web', join(root, 'current'));
    const warnings: string[] = [];
    const loaded = loadStrutsApp({
      webRoot: join(root, 'current'),
      classPath: join(root, 'src'),
      onWarning: ({ message }) => warnings.push(message),
    });
    const { app } = await boot({ imports: [ActionModule.forRoot(loaded)] });
    for (const path of 'link/index.jsp l%69nk/index.jsp link/ link/b.jsp one.jsp twin.jsp alias/a.jsp'.split(
      ' ',
    ))
      expect((await app.inject(`/${path}`)).statusCode, path).toBe(404);
    expect([(await app.inject('/open.jsp')).body, (await app.inject('/shown')).body]).toEqual([
      'open',
      'SECRET',
    ]);
    expect(warnings).toEqual([expect.stringContaining('behind a symbolic link (5,')]);
  });

  it("work beside the host's own @fastify/static", async () => {
    const { client } = await runApp(
      { 'web/a.txt': 'ours' },
      {},
      { host: { configure: (app) => app.useStaticAssets({ root: import.meta.dirname, prefix: '/own/' }) } },
    );
    expect([(await client.get('/a.txt')).body, (await client.get('/own/support/app.ts')).status]).toEqual([
      'ours',
      200,
    ]);
  });
});

describe('welcome files', () => {
  it('win over the default action, in each folder, which gets its slash', async () => {
    const { client, app } = await runApp({
      'src/struts.xml': inPackage(`<default-action-ref name="other"/>${says('other')}`),
      'web/index.html': 'home',
      'web/index.jsp': 'second',
      'web/docs/index.jsp': 'docs ${1 + 1}',
    });
    expect([(await client.get('/')).body, (await client.get('/docs/')).body]).toEqual(['home', 'docs 2']);
    expect((await app.inject({ method: 'HEAD', url: '/' })).statusCode).toBe(200);
  });

  it('may be an action or a private page', async () => {
    const list = (...files: string[]) =>
      webXml(
        `<welcome-file-list>${files.map((file) => `<welcome-file>${file}</welcome-file>`).join('')}</welcome-file-list>`,
      );
    const files = {
      'src/struts.xml': inPackage(says('start')),
      'web/start.action': '',
      'web/WEB-INF/in.jsp': 'in',
      'web/sub/start.html': 'sub',
    };
    const { client, app } = await runApp({ ...files, ...list('gone.jsp', 'start.action', 'start.html') });
    expect((await client.get('/')).json()).toBe('start');
    expect((await app.inject('/sub?a=1')).headers.location).toBe('/sub/?a=1');
    expect((await (await runApp({ ...files, ...list('/WEB-INF/in.jsp') })).client.get('/')).body).toBe('in');
  });

  it('leave / a 404 when the extensions exclude it', async () => {
    const xml = strutsXml(
      `<constant name="struts.action.extension" value="do"/><package name="p" namespace="/"><default-action-ref name="a"/>${says('a')}</package>`,
    );
    const { client } = await runApp({ 'src/struts.xml': xml });
    expect([(await client.get('/')).status, (await client.get('/x.do')).status]).toEqual([404, 200]);
  });
});

describe('error pages', () => {
  class Gone extends Error {}
  class Failing extends ActionSupport {
    crash() {
      throw new Error('<boom>');
    }
    gone() {
      throw new (class extends Gone {})();
    }
    forbid() {
      throw new ForbiddenException();
    }
  }
  @Controller('api')
  class Api {
    @Get() missing() {
      throw new NotFoundException();
    }
  }
  const page = (key: string, location: string) =>
    `<error-page>${key}<location>${location}</location></error-page>`;
  const serve = (...pages: string[]) =>
    runApp(
      {
        'src/struts.xml':
          inPackage(`<action name="do-*" class="Failing" method="{1}"><allowed-methods>crash,gone,forbid</allowed-methods></action>
          <action name="own"><result type="json"><param name="root">1</param><param name="statusCode">404</param></result></action>
          <action name="sorry"><result>/WEB-INF/any.jsp</result></action>`),
        'web/404.html': 'lost',
        'web/away.jsp': '<% response.sendRedirect("/sorry.action"); %>',
        'web/WEB-INF/any.jsp': "${requestScope['jakarta.servlet.error.status_code']} ${exception.message}",
        'web/WEB-INF/broken.eta': '<%= it.a.b %>',
        ...webXml(pages.join('\n')),
      },
      { classes: { Failing, Gone } },
      { host: { controllers: [Api] } },
    );

  it('go by the closest class, then the status, and keep that status', async () => {
    const { app } = await serve(
      page('<error-code>404</error-code>', '/404.html'),
      page('<exception-type>java.lang.Throwable</exception-type>', '/WEB-INF/any.jsp'),
      page('<exception-type>a.Gone</exception-type>', '/404.html'),
    );
    const seen = async (url: string, headers = {}) =>
      [await app.inject({ url, headers })].map(({ statusCode, body }) => `${statusCode} ${body}`)[0];
    expect(await seen('/nothing.png')).toBe('404 lost');
    expect(await seen('/do-crash')).toBe('500 500 &lt;boom&gt;');
    expect(await seen('/do-gone')).toBe('500 lost');
    expect(await seen('/own')).toBe('404 1');
    for (const json of [seen('/do-forbid'), seen('/api'), seen('/nothing', { accept: 'application/json' })])
      expect(await json).toContain('"statusCode"');
    expect(await seen('/error-page/0')).toBe('404 lost');
  });

  it('may redirect', async () => {
    const { app, logs } = await serve(page('', '/away.jsp'));
    for (const url of ['/nothing', '/do-crash'])
      expect(await app.inject(url)).toMatchObject({
        statusCode: 302,
        headers: { location: '/sorry.action' },
      });
    expect(logs.join()).not.toMatch(/could not be shown|already sent/);
  });

  it('may be an action, and give way when they fail themselves', async () => {
    const { app, logs, warnings } = await serve(
      page('', '/sorry.action'),
      page('<error-code>404</error-code>', '/WEB-INF/broken.jsp'),
      page('<error-code>400</error-code>', '/none.jsp'),
    );
    expect(await app.inject('/do-forbid')).toMatchObject({ statusCode: 403, body: '403 Forbidden' });
    expect((await app.inject('/nothing')).json()).toMatchObject({ statusCode: 404 });
    expect(logs.join()).toContain('The <error-page> for a 404 could not be shown');
    expect(warnings).toEqual([
      expect.stringContaining('WEB-INF/web.xml:4: The <error-page> /none.jsp is no file'),
    ]);
  });
});

describe('the rest of web.xml', () => {
  const constraint = (pattern: string, rest: string) =>
    `<security-constraint><web-resource-collection><url-pattern>${pattern}</url-pattern></web-resource-collection>${rest}</security-constraint>`;

  it('applies bans, and without a realm refuses whatever needs a role', async () => {
    const { app, warnings } = await runApp({
      'src/struts.xml': strutsXml(
        `<package name="a" namespace="/admin">${says('list')}</package><package name="b" namespace="/old">${says('list')}</package>`,
      ),
      ...Object.fromEntries(
        ['admin/a.txt', 'admin/a.jsp', 'admin/open/a.txt'].map((file) => [`web/${file}`, 'x']),
      ),
      ...webXml(
        [
          constraint('/admin/*', '<auth-constraint><role-name>boss</role-name></auth-constraint>'),
          constraint('/admin/open/*', ''),
          constraint('/old/*', '<auth-constraint/>'),
        ].join('\n'),
      ),
    });
    const statuses = {
      '/admin/a.txt': 403,
      '/%61dmin/a.jsp': 403,
      '/old/list': 403,
      '/old;jsessionid=1/list': 403,
      '/admin/open/a.txt': 200,
      '/admin/list': 403,
    };
    for (const [url, status] of Object.entries(statuses))
      expect((await app.inject(url)).statusCode, url).toBe(status);
    expect(warnings).toEqual([
      expect.stringMatching(
        /^WEB-INF\/web.xml:2: The <security-constraint> for \/admin\/\* REFUSES EVERYONE.*realm.*boss/,
      ),
    ]);
  });

  it("reports filters, servlets and listeners to the application's logger", async () => {
    const filter = (name: string, type: string) =>
      `<filter><filter-name>${name}</filter-name><filter-class>${type}</filter-class></filter>`;
    const { logs } = await runApp(
      webXml(`${filter('struts', 'org.apache.struts2.dispatcher.filter.StrutsPrepareAndExecuteFilter')}
        ${filter('login', 'a.Login')}<filter-mapping><filter-name>login</filter-name><url-pattern>/in/*</url-pattern></filter-mapping>
        <servlet><servlet-name>image</servlet-name><servlet-class>a.Image</servlet-class></servlet>
        <listener><listener-class>a.Start</listener-class></listener>`),
      { onWarning: undefined },
    );
    expect(logs.filter((line) => line.includes('web.xml'))).toEqual([
      expect.stringContaining('web.xml:3: NOT APPLIED: the filter login (a.Login) on /in/*'),
      expect.stringContaining('web.xml:4: Not served: the servlet image'),
      expect.stringContaining('web.xml:5: Not called: the listener a.Start'),
    ]);
  });

  it("takes the configuration's files, constants and the session's length from it", () => {
    const param = (name: string, value: string) =>
      `<init-param><param-name>${name}</param-name><param-value>${value}</param-value></init-param>`;
    const { loaded } = loadApp({
      'src/conf/s.xml': strutsXml(
        '<constant name="struts.action.extension" value="x"/><package name="mine"/>',
      ),
      ...webXml(`<filter><filter-class>org.apache.struts2.dispatcher.FilterDispatcher</filter-class>
        ${param('config', 'struts-default.xml, conf/s.xml')}${param('struts.action.extension', 'do')}</filter>
        <session-config><session-timeout>5</session-timeout></session-config>`),
    });
    expect([loaded.extensions, loaded.session, loaded.packages!.at(-1)!.name]).toEqual([
      ['do'],
      { idleMs: 300_000 },
      'mine',
    ]);
  });
});
