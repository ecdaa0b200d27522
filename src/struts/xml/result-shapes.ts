import type { ResultDefinition } from '../../action/result-definition.js';
import { joinPath } from '../../routing/links.js';
import { isUtf8Label } from '../../support/decode.js';
import { glob, splitList } from '../../support/text.js';

/** A `<result>` on its way to a definition. */
export interface WrittenResult {
  readonly params: Record<string, string>;
  readonly namespace: string;
  readonly extensions: readonly string[];
  warn(message: string): void;
  needsView(name: string): void;
  /** Pages and actions may share an extension, such as `.html`. A forward then goes to the file. */
  isFile(location: string): boolean;
  /** For a location that is no page which can be shown. */
  insteadOfView(location: string): ResultDefinition | undefined;
}

export interface ResultShape {
  /** The parameter that the element's own text stands for. */
  readonly main: string;
  /** Undefined where the result names nothing to show. It takes what it uses out of `params`. */
  build(result: WrittenResult): ResultDefinition | undefined;
}

/** Takes the named parameters, each written `ours` or `theirs:ours`. One with no `ours` has no effect here. */
function take({ params, warn }: WrittenResult, names: string): Record<string, string> {
  const taken: Record<string, string> = {};
  for (const [theirs = '', ours = theirs] of `parse ${names}`.split(' ').map((name) => name.split(':'))) {
    const value = params[theirs];
    delete params[theirs];
    if (value === undefined) continue;
    if (ours === '' || ours in taken) warn(`The parameter ${theirs} has no effect on this result.`);
    else taken[ours] = value;
  }
  if (params.encode?.toLowerCase() === 'false')
    warn('The parameter encode cannot be turned off: what fills an address is always encoded.');
  delete params.encode;
  return taken;
}

function takeRest({ params }: WrittenResult): Record<string, string> {
  const rest = { ...params };
  for (const name of Object.keys(rest)) delete params[name];
  return rest;
}

type Query = Record<string, string | string[]>;

/** `list?page=${page}` as the name and its parameters. A question mark inside an expression is not one. */
function splitQuery(location: string): [string, Query] {
  const masked = location.replace(/[$%]\{[^}]*\}/g, (expression) => 'x'.repeat(expression.length));
  const start = masked.indexOf('?');
  if (start === -1) return [location, {}];
  const literal = (text: string): string =>
    /[$%]\{/.test(text) ? text : new URLSearchParams(`v=${text}`).get('v')!;
  const pairs = [...masked.slice(start + 1).matchAll(/([^&=]+)=?([^&]*)/g)].map(
    ({ 0: whole, 1: name, 2: value, index }) => {
      const end = start + 1 + index + whole.length;
      return [literal(name!), literal(location.slice(end - value!.length, end))] as const;
    },
  );
  const query = new Map<string, string | string[]>();
  for (const [name, value] of pairs)
    query.set(name, query.has(name) ? [query.get(name)!, value].flat() : value);
  return [location.slice(0, start), Object.fromEntries(query)];
}

function withoutExtension(name: string, { extensions }: WrittenResult): string | undefined {
  const extension = extensions.find((each) => each !== '' && name.endsWith(`.${each}`));
  return extension === undefined ? undefined : name.slice(0, -extension.length - 1);
}

/** As in a servlet container, a relative location starts at the namespace. */
function rooted(location: string, { namespace }: WrittenResult): string {
  return /^(?:\/|[$%]\{)/.test(location) ? location : joinPath(namespace, location);
}

function fileResult(
  type: string,
  taken: Record<string, string>,
  result: WrittenResult,
): ResultDefinition | undefined {
  if (!taken.location) return undefined;
  const location = rooted(taken.location, result);
  result.needsView(location);
  return { ...taken, type, location, missing: 'warn' };
}

const view: ResultShape = {
  main: 'location',
  build(result) {
    const taken = take(result, 'location contentType');
    const [location, params] = splitQuery(taken.location ?? '');
    const action = withoutExtension(rooted(location, result), result);
    if (action === undefined || result.isFile(rooted(location, result))) {
      const file = result.insteadOfView(rooted(location, result));
      if (file !== undefined) return { ...taken, ...file };
      const definition = fileResult('view', { ...taken, location }, result);
      return definition && { ...definition, params };
    }
    result.warn(
      `A forward to the action ${taken.location} is run as a chain${Object.keys(params).length > 0 ? ', without its query' : ''}.`,
    );
    const slash = action.lastIndexOf('/');
    return { type: 'chain', actionName: action.slice(slash + 1), namespace: action.slice(0, slash) || '/' };
  },
};

const REDIRECT_PARAMS = 'anchor statusCode:status suppressEmptyParameters prependServletContext';

function toAction(type: string, names: string): ResultShape {
  return {
    main: 'actionName',
    build(result) {
      const taken = take(result, `actionName location:actionName namespace method ${names}`.trim());
      const [name, query] = splitQuery(taken.actionName ?? '');
      if (name === '') return undefined;
      const redirects = /redirect/i.test(type);
      if (!redirects && Object.keys(query).length > 0)
        result.warn(`A ${type} result takes no query, so it is left out.`);
      const params = redirects ? { params: { ...query, ...takeRest(result) } } : {};
      return { ...taken, ...params, type, actionName: withoutExtension(name, result) ?? name };
    },
  };
}

const httpHeader: ResultShape = {
  main: 'status',
  build(result) {
    const headers = Object.keys(result.params).flatMap((key) => {
      const [, dotted, bracketed] = /^headers(?:\.(.+)|\[['"](.+)['"]\])$/.exec(key) ?? [];
      const [name, value] = [dotted ?? bracketed, result.params[key]];
      if (name !== undefined) delete result.params[key];
      return name === undefined ? [] : [[name, value]];
    });
    return {
      ...take(result, 'status error errorMessage'),
      type: 'httpHeader',
      headers: Object.fromEntries(headers),
    };
  },
};

const xslt: ResultShape = {
  main: 'stylesheetLocation',
  build(result) {
    const taken = take(result, 'stylesheetLocation:location location exposedValue:root status noCache:');
    return fileResult('xslt', taken, result) ?? { ...taken, type: 'xslt' };
  },
};

/** The patterns of `includeProperties` and `includeWildcards` together, or of their opposites. */
function jsonPatterns(expressions = '', wildcards = ''): (string | RegExp)[] {
  return [...splitList(expressions), ...splitList(wildcards).map((wildcard) => glob(wildcard))];
}

const json: ResultShape = {
  main: 'root',
  build(result) {
    const { includeProperties, includeWildcards, excludeProperties, excludeWildcards, ...taken } = take(
      result,
      'root statusCode:status contentType excludeNullProperties noCache ' +
        'includeProperties includeWildcards excludeProperties excludeWildcards',
    );
    // These ask for what is always done.
    if (isUtf8Label(result.params.encoding ?? '')) delete result.params.encoding;
    if (result.params.ignoreHierarchy === 'false') delete result.params.ignoreHierarchy;
    return {
      ...taken,
      includeProperties: jsonPatterns(includeProperties, includeWildcards),
      excludeProperties: jsonPatterns(excludeProperties, excludeWildcards),
      type: 'json',
    };
  },
};

const plainText: ResultShape = {
  main: 'location',
  build: (result) => fileResult('plainText', take(result, 'location charSet:charset'), result),
};
const redirectAction = toAction('redirectAction', REDIRECT_PARAMS);

/** By the names that Struts has had for its result types. */
export const RESULT_SHAPES = new Map<string, ResultShape>(
  Object.entries({
    dispatcher: view,
    freemarker: view,
    velocity: view,
    redirectAction,
    'redirect-action': redirectAction,
    jsonActionRedirect: toAction('jsonActionRedirect', REDIRECT_PARAMS),
    chain: toAction('chain', ''),
    postback: toAction('postback', 'cache prependServletContext'),
    httpheader: httpHeader,
    httpHeader,
    plainText,
    plaintext: plainText,
    xslt,
    redirect: {
      main: 'location',
      build(result) {
        const taken = take(result, `location namespace: method: ${REDIRECT_PARAMS}`);
        return taken.location ? { ...taken, type: 'redirect', params: takeRest(result) } : undefined;
      },
    },
    stream: {
      main: 'inputName',
      build: (result) => ({
        ...take(
          result,
          'inputName contentType contentCharSet:charset contentLength contentDisposition allowCaching bufferSize:',
        ),
        type: 'stream',
      }),
    },
    json,
  } satisfies Record<string, ResultShape>),
);

/** For a `<result-type>` that gives one of Struts' own classes a name. */
export const SHAPES_BY_CLASS = new Map(
  Object.entries({
    ActionChainResult: 'chain',
    FreemarkerResult: 'freemarker',
    HttpHeaderResult: 'httpheader',
    JSONActionRedirectResult: 'jsonActionRedirect',
    JSONResult: 'json',
    PlainTextResult: 'plainText',
    PostbackResult: 'postback',
    ServletActionRedirectResult: 'redirectAction',
    ServletDispatcherResult: 'dispatcher',
    ServletRedirectResult: 'redirect',
    StreamResult: 'stream',
    VelocityResult: 'velocity',
    XSLTResult: 'xslt',
  }),
);
