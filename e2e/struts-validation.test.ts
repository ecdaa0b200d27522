import { NotImplementedException } from '@nestjs/common';
import { MinLength } from 'class-validator';
import iconv from 'iconv-lite';
import { ActionSupport, Bindable, Int } from 'nestjs-actions';
import { Validation, type FieldValidator, type ValidatorContext } from 'nestjs-actions/struts';
import { describe, expect, it } from 'vitest';
import type { Files } from './support/app.js';
import { inPackage, loadApp, runApp, strutsXml } from './support/struts-app.js';

class Line {
  @Bindable() sku?: string;
  @Bindable(() => Int) cents?: number;
  order?: object;
}

class OrderAction extends ActionSupport {
  @Bindable() name?: string;
  @Bindable() sku?: string;
  @Bindable(() => Int) age?: number;
  @Bindable() day?: Date;
  @Bindable() line?: Line;
  @Bindable(() => [Line]) lines?: Line[];
  shape = '[a-z]+';

  async isFree(name: string) {
    return name !== 'taken';
  }
}

const ERRORS =
  '<result name="success,input" type="json"><param name="root">{fieldErrors, actionErrors}</param></result>';
const XML = inPackage(`<action name="*" class="shop.OrderAction">${ERRORS}</action>`);
const FILE = 'src/shop/OrderAction-validation.xml';

const params = (given = {}) =>
  Object.entries(given)
    .map(([name, value]) => `<param name="${name}">${value}</param>`)
    .join('');
const field = (name: string, type: string, given = {}, message = 'bad') =>
  `<field name="${name}"><field-validator type="${type}">${params(given)}<message>${message}</message></field-validator></field>`;
const rules = (...fields: string[]) => `<validators>\n${fields.join('\n')}\n</validators>`;

async function serve(files: Files, classes: object = {}) {
  const { client, ...rest } = await runApp(
    { 'src/struts.xml': XML, ...files },
    { classes: { OrderAction, Line, ...classes } },
  );
  const errorsOf = async (form = {}, path = '/save') => (await client.post(path, form)).json()[0];
  return { client, errorsOf, ...rest };
}

describe('validation files', () => {
  it("run after class-validator's rules, and never evaluate what was typed", async () => {
    class Both extends OrderAction {
      @Bindable() @MinLength(9, { message: 'short' }) override name?: string = undefined;
    }
    const { errorsOf } = await serve(
      { [FILE]: rules(field('name', 'email', {}, '${name} in ${fieldName}')) },
      { 'shop.OrderAction': Both, OrderAction: class {} },
    );
    expect(await errorsOf({ name: '%{1+1}' })).toEqual({ name: ['short', '%{1+1} in name'] });
  });

  it.each([
    [
      'email',
      {},
      ['a@b.technology', " o'neil+x@a-b.c.org "],
      ['a@b', 'a b@c.org', '.a@b.org', 'a@b..org', 'a@@b.org'],
    ],
    ['email', { regex: '.*@CLUB' }, ['a@club'], ['a@b.org']],
    [
      'url',
      {},
      ['http://localhost:80', 'ftp://u:p@10.0.0.1/a?b=/c#d', 'HTTP://A.ORG?x'],
      ['http://a.org/a b', 'http://-a.org', 'http://1.2.3.256', 'http://a.org/%zz', 'javascript://a.org'],
    ],
    ['url', { urlRegex: 'svn:.+' }, ['SVN:x'], ['http://a.org']],
    ['creditcard', {}, ['3714 496353 98431', '2221000000000009'], ['4111-1111-1111-1111', '41111111111111']],
    ['regex', { expression: '\\p{Upper}+' }, ['AB'], ['ab']],
    ['regex', { regexExpression: '${shape}', caseSensitiveExpression: '${1 == 2}' }, ['aB'], ['a1']],
    ['regex', { regexExpression: '\\d{2}' }, ['12'], ['1']],
    ['requiredstring', {}, ['\u3000'], [' \t']],
    ['int', { min: 1 }, ['5', ''], ['0', 'x']],
    ['fieldexpression', { expression: 'isFree(name)' }, ['free'], ['taken']],
  ])('%s %j', async (type, given, good, bad) => {
    const { errorsOf } = await serve({ [FILE]: rules(field('name', type, given)) });
    const passed: string[] = [];
    for (const name of [...good, ...bad]) if (!(await errorsOf({ name })).name) passed.push(name);
    expect(passed).toEqual(good);
  });

  it("read a date the same in every visitor's locale", async () => {
    const { client } = await serve({ [FILE]: rules(field('day', 'date', { min: '02/01/2020' }, '${min}')) });
    const reply = await client.post('/save', { day: '15.01.2020' }, { headers: { 'accept-language': 'de' } });
    expect(reply.json()[0]).toEqual({ day: ['01.02.20'] });
  });

  it('judge a loaded plain row by its declared class, by its own fields, and once in a cycle', async () => {
    class Loading extends OrderAction {
      prepare() {
        this.line = {};
        this.line.order = this.line;
      }
    }
    const { errorsOf } = await serve(
      {
        [FILE]: rules(field('line', 'visitor', {}, 'Line: ')),
        'src/shop/Line-validation.xml': rules(field('sku', 'required'), field('order', 'visitor')),
      },
      { 'shop.OrderAction': Loading },
    );
    expect(await errorsOf({ sku: "the action's" })).toEqual({ 'line.sku': ['Line: bad'] });
  });

  it('take the alias from a name with a slash, and can skip a field that did not convert', async () => {
    const { errorsOf } = await serve({
      'src/struts.xml':
        strutsXml(`<constant name="struts.validators.skipValidatorsOnConversionError" value="true"/>
        <package name="p"><action name="a/b" class="shop.OrderAction">${ERRORS}</action></package>`),
      'src/shop/OrderAction-a-b-validation.xml': rules(
        field('age', 'required'),
        field('age', 'conversion', {}, 'digits'),
        field('name', 'required'),
      ),
    });
    expect(await errorsOf({ age: 'x' }, '/a/b')).toEqual({
      age: ['Invalid field value for field "age".', 'digits'],
      name: ['bad'],
    });
  });

  it('use your own validators, which may wait or refuse', async () => {
    class Unique implements FieldValidator {
      tries = 1;
      async isValid(value: unknown, { invocation }: ValidatorContext) {
        if (value === 'later') throw new NotImplementedException();
        return (invocation.action as OrderAction).isFree(String(value));
      }
    }
    const { errorsOf, client } = await serve(
      {
        'src/validators.xml': `<validators><validator name="unique" class="a.Unique"/><validator name="unused" class="a.Gone"/>
          <validator name="whole" class="com.opensymphony.xwork2.validator.validators.IntRangeFieldValidator"/></validators>`,
        [FILE]: rules(
          field('name', 'unique', { tries: 3 }, '${currentValue} ${tries + 1}'),
          field('age', 'whole', { max: 1 }),
        ),
      },
      { Unique },
    );
    expect(await errorsOf({ name: 'taken', age: 2 })).toEqual({ name: ['taken 4'], age: ['bad'] });
    expect((await client.post('/save', { name: 'later' })).status).toBe(501);
  });

  it('add up with @Validation', async () => {
    @Validation('expression', { params: { expression: 'name != null' }, message: 'whole' })
    class Marked extends OrderAction {
      @Validation('int', { params: { min: 18 }, message: 'first ${min}', shortCircuit: true })
      @Validation('int', { params: { min: 30 }, message: 'second' })
      @Validation('required', { fieldName: 'sku', message: 'never', methods: ['other'] })
      @Bindable(() => Int)
      override age?: number = undefined;
    }
    const { client } = await serve(
      { [FILE]: rules(field('age', 'int', { min: 5 })) },
      { 'shop.OrderAction': Marked },
    );
    expect((await client.post('/save', { age: 1 })).json()).toEqual([
      { age: ['bad', 'first 18'] },
      ['whole'],
    ]);
  });

  it('are read in their declared encoding, without their indentation', async () => {
    const xml = `<?xml version="1.0" encoding="GBK"?>\r\n${rules(field('name', 'required', {}, '\r\n  <![CDATA[用户名]]>\r\n  '))}`;
    const { errorsOf } = await serve({ [FILE]: iconv.encode(xml, 'gbk') });
    expect(await errorsOf()).toEqual({ name: ['用户名'] });
  });

  it.each([
    [field('name', 'requiredstrng'), 'There is no validator "requiredstrng". Did you mean "requiredstring"?'],
    [field('age', 'int', { min: '1,000' }), 'The parameter min of int: "1,000" is not a whole number'],
    [field('age', 'double', { minInclusive: '0,5' }), 'The parameter minInclusive of double'],
    [field('day', 'date', { min: '31/31/2020' }), 'The parameter min of date'],
    [field('name', 'regex', { regex: '(' }), 'The parameter regex of regex: The pattern ( cannot be read'],
    [field('name', 'requiredstring', { trim: 'yes' }), 'The parameter trim of requiredstring'],
    [field('name', 'fieldexpression', { expression: 'a ==' }), 'In the expression'],
    [field('name', 'fieldexpression'), 'The validator fieldexpression needs the parameter expression'],
    [field('name', 'required', {}, '${open'), 'In "${open"'],
    ['<validator type="required"><message/></validator>', 'The validator required needs a field'],
    ['<validator type="expression" short-circuit="yes"><message/></validator>', 'short-circuit is "yes"'],
    ['<field name="a"><field-validator type="required"/></field>', '<field-validator> needs a <message>'],
    ['<field name="a"><validator type="required"/></field>', '<validator> is not known inside <field>'],
  ])('stop start-up at the line of %s', (rule, message) => {
    expect(() => loadApp({ [FILE]: rules(rule) }, { classes: { OrderAction } })).toThrow(
      `shop/OrderAction-validation.xml:2: ${message}`,
    );
  });

  it('are named when a parameter or a whole file has no effect', () => {
    const { warnings } = loadApp(
      {
        [FILE]: rules(field('name', 'stringlength', { maxLenght: 3 })),
        'src/shop/Renamed-validation.xml': rules(),
        'src/struts-validation.xml': strutsXml(''),
      },
      { classes: { OrderAction } },
    );
    expect(warnings).toEqual([
      expect.stringMatching(/^shop\/OrderAction-validation.xml:2: .* no parameter maxLenght.*"maxLength"/),
      expect.stringMatching(
        /^shop\/Renamed-validation.xml:1: No class in the option classes is shop.Renamed/,
      ),
    ]);
  });

  it('need a full name where two packages have a class of one name', () => {
    const files = { 'src/a/Line-validation.xml': rules(), 'src/b/Line-validation.xml': rules() };
    expect(() => loadApp(files, { classes: { Line } })).toThrow('The class Line could be a.Line or b.Line');
    expect(loadApp(files, { classes: { 'a.Line': Line, 'b.Line': class Line {} } }).warnings).toEqual([]);
  });
});

describe('conversion files', () => {
  enum Size {
    S = 'S',
  }
  class Upper {
    fromText = (text: string) => text.toUpperCase();
  }
  class Base extends ActionSupport {
    @Bindable() code?: string;
    @Bindable() sizes?: Map<unknown, unknown>;
    closed?: string;
  }
  class Typed extends Base {}
  const XML_OF_TYPED = inPackage(
    '<action name="it" class="Typed"><result type="json"><param name="root">{code, sizes.keys, sizes.values, closed}</param></result></action>',
  );

  it('are inherited, know enums, and make nothing bindable', async () => {
    const { client } = await runApp(
      {
        'src/struts.xml': XML_OF_TYPED,
        'src/a/Base-conversion.properties':
          'code = a.Upper \nclosed=a.Upper\nKey_sizes=a.Size\nElement_sizes=java.lang.String',
        'src/a/Typed-conversion.properties': 'Element_sizes=java.lang.Integer',
      },
      { classes: { Typed, Upper, Size } },
    );
    expect((await client.post('/it', { code: 'x', 'sizes[s]': '2', closed: 'x' })).json()).toEqual([
      'X',
      ['S'],
      [2],
      null,
    ]);
  });

  it('name the line of a converter that is missing and of a wrong flag', () => {
    const load = () =>
      loadApp(
        { 'src/Base-conversion.properties': '# note\ncode=a.Gone\nCreateIfNull_sizes=yes' },
        { classes: { Base } },
      );
    expect(load).toThrow('Base-conversion.properties:2: The converter a.Gone is unknown');
    expect(load).toThrow('Base-conversion.properties:3: CreateIfNull_sizes is "yes"');
  });
});
