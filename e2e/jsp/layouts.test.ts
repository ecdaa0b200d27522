import type { ActionContext } from 'nestjs-actions';
import { describe, expect, it } from 'vitest';
import { printedBy, servePages, sources } from './pages.js';

const definitions = (body: string, version = '3.0') =>
  `<!DOCTYPE tiles-definitions PUBLIC "-//Apache Software Foundation//DTD Tiles Configuration ${version}//EN" "x.dtd">
   <tiles-definitions>${body}</tiles-definitions>`;

describe('Tiles', () => {
  const files = {
    'WEB-INF/tiles.xml': definitions(`
      <definition name="box" template="/box.jsp"><put-attribute name="title" value="&lt;b>Box&lt;/b>"/></definition>
      <definition name="list" template="/list.jsp">
        <put-list-attribute name="items"><add-attribute value="a"/></put-list-attribute>
      </definition>
      <definition name="computed" extends="box"><put-attribute name="title" expression="Hi \${name}"/></definition>
      <definition name="chosen" templateExpression="S2:'/box.jsp'"><put-attribute name="title" expression="S2:name"/></definition>
      <definition name="REGEXP:r(.+)" extends="box"><put-attribute name="title" value="&lt;b>{1}"/></definition>
      <definition name="prepared" extends="box" preparer="shop.Preparer"/>
      <definition name="secret" extends="box"><put-attribute name="title" value="x" role="admin"/></definition>
      <definition name="orphan" extends="gone"/>`),
    'WEB-INF/tiles_de.xml': definitions(
      '<definition name="box" template="/box.jsp"><put-attribute name="title" value="Kasten"/></definition>',
    ),
    'box.jsp': '[<tiles:insertAttribute name="title"/>]',
    'list.jsp': '<tiles:importAttribute/><c:forEach items="${items}" var="i">${i.value}</c:forEach>',
  };
  class Preparer {
    async execute(context: ActionContext, attributes: Map<string, unknown>) {
      attributes.set('title', context.locale);
    }
  }

  it.each([false, true])('renders definitions as results (development: %s)', async (devMode) => {
    const { body, get, warnings } = await servePages(files, { classes: { Preparer }, devMode });
    expect(await body('/tile-box')).toBe('[<b>Box</b>]');
    expect(await body('/tile-box?request_locale=de')).toBe('[Kasten]');
    expect(await body('/tile-computed?name=<${1}&request_locale=en')).toBe('[Hi &lt;${1}]');
    expect(await body('/tile-chosen?name=<')).toBe('[&lt;]');
    expect(await body('/tile-rx')).toBe('[<b>x]');
    expect(await body('/tile-prepared')).toMatch(/^\[en/);
    expect(await body('/tile-secret')).toBe('[]');
    expect((await get('/tile-nothing')).status).toBe(404);
    expect(warnings.join()).toContain('There is no Tiles definition \\"gone\\"');
  });

  it('runs the tags', async () => {
    const rows: [string, unknown][] = [
      ['<tiles:insertDefinition name="r${param.q}"/>', '[<b>&lt;]'],
      [
        '<tiles:insertDefinition name="box"><tiles:putAttribute name="title">/box.jsp</tiles:putAttribute></tiles:insertDefinition>',
        '[/box.jsp]',
      ],
      [
        '<tiles:insertDefinition name="box"><tiles:putAttribute name="title" value="<i>${param.q}"/></tiles:insertDefinition>',
        '[<i>&lt;]',
      ],
      [
        '<tiles:insertDefinition name="list"><tiles:putListAttribute name="items" inherit="true"><tiles:addAttribute value="b"/></tiles:putListAttribute></tiles:insertDefinition>',
        'ab',
      ],
      [
        '<tiles:insertAttribute name="x" defaultValue="/box.jsp"><tiles:putAttribute name="title" value="in"/></tiles:insertAttribute>',
        '[in]',
      ],
      ['<tiles:insertAttribute name="x" defaultValue="/box.jsp" defaultValueType="string"/>', '/box.jsp'],
      [
        '<tiles:definition name="own" extends="box"><tiles:putAttribute name="title" value="mine"/></tiles:definition><tiles:insertDefinition name="own"/>',
        '[mine]',
      ],
      [
        '\n<tiles:insertAttribute name="title"/>',
        expect.stringContaining('p7.jsp:2: There is no Tiles attribute "title"'),
      ],
      [
        '<tiles:insertTemplate template="/box.jsp"><tiles:putAttribute name="title" expression="${param.q}"/></tiles:insertTemplate>',
        expect.stringMatching(/^501/),
      ],
    ];
    expect(await printedBy(sources(rows), files, { classes: { Preparer } }, '?q=<')).toEqual(rows);
  });

  it("takes a bare star for a pattern in Tiles 2 only, and the template's content type", async () => {
    const starred = '<definition name="a*" template="/a.jsp"/>';
    const page = { 'a.jsp': '<%@ page contentType="text/plain" %>a' };
    const two = await servePages({ ...page, 'WEB-INF/tiles-defs.xml': definitions(starred, '2.1') });
    expect(await two.get('/tile-ab')).toMatchObject({
      body: 'a',
      headers: { 'content-type': 'text/plain; charset=UTF-8' },
    });
    const three = await servePages({ ...page, 'WEB-INF/tiles.xml': definitions(starred) });
    expect((await three.get('/tile-ab')).status).toBe(404);
  });
});

describe('SiteMesh', () => {
  const page =
    '<html><head><title>${name}</title><meta name="menu" content="shop"><script>"</head><body>"</script></head>' +
    '<body onload="go()"><content tag="side">Side</content><svg><title>x</title></svg></body></html>';
  const files = {
    'WEB-INF/decorators.xml': `<decorators defaultdir="/decorators">
      <excludes><pattern>/*ajax=true*</pattern></excludes>
      <decorator name="main" page="main.jsp"><pattern>/*</pattern></decorator>
      <decorator name="panel" page="panel.jsp"><pattern>/show-panel*</pattern></decorator>
    </decorators>`,
    'decorators/main.jsp':
      '<decorator:title default="Shop"/>|<decorator:head/>|<decorator:getProperty property="body.onload" writeEntireProperty="true"/>|' +
      '<decorator:getProperty property="page.side"/>|<decorator:body/>|${price}',
    'decorators/panel.jsp':
      '<decorator:usePage id="p"/>(${p.getProperty("note")}<decorator:title/>:<decorator:body/>)',
    'a.jsp': page,
    'bare.jsp': 'text',
    'panel.jsp': 'text',
    'chosen.jsp': '<head><meta name="decorator" content="panel"></head>text',
    'none.jsp': '<meta name="decorator" content="none">',
    'data.jsp': '<%@ page contentType="application/json" %>{}',
    'inline.jsp':
      '<page:applyDecorator name="panel" title="T"><page:param name="note">n</page:param>in</page:applyDecorator>',
  };

  it('decorates pages by path, by meta tag and in place', async () => {
    const { body } = await servePages(files);
    expect(await body('/show-a?name=<')).toBe(
      '&lt;|<meta name="menu" content="shop"><script>"</head><body>"</script>| onload="go()"|Side|<svg><title>x</title></svg>|1234.5',
    );
    expect(await body('/bare.jsp')).toBe('Shop||||text|');
    expect(await body('/show-panel')).toBe('(:text)');
    expect(await body('/show-chosen')).toBe('(:text)');
    expect(await body('/show-inline?ajax=true')).toBe('(nT:in)');
  });

  it('leaves alone what is excluded or is no HTML', async () => {
    const { body } = await servePages(files);
    expect(await body('/show-bare?ajax=true')).toBe('text');
    expect(await body('/show-data')).toBe('{}');
    expect(await body('/show-none')).toBe('<meta name="decorator" content="none">');
  });

  it('reads SiteMesh 3, whose decorators may be plain HTML and may be chained', async () => {
    const { body } = await servePages({
      'WEB-INF/sitemesh3.xml': `<sitemesh>
        <mapping><path>/*</path><decorator>inner.html</decorator><decorator>outer.jsp</decorator></mapping>
        <mapping path="/show-b" exclude="true"/>
      </sitemesh>`,
      'WEB-INF/decorators/inner.html':
        '<title>In <sitemesh:write property="title"/></title><p><sitemesh:write property="body"/></p>',
      'WEB-INF/decorators/outer.jsp': `\${name}: <sitemesh:write property='title'/> <sitemesh:write property="body"/><sitemesh:write property="meta.x">!</sitemesh:write>`,
      'a.jsp': '<title>A</title>a',
      'b.jsp': 'b',
    });
    expect([await body('/show-a'), await body('/show-b')]).toEqual(['Ann: In A <p>a</p>!', 'b']);
  });
});
