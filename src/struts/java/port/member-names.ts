import { remember } from '../../../support/memo.js';
import { capitalize } from '../../../support/text.js';
import { keyOf, type JavaType } from '../java-types.js';
import {
  annotationOf,
  isPublic,
  isStatic,
  type Declaration,
  type JavaClass,
  type JavaMethod,
} from '../syntax/syntax-tree.js';
import { freeName, isKeyword } from './code.js';
import { hookFor } from './hooks.js';
import type { Property } from './members.js';
import type { Port } from './port.js';
import { descendantsOf, lineOf, type PortedClass } from './ported-class.js';
import { Slots, relativesOf, reservedNames, takesNothing } from './slots.js';

/** A method as TypeScript knows it. One that overrides it keeps its name and types, and so always compiles. */
export interface Signature {
  readonly name: string;
  readonly method: JavaMethod;
  readonly owner: PortedClass;
}

export interface Dependency {
  readonly name: string;
  readonly provider: PortedClass;
  readonly owner: PortedClass;
  readonly property: Property;
}

const OF_FUNCTIONS = ['name', 'length', 'prototype', 'caller', 'arguments', 'constructor'];
/** JavaScript calls these by their names. */
const CALLED_BY_NAME = ['then', 'toJSON'];
const PREFIXED_HOOK = /^(?:prepare|validate)(?:Do)?(\p{Lu}.*)?$/u;

/** Java has overloads, and keeps fields apart from methods. Here each member gets a name of its own. */
export class MemberNames {
  readonly slots: Slots;
  readonly #signatures = new Map<PortedClass, Map<JavaMethod, Signature>>();
  readonly #statics = new Map<PortedClass, Map<Declaration, string>>();
  readonly #dependencies = new Map<PortedClass, readonly Dependency[]>();

  constructor(private readonly port: Port) {
    this.slots = new Slots(port);
  }

  /** Those that stay methods, in Java's order. A service's bodies may be elsewhere. */
  methodsOf(ported: PortedClass): JavaMethod[] {
    const accessors = ported.properties.flatMap((property) => {
      if (ported.services.has(property)) return property.getter ?? [];
      return this.slots.of(ported, property).hasAccessors
        ? []
        : [property.getter ?? [], property.setter ?? []].flat();
    });
    const isOffered = (method: JavaMethod): boolean =>
      ported.role !== 'service' || (isPublic(method) && !isStatic(method));
    return [...ported.methods, ...accessors].filter(isOffered).sort((a, b) => a.line - b.line);
  }

  ofMethod(ported: PortedClass, method: JavaMethod): Signature {
    return this.#signaturesOf(ported).get(method)!;
  }

  /** Whether the class or a superclass has a method of this name in TypeScript. */
  has(ported: PortedClass | undefined, name: string): boolean {
    const line = ported === undefined ? [] : lineOf(ported);
    return line.some((each) =>
      [...this.#signaturesOf(each).values()].some((signature) => signature.name === name),
    );
  }

  ofStatic(ported: PortedClass, member: Declaration): string {
    return this.#staticsOf(ported).get(member)!;
  }

  /** The parameters of its constructor: those of its superclass, and then its own. */
  dependenciesOf(ported: PortedClass): readonly Dependency[] {
    return remember(this.#dependencies, ported, () => {
      const all = ported.parent === undefined ? [] : [...this.dependenciesOf(ported.parent)];
      const members = relativesOf(ported).flatMap((each) =>
        [...this.slots.visibleIn(each), ...each.methods].map(({ name }) => name),
      );
      const isTaken = (name: string): boolean =>
        isKeyword(name) ||
        [...members, ...reservedNames(ported), ...all.map((each) => each.name)].includes(name);
      for (const [property, provider] of ported.services) {
        if (all.some((each) => each.property.name === property.name && each.provider === provider)) continue;
        all.push({ name: freeName(property.name, isTaken), provider, owner: ported, property });
      }
      return all;
    });
  }

  /** The types of a method's parameters, and last of its result, as the class sees them. */
  typesOf({ method, owner }: Pick<Signature, 'method' | 'owner'>, viewer: PortedClass): JavaType[] {
    const { types } = this.port.java;
    const scope: JavaClass = method.origin ?? owner.java;
    return [...method.parameters.map(({ type }) => type), method.returns].map((type) =>
      types.seenFrom(viewer.java, scope, types.resolve(type, scope, method.typeParameters)),
    );
  }

  #staticsOf(ported: PortedClass): Map<Declaration, string> {
    return remember(this.#statics, ported, () => {
      const taken = new Set([
        ...OF_FUNCTIONS,
        ...lineOf(ported)
          .slice(1)
          .flatMap((each) => [...this.#staticsOf(each).values()]),
      ]);
      const members = [...ported.java.fields, ...ported.methods].filter(isStatic);
      return new Map(
        members.map((member) => {
          const name = freeName(member.name, (each) => taken.has(each));
          taken.add(name);
          return [member, name];
        }),
      );
    });
  }

  #signaturesOf(ported: PortedClass): Map<JavaMethod, Signature> {
    return remember(this.#signatures, ported, () => {
      const inherited = lineOf(ported)
        .slice(1)
        .flatMap((each) => [...this.#signaturesOf(each).values()])
        .filter(({ name }) => !name.startsWith('#'));
      const parametersOf = (signature: Pick<Signature, 'method' | 'owner'>): string =>
        this.typesOf(signature, ported)
          .slice(0, -1)
          .map((type) => (type.name === '[]' ? keyOf(type) : type.name))
          .join();
      const taken = new Set([
        ...inherited.map(({ name }) => name),
        ...relativesOf(ported).flatMap((each) => [
          ...this.slots.visibleIn(each).map((property) => this.slots.of(each, property).name),
          ...[...each.services.keys()].map(({ name }) => name),
        ]),
        ...[...ported.properties.map(({ name }) => name), 'constructor'].map((name) => `#${name}`),
        ...[...reservedNames(ported), ...CALLED_BY_NAME].filter(
          (name) => name !== 'execute' && name !== 'input',
        ),
      ]);
      const own = new Map<JavaMethod, Signature>();
      const methods = this.methodsOf(ported).filter(
        (method) =>
          !isStatic(method) &&
          (method.body ?? ported.role === 'service') &&
          !hookFor(method, ported.java, ported.role, this.port.java.types),
      );
      for (const method of methods.toSorted((a, b) => a.parameters.length - b.parameters.length)) {
        const signature = { method, owner: ported };
        const overridden = inherited.find(
          (each) => each.method.name === method.name && parametersOf(each) === parametersOf(signature),
        );
        const isNew = overridden === undefined || [...own.values()].includes(overridden);
        own.set(method, isNew ? { ...signature, name: this.#newName(ported, method, taken) } : overridden);
        taken.add(own.get(method)!.name);
      }
      return own;
    });
  }

  #newName(ported: PortedClass, method: JavaMethod, taken: ReadonlySet<string>): string {
    const { name, parameters, modifiers } = method;
    const hasPlain = (classes: readonly PortedClass[], wanted: string): boolean =>
      classes.some(
        (each) =>
          each.mapped.has(wanted) ||
          each.methods.some((other) => other.name === wanted && takesNothing(other) && isPublic(other)),
      );
    const relatives = relativesOf(ported);
    const isAction = ported.role === 'action';
    const isOverload =
      parameters.length > 0 &&
      (taken.has(name) ||
        (isAction && /^(?:execute|input|prepare|validate|getModel)$/.test(name)) ||
        relatives.some(
          (each) =>
            each.mapped.has(name) || each.methods.some((other) => other.name === name && takesNothing(other)),
        ));
    const plain = isOverload
      ? `${name}With${parameters.map((each) => capitalize(each.name)).join('And')}`
      : name;
    const isPrivate = modifiers.has('private') && !annotationOf(method, 'Before', 'After', 'BeforeResult');
    // Struts calls only public methods with no parameters. The library cannot tell, but never calls one that starts with `_`.
    const isHelper = isAction && (parameters.length > 0 || !(isPublic(method) || hasPlain(relatives, name)));
    const [isHookName, action] = [PREFIXED_HOOK.test(plain), PREFIXED_HOOK.exec(plain)?.[1]];
    const passesForHook =
      isHookName && (action === undefined || hasPlain(relatives, action[0]!.toLowerCase() + action.slice(1)));
    const passesForAction =
      parameters.length < 2 &&
      !/^(?:get|set|is|has)\p{Lu}/u.test(name) &&
      [ported, ...descendantsOf(ported)].some(({ isOpen }) => isOpen);
    const prefix = isPrivate ? '#' : isHelper && (passesForHook || passesForAction) ? '_' : '';
    return freeName(prefix + plain, (each) => taken.has(each));
  }
}
