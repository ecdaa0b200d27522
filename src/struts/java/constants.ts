import { simpleName } from '../../compiler/class-registry.js';
import type { JavaTypes } from './java-types.js';
import {
  isStatic,
  type Annotation,
  type Expression,
  type JavaClass,
  type JavaField,
} from './syntax/syntax-tree.js';

export type Constant = string | number | boolean;

const RESULT_NAMES = ['SUCCESS', 'INPUT', 'ERROR', 'LOGIN', 'NONE'];

const OF_LIBRARIES = new Map<string, Constant>(
  Object.entries({
    'Boolean.TRUE': true,
    'Boolean.FALSE': false,
    'Integer.MAX_VALUE': 2 ** 31 - 1,
    'Integer.MIN_VALUE': -(2 ** 31),
    'BigDecimal.ZERO': 0,
    'BigDecimal.ONE': 1,
    'BigDecimal.TEN': 10,
    'StringUtils.EMPTY': '',
  }),
);
const BOXES = /^(?:String|Boolean|Byte|Short|Integer|Long|Float|Double|BigDecimal|BigInteger)$/;

/** `new Integer(5)` and `Long.valueOf("5")`. */
function boxed(box: string, value: Constant | undefined): Constant | undefined {
  if (value === undefined || !BOXES.test(box)) return undefined;
  if (box === 'String') return String(value);
  return box === 'Boolean' ? String(value).toLowerCase() === 'true' : [Number(value)].find(Number.isFinite);
}

/** Division is left out, since it depends on types that a value no longer has. */
function operate(operator: string, [left, right]: readonly Constant[]): Constant | undefined {
  if (right === undefined) return operator === '-' && typeof left === 'number' ? -left : undefined;
  if (operator === '+' && [left, right].some((each) => typeof each === 'string')) return `${left}${right}`;
  if (typeof left !== 'number' || typeof right !== 'number') return undefined;
  return { '+': left + right, '-': left - right, '*': left * right }[operator];
}

/** Works out Java's constant expressions. */
export class Constants {
  readonly #underWay = new Set<JavaField>();

  constructor(private readonly types: JavaTypes) {}

  /** The field that a name such as `LIST` or `Results.LIST` means. */
  fieldAt(path: readonly string[], scope: JavaClass): { owner: JavaClass; field: JavaField } | undefined {
    const { types } = this;
    const name = path.at(-1)!;
    const qualifier = path.slice(0, -1).join('.');
    const imported = scope.unit.imports
      .filter((each) => each.endsWith(`.${name}`) || each.endsWith('.*'))
      .flatMap((each) => types.sources.findDotted(each.replace(/\.[^.]+$/, '')) ?? []);
    const holders = /^(?:this|super|)$/.test(qualifier)
      ? [...types.enclosing(scope), ...imported]
      : [types.sources.find(types.nameOf(qualifier, scope)) ?? []].flat();
    for (const owner of holders.flatMap((each) => types.withSupertypes(each))) {
      const field = owner.fields.find((each) => each.name === name);
      if (field !== undefined) return { owner, field };
    }
    return undefined;
  }

  /** `SUCCESS` for Struts' own constant of that name, however it is written. */
  resultName(expression: Expression, scope: JavaClass): string | undefined {
    if (expression.kind !== 'name' || this.fieldAt(expression.path, scope)) return undefined;
    const [name = '', qualifier] = expression.path.toReversed();
    const isOfStruts =
      qualifier === undefined ||
      /^(?:Action|ActionSupport|this|super)$/.test(qualifier) ||
      this.types.sources.find(this.types.nameOf(qualifier, scope)) !== undefined;
    return isOfStruts && RESULT_NAMES.includes(name) ? name : undefined;
  }

  valueOf(expression: Expression | undefined, scope: JavaClass): Constant | undefined {
    switch (expression?.kind) {
      case 'literal':
        return expression.value ?? undefined;
      case 'binary': {
        const values = expression.operands.map((each) => this.valueOf(each, scope));
        return values.includes(undefined) ? undefined : operate(expression.operator, values as Constant[]);
      }
      case 'new':
        if (expression.args.length > 1) return undefined;
        return expression.type.name === 'String' && expression.args.length === 0
          ? ''
          : boxed(simpleName(expression.type.name), this.valueOf(expression.args[0], scope));
      case 'call':
        return expression.name === 'valueOf' && expression.args.length === 1
          ? boxed(expression.target?.at(-1) ?? '', this.valueOf(expression.args[0], scope))
          : undefined;
      case 'name': {
        const found = this.fieldAt(expression.path, scope);
        if (found !== undefined) return this.valueOfField(found.field, found.owner);
        return (
          this.resultName(expression, scope)?.toLowerCase() ??
          OF_LIBRARIES.get(expression.path.slice(-2).join('.'))
        );
      }
      default:
        return undefined;
    }
  }

  /** Many a constant is not marked `final`, and has only its capitals to say what it is. */
  valueOfField(field: JavaField, owner: JavaClass): Constant | undefined {
    const isAssigned = (): boolean =>
      [...owner.methods, ...owner.constructors, ...owner.initializers].some(({ body }) =>
        body?.assigned.includes(field.name),
      );
    const isFixed = field.modifiers.has('final') || (/^[A-Z][A-Z\d_]+$/.test(field.name) && !isAssigned());
    if (!isFixed || this.#underWay.has(field)) return undefined;
    this.#underWay.add(field);
    const value = this.valueOf(field.initial, owner);
    this.#underWay.delete(field);
    return value;
  }

  /** The value of `com.shop.Limits@MAX`, as a page names it. */
  valueOfStatic(member: string): Constant | undefined {
    const [className = '', name = ''] = member.split('@');
    const { sources } = this.types;
    const scope = sources.findDotted(className);
    if (scope?.constants.some((each) => each.name === name)) return name;
    const found = scope && this.fieldAt([name], scope);
    return found && isStatic(found.field) ? this.valueOfField(found.field, found.owner) : undefined;
  }

  /** The texts of an annotation's value, which may be one or a list. Undefined if one is no constant. */
  textsOf(annotation: Annotation | undefined, name: string, scope: JavaClass): string[] | undefined {
    const values = itemsOf(annotation, name).map((each) => this.valueOf(each, scope));
    return values.includes(undefined) ? undefined : values.map(String);
  }
}

export function itemsOf(annotation: Annotation | undefined, name: string): readonly Expression[] {
  const value = annotation?.values.get(name);
  return value?.kind === 'array' ? value.items : [value ?? []].flat();
}

export function nestedAnnotations(annotation: Annotation | undefined, name = 'value'): Annotation[] {
  return itemsOf(annotation, name).flatMap((each) => (each.kind === 'annotation' ? each.annotation : []));
}
