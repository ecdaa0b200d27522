import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Global, Inject, Injectable, Module } from '@nestjs/common';
import iconv from 'iconv-lite';
import { html } from 'nestjs-actions';
import type { JspTag } from 'nestjs-actions/struts';
import { describe, expect, it } from 'vitest';
import { printedBy, servePages, sources } from './pages.js';

describe('printing', () => {
  const query = `?name=${encodeURIComponent('<i>${1+1}%{1+1}')}`;
  const resources = { 'labels.properties': 'hello=<b>{0}</b>' };
  const files = { 'WEB-INF/tags/show.tag': '<%@ attribute name="text" %>${text}' };
  const rows: [string, string][] = [
    ['${name}', '&lt;i&gt;${1+1}%{1+1}'],
    ['<%= request.getParameter("name") %>', '&lt;i&gt;${1+1}%{1+1}'],
    ['<% out.print("<b>"); out.print(request.getAttribute("name")); %>', '<b>&lt;i&gt;${1+1}%{1+1}'],
    ['<c:set var="a" value="<b>${name}</b>"/>${a}', '<b>&lt;i&gt;${1+1}%{1+1}</b>'],
    [
      '<c:set var="a" scope="request"><b>${name}</b></c:set>${requestScope.a}',
      '<b>&lt;i&gt;${1+1}%{1+1}</b>',
    ],
    ['<t:show text="<b>${param.name}"/>', '<b>&lt;i&gt;${1+1}%{1+1}'],
    [
      '<fmt:bundle basename="labels"><fmt:message key="hello"><fmt:param value="${name}"/></fmt:message></fmt:bundle>',
      '<b>&lt;i&gt;${1+1}%{1+1}</b>',
    ],
    ['<fmt:message key="${name}"/>', '???&lt;i&gt;${1+1}%{1+1}???'],
  ];

  it("escapes data, never evaluates it, and leaves the page's own markup alone", async () => {
    expect(await printedBy(sources(rows), files, { resources }, query)).toEqual(rows);
  });

  it('escapes nothing under escapeEl: false', async () => {
    const raw = rows.map(([page, text]) => [page, text.replace('&lt;i&gt;', '<i>')]);
    expect(await printedBy(sources(rows), files, { resources, jsp: { escapeEl: false } }, query)).toEqual(
      raw,
    );
  });

  it('escapes nothing twice that went through a body', async () => {
    const twice: [string, string][] = [
      [
        '<c:set var="a"><c:if test="true">${name}</c:if></c:set><c:out value="${a}"/> ${a} ${a == name}',
        'a&amp;b a&amp;b true',
      ],
      ['<c:url value="/"><c:param name="a">x${name}</c:param></c:url>', '/?a=xa%26b'],
      ['<t:show><jsp:attribute name="text"><i>${name}</i></jsp:attribute></t:show>', '<i>a&amp;b</i>'],
    ];
    expect(await printedBy(sources(twice), files, {}, '?name=a%26b')).toEqual(twice);
  });

  it("shares variables with Struts' tags, and escapes their markup once", async () => {
    const shared: [string, string][] = [
      [
        '<s:url var="u" value="/a"><s:param name="a">${name}</s:param><s:param name="b" value="1"/></s:url>${u}',
        '/a?a=a%26b&amp;b=1',
      ],
      ['<s:set var="v"><b>${name}</b></s:set>${v}', '<b>a&amp;b</b>'],
      [
        '<c:forEach items="${items}" var="i"><s:property value="#attr.i.id"/></c:forEach><s:iterator value="items">${title}</s:iterator>',
        '12TeaJam',
      ],
    ];
    expect(await printedBy(sources(shared), {}, {}, '?name=a%26b')).toEqual(shared);
  });

  it('lets no key from a request lead to an injected service', async () => {
    @Injectable()
    class Vault {
      secret = 'hidden';
    }
    class ShopAction {
      @Inject(Vault) vault!: Vault;
      name = { secret: 'shown' };
      execute() {
        return 'success';
      }
    }
    @Global()
    @Module({ providers: [Vault], exports: [Vault] })
    class VaultModule {}
    const page = { 'a.jsp': '${action[param.key].secret} ${requestScope[param.key].secret}' };
    const { body } = await servePages(page, { classes: { ShopAction }, host: { imports: [VaultModule] } });
    expect([await body('/show-a?key=name'), await body('/show-a?key=vault')]).toEqual(['shown shown', ' ']);
  });

  it('shows no property that is not bindable in a field whose name the request chose', async () => {
    const field = (name: string) => `<s:hidden theme="simple" name="${name}"/>`;
    const { body } = await servePages({
      'whole.jsp': field('%{#parameters.f[0]}'),
      'part.jsp': field('items[0].%{#parameters.f[0]}'),
      'written.jsp': field('items[%{#parameters.row[0]}].title'),
    });
    const shown = async (path: string) => /value="([^"]*)"/.exec(await body(path))?.[1] ?? '';
    const paths = [
      '/show-written?row=1&sort=title',
      '/show-whole?f=name',
      '/show-whole?f=price',
      '/show-whole?f=items[1].title',
      '/show-part?f=title',
    ];
    const values: string[] = [];
    for (const path of paths) values.push(await shown(path));
    expect(values).toEqual(['Jam', 'Ann', '', '', '']);
  });

  it('keeps white space as a container does', async () => {
    const trim = '<%@ page trimDirectiveWhitespaces="true" %>';
    const spaces: [string, string][] = [
      ['${name}\n${name}\n', 'Ann\nAnn\n'],
      [
        `${trim}\n\n<!DOCTYPE html>\n<p>\${name} \${name} and <b>x</b></p>`,
        '<!DOCTYPE html>\n<p>AnnAnn and <b>x</b></p>',
      ],
      ['<%@ page\ncontentType="text/xml" %><c:set\nvar="a" value="b"\n/><?xml?>', '<?xml?>'],
      ['\\${name} <\\% %> #{a}', '${name} <% %> #{a}'],
    ];
    expect(await printedBy(sources(spaces))).toEqual(spaces);
  });

  it('sends a page in the charset that it names', async () => {
    const page = iconv.encode('<%@ page pageEncoding="GBK" %>会员<jsp:include page="b.jsp"/>', 'gbk');
    const { app } = await servePages({
      'a.jsp': page,
      'b.jsp': '<%@ page contentType="text/plain; charset=UTF-8" %>列表',
    });
    const reply = await app.inject('/show-a');
    expect([reply.headers['content-type'], iconv.decode(reply.rawPayload, 'gbk')]).toEqual([
      'text/html; charset=GBK',
      '会员列表',
    ]);
  });

  it('reads the implicit objects and the servlet API', async () => {
    const implicit: [string, string][] = [
      ['${header["X-Tab"]} ${cookie.theme.value} ${paramValues.a[1]} ${empty param}', '3 dark 2 false'],
      ['<c:forEach items="${param}" var="p">${p}</c:forEach>', 'a=1'],
      [
        '${pageContext.request.requestURL}?${pageContext.request.queryString}',
        'http://localhost/show-p2?a=1&amp;a=2',
      ],
      ['${initParam.shop} ${pageContext.request.locale}', 'Corner en_US'],
      [
        '<% session.setAttribute("a", "b"); %>${sessionScope.a} ${a} ${session.a} <%= session.getAttribute("none") %>',
        'b b b null',
      ],
      [
        '<%String base = request.getScheme()+"://"+request.getServerName()+":"+request.getServerPort()+"/";%><%=base%>',
        'http://localhost:80/',
      ],
    ];
    const webXml =
      '<web-app><context-param><param-name>shop</param-name><param-value>Corner</param-value></context-param></web-app>';
    const headers = { 'x-tab': '3', cookie: 'theme=dark' };
    expect(
      await printedBy(sources(implicit), { 'WEB-INF/web.xml': webXml }, {}, '?a=1&a=2', headers),
    ).toEqual(implicit);
  });

  it("takes Nest's global prefix for the context path", async () => {
    const page =
      '${pageContext.request.contextPath} ${pageContext.request.servletPath} <c:url value="/a"/> <%= request.getContextPath() %>';
    const { body } = await servePages(
      { 'a.jsp': page },
      { host: { configure: (app) => app.setGlobalPrefix('shop') } },
    );
    expect(await body('/shop/show-a')).toBe('/shop /show-a /shop/a /shop');
  });
});

describe('includes', () => {
  it('shares prefixes, variables and Java with a file of any extension that the directive names', async () => {
    const { body } = await servePages({
      'a/b.jsp': '<%@ include file="../base.inc" %><%= base %> ${seen} <jsp:include page="plain.html"/>',
      'base.inc': '<% String base = request.getContextPath() + "/"; %><c:set var="seen" value="${name}"/>',
      'a/plain.html': '${name}',
    });
    expect(await body('/a/b.jsp')).toBe('/  ${name}');
  });

  it('never leaves the web root, and never shows its configuration', async () => {
    const { get, logs } = await servePages({
      'a.jsp': '<jsp:include page="${param.page}"/>',
      'WEB-INF/secret.xml': 'secret',
    });
    for (const page of [
      '../resources/struts.xml',
      '/a/../../resources/struts.xml',
      '..\\resources\\struts.xml',
      '/WEB-INF/secret.xml',
      '/etc/hostname',
    ]) {
      const { status, body } = await get(`/show-a?page=${encodeURIComponent(page)}`);
      expect([page, status, /secret|<struts/.test(body)]).toEqual([page, 500, false]);
    }
    expect(logs.join()).toMatch(/a\.jsp:1: "..\/resources\/struts.xml" is outside the web root/);
  });

  it('prefers x.eta to x.jsp, for results, includes and tag files', async () => {
    const { body } = await servePages({
      'a.jsp': 'old',
      'a.eta': "new <%~ await jsp.include('b.jsp') %>",
      'b.jsp': '<%@ include file="c.jspf" %> <jsp:include page="c.jsp"/> <t:d to="${name}"/>',
      'c.jspf': 'fragment',
      'c.eta': 'page',
      'c.jsp': 'old',
      'WEB-INF/tags/d.eta': '<%= el`to` %>',
    });
    expect(await body('/show-a')).toBe('new fragment page Ann');
  });

  it('forwards to a page in place, and to an action by a redirect', async () => {
    const { app, get, body } = await servePages({
      'a.jsp': 'lost<jsp:forward page="b.jsp"><jsp:param name="p" value="1"/></jsp:forward>',
      'b.jsp': '${param.p} ${name}',
      'c.jsp': '<jsp:forward page="/show-b.action?p=2"/>',
      'loop.jsp': '<jsp:forward page="loop.jsp"/>',
    });
    expect(await body('/show-a')).toBe('1 Ann');
    expect((await get('/c.jsp')).headers.location).toBe('/show-b.action?p=2');
    expect((await get('/c.jsp?p=9&name=B+o')).headers.location).toBe('/show-b.action?p=2&name=B+o');
    expect((await app.inject({ method: 'POST', url: '/c.jsp' })).statusCode).toBe(307);
    expect(await body('/loop.jsp')).toContain('without end');
  });

  it("includes an action's result, which has no say in the content type", async () => {
    const { get } = await servePages({
      'a.jsp':
        '[<jsp:include page="/show-b.action"><jsp:param name="name" value="Bo"/></jsp:include>] ${name}',
      'b.jsp': '<%@ page contentType="text/plain" %>${name}',
    });
    expect(await get('/show-a')).toMatchObject({
      body: '[Bo] Ann',
      headers: { 'content-type': 'text/html; charset=utf-8' },
    });
  });

  it("applies web.xml's property groups", async () => {
    const group =
      '<url-pattern>*.jsp</url-pattern><el-ignored>true</el-ignored><include-prelude>/top.jspf</include-prelude>';
    const { body } = await servePages({
      'WEB-INF/web.xml': `<web-app><jsp-config><jsp-property-group>${group}</jsp-property-group></jsp-config></web-app>`,
      'top.jspf': '<%@ taglib prefix="k" uri="jakarta.tags.core" %>top ',
      'a.jsp': '<k:out value="a"/> ${name}',
    });
    expect(await body('/show-a')).toBe('top a ${name}');
  });

  it('runs a JSP document', async () => {
    const { get } = await servePages({
      'a.jspx': `<html xmlns:jsp="http://java.sun.com/JSP/Page" xmlns:c="jakarta.tags.core">
        <jsp:directive.page contentType="text/html"/>
        <c:forEach begin="1" end="2" var="n"><p class="\${n &lt; 2}">\${n}</p></c:forEach><br/>
      </html>`,
    });
    expect((await get('/a.jspx')).body).toBe('<html><p class="true">1</p><p class="false">2</p><br/></html>');
  });
});

describe('Java and mistakes', () => {
  it('runs a fixed redirect and fixed headers', async () => {
    const page =
      '<% response.setHeader("Cache-Control", "no-store"); response.sendRedirect(request.getContextPath() + "/首页"); %>lost';
    const { get } = await servePages({ 'a.jsp': page });
    const { status, headers, body } = await get('/a.jsp');
    expect([status, headers.location, headers['cache-control'], body]).toEqual([
      302,
      '/%E9%A6%96%E9%A1%B5',
      'no-store',
      '',
    ]);
  });

  it('answers 501 for other Java, wherever it stands, and says so at start-up', async () => {
    const { get, warnings } = await servePages({
      'a.jsp': '<c:if test="false">\n<% check(); %></c:if>',
      'b.jsp': '<% response.sendRedirect("a.jsp"); %>\n\n<% audit(); %>',
      'c.jsp': '<c:catch><%@ include file="a.jsp" %></c:catch>',
    });
    for (const [url, place] of [
      ['/show-a', 'a.jsp:2'],
      ['/show-b', 'b.jsp:3'],
      ['/show-c', 'a.jsp:2'],
    ] as const) {
      const { status, body } = await get(url);
      expect([status, body]).toEqual([501, expect.stringContaining(place)]);
    }
    expect(warnings.join()).toContain('The page answers 501. This Java must be ported by hand: check();');
  });

  it('lets no exception mapping hide the 501', async () => {
    const struts = `<struts><package name="a" extends="struts-default">
      <global-results><result name="error">/error.jsp</result></global-results>
      <global-exception-mappings><exception-mapping exception="java.lang.Exception" result="error"/></global-exception-mappings>
      <action name="a"><result>/a.jsp</result></action>
    </package></struts>`;
    const { get } = await servePages(
      { 'a.jsp': '<% check(); %>', 'error.jsp': 'Sorry' },
      { resources: { 'struts.xml': struts } },
    );
    expect((await get('/a')).status).toBe(501);
  });

  it('runs a static member once it is registered', async () => {
    const files = {
      'a.jsp': '<%@ page import="shop.*" %><%= Tools.greet(request, "x") %> <%= shop.Tools.NAME %>',
    };
    const functions = {
      'shop.Tools@greet': (context: { locale: string }, text: string) => `${context.locale} <${text}>`,
    };
    const ported = await servePages(files, {
      expressions: { functions, constants: { 'shop.Tools@NAME': 'Corner' } },
    });
    expect([await ported.body('/show-a'), ported.warnings]).toEqual(['en-US &lt;x&gt; Corner', []]);
    expect((await (await servePages(files)).get('/show-a')).status).toBe(501);
  });

  it("names the JSP's own file and line", async () => {
    const { body } = await servePages({
      'a.jsp': '<c:set\nvar="a"\nvalue="b"/>\n<%@ include file="b.jspf" %>',
      'b.jspf': '<%-- one\ntwo --%>\n<c:if test="${action.fail()}"/>',
      'c.jsp': '\n\n<c:if test="${a}">',
    });
    expect(await body('/show-a')).toMatch(/^500 .*b\.jspf:3: Out of stock/s);
    expect(await body('/show-c')).toMatch(/^500 .*c\.jsp:3: <c:if> is never closed/s);
  });

  it("shows a page's errorPage, and logs the cause", async () => {
    const { get, logs } = await servePages({
      'a.jsp': '<%@ page errorPage="oops.jsp" %>lost ${action.fail()}',
      'oops.jsp':
        '<%@ page isErrorPage="true" %>${pageContext.exception.message} ${pageContext.errorData.statusCode}',
    });
    expect(await get('/show-a')).toMatchObject({ status: 500, body: 'Out of stock 500' });
    expect(logs.join()).toContain('a.jsp:1: Out of stock');
  });

  it('reads a changed page again in development', async () => {
    const { body, webRoot } = await servePages(
      { 'a.jsp': '<%@ include file="b.jspf" %>', 'b.jspf': 'one' },
      { devMode: true },
    );
    expect(await body('/show-a')).toBe('one');
    writeFileSync(join(webRoot, 'b.jspf'), '<c:out value="two"/>');
    expect(await body('/show-a')).toBe('two');
  });

  it('refuses options that it does not know', async () => {
    await expect(servePages({ 'a.jsp': '' }, { jsp: { escapeEL: false } as never })).rejects.toThrow(
      'Did you mean "escapeEl"?',
    );
  });
});

describe('beans, tag files and custom tags', () => {
  it('makes, fills and reads beans', async () => {
    class Cart {
      size = 0;
      note = '';
      clear() {}
    }
    const rows: [string, unknown][] = [
      [
        '<jsp:useBean id="cart" class="shop.Cart"/><jsp:setProperty name="cart" property="*"/>${cart.size + 1} <jsp:getProperty name="cart" property="note"/>',
        '3 &lt;',
      ],
      [
        '<jsp:useBean id="map" class="java.util.HashMap"><c:set target="${map}" property="a" value="1"/></jsp:useBean>${map}',
        '{a=1}',
      ],
      ['<jsp:useBean id="a" class="shop.Missing"/>', expect.stringMatching(/^501/)],
    ];
    expect(
      await printedBy(sources(rows), {}, { classes: { Cart } }, '?size=2&note=<&clear=1&__proto__=1'),
    ).toEqual(rows);
  });

  it('gives a tag file its own scope, typed attributes, variables and fragments', async () => {
    const files = {
      'WEB-INF/tags/each.tag':
        '<%@ attribute name="of" type="java.util.List" %><%@ attribute name="line" fragment="true" %><%@ variable name-given="one" %>' +
        '<c:forEach items="${of}" var="one"><jsp:invoke fragment="line"/><jsp:doBody/></c:forEach>',
      'WEB-INF/tags/link.tag':
        '<%@ attribute name="var" %><%@ variable name-from-attribute="var" alias="made" scope="AT_END" %><jsp:doBody var="made"/>',
      'WEB-INF/tags/box.tag':
        '<%@ tag dynamic-attributes="rest" %><%@ attribute name="wide" type="java.lang.Boolean" %>${wide ? rest : mine}',
      'WEB-INF/tags/down.tag':
        '<%@ attribute name="n" type="java.lang.Integer" %>${n}<c:if test="${n > 1}"><t:down n="${n - 1}"/></c:if>${n}',
    };
    const rows: [string, unknown][] = [
      [
        '<t:each of="${items}"><jsp:attribute name="line">${one.id}.</jsp:attribute><jsp:body>${one.title} </jsp:body></t:each>[${one}]',
        '1.Tea 2.Jam []',
      ],
      ['<t:link var="a"><b>${name}</b></t:link>${a}', '<b>Ann</b>'],
      ['<c:set var="mine" value="x"/><t:box wide="true" id="a"/>[<t:box/>]', '{id=a}[]'],
      ['<t:down n="2"/>', '2112'],
      ['<t:down m="2"/>', expect.stringContaining('<t:down> has no attribute m')],
    ];
    expect(await printedBy(sources(rows), files)).toEqual(rows);
  });

  it('runs custom tags and functions by address and name', async () => {
    const tags: Record<string, JspTag> = {
      list: async ({ attributes, body }) =>
        html`<ul>${await Promise.all((attributes.of as object[]).map((row) => body({ row })))}</ul>`,
      count: ({ parent }) => `<${(parent!.attributes.of as object[]).length}>`,
      remember: ({ page, context }) => page.set('locale', context.locale),
    };
    const jsp = { tags: { '/own-tags': tags }, functions: { '/own-tags': { twice: (n: number) => n * 2 } } };
    const rows: [string, unknown][] = [
      [
        '<x:list of="${items}"><li>${row.title}<x:count/></x:list>${row}',
        '<ul><li>Tea&lt;2&gt;<li>Jam&lt;2&gt;</ul>',
      ],
      ['<x:remember/>${locale} ${x:twice(3 / 2)}', 'en-US 3'],
      ['\n<x:missing/>', expect.stringMatching(/^501 .*p2\.jsp:2: <x:missing> is not registered/s)],
      ['${x:toString()}', expect.stringMatching(/^501/)],
    ];
    expect(await printedBy(sources(rows), {}, { jsp })).toEqual(rows);
  });
});
