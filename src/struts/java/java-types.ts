import { simpleName } from '../../compiler/class-registry.js';
import { remember } from '../../support/memo.js';
import type { JavaSources } from './java-sources.js';
import type { JavaClass, WrittenType } from './syntax/syntax-tree.js';

/** A type whose names have been looked up. An array is named `[]`, and has its item as its argument. */
export interface JavaType {
  /** In full, where the sources or an import tell. */
  readonly name: string;
  readonly args: readonly JavaType[];
  readonly isVariable?: boolean;
}

export const typeNamed = (name: string, ...args: JavaType[]): JavaType => ({ name, args });

export const hasVariables = ({ isVariable, args }: JavaType): boolean =>
  isVariable === true || args.some(hasVariables);

export const keyOf = ({ name, args }: JavaType): string =>
  args.length === 0 ? name : `${name}<${args.map(keyOf).join()}>`;

/** Names and types by Java's rules: nested and inherited classes, imports, packages and type arguments. */
export class JavaTypes {
  readonly #supertypes = new Map<JavaClass, JavaType[]>();

  constructor(readonly sources: JavaSources) {}

  /** The class and those that it is nested in. */
  enclosing(scope: JavaClass): JavaClass[] {
    const outer = scope.outer === undefined ? undefined : this.sources.find(scope.outer);
    return outer === undefined ? [scope] : [scope, ...this.enclosing(outer)];
  }

  /** @param erased The type parameters of a method, which count as `Object`. */
  resolve(written: WrittenType, scope: JavaClass, erased: readonly string[] = []): JavaType {
    const { name, args, dimensions } = written;
    if (dimensions > 0)
      return typeNamed('[]', this.resolve({ ...written, dimensions: dimensions - 1 }, scope, erased));
    if (!erased.includes(name) && scope.typeParameters.includes(name))
      return { name, args: [], isVariable: true };
    if (erased.includes(name) || this.enclosing(scope).some((each) => each.typeParameters.includes(name)))
      return typeNamed('Object');
    return typeNamed(this.nameOf(name, scope), ...args.map((each) => this.resolve(each, scope, erased)));
  }

  nameOf(written: string, scope: JavaClass): string {
    const [first = '', ...rest] = written.split('.');
    const start = this.#visible(first, scope);
    const name = [start ?? first, ...rest].join('.');
    return this.sources.findDotted(name)?.fullName ?? name;
  }

  /** Every superclass and interface, nearest first, with its arguments in terms of the class's own parameters. */
  supertypes(type: JavaClass): readonly JavaType[] {
    const known = this.#supertypes.get(type);
    if (known !== undefined) return known;
    // Looking up their names asks for this list again.
    this.#supertypes.set(type, []);
    const direct = [type.superclass ?? [], type.interfaces].flat().map((each) => this.resolve(each, type));
    const all = direct.flatMap((parent) => {
      const declared = this.sources.find(parent.name);
      return declared === undefined
        ? [parent]
        : [parent, ...this.supertypes(declared).map((each) => substitute(each, declared, parent.args))];
    });
    this.#supertypes.set(type, all);
    return all;
  }

  /** The class and those of its supertypes whose sources are there. */
  withSupertypes(type: JavaClass): JavaClass[] {
    return [
      ...new Set([type, ...this.supertypes(type).flatMap(({ name }) => this.sources.find(name) ?? [])]),
    ];
  }

  /** The class and its superclasses, as far as their sources are there. */
  lineage(type: JavaClass): JavaClass[] {
    const line = new Set([type]);
    for (const each of line) {
      const parent = each.superclass && this.sources.find(this.supertypes(each)[0]?.name ?? '');
      if (parent !== undefined) line.add(parent);
    }
    return [...line];
  }

  /** Whether it has a supertype of this simple name from outside the project, such as Struts' `Preparable`. */
  is(type: JavaClass, ...names: string[]): boolean {
    return this.supertypes(type).some(
      ({ name }) => names.includes(simpleName(name)) && !this.sources.find(name),
    );
  }

  /** A type that `owner` wrote, as its subclass sees it. */
  seenFrom(subclass: JavaClass, owner: JavaClass, type: JavaType): JavaType {
    if (subclass === owner) return type;
    return substitute(
      type,
      owner,
      this.supertypes(subclass).find(({ name }) => name === owner.fullName)?.args ?? [],
    );
  }

  readonly #visibleNames = new Map<JavaClass, Map<string, string>>();

  #visible(name: string, scope: JavaClass): string | undefined {
    const names = remember(this.#visibleNames, scope, () => new Map());
    return remember(names, name, () => this.#lookUp(name, scope) ?? '') || undefined;
  }

  #lookUp(name: string, scope: JavaClass): string | undefined {
    const { sources } = this;
    for (const holder of this.enclosing(scope).flatMap((each) => this.withSupertypes(each))) {
      const nested = sources.find(`${holder.fullName}$${name}`);
      if (nested !== undefined) return nested.fullName;
    }
    const { imports, package: own } = scope.unit;
    const onDemand = imports.filter((each) => each.endsWith('.*')).map((each) => each.slice(0, -1) + name);
    return (
      imports.find((each) => each.endsWith(`.${name}`)) ??
      sources.find(own === '' ? name : `${own}.${name}`)?.fullName ??
      onDemand.find((each) => sources.findDotted(each))
    );
  }
}

/** Puts the arguments in the place of the class's parameters. A raw type has `Object` for each. */
export function substitute(type: JavaType, owner: JavaClass, args: readonly JavaType[]): JavaType {
  if (type.isVariable) return args[owner.typeParameters.indexOf(type.name)] ?? typeNamed('Object');
  return { ...type, args: type.args.map((each) => substitute(each, owner, args)) };
}
