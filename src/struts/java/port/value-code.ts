import type { Constant } from '../constants.js';
import { keyOf, typeNamed, type JavaType } from '../java-types.js';
import { isStatic, type Expression, type JavaClass } from '../syntax/syntax-tree.js';
import type { ClassContext } from './class-context.js';
import { listCode, literalCode } from './code.js';
import { collectionOf, itemOf, platformName, scalarOf } from './library-types.js';
import type { ModuleCode } from './module-code.js';
import type { Port } from './port.js';
import { lineOf } from './ported-class.js';

const EMPTY = { list: '[]', set: 'new Set()', map: 'new Map()' } as const;
const MAKES_EMPTY =
  /^(?:empty(?:List|Set|Map)|new(?:Array|Linked)List|new(?:Hash|LinkedHash|Tree)(?:Set|Map))$/;
const MAKES_LIST = /^(?:Arrays\.asList|List\.of|Lists\.newArrayList|Collections\.singletonList)$/;

/** Ports the expressions that are only a value: constants, lists of them, and new empty objects. */
export class ValueCode {
  readonly #port: Port;
  readonly #module: ModuleCode;

  constructor(
    private readonly context: ClassContext,
    private readonly scope: JavaClass = context.ported.java,
    /** A static value is made as its file loads, when another class may not be there yet. */
    private readonly isStatic = false,
  ) {
    this.#port = context.port;
    this.#module = context.module;
  }

  /** Undefined if it is more than a value, or would not compile as one of this type. */
  of(expression: Expression, type: JavaType): string | undefined {
    const { constants } = this.#port.java;
    const constant = constants.valueOf(expression, this.scope);
    if (constant !== undefined) {
      const code = this.#constant(constant, type);
      return code && expression.kind === 'name' ? this.#named(expression, code) : code;
    }
    switch (expression.kind) {
      case 'name':
        return this.#enumConstant(expression.path, type);
      case 'array':
        return this.#list(expression.items, type);
      case 'new':
        return this.#instance(expression, type);
      case 'call':
        if (expression.args.length === 0 && MAKES_EMPTY.test(expression.name)) return this.#empty(type);
        return MAKES_LIST.test(`${expression.target?.at(-1)}.${expression.name}`)
          ? this.#list(expression.args, type)
          : undefined;
      default:
        return undefined;
    }
  }

  /** A constant of another class is written out, with its name beside it. */
  #named(expression: Expression & { kind: 'name' }, code: string): string {
    const { constants } = this.#port.java;
    const resultName = constants.resultName(expression, this.scope);
    if (resultName !== undefined) return this.#module.library(resultName);
    const found = constants.fieldAt(expression.path, this.scope);
    if (found === undefined) return code;
    const owner = lineOf(this.context.ported).find(({ java }) => java === found.owner);
    const isAlike =
      scalarOf(this.#port.java.types.resolve(found.field.type, found.owner))?.code ===
      typeof constants.valueOf(expression, this.scope);
    return owner && isStatic(found.field) && isAlike && !this.isStatic && !/\dn$/.test(code)
      ? `${this.#module.class(owner)}.${this.context.names.ofStatic(owner, found.field)}`
      : `${code} /* ${expression.path.join('.')} */`;
  }

  #constant(value: Constant, type: JavaType): string | undefined {
    const code = this.#port.find(type.name) ? undefined : scalarOf(type)?.code;
    if (code === 'bigint' && Number.isInteger(value)) return `${value}n`;
    return code === typeof value || code === 'unknown' ? literalCode(value) : undefined;
  }

  #enumConstant(path: readonly string[], type: JavaType): string | undefined {
    const ported = this.#port.find(type.name);
    const name = path.at(-1);
    const isMember =
      ported?.java.constants.some((each) => each.name === name) &&
      !this.#port.java.constants.fieldAt(path, this.scope);
    return isMember ? `${this.#module.class(ported!)}.${name}` : undefined;
  }

  #empty(type: JavaType): string | undefined {
    const kind = this.#port.find(type.name) || itemOf(type)?.name === 'byte' ? undefined : collectionOf(type);
    return kind && EMPTY[kind];
  }

  #list(items: readonly Expression[], type: JavaType): string | undefined {
    const codes = items.map((item) => this.of(item, itemOf(type) ?? typeNamed('Object')));
    return this.#empty(type) === '[]' && !codes.includes(undefined)
      ? listCode('[', codes as string[], ']', 50)
      : undefined;
  }

  #instance({ type: written, args }: Expression & { kind: 'new' }, type: JavaType): string | undefined {
    const { types, constants } = this.#port.java;
    const made = types.resolve(written, this.scope);
    const ported = this.#port.find(made.name);
    if (ported !== undefined) {
      const declared = this.#port.find(type.name);
      const fits =
        declared === ported ||
        (declared && lineOf(ported).includes(declared) && type.args.length === 0) ||
        keyOf(type) === 'Object';
      const isPlain =
        (ported.role === 'model' || ported.role === 'exception') && args.length === 0 && !this.isStatic;
      return fits && isPlain ? `new ${this.#module.class(ported)}()` : undefined;
    }
    // A number is only the room to start with.
    if (collectionOf(made) && args.every((each) => typeof constants.valueOf(each, this.scope) === 'number'))
      return this.#empty(type);
    if (args.length > 0 || this.#port.find(type.name)) return undefined;
    if (/^String(?:Buffer|Builder)$/.test(platformName(made))) return this.#constant('', type);
    return scalarOf(made)?.code === 'Date' && scalarOf(type)?.code === 'Date' ? 'new Date()' : undefined;
  }
}
