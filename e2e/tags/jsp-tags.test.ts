import { ActionSupport, Bindable, html } from 'nestjs-actions';
import type { StrutsAppOptions } from 'nestjs-actions/struts';
import { describe, expect, it } from 'vitest';
import { TAGLIBS } from '../jsp/pages.js';
import type { Files } from '../support/app.js';
import { runApp, strutsXml } from '../support/struts-app.js';

enum Level {
  LOW = 'LOW',
  HIGH = 'HIGH',
}

class Line {
  @Bindable(() => Number) quantity?: number;
}

class Shop extends ActionSupport {
  @Bindable(() => Level) level = Level.HIGH;
  levels = Object.values(Level);
  day = new Date('2021-03-05T14:07:09Z');
  @Bindable() name: string = 'Ann';
  @Bindable() agree: boolean = true;
  colours = ['red', 'green'];
  override validate() {
    if (this.name === 'bad') this.addFieldError('name', 'First');
    if (this.name === 'bad') this.addFieldError('name', 'Second');
  }
}

interface Setup extends Partial<StrutsAppOptions> {
  dtd?: string;
  constants?: Record<string, string>;
  files?: Files;
  query?: string;
}

async function site(pages: string[], { dtd, constants = {}, files, query = '', ...options }: Setup = {}) {
  const all = { 'struts.custom.i18n.resources': 'global', ...constants };
  const xml = `${Object.entries(all)
    .map(([name, value]) => `<constant name="${name}" value="${value}"/>`)
    .join('')}
    <package name="p" namespace="/" extends="struts-default">
      <action name="save" class="Shop"><result>/p0.jsp</result></action>
      <action name="order" class="Shop"><interceptor-ref name="token"/><result>/p0.jsp</result></action>
      <action name="p*" class="Shop"><result name="success,input">/p{1}.jsp</result></action>
    </package>`;
  const served = await runApp(
    {
      'src/struts.xml': strutsXml(xml, dtd),
      'src/global.properties': 'hello=<b>Hello</b> {0}',
      ...Object.fromEntries(pages.map((page, index) => [`web/p${index}.jsp`, TAGLIBS + page])),
      ...files,
    },
    { classes: { Shop, Line }, ...options },
  );
  const show = async (index: number) => {
    const page = await served.client.get(`/p${index}.action${query}`);
    return page.status === 200 ? page.body.trim() : `${page.status} ${served.logs.at(-1)} ${page.body}`;
  };
  return { ...served, show };
}

async function check(rows: [string, unknown][], setup?: Setup) {
  const served = await site(
    rows.map(([page]) => page),
    setup,
  );
  const printed = [];
  for (const [index, [page]] of rows.entries()) printed.push([page, await served.show(index)]);
  expect(printed).toEqual(rows);
  return served;
}

const has = (text: string) => expect.stringContaining(text);

it('takes the old spellings', () =>
  check([
    ['<s:iterator value="colours" id="c"><s:property value="#c"/></s:iterator>', 'redgreen'],
    ['<s:set name="a" value="name"/><s:set id="b" value="1"/><s:property value="#a + #b"/>', 'Ann1'],
    ['<s:url id="u" action="save"/>${u}', '/save.action'],
    [`<s:property value="'<i>'" escape="false"/>`, '<i>'],
    [
      '<s:textfield name="name" label="N" labelposition="top" maxLength="3"/>',
      expect.stringMatching(/tdLabelTop.*maxlength="3"/),
    ],
  ]));

it('gives values the members and the texts that they have in Java', () =>
  check(
    [
      ['<s:property value="level.ordinal() + level.name"/> ${level.ordinal()}', '1HIGH 1'],
      ['<s:iterator value="levels"><s:property value="top.ordinal()"/></s:iterator>', '01'],
      [
        '<s:property value="{day.year + 1900, day.getMonth(), day.date, day.hours}"/> ${day.year}',
        '[2021, 2, 5, 14] 121',
      ],
      ['<s:property value="colours.toString() + #parameters.q"/>', '[red, green]a'],
      [`<s:iterator value="#{'a': 1}"><s:property/></s:iterator>`, 'a=1'],
      [`<s:property value="'a|b|,,'.split('[|,]').length + 'a,b,'.split(',').length"/>`, '4'],
      ['<s:url value="/go?to=/a b"/>', '/go?to=%2Fa+b'],
      ['<s:a href="/go?to=/a">a</s:a>', '<a href="/go?to=/a">a</a>'],
      [
        '<s:bean name="Line"><s:param name="quantity">5</s:param><s:property value="quantity + 1"/></s:bean>',
        '6',
      ],
      ['<s:set var="a" value="gone" scope="session"/><s:property value="#session.a" default="-"/>', '-'],
      ['<s:hidden name="day" theme="simple"/>', has('value="3/5/21"')],
      ['<s:checkbox name="agree" fieldValue="yes" theme="simple"/>', has(' checked')],
      ['<s:textfield name="colours" theme="simple"/>', has('value="[red, green]"')],
    ],
    { query: '?q=a' },
  ));

describe('the DTD', () => {
  const pages = [
    '<s:checkbox name="agree" theme="simple"/>',
    '<s:textfield name="name" label="N" required="true"/>',
  ];

  it.each([
    ['2.3', {}, [true, true, false]],
    ['2.5', {}, [true, false, true]],
    ['6.0', {}, [false, false, true]],
    ['6.0', { 'struts.ui.checkbox.submitUnchecked': 'true' }, [true, false, true]],
  ])('%s with %o decides the marker and what required means', async (dtd, constants, expected) => {
    const { show } = await site(pages, { dtd, constants });
    const [box, field] = [await show(0), await show(1)];
    expect([
      box.includes('__checkbox_agree'),
      field.includes('class="required"'),
      / required[ >]/.test(field),
    ]).toEqual(expected);
  });
});

it('follows the constants', () =>
  check(
    [
      ['<s:textfield name="name" label="N"/>', '<input name="name" id="name" value="Ann" type="text">'],
      ['<s:url action="save" method="drop"/>', '/save!drop.action?q=a+b'],
      ['<s:url action="save" includeParams="none"/>', '/save.action'],
      [
        '<s:form action="save"><s:submit action="order" method="drop"/></s:form>',
        expect.stringMatching(/action="\/save.action".*name="action:order!drop"/),
      ],
    ],
    {
      constants: {
        'struts.ui.theme': 'simple',
        'struts.url.includeParams': 'get',
        'struts.enable.DynamicMethodInvocation': 'true',
      },
      query: '?q=a%20b',
    },
  ));

it("takes the application's own themes, and logs one that it lacks", async () => {
  const themes = { card: { field: ({ control }: { control: unknown }) => html`<p>${control}</p>` } };
  const { logs } = await check(
    [
      ['<s:textfield name="name" theme="card"/>', expect.stringMatching(/^<p><input/)],
      ['<s:textfield name="name" theme="ajax"/>', has('tdInput')],
    ],
    { themes },
  );
  expect(logs.at(-1)).toContain('the theme "ajax"');
});

it('collects parameters under conditions and in loops', () =>
  check([
    [
      '<s:url action="save"><s:if test="agree"><s:param name="a" value="1"/></s:if><c:forEach items="${colours}" var="c"><s:param name="%{#attr.c}">${c}&</s:param></c:forEach></s:url>',
      '/save.action?a=1&amp;red=red%26&amp;green=green%26',
    ],
    [
      '<s:a action="save">Go<s:if test="agree"><s:param name="a" value="name"/></s:if></s:a>',
      '<a href="/save.action?a=Ann">Go</a>',
    ],
    ['<s:text name="hello"><s:if test="agree"><s:param value="name"/></s:if></s:text>', '<b>Hello</b> Ann'],
    [
      '<s:select name="name" list="{}" theme="simple"><s:iterator value="colours"><s:optgroup label="%{top}" list="{top}"/></s:iterator></s:select>',
      has('<optgroup label="green"><option value="green">green</option></optgroup>'),
    ],
    [
      '<s:textfield name="name"><s:param name="value">x</s:param><s:param name="after"><i>!</i></s:param></s:textfield>',
      has('value="x" type="text"><i>!</i></td>'),
    ],
    [
      '<s:if test="false">a</s:if>-<s:elseif test="agree">b</s:elseif>-<s:else>c</s:else><s:if test="false"/>-<s:else>d</s:else>',
      '-b--d',
    ],
  ]));

it('never evaluates request text, and escapes it', () => {
  const text = '%{7*7}${7*7}<i>';
  const shown = '%{7*7}${7*7}&lt;i&gt;';
  return check(
    [
      ['<s:property value="%{name}"/>', shown],
      ['<s:text name="hello"><s:param value="name"/></s:text>', `<b>Hello</b> ${shown}`],
      [
        '<s:text name="hello"><s:param><s:property value="name"/></s:param></s:text>',
        `<b>Hello</b> ${shown}`,
      ],
      ['<s:text name="hello"><s:param>${name}</s:param></s:text>', `<b>Hello</b> ${shown}`],
      ['<s:text name="%{name}"/>', shown],
      [
        '<s:text name="hello" var="t"><s:param value="name"/></s:text>${t}',
        `&lt;b&gt;Hello&lt;/b&gt; ${shown}`,
      ],
      ['<s:set var="v">${name}</s:set>${v}<s:property value="#v"/>', shown + shown],
      ['<s:set var="v"><b>${name}</b></s:set>${v}', `<b>${shown}</b>`],
      ['<s:url var="u" value="%{name}"/>${u}', '%{7*7}${7*7}%3Ci%3E'],
      [
        '<s:hidden name="a" id="%{name}" data-a="${name}%{1+1}" theme="simple"/>',
        has(`id="${shown}" value="" data-a="${shown}2"`),
      ],
      ['<s:select name="a" list="name" theme="simple"/>', has(`>${shown}</option>`)],
      ['<s:iterator value="name"><s:property/></s:iterator>', shown],
      ['<s:property value="${name}"/>', expect.stringMatching(/^500 .*takes neither/)],
    ],
    { query: `?name=${encodeURIComponent(text)}` },
  );
});

it('writes no javascript: address', () =>
  check(
    [
      ['<s:a href="%{name}">a</s:a>', '<a href="#">a</a>'],
      ['<s:url value="%{name}"/>', '#'],
      ['<s:form action="%{name}" id="f" theme="simple"/>', has('action="#"')],
      ['<s:script src="%{name}"/>', has('src="#"')],
      [
        '<s:a href="javascript:go(%{1+1});">a</s:a>',
        '<a href="#" onclick="event.preventDefault(); go(2)">a</a>',
      ],
      [
        '<s:a href="javascript:void(0)" onclick="go()">a</s:a>',
        '<a href="#" onclick="event.preventDefault(); go()">a</a>',
      ],
    ],
    { query: '?name=javascript:alert(1)' },
  ));

it('ties errors to their controls', () =>
  check(
    [
      [
        '<s:textfield name="name" label="N"/>',
        expect.stringMatching(
          /id="name--error">First.*id="name--error-2">Second.*aria-invalid="true" aria-describedby="name--error name--error-2"/,
        ),
      ],
      [
        '<s:textfield name="name" theme="simple"/>',
        '<input name="name" id="name" value="bad" aria-invalid="true" type="text">',
      ],
      [
        '<s:radio name="a" label="A" list="colours" theme="css_xhtml"/>',
        has('role="radiogroup" aria-labelledby="a--label"'),
      ],
    ],
    { query: '?name=bad' },
  ));

it('takes a call of a method that is gone for null, and says so once', async () => {
  const { show, logs } = await check([
    ['[<s:property value="gone(1)" default="-"/><s:if test="name.gone()">a</s:if>]', '[-]'],
  ]);
  await show(0);
  expect(logs.filter((line) => line.includes('takes it for null'))).toHaveLength(2);
});

it('names a mistyped expression and a static member with their lines', async () => {
  const { warnings, show } = await site([
    '\n<s:if test="name = 1">a</s:if>',
    '\n\n<s:property value="@shop.Tools@VERSION"/>',
    '<s:else/>',
  ]);
  expect(await show(0)).toBe('');
  expect(warnings).toEqual([
    expect.stringMatching(/p0.jsp:2: .*to compare, write ==/),
    expect.stringMatching(/p1.jsp:3: .*"shop.Tools@VERSION" is not registered/),
    expect.stringMatching(/p2.jsp:1: .*must follow an <s:if>/),
  ]);
});

it('lets a link carry the token', async () => {
  const link = (value: string) =>
    `<s:token/><s:a action="order"><s:param name="struts.token.name">token</s:param><s:param name="token" value="${value}"/></s:a>`;
  const { show, client } = await site([link('token'), link("#session['struts.tokens.token']")]);
  for (const index of [0, 1]) {
    const href = /href="([^"]*)"/.exec(await show(index))![1]!.replaceAll('&amp;', '&');
    expect((await client.get(href)).status).toBe(200);
  }
});

it('has the rarer tags', async () => {
  const { client } = await check(
    [
      [
        '<s:component template="note.jsp" name="n"><s:param name="text" value="name"/></s:component>',
        'n: Ann',
      ],
      ['<s:component template="gone"/>', expect.stringMatching(/^501 .*template\/xhtml\/gone.ftl/s)],
      [
        '<s:bean name="org.apache.struts2.util.Counter"><s:param name="last" value="3"/><s:iterator><s:property/><s:property value="current - 1"/></s:iterator></s:bean>',
        '112233',
      ],
      [
        '<s:compress><s:div cssClass="a" id="%{name}">b</s:div></s:compress>',
        '<div class="a" id="Ann">b</div>',
      ],
      [
        '<s:script defer="true" async="false">go()</s:script>',
        expect.stringMatching(/^<script defer nonce="[^"]+">go\(\)<\/script>$/),
      ],
      ['<s:webjar path="a/b.css"/>', '/webjars/a/b.css'],
      ['<s:property value="locale.language"/> <s:property value="getLocale()"/>', 'en en_US'],
      ['<s:head theme="css_xhtml"/>', has('href="/static/css_xhtml/styles.css"')],
    ],
    {
      files: {
        'web/template/simple/note.jsp': `${TAGLIBS}<s:property value="parameters.name"/>: \${parameters.text}`,
      },
    },
  );
  expect((await client.get('/static/css_xhtml/styles.css')).body).toContain('.errorLabel');
});
