import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ActionModule, ActionSupport, Bindable, Double, Int } from 'nestjs-actions';
import { loadStrutsApp } from 'nestjs-actions/struts';
import { describe, expect, it } from 'vitest';
import { TAGLIBS } from '../jsp/pages.js';
import { boot, folderWith, type Files } from '../support/app.js';
import { runApp, strutsXml } from '../support/struts-app.js';

enum Size {
  S = 'S',
  L = 'L',
}

class Address {
  @Bindable() city?: string;
}

class Buyer {
  @Bindable() name?: string;
  @Bindable(() => Int) age?: number;
  @Bindable() address: Address = new Address();
}

class Order extends ActionSupport {
  @Bindable() note?: string;
  @Bindable() buyer?: Buyer;
  @Bindable(() => Size) size = Size.L;
  @Bindable(() => Int) count = 11;
  sizes = Object.values(Size);
  colours = ['red', 'green', 'blue'];
  shops = [{ id: 1, toString: () => 'Corner' }, { id: 2 }];
  rate = 2.5;
  @Bindable(() => Double) price = 11;
  day = new Date('2021-03-05T14:07:09Z');
}

const XML = `<constant name="struts.custom.i18n.resources" value="global"/>
  <constant name="struts.ui.theme" value="simple"/>
  <package name="p" namespace="/" extends="struts-default">
    <action name="p*" class="shop.Order"><result name="success,input">/p{1}.jsp</result></action>
  </package>`;

function serve(pages, files: Files = {}) {
  return runApp(
    {
      'src/struts.xml': strutsXml(XML),
      'src/global.properties': 'pair={0} and {1}\nsave=Save\nrows[*].sku=Article\nbuyer.name=Global',
      'src/shop/Order.properties': 'buyer.age=Own',
      'src/people/Buyer.properties': 'name=Name\nage=Age\ninvalid.fieldvalue.age=No age',
      'src/people/Address.properties': 'city=Town',
      ...Object.fromEntries(pages.map((page, index) => [`web/p${index}.jsp`, TAGLIBS + page])),
      ...files,
    },
    { classes: { 'shop.Order': Order, 'people.Buyer': Buyer, 'people.Address': Address } },
  );
}

/** Each page is asked for three times, since tags keep what they have worked out. */
async function check(rows, query = '', files: Files = {}) {
  const { client } = await serve(
    rows.map(([page]) => page),
    files,
  );
  for (let turn = 0; turn < 3; turn++) {
    const printed = [];
    for (const [index, [page]] of rows.entries())
      printed.push([page, (await client.get(`/p${index}.action${query}`)).body.replace(/\s+/g, ' ').trim()]);
    expect(printed).toEqual(rows);
  }
}

describe("a Struts application's texts", () => {
  it('finds a dotted key by the class of its property, and a row by [*]', () =>
    check(
      [
        ['<s:text name="buyer.name"/>', 'Name'],
        ['<s:text name="buyer.age"/>', 'Own'],
        [`<s:property value="getText('buyer.address.city')"/>`, 'Town'],
        ['<s:text name="buyer.other"/>', 'buyer.other'],
        ['<s:text name="rows[3].sku"/>', 'Article'],
        [`\${fieldErrors['buyer.age']}`, '[No age]'],
      ],
      '?buyer.age=x',
    ));

  it('writes arguments as Java does', () =>
    check([
      [
        '<s:text name="pair"><s:param value="note"/><s:param value="colours"/></s:text>',
        'null and [red, green, blue]',
      ],
    ]));

  it('quotes the trimmed text that a validator judged', () =>
    check([['${fieldErrors.note}', '[(abc)]']], '?note=+abc+', {
      'src/shop/Order-validation.xml': `<validators><field name="note"><field-validator type="stringlength">
        <param name="maxLength">2</param><message>(\${currentValue})</message></field-validator></field></validators>`,
    }));
});

describe("a Struts application's tags", () => {
  it('writes controls as Struts does', () =>
    check([
      ['<s:textarea/>', '<textarea name=""></textarea>'],
      ['<s:label key="save"/>', '<label id="save">Save</label>'],
      [
        '<s:submit type="button" key="save" label="Go"/>',
        '<button type="submit" name="save" value="Save" id="save">Go</button>',
      ],
      [
        `<s:set var="who" value="'Ann'"/><s:textarea name="#who"/>`,
        '<textarea name="#who" id="_who">Ann</textarea>',
      ],
      [
        '<s:select name="x" list="sizes" listKey="ordinal()" listValue="top"/>',
        '<select name="x" id="x"><option value="0">S</option><option value="1">L</option></select>',
      ],
      [
        `<s:radio name="x" list="{'ab'}" listCssClass="top" cssClass="all"/>`,
        '<input type="radio" name="x" id="xab" value="ab" class="ab"><label for="xab" class="all">ab</label>',
      ],
    ]));

  it('loops as Struts does', () =>
    check([
      ['<s:iterator value="colours" end="0"><s:property/></s:iterator>', 'redgreenblue'],
      ['<s:iterator value="colours" begin="0" end="0"><s:property/></s:iterator>', 'red'],
      [
        `<s:generator val="'a,b'" separator="," count="5"><s:iterator><s:property/></s:iterator></s:generator>`,
        'ababa',
      ],
      [`<s:iterator value="#{'ab':1}">\${top}</s:iterator>`, 'ab=1'],
    ]));

  it("sets a bean's properties in turn, with the bean on top", () =>
    check([
      [
        `<s:bean name="people.Buyer" var="b"><s:if test="count > 1"><s:param name="age">4</s:param></s:if><s:param name="address.city" value="'No. ' + age"/></s:bean>\${b.age + 1} \${b.address.city}`,
        '5 No. 4',
      ],
    ]));

  it('keeps decimal numbers apart from whole ones', () =>
    check([
      ['<s:property value="count / 2"/>', '5'],
      ['<s:property value="price / 2"/> <s:property value="price"/>', '5.5 11'],
      ['${price} ${action.price + 1} ${count}', '11.0 12.0 11'],
      ['<s:property value="rate * 2 / 2"/>', '2.5'],
      [`<s:property value="'x' + rate * 2"/>`, 'x5.0'],
      [`<s:property value="count * 2 + 'x'"/>`, '22x'],
    ]));

  it('names a time zone in the long style', () =>
    check([
      [
        '<fmt:formatDate value="${day}" type="time" timeStyle="long" timeZone="Europe/Berlin"/>',
        '3:07:09 PM CET',
      ],
    ]));
});

describe('an include whose path a request chooses', () => {
  it("gives no page's backup, and follows no link to what is private", async () => {
    const files = {
      'web/a.txt': 'open',
      'web/old.jsp.bak': 'SECRET',
      'web/WEB-INF/db.properties': 'SECRET',
      'outside.txt': 'SECRET',
    };
    const root = folderWith({
      ...files,
      'src/struts.xml': strutsXml(XML),
      'web/p0.jsp': '<jsp:include page="${param.p}"/>',
    });
    symlinkSync(join(root, 'outside.txt'), join(root, 'web/out.txt'));
    symlinkSync(join(root, 'web/WEB-INF'), join(root, 'web/inner'));
    const app = loadStrutsApp({
      webRoot: join(root, 'web'),
      classPath: join(root, 'src'),
      classes: { Order },
    });
    const { client } = await boot({ imports: [ActionModule.forRoot(app)] });
    expect((await client.get('/p0.action?p=/a.txt')).body).toBe('open');
    for (const path of ['/old.jsp.bak', '/out.txt', '/inner/db.properties']) {
      const { status, body } = await client.get(`/p0.action?p=${path}`);
      expect([path, status, body.includes('SECRET')]).toEqual([path, 500, false]);
    }
  });
});

it('labels an item that has only a listKey by its own text', () =>
  check([
    [
      '<s:select id="a" name="note" list="shops" listKey="id"/>',
      '<select name="note" id="a"><option value="1">Corner</option><option value="2">2</option></select>',
    ],
    [
      '<s:select id="a" name="note" list="{\'red\'}" listKey="length()"/>',
      '<select name="note" id="a"><option value="3">red</option></select>',
    ],
  ]));

it('ties an else that stands apart to the if that ran last', () => {
  const last = (test: string) =>
    `<s:iterator value="colours"><s:if test="${test}">a</s:if></s:iterator><s:else>b</s:else><s:else>c</s:else>`;
  return check([
    [last("top == 'red'"), 'ab'],
    [last("top == 'blue'"), 'a'],
    [
      '<s:if test="false">a</s:if><s:push value="day"><s:elseif test="true">b</s:elseif></s:push><s:else>c</s:else>',
      'b',
    ],
    [
      '<s:if test="true"><s:if test="false">a</s:if></s:if><s:push value="day"><s:else>b</s:else></s:push>.',
      '.',
    ],
    ['<s:else>a</s:else>.', '.'],
  ]);
});
