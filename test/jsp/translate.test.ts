import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { WebRoot } from '../../src/struts/jsp/sources/web-root.js';
import { compileEta } from '../../src/views/eta/compile-eta.js';
import { anyText, settings, textOf } from '../property.js';
import { translateJsp } from './translate-jsp.js';

const TAGLIBS =
  '<%@ taglib prefix="c" uri="jakarta.tags.core" %><%@ taglib prefix="fmt" uri="jakarta.tags.fmt" %>' +
  '<%@ taglib prefix="fn" uri="jakarta.tags.functions" %>';

const translate = (text: string) => translateJsp(TAGLIBS + text);
const problemsOf = (text: string) =>
  translate(text).problems.map(({ line, kind, message }) => `${line} ${kind}: ${message}`);
const rootOf = (files: Record<string, string | Buffer>) =>
  new WebRoot({ files: new Set(Object.keys(files)), read: (file) => Buffer.from(files[file]!) });

describe('the translation', () => {
  it('keeps the layout and the comments, and adds nothing', () => {
    const page = `<%@ page contentType="text/html; charset=UTF-8" %>
<%-- Who's here --%>
<%
  String path = request.getContextPath(); // for links
%>
<ul>
  <c:forEach items="\${members}" var="member"
             varStatus="row">
    <li><a href="<%=path%>/show">\${member.name}</a>
    <c:choose>
      <c:when test="\${member.age lt 18}">minor</c:when>
      <c:otherwise><c:out value="\${member.age}" default="?"/></c:otherwise>
    </c:choose>
  </c:forEach>
</ul>`;
    expect(translate(page).eta).toBe(`
<% /* Who's here */ %>
<%
  const path = request.getContextPath(); /* for links */
%>
<ul>
  <% for (const member of c.forEach({ items: el\`members\`, var: 'member',
             varStatus: 'row' })) { %>
    <li><a href="<%= path %>/show"><%= el\`member.name\` %></a>

      <% if (el.test\`member.age lt 18\`) { %>minor
      <% } else { %><%= c.out(el\`member.age\`, { default: '?' }) %><% } %>

  <% } %>
</ul>`);
  });

  it.each([
    ['\n<c:if test="${a}">', '2 syntax: <c:if> is never closed. Add </c:if>.'],
    [
      '<c:if test="${a}">\n</c:forEach>',
      '2 syntax: </c:forEach> comes while <c:if> of line 1 is still open.',
    ],
    ['\n\n</c:if>', '3 syntax: </c:if> closes nothing.'],
    ['\n<%-- note', '2 syntax: <%-- is never closed. Add --%>.'],
    ['\n${a', '2 syntax: ${ is never closed.'],
    ['\n${a +}', '2 syntax: ${a +} ends too early.'],
    ['<c:out\nvalue=a/>', '2 syntax: The value of the attribute value needs quotes.'],
    [
      '<c:out value="a"\ndefualt="b"/>',
      '2 syntax: <c:out> has no attribute defualt. Did you mean "default"?',
    ],
    ['<c:if>x</c:if>', '1 syntax: <c:if> needs the attribute test.'],
    ['<c:when test="${a}"/>', '1 syntax: <c:when> is out of place.'],
    ['<c:set var="a" value="b" scope="sesion"/>', '1 syntax: There is no scope "sesion".'],
    ['${fn:lenght(a)}', '1 syntax: JSTL has no function lenght(). Did you mean "length"?'],
    ['${x:y(a)}', '1 syntax: x:y() needs a taglib directive'],
    ['<%@ page contenttype="x" %>', '1 syntax: The page directive has no attribute contenttype.'],
    ['a\n\0', '2 syntax: There is a NUL here.'],
    ['<jsp:plugin/>', '1 unsupported: <jsp:plugin> is not supported.'],
    [
      '<c:import url="https://example.com/x"/>',
      '1 unsupported: A page can import only from its own application.',
    ],
    [
      '<%@ taglib prefix="x" uri="/x" %>\n<x:box/>',
      "2 custom-tag: <x:box> is a custom tag. Register it in the option jsp.tags['/x'].box.",
    ],
    ['<%@ page import="a.Tools" %><%= Tools.now() %>', '1 static: a.Tools@now is static Java.'],
  ])('reports %j', (text, problem) => {
    expect(problemsOf(text)).toEqual([expect.stringContaining(problem)]);
  });

  it.each([
    'String p=request.getContextPath(),b=request.getScheme()+"://"+request.getServerName()+":"+request.getServerPort()+p+"/";',
    "final java.lang.String\n root = ( request . getContextPath ( ) ) /* ; */ + '/';",
    '// only a comment',
    '/* a } and an if */',
    'out.print((String) request.getSession().getAttribute("user"));',
    'pageContext.setAttribute("base", request.getContextPath());',
    'response.setHeader("Pragma", "no-cache"); response.setDateHeader("Expires", -1L);',
    'String to = request.getContextPath() + "/a"; response.sendRedirect(response.encodeRedirectURL(to)); return;',
    'response.setStatus(HttpServletResponse.SC_NOT_FOUND);',
    'request.getRequestDispatcher("/a.jsp").forward(request, response);',
  ])('knows the idiom %j', (java) => {
    expect(problemsOf(`<% ${java} %>`)).toEqual([]);
  });

  it.each([
    'response.sendRedirect(request.getParameter("next"));',
    'String next = request.getParameter("next"); response.sendRedirect("/" + next);',
    'response.setHeader("X", request.getHeader("X"));',
    'if (session.getAttribute("user") == null) response.sendRedirect("login.jsp");',
    'String path = request.getContextPath(); path += "/";',
    'int count = 1;',
    'request.getContextPath()',
    'request.login("a", "b");',
    'return;',
  ])('reports the Java %j, and keeps it', (java) => {
    const { eta, problems } = translate(`\n<% ${java} %>`);
    expect(problems).toMatchObject([{ line: 2, kind: 'scriptlet' }]);
    expect(eta).toContain("jsp.notPorted(2, 'Java')");
    expect(eta).toContain(java.slice(-7));
  });

  it('gives a fragment the prefixes and the settings of the pages that include it', () => {
    const root = rootOf({
      'a/page.jsp':
        '<%@ page isELIgnored="true" %><%@ taglib prefix="k" uri="/WEB-INF/core.tld" %><%@ include file="../part.jspf" %>',
      'part.jspf': '<k:out value="${a}"/><c:out/>',
      'WEB-INF/core.tld': '<taglib><uri>http://java.sun.com/jsp/jstl/core</uri></taglib>',
    });
    expect(root.translate('part.jspf').eta).toBe("<%= c.out('${a}') %><c:out/>");
  });

  it('lists the names that fields and links send', () => {
    const page = `<form action="\${base}/save.action?step=2"><input name="user.name">
      <select name='rows[\${i}].kind'></select><input name="\${any}"></form>
      <a href="show.action?id=\${id}&amp;tab=1">x</a> <c:url value="/list"><c:param name="page" value="2"/></c:url>`;
    const sent = translate(page)
      .parameters()
      .map(({ line, name, target }) => `${line} ${name} ${target}`);
    expect(sent.sort()).toEqual([
      '1 step /save.action',
      '1 user.name /save.action',
      '2 rows[0].kind /save.action',
      '3 id show.action',
      '3 page /list',
      '3 tab show.action',
    ]);
  });
});

describe('encodings', () => {
  const declaring = (charset: string) =>
    `<%@ page pageEncoding="${charset}" contentType="text/html;charset=UTF-8" %>`;
  const textIn = (bytes: Buffer) => rootOf({ 'a.jsp': bytes }).translate('a.jsp');

  it.each([
    ['as declared', iconv.encode(`${declaring('GBK')}会员`, 'gbk'), '会员'],
    ['by the byte-order mark', iconv.encode(`\ufeff${declaring('GBK')}会员`, 'utf-16le'), '会员'],
    ['as UTF-8 if it was saved so', Buffer.from(`${declaring('ISO-8859-1')}Grüße`), 'Grüße'],
    ['as Latin-1 if nothing is declared', Buffer.from('Grüße', 'latin1'), 'Grüße'],
    [
      'by a meta tag if nothing is declared',
      iconv.encode('<meta charset="gbk">会员', 'gbk'),
      '<meta charset="gbk">会员',
    ],
  ])('reads a page %s', (_, bytes, text) => {
    expect(textIn(bytes)).toMatchObject({ eta: text, problems: [] });
  });

  it('reads a fragment in the encoding of its page', () => {
    const root = rootOf({
      'a.jsp': `${declaring('GBK')}<%@ include file="b.jspf" %>`,
      'b.jspf': iconv.encode('会员', 'gbk'),
    });
    expect(root.translate('b.jspf').eta).toBe('会员');
  });

  it.each([iconv.encode('\n会员', 'gbk'), Buffer.concat([Buffer.from('\nGrüße '), Buffer.from([0xe9])])])(
    'does not take a file that names no encoding for Latin-1 if it cannot be',
    (bytes) => {
      expect(textIn(bytes).problems).toMatchObject([
        { line: 2, message: expect.stringContaining('pageEncoding') },
      ]);
    },
  );

  it('names the line of bytes that are not in the encoding', () => {
    expect(textIn(iconv.encode(`${declaring('UTF-8')}\n<%-- 会员 --%>\n会员`, 'gbk')).problems).toMatchObject(
      [{ line: 3, kind: 'syntax', message: expect.stringContaining('not valid') }],
    );
  });
});

describe('properties of the translator', () => {
  const compiles = (eta: string) => expect(compileEta(eta, 'page.jsp', [], false).run).toBeTypeOf('function');
  const lineOf = (text: string, part: string) => text.slice(0, text.indexOf(part)).split('\n').length;

  it('any text gives a template that compiles, with problems on lines that exist', () => {
    const pieces = [
      ...'<% %> <%= <%! <%-- --%> <%@ ${ } { \\ \' " ` /* */ // < > /> = % $ ; a <\\% \u2028 _ -'.split(' '),
      '\n',
      ' ',
      '<c:if test="',
      '</c:if>',
      '<c:out value="',
      '<c:set var="a">',
      '</c:set>',
      '">',
      '"/>',
      'String a = ',
    ];
    const check = (text: string) => {
      const { eta, problems } = translate(text);
      compiles(eta);
      for (const { line } of problems) expect(line).toBeLessThanOrEqual(text.split(/\r\n?|\n/).length);
    };
    fc.assert(fc.property(fc.oneof(anyText, textOf(pieces, 16)), check), settings(1500));
  });

  const gap = textOf([' ', '\n', '\n  '], 3).map((text) => ` ${text}`);
  const tag = (name: string, attributes: string[], body?: fc.Arbitrary<string>) =>
    fc.tuple(gap, gap, body ?? fc.constant(undefined)).map(([before, after, inner]) => {
      const start = `<${name}${attributes.map((each) => before + each).join('')}${after}`;
      return inner === undefined ? `${start}/>` : `${start}>${inner}</${name}${after}>`;
    });
  const joined = (...parts: fc.Arbitrary<string>[]) => fc.tuple(...parts).map((texts) => texts.join(''));
  const { page } = fc.letrec<{ page: string; node: string }>((tie) => ({
    page: fc.array(tie('node'), { maxLength: 4 }).map((nodes) => nodes.join('')),
    node: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(
        '${MARK}',
        'text\n',
        "it's `a`\n\n",
        '<%-- a\n*/ b --%>',
        '${a\n+ 1}',
        '<%@ page\nimport="a.*"\n%>',
        '<%\n\n%>',
      ),
      tag('c:out', ['value="${MARK}"', 'default="a\nb"']),
      tag('c:if', ['test="${MARK}"'], tie('page')),
      tag('c:forEach', ['var="c"', 'items="${MARK}"'], tie('page')),
      tag('c:set', ['var="a"'], tie('page')),
      tag('fmt:bundle', ['basename="a"'], tie('page')),
      tag('c:url', ['value="/a"'], joined(gap, tag('c:param', ['name="a"', 'value="${MARK}"']), gap)),
      tag('jsp:include', ['page="a${MARK}"']),
      tag(
        'c:choose',
        [],
        joined(
          gap,
          tag('c:when', ['test="${MARK}"'], tie('page')),
          gap,
          tag('c:otherwise', [], tie('page')),
          gap,
        ),
      ),
    ),
  }));

  it('a well-formed page has no problems, and its text and as many lines', () => {
    const check = (text: string, trims: boolean) => {
      let count = 0;
      const numbered = text.replaceAll('MARK', () => `mark${count++}_`);
      const source = `<%@ page trimDirectiveWhitespaces="${trims}" %>${numbered}\${last}`;
      const { eta, problems } = translate(source);
      expect(problems).toEqual([]);
      compiles(eta);
      expect(lineOf(eta, '`last`')).toBe(lineOf(source, '${last}'));
      // An attribute may be written on the line where its tag starts.
      for (let index = 0; index < count; index++) {
        const mark = `mark${index}_`;
        const start = source.slice(0, source.indexOf(mark)).replace(/<(?:c|jsp):[^<>]*$/, '');
        expect(lineOf(eta, mark)).toBeGreaterThanOrEqual(start.split('\n').length);
        expect(lineOf(eta, mark)).toBeLessThanOrEqual(lineOf(source, mark));
      }
    };
    fc.assert(fc.property(page, fc.boolean(), check), settings(400));
  });

  it('text is printed as it is', () => {
    const check = (text: string) => {
      const frame = {
        res: '',
        set raw(value: string) {
          this.res += value;
        },
      };
      const { eta } = translateJsp(text.replaceAll('$', '\\$').replaceAll('<%', '<\\%'));
      compileEta(eta, 'page.jsp', [], false).run({}, undefined as never, frame as never);
      expect(frame.res).toBe(text);
    };
    const pieces = [
      '<%',
      '%>',
      '${',
      '}',
      '\n',
      "'",
      '`',
      '\\n',
      '<',
      '%',
      '<c:x>',
      '#{',
      '\u2028',
      ' ',
      '-',
      '_',
    ];
    fc.assert(fc.property(textOf(pieces), check), settings(500));
  });
});
