import { expect, it } from 'vitest';
import { translateJsp } from './translate-jsp.js';

const translate = (jsp: string) => translateJsp(`<%@ taglib prefix="s" uri="/struts-tags" %>${jsp}`);

it.each([
  ['<s:property value="%{user.name}"/>', "<%= s.property('user.name') %>"],
  [
    '<s:text name="hi"><s:param value="n"/><s:param>x</s:param></s:text>',
    "<%= s.textHtml('hi', s.value('n'), 'x') %>",
  ],
  [
    '<s:if test="a\t>  1">x</s:if> <s:elseif test="b">y</s:elseif><s:else>z</s:else>',
    "<% if (s.test('a > 1')) { %>x <% } else if (s.test('b')) { %>y<% } else { %>z<% } %>",
  ],
  ['<s:iterator value="rows">x</s:iterator>', "<% for (const _ of s.iterator('rows')) { %>x<% } %>"],
  [
    '<s:iterator value="rows" status="row"><s:if test="!#row.last"><s:property value="#row.count"/></s:if><s:hidden name="r[%{#row.index}]" id="%{#row.index}"/></s:iterator>',
    "<% for (const row of s.iterator({ value: 'rows', status: 'row' })) { %><% if (!row.last) { %><%= row.count %><% } %><%= s.hidden({ name: `r[${row.index}]`, id: String(row.index) }) %><% } %>",
  ],
  [
    '<s:iterator value="rows" status="row"><s:set var="row" value="1"/><s:property value="#row.count"/></s:iterator>',
    "<% for (const _ of s.iterator({ value: 'rows', status: 'row' })) { %><% s.set('row', 1) %><%= s.property('#row.count') %><% } %>",
  ],
  ['<s:set var="a" value="\'b\'" scope="session"/>', "<% s.set('a', 'b', 'session') %>"],
  [
    '<s:textfield name="rows[%{#r.index}].sku" disabled="true" readonly="locked"/>',
    "<%= s.textfield({ name: `rows[${s.property('#r.index')}].sku`, disabled: true, readonly: s.test('locked') }) %>",
  ],
  [
    '<s:form action="a">\n  <s:submit\n    value="Go"/>\n</s:form>\n',
    "<%= s.form({ action: 'a' }) %>\n  <%= s.submit({\n    value: 'Go' }) %>\n<%= s.endForm() %>\n",
  ],
  [
    '<s:url action="a">\n  <s:if test="b"><s:param name="c" value="1"/></s:if>\n</s:url>\n',
    "<% const params = {} %>\n  <% if (s.test('b')) { %><% params.c = 1 %><% } %>\n<%= s.url({ action: 'a', params }) %>\n",
  ],
])('%s reads as if it were written in Eta', (jsp, eta) => {
  expect(translate(jsp)).toMatchObject({ eta, problems: [] });
});

it('tells which parameters a page sends, and where', () => {
  const { parameters } = translate(
    `<s:form action="save"><s:textfield key="name"/><s:hidden name="rows[%{#r.index}].id"/><s:hidden name="%{'rows[' + #r.index + '].sku'}"/><s:label name="shown"/></s:form>
     <s:a action="edit"><s:param name="id" value="1"/></s:a>`,
  );
  expect(parameters().map(({ name, target }) => `${target} ${name}`)).toEqual([
    'save name',
    'save rows[0].id',
    'save rows[0].sku',
    'edit id',
  ]);
});

it.each([
  ['<s:property valu="a"/>', 'syntax', 'Did you mean "value"'],
  ['<s:if>a</s:if>', 'syntax', 'needs the attribute test'],
  ['<s:textfield value="${a}"/>', 'syntax', 'takes neither'],
  ['<s:property value="a +"/>', 'syntax', 'expected a value'],
  ['<s:date name="new java.util.Date()"/>', 'static', '"java.util.Date" is not registered'],
  ['<s:param name="a"/>', 'unsupported', 'must stand within'],
  ['<s:datetextfield name="a"/>', 'unsupported', 'is not supported'],
])('%s is reported', (jsp, kind, message) => {
  expect(translate(`\n${jsp}`).problems).toMatchObject([
    { line: 2, kind, message: expect.stringContaining(message) },
  ]);
});
