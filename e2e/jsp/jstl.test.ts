import { expect, it } from 'vitest';
import { printedBy, servePages, sources } from './pages.js';

it('runs the core tags', async () => {
  const rows: [string, unknown][] = [
    ['<c:out value="${none}"> <b>none</b> </c:out>', '&lt;b&gt;none&lt;/b&gt;'],
    ['<c:out value="${fn:escapeXml(\'<\')}" escapeXml="false"/>', '&lt;'],
    ['<c:set var="half" value="${4 / 2}"/>${half} ${half + 1}', '2.0 3.0'],
    [
      '<c:set var="a" value="1" scope="session"/><c:set var="a" value="2"/>${a}<c:remove var="a" scope="page"/>${a}<c:remove var="a"/>${a}',
      '21',
    ],
    [
      '<c:forEach items="a,b,c,d,e" begin="1" end="9" step="2" var="v" varStatus="s">${v}${s.index}${s.last} </c:forEach>',
      'b1false d3true ',
    ],
    ['<c:forEach begin="3" end="1">never</c:forEach>', ''],
    ['<c:forEach begin="1" end="2" step="0"/>', expect.stringContaining('step 1 or more')],
    ['<c:if test="${true} ">never</c:if><c:if test="TRUE">yes</c:if>', 'yes'],
    [
      'a<c:choose> <c:when test="false">1</c:when> <%-- or --%> <c:when test="true">2</c:when> </c:choose>b',
      'a 2 b',
    ],
    ['<c:catch var="e">a${action.fail()}b</c:catch>${e.message}', 'aOut of stock'],
    [
      '<c:url value="a?x=1#top"><c:forEach items="${items}" var="i"><c:param name="id" value="${i.title} é"/></c:forEach></c:url>',
      'a?x=1&id=Tea+%C3%A9&id=Jam+%C3%A9#top',
    ],
    [
      '<c:url value="/${param.q}" var="u"><c:param name="a" value="1"/><c:param name="a">2</c:param></c:url>${u}',
      '/%22%3E%27?a=1&a=2',
    ],
    ['<c:import url="part.jsp" var="text"><c:param name="p" value="1"/></c:import>[${text}]', '[<b>1</b>]'],
    ['<c:import url="//${param.q}"/>', expect.stringMatching(/^501/)],
  ];
  expect(
    await printedBy(
      sources(rows),
      { 'part.jsp': '<b>${param.p}</b>' },
      {},
      `?q=${encodeURIComponent('">\'')}`,
    ),
  ).toEqual(rows);
});

it('redirects to another site only if the page itself names it', async () => {
  const { get } = await servePages({
    'a.jsp': '<c:redirect url="${param.to}"/>',
    'b.jsp': '<c:redirect url="https://example.com/${param.to}"><c:param name="a" value="b"/></c:redirect>',
    'c.jsp': '<c:redirect url="https://example.com${param.to}"/>',
  });
  expect((await get('/a.jsp?to=/home')).headers.location).toBe('/home');
  expect((await get('/b.jsp?to=x')).headers.location).toBe('https://example.com/x?a=b');
  for (const url of ['/a.jsp?to=//example.org', '/c.jsp?to=.example.org'])
    expect((await get(url)).status).toBe(400);
});

it('formats and parses numbers and dates', async () => {
  const rows: [string, unknown][] = [
    ['<fmt:formatNumber value="${price}" groupingUsed="false" minFractionDigits="2"/>', '1234.50'],
    ['<fmt:formatNumber value="${price}" maxFractionDigits="0"/>', '1,234'],
    ['<fmt:formatNumber value="${price}" maxIntegerDigits="3"/>', '234.5'],
    ['<fmt:formatNumber value="7" minIntegerDigits="3"/>', '007'],
    ['<fmt:formatNumber value="0.5"/>', '0.5'],
    ['<fmt:formatNumber value="${-price}" pattern="#,##0.00;(#,##0.00)"/>', '(1,234.50)'],
    ['<fmt:formatNumber value="${-price}" type="currency" currencySymbol="£"/>', '-£1,234.50'],
    ['<fmt:formatNumber value="${price}" type="currency" currencyCode="JPY"/>', '¥1,234'],
    ['<fmt:formatNumber type="percent"> 0.256 </fmt:formatNumber>', '26%'],
    ['<fmt:formatNumber value="${none}" var="a"/>[${a}]', '[]'],
    [
      '<fmt:parseNumber value="1,234.5 kg" var="n"/>${n * 2} <fmt:parseNumber value="12.9" integerOnly="true"/>',
      '2469.0 12',
    ],
    ['<fmt:parseNumber value="1.234,5" parseLocale="de_DE"/>', '1234.5'],
    ['<fmt:formatDate value="${day}" dateStyle="short"/>', '3/5/21'],
    ['<fmt:formatDate value="${day}" type="time" timeStyle="short" timeZone="GMT+8"/>', '10:07 PM'],
    ['<fmt:formatDate value="${day}" type="both" timeStyle="short"/>', 'Mar 5, 2021, 2:07 PM'],
    ['<fmt:formatDate value="${day}" pattern="HH:mm" timeZone="GMT+05:30"/>', '19:37'],
    [
      '<fmt:timeZone value="America/New_York"><fmt:formatDate value="${day}" pattern="HH"/></fmt:timeZone> <fmt:formatDate value="${day}" pattern="HH"/>',
      '09 14',
    ],
    [
      '<fmt:parseDate value="5 Mar 2021 2:07 PM" pattern="d MMM yyyy h:mm a" var="d"/><fmt:formatDate value="${d}" pattern="yyyyMMdd HHmm"/>',
      '20210305 1407',
    ],
    [
      '<fmt:parseDate value="20210230" pattern="yyyyMMdd"/>',
      expect.stringContaining('is not a date like yyyyMMdd'),
    ],
  ];
  const printed = await printedBy(sources(rows));
  expect(printed.map(([page, text]) => [page, text.replaceAll('\u202f', ' ')])).toEqual(rows);
});

it("takes messages from a bundle in the page's, or else the browser's, language", async () => {
  const resources = {
    'shop/labels.properties': "hi=It's {0}\ncount={0} items",
    'shop/labels_de.properties': 'count={0} Stück',
  };
  const count = '<fmt:message key="count"><fmt:param value="${price}"/></fmt:message>';
  const rows: [string, unknown][] = [
    [`<fmt:setBundle basename="shop.labels"/>${count}`, '1.234,5 Stück'],
    [`<fmt:setLocale value="en_US"/><fmt:setBundle basename="shop.labels"/>${count}`, '1,234.5 items'],
    [
      '<fmt:setBundle basename="shop.labels" var="b"/><fmt:message bundle="${b}">hi</fmt:message> <fmt:message key="hi"/>',
      "It's {0} ???hi???",
    ],
    [
      '<fmt:bundle basename="shop.labels"><fmt:message key="count"><c:if test="true"><fmt:param>two</fmt:param></c:if></fmt:message></fmt:bundle>',
      'two Stück',
    ],
  ];
  expect(await printedBy(sources(rows), {}, { resources }, '', { 'accept-language': 'de-DE' })).toEqual(rows);
});
