import { capitalize } from '../../../support/text.js';
import { decapitalize } from '../beans.js';
import type { JavaType, JavaTypes } from '../java-types.js';
import {
  annotationOf,
  isPublic,
  isStatic,
  type Annotation,
  type Expression,
  type JavaClass,
  type JavaField,
  type JavaMethod,
} from '../syntax/syntax-tree.js';
import { hookFor, type Hook, type Role } from './hooks.js';
import { assignedField, isReflection, returnedField } from './idioms.js';
import { isLogger } from './library-types.js';

/** A field and its accessors, as far as one class declares them. */
export interface Property {
  readonly owner: JavaClass;
  readonly name: string;
  readonly type: JavaType;
  readonly line: number;
  readonly field?: JavaField | undefined;
  initial?: Expression | undefined;
  readable: boolean;
  /** The line of its setter, or of a public field. */
  settableAt?: number;
  /** Those that only get and set it, and are left out. */
  readonly accessors: JavaMethod[];
  /** Those that do more. */
  getter?: JavaMethod;
  setter?: JavaMethod;
  /** The `*Aware` hook that fills it. */
  hook?: Hook;
  /** The class makes an instance of a type argument for it, by reflection. */
  isReflected?: boolean;
}

export interface Members {
  readonly properties: readonly Property[];
  /** What is left when the accessors are gone. */
  readonly methods: readonly JavaMethod[];
}

export const isExposed = ({ readable, settableAt }: Property): boolean =>
  readable || settableAt !== undefined;

export function annotationsOf({ field, accessors, getter, setter }: Property): Annotation[] {
  return [field, ...accessors, getter, setter].flatMap((each) => each?.annotations ?? []);
}

function accessorOf(method: JavaMethod): { suffix: string; sets: boolean } | undefined {
  const [, prefix, suffix = ''] = /^(get|is|set)(.+)$/.exec(method.name) ?? [];
  const { parameters, returns } = method;
  const gets =
    parameters.length === 0 && (prefix === 'is' ? /^boolean$/i.test(returns.name) : returns.name !== 'void');
  const fits = prefix === 'set' ? parameters.length === 1 : prefix !== undefined && gets;
  return fits && !isStatic(method) ? { suffix, sets: prefix === 'set' } : undefined;
}

/** Lombok's annotations stand for accessors. */
function fromField(field: JavaField, name: string, owner: JavaClass, types: JavaTypes): Property {
  const has = (...names: string[]): boolean =>
    (annotationOf(field, ...names) ?? annotationOf(owner, ...names)) !== undefined;
  const isSettable = (isPublic(field) || has('Setter', 'Data')) && !field.modifiers.has('final');
  return {
    owner,
    name,
    field,
    type: types.resolve(field.type, owner),
    line: field.line,
    initial: field.initial,
    readable: isPublic(field) || has('Getter', 'Data', 'Value'),
    accessors: [],
    ...(isSettable && { settableAt: field.line }),
  };
}

class MemberReader implements Members {
  readonly properties: Property[];
  readonly methods: JavaMethod[] = [];

  constructor(
    private readonly type: JavaClass,
    private readonly role: Role,
    private readonly inherited: readonly Property[],
    private readonly types: JavaTypes,
  ) {
    this.properties = type.fields
      .filter((field) => !isStatic(field) && !isLogger(types.resolve(field.type, type)))
      .map((field) => fromField(field, this.#nameOf(field), type, types));
    const left = type.methods.filter((method) => !this.#takes(method));
    // A getter with logic belongs to a property only if something else shows that one to the outside.
    this.methods.push(...left.filter((method) => !this.#takesGetter(method)));
    this.#findReflected();
  }

  /** A field is known to pages by the name of its accessors. */
  #nameOf(field: JavaField): string {
    const suffixes = this.type.methods.flatMap((method) => {
      const accessor = this.#accessor(method);
      const target = accessor && (accessor.sets ? assignedField(method) : returnedField(method)?.name);
      return target === field.name && isPublic(method) ? accessor!.suffix : [];
    });
    const names = suffixes.map((suffix) => this.#beanName(suffix));
    const isFree = (name: string): boolean => this.type.fields.every((each) => each.name !== name);
    return names.includes(field.name) || isPublic(field) ? field.name : (names.find(isFree) ?? field.name);
  }

  /** OGNL finds `getUName` under `uName` too. */
  #beanName(suffix: string): string {
    const fields = [...this.type.fields, ...this.inherited].map(({ name }) => name);
    return fields.find((name) => name !== suffix && capitalize(name) === suffix) ?? decapitalize(suffix);
  }

  #accessor(method: JavaMethod): ReturnType<typeof accessorOf> {
    const { type, role, types } = this;
    const isHook =
      hookFor(method, type, role, types) !== undefined ||
      (method.name === 'getModel' && types.is(type, 'ModelDriven', 'ScopedModelDriven')) ||
      (method.name === 'setModel' && types.is(type, 'ScopedModelDriven'));
    return isHook ? undefined : accessorOf(method);
  }

  #holding(fieldName: string | undefined): Property | undefined {
    return fieldName === undefined
      ? undefined
      : [...this.properties, ...this.inherited].find(({ field }) => field?.name === fieldName);
  }

  /** The class's own entry for the name, which it makes if need be. */
  #own(name: string, method: JavaMethod): Property {
    const known = this.properties.find((each) => each.name === name);
    if (known !== undefined) return known;
    const type = this.types.resolve(
      method.parameters[0]?.type ?? method.returns,
      this.type,
      method.typeParameters,
    );
    const property = { owner: this.type, name, type, line: method.line, readable: false, accessors: [] };
    this.properties.push(property);
    return property;
  }

  #takes(method: JavaMethod): boolean {
    const accessor = this.#accessor(method);
    const returned = returnedField(method);
    const target = this.#holding(assignedField(method) ?? returned?.name);
    const isOwn = target?.owner === this.type;
    if (isOwn && returned?.initial) target.initial ??= returned.initial;
    if (accessor === undefined) {
      const hook = hookFor(method, this.type, this.role, this.types);
      if (isOwn && hook && this.role === 'action' && method.parameters.length === 1) target.hook = hook;
      return false;
    }
    const name = this.#beanName(accessor.suffix);
    const isPlain =
      this.type.kind === 'interface' ? !method.body : target?.name === name && (isOwn || !returned?.initial);
    const hasLogic = accessor.sets && isPublic(method) && method.body !== undefined;
    // Of several setters for one name, the one that matters is that which takes the property's type.
    const isOverload =
      hasLogic &&
      this.type.methods.some((each) => each !== method && each.name === method.name && assignedField(each));
    if (!isPlain && (!hasLogic || isOverload || this.#own(name, method).setter)) return false;
    const property = this.#own(name, method);
    if (isPlain) property.accessors.push(method);
    else property.setter = method;
    if (isPublic(method) && accessor.sets) property.settableAt = method.line;
    else if (isPublic(method)) property.readable = true;
    return true;
  }

  #takesGetter(method: JavaMethod): boolean {
    const accessor = this.#accessor(method);
    if (accessor === undefined || accessor.sets || !isPublic(method) || method.body === undefined)
      return false;
    const name = this.#beanName(accessor.suffix);
    const isShown = [...this.properties, ...this.inherited].some(
      (each) => each.name === name && isExposed(each),
    );
    // `getAll` may be an action.
    const mayBeAction =
      this.role === 'action' &&
      method.body.statements.some(
        (each) =>
          each.kind === 'return' && each.value?.kind === 'name' && each.value.path.at(-1) === 'SUCCESS',
      );
    if (!isShown || mayBeAction || this.#own(name, method).getter) return false;
    Object.assign(this.#own(name, method), { getter: method, readable: true });
    return true;
  }

  #findReflected(): void {
    const { constructors, initializers, methods } = this.type;
    for (const { body } of [
      ...constructors,
      ...initializers,
      ...methods.filter(({ name }) => name === 'getModel'),
    ]) {
      if (!isReflection(body) || !body.calls.includes('newInstance')) continue;
      for (const property of this.properties)
        if (property.type.isVariable && body.assigned.includes(property.field?.name ?? ''))
          property.isReflected = true;
    }
  }
}

/** @param inherited The properties of its superclasses, nearest first. */
export function readMembers(
  type: JavaClass,
  role: Role,
  inherited: readonly Property[],
  types: JavaTypes,
): Members {
  return new MemberReader(type, role, inherited, types);
}
