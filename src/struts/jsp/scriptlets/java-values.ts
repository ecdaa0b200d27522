import { stringCode } from '../translation/eta-code.js';
import type { JavaExpression } from './java-syntax.js';

type ValueType = 'text' | 'number' | 'boolean' | 'null' | 'object' | 'static' | 'void' | ServletObject;
type ServletObject = 'request' | 'response' | 'session' | 'application' | 'pageContext' | 'dispatcher';

/** A Java expression as JavaScript. */
export interface JavaValue {
  readonly code: string;
  readonly type: ValueType;
  /** Only literals and the application's own address are in it, so it is never null and never a visitor's text. */
  readonly isFixed: boolean;
  /** It needs brackets to be an operand. */
  readonly isLoose?: boolean;
}

export interface JavaNames {
  local(name: string): JavaValue | undefined;
  /** Notes a static member, and gives the name that it is registered under. */
  staticMember(owner: string, name: string): string;
}

/** The methods that the idioms use: the numbers of arguments, the result, and `fixed` for a fixed result or arguments. */
type Method = readonly [counts: string, result: ValueType, fixed?: 'fixed'];

const ATTRIBUTES: Readonly<Record<string, Method>> = {
  getAttribute: ['1', 'object'],
  setAttribute: ['2', 'void'],
  removeAttribute: ['1', 'void'],
};

const METHODS: Readonly<Partial<Record<ValueType, Readonly<Record<string, Method>>>>> = {
  request: {
    ...ATTRIBUTES,
    getContextPath: ['0', 'text', 'fixed'],
    getScheme: ['0', 'text', 'fixed'],
    getServerName: ['0', 'text', 'fixed'],
    getServerPort: ['0', 'number', 'fixed'],
    getParameter: ['1', 'text'],
    getHeader: ['1', 'text'],
    getMethod: ['0', 'text'],
    getQueryString: ['0', 'text'],
    getRequestURI: ['0', 'text'],
    getRequestURL: ['0', 'text'],
    getServletPath: ['0', 'text'],
    getRemoteAddr: ['0', 'text'],
    getRemoteUser: ['0', 'text'],
    getSession: ['01', 'session'],
    getServletContext: ['0', 'application'],
    getRequestDispatcher: ['1', 'dispatcher', 'fixed'],
    setCharacterEncoding: ['1', 'void', 'fixed'],
  },
  response: {
    sendRedirect: ['1', 'void', 'fixed'],
    sendError: ['12', 'void', 'fixed'],
    setStatus: ['1', 'void', 'fixed'],
    setHeader: ['2', 'void', 'fixed'],
    addHeader: ['2', 'void', 'fixed'],
    setIntHeader: ['2', 'void', 'fixed'],
    addIntHeader: ['2', 'void', 'fixed'],
    setDateHeader: ['2', 'void', 'fixed'],
    addDateHeader: ['2', 'void', 'fixed'],
    setContentType: ['1', 'void', 'fixed'],
    setCharacterEncoding: ['1', 'void', 'fixed'],
    encodeURL: ['1', 'text', 'fixed'],
    encodeRedirectURL: ['1', 'text', 'fixed'],
  },
  session: { ...ATTRIBUTES, invalidate: ['0', 'void'], getServletContext: ['0', 'application'] },
  application: {
    ...ATTRIBUTES,
    getContextPath: ['0', 'text', 'fixed'],
    getInitParameter: ['1', 'text', 'fixed'],
  },
  pageContext: {
    ...ATTRIBUTES,
    findAttribute: ['1', 'object'],
    getRequest: ['0', 'request'],
    getResponse: ['0', 'response'],
    getSession: ['0', 'session'],
    getServletContext: ['0', 'application'],
    forward: ['1', 'void', 'fixed'],
  },
  dispatcher: { forward: ['2', 'void'] },
};

const IMPLICIT_OBJECTS = new Set(['request', 'response', 'session', 'application', 'pageContext']);

const STATUSES: Readonly<Record<string, number>> = {
  SC_OK: 200,
  SC_MOVED_PERMANENTLY: 301,
  SC_MOVED_TEMPORARILY: 302,
  SC_FOUND: 302,
  SC_BAD_REQUEST: 400,
  SC_UNAUTHORIZED: 401,
  SC_FORBIDDEN: 403,
  SC_NOT_FOUND: 404,
  SC_GONE: 410,
  SC_INTERNAL_SERVER_ERROR: 500,
  SC_SERVICE_UNAVAILABLE: 503,
};

export const isData = ({ type }: JavaValue): boolean =>
  ['text', 'number', 'boolean', 'null', 'object', 'static'].includes(type);

const operand = ({ code, isLoose }: JavaValue): string => (isLoose === true ? `(${code})` : code);

/** Translates the expressions of the idioms. Each method gives undefined for any other Java. */
export class JavaValues {
  constructor(private readonly names: JavaNames) {}

  of(tree: JavaExpression): JavaValue | undefined {
    switch (tree.type) {
      case 'string':
        return { code: stringCode(tree.value), type: 'text', isFixed: true };
      case 'number':
        return { code: tree.text, type: 'number', isFixed: true };
      case 'name':
        return this.#named(tree.text);
      case 'field':
        return this.#field(tree.target, tree.name);
      case 'call':
        return this.#call(tree.target, tree.name, tree.args);
      case 'binary':
        return this.#binary(tree.operator, this.of(tree.left), this.of(tree.right));
      default: {
        const [test, yes, no] = [this.of(tree.test), this.of(tree.yes), this.of(tree.no)];
        if (test?.type !== 'boolean' || !yes || !no || !isData(yes) || !isData(no)) return undefined;
        const type = yes.type === no.type ? yes.type : 'object';
        return {
          code: `${test.code} ? ${operand(yes)} : ${operand(no)}`,
          type,
          isFixed: false,
          isLoose: true,
        };
      }
    }
  }

  #named(name: string): JavaValue | undefined {
    if (name === 'null') return { code: name, type: 'null', isFixed: false };
    if (name === 'true' || name === 'false') return { code: name, type: 'boolean', isFixed: true };
    if (IMPLICIT_OBJECTS.has(name)) return { code: name, type: name as ServletObject, isFixed: false };
    return this.names.local(name);
  }

  /** `Tools` or `com.shop.Tools`, by Java's convention of capitals. */
  #className(tree: JavaExpression): string | undefined {
    const steps: string[] = [];
    let step = tree;
    for (; step.type === 'field'; step = step.target) steps.unshift(step.name);
    if (step.type !== 'name' || this.#named(step.text) !== undefined) return undefined;
    const name = [step.text, ...steps].join('.');
    return /^(?:\p{Ll}[^.]*\.)*(?:\p{Lu}[^.]*\p{Ll}[^.]*(?:\.|$))+$|^\p{Lu}[^.]*$/u.test(name)
      ? name
      : undefined;
  }

  #static(owner: string, name: string, args?: readonly JavaValue[]): JavaValue {
    const member = stringCode(this.names.staticMember(owner, name));
    const code =
      args === undefined
        ? `jsp.constant(${member})`
        : `jsp.call(${[member, ...args.map((arg) => arg.code)].join(', ')})`;
    return { code, type: 'static', isFixed: args === undefined };
  }

  #field(target: JavaExpression, name: string): JavaValue | undefined {
    const owner = this.#className(target);
    if (
      (owner?.endsWith('HttpServletResponse') ?? this.of(target)?.type === 'response') &&
      Object.hasOwn(STATUSES, name)
    )
      return { code: String(STATUSES[name]), type: 'number', isFixed: true };
    return owner === undefined || name === 'class' || owner === 'System'
      ? undefined
      : this.#static(owner, name);
  }

  #call(target: JavaExpression, name: string, trees: readonly JavaExpression[]): JavaValue | undefined {
    const args = trees.flatMap((tree) => this.of(tree) ?? []).filter(({ type }) => type !== 'void');
    if (args.length < trees.length) return undefined;
    const owner = this.#className(target);
    if (owner !== undefined) return this.#static(owner, name, args);
    const value = this.of(target);
    if (value === undefined) return undefined;
    // An enum is a string here, and so its own name.
    if (
      isData(value) &&
      args.length === 0 &&
      (name === 'toString' || (name === 'name' && value.type === 'static'))
    )
      return value.type === 'text'
        ? value
        : { code: `String(${value.code})`, type: 'text', isFixed: value.isFixed };
    const methods = METHODS[value.type] ?? {};
    const [counts = '', type = 'void', fixed] = Object.hasOwn(methods, name) ? methods[name]! : [];
    if (args.length > 2 || !counts.includes(String(args.length))) return undefined;
    if (fixed !== undefined && !args.every(({ isFixed }) => isFixed)) return undefined;
    const code = `${value.code}.${name}(${args.map((arg) => arg.code).join(', ')})`;
    return { code, type, isFixed: fixed !== undefined };
  }

  #binary(operator: string, left?: JavaValue, right?: JavaValue): JavaValue | undefined {
    if (!left || !right || !isData(left) || !isData(right)) return undefined;
    const types = [left.type, right.type];
    if (!types.includes(operator === '+' ? 'text' : 'null')) return undefined;
    if (operator !== '+')
      return {
        code: `${operand(left)} ${operator} ${operand(right)}`,
        type: 'boolean',
        isFixed: false,
        isLoose: true,
      };
    // Where neither is sure to be a string, JavaScript would add two nulls up to 0.
    const isSure = [left, right].some(
      ({ type, isFixed, code }) => type === 'text' && (isFixed || /^['"]/.test(code)),
    );
    const code = `${isSure ? '' : "'' + "}${operand(left)} + ${operand(right)}`;
    return { code, type: 'text', isFixed: left.isFixed && right.isFixed };
  }
}
