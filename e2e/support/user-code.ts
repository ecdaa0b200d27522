import { Readable } from 'node:stream';
import { UseGuards } from '@nestjs/common';
import { Transform } from 'class-transformer';
import { IsNotEmpty, ValidateBy, ValidateIf } from 'class-validator';
import {
  ActionContext,
  ActionInvocation,
  ActionSupport,
  After,
  Before,
  BeforeResult,
  Bindable,
  InputConfig,
  SUCCESS,
  chain,
  httpHeader,
  json,
  redirect,
  redirectAction,
  stream,
  xslt,
} from 'nestjs-actions';
import { concatMap, defer } from 'rxjs';

export class Money {}

/** Every place at which the library calls the application's code, as an action whose code there is `fail`. */
export function placesThatCall(fail: () => any, streams: Readable[]) {
  class Base extends ActionSupport {
    @Bindable() text?: string;
    withUploadedFiles() {}
    load() {
      return fail();
    }
    get lazy() {
      return fail();
    }
  }
  const later = async (value) => (await fail(), value);
  const having = (methods: object, more = {}) => {
    class Action extends Base {}
    Object.defineProperties(Action.prototype, Object.getOwnPropertyDescriptors(methods));
    return { class: Action, ...more };
  };
  const decorated = (property: string, ...decorators) => {
    const action = having({ hook: fail, execute: () => SUCCESS });
    const { prototype } = action.class;
    for (const decorate of decorators)
      decorate(prototype, property, Object.getOwnPropertyDescriptor(prototype, property));
    return action;
  };
  const after = (name: string, params = {}) => ({ interceptors: ['defaultStack', { name, params }] });
  const around = (intercept) => having({}, { interceptors: ['defaultStack', { intercept }] });
  const giving = (success) => having({}, { results: { success } });
  const source = (chunks: string[]) => {
    const made = Readable.from(
      (async function* () {
        yield* chunks;
        await new Promise((resolve) => setTimeout(resolve, 20));
        yield later('end');
      })(),
    );
    return (streams.push(made), made);
  };
  class Converted extends Base {
    @Bindable(() => Money, { converter: { fromText: () => later(new Money()) } }) field?: Money;
  }
  // A setter and a constructor cannot give a promise, so they throw in every way.
  class Setting extends Base {
    @Bindable()
    set field(_: string) {
      throw new Error('boom');
    }
  }
  class Misreporting extends Base {
    @Bindable() @IsNotEmpty() missing?: string;
    @InputConfig({ methodName: 'load' })
    override execute() {
      return SUCCESS;
    }
  }
  class Constructed extends Base {
    constructor() {
      super();
      throw new Error('boom');
    }
  }
  @UseGuards({ canActivate: (host) => ActionContext.of(host).then(() => later(true)) })
  class Guarded extends Base {}
  const scoped = { 'scopedModelDriven.name': 'model', 'scopedModelDriven.className': Money };
  const aware =
    'withSession withRequest withApplication withParameters withServletRequest withServletResponse';

  const places = {
    ...Object.fromEntries(
      `${aware} withUploadedFiles prepare prepareExecute getModel validate validateExecute`
        .split(' ')
        .map((name) => [name, having({ [name]: fail })]),
    ),
    constructor: { class: Constructed },
    guard: { class: Guarded },
    method: having({ execute: () => later(SUCCESS) }),
    observable: having({ execute: () => defer(() => later(SUCCESS)) }),
    setModel: having(
      { getModel: () => ({}), setModel: fail },
      { interceptors: [{ name: 'defaultStack', params: scoped }] },
    ),
    inputConfig: { class: Misreporting },
    before: { ...decorated('hook', Before()), ...after('annotationWorkflow') },
    beforeResult: { ...decorated('hook', BeforeResult()), ...after('annotationWorkflow') },
    after: { ...decorated('hook', After()), ...after('annotationWorkflow') },
    withCookies: having({ withCookies: fail }, after('cookie', { cookiesName: '*' })),
    getCookies: having({ getCookies: () => later([]) }, after('cookieProvider')),
    fromText: { class: Converted },
    toText: having({ money: new Money() }, { results: { success: redirect('/?a=${money}') } }),
    setter: { class: Setting },
    transform: decorated(
      'text',
      Bindable(() => String),
      Transform(() => later('a')),
    ),
    rule: decorated('text', ValidateBy({ name: 'rule', validator: { validate: () => later(true) } })),
    ruleCondition: decorated('text', ValidateIf(fail), IsNotEmpty()),
    staticParam: having(
      {},
      {
        params: { text: '${load()}' },
        interceptors: [{ name: 'defaultStack', params: { 'staticParams.parse': true } }],
      },
    ),
    interceptorIn: around(async (_, next) => later(next.handle())),
    interceptorOut: around((_, next) => next.handle().pipe(concatMap(later))),
    listener: around((host, next) => (ActionInvocation.of(host).addPreResultListener(fail), next.handle())),
    redirect: giving(redirect('/${load()}')),
    redirectParams: giving(redirectAction('method', { params: { a: '${load()}', b: '${lazy}' } })),
    header: giving(httpHeader({ headers: { 'x-a': '${lazy}' } })),
    innerStep: giving(redirect('/?a=${load().name}')),
    function: giving(redirect('/?a=${fail()}')),
    chained: giving(chain('chainedTo')),
    json: giving(json({ root: 'load()' })),
    toJSON: having({ data: { toJSON: fail } }, { results: { success: json({ root: 'data' }) } }),
    xml: giving(xslt(undefined, { root: 'load()' })),
    view: giving('calling'),
    viewAwaiting: giving('awaiting'),
    viewTag: giving('tag'),
    resultType: giving({ type: 'failing' }),
    resultParam: giving({ type: 'silent', value: '${load()}' }),
    streamAtOnce: having(
      { open: () => source([]) },
      { results: { success: stream({ inputName: 'open()' }) } },
    ),
    streamMidway: having(
      { open: () => source(['start']) },
      { results: { success: stream({ inputName: 'open()' }) } },
    ),
    ownStream: having({ execute: ({ http }) => (http.reply.send(source(['start'])), 'none') }),
  };
  return { places, helpers: { chainedTo: places.method } };
}
