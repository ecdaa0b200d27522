import { ActionSupport } from '../../../action/action-support.js';
import { remember } from '../../../support/memo.js';
import { capitalize } from '../../../support/text.js';
import { keyOf } from '../java-types.js';
import { isStatic, type JavaMethod } from '../syntax/syntax-tree.js';
import { freeName } from './code.js';
import { ENTRIES } from './hooks.js';
import { isExposed, type Property } from './members.js';
import type { Port } from './port.js';
import { descendantsOf, lineOf, type PortedClass } from './ported-class.js';

const SUPPORT_MEMBERS = Object.getOwnPropertyNames(ActionSupport.prototype);

/** The names that a class has without declaring them. */
export function reservedNames({ role }: PortedClass): string[] {
  const ofRole = { action: SUPPORT_MEMBERS, exception: ['name', 'message', 'stack', 'cause'] }[
    role as string
  ];
  return ['constructor', '__proto__', 'valueOf', ...(ofRole ?? ENTRIES[role]?.map(({ name }) => name) ?? [])];
}

export const relativesOf = (ported: PortedClass): PortedClass[] => [
  ...lineOf(ported),
  ...descendantsOf(ported),
];

export const takesNothing = (method: JavaMethod): boolean =>
  method.parameters.length === 0 && !isStatic(method);

/** One property of TypeScript. Java may declare it again in each subclass, and beside a method of its name. */
export interface Slot {
  readonly name: string;
  /** Superclasses first. */
  readonly declarations: readonly Property[];
  readonly isPublic: boolean;
  readonly isRenamed: boolean;
  /** It is a `get` and a `set`, since Java's do more than that. */
  readonly hasAccessors: boolean;
  /** Its declarations differ in type. */
  readonly isLoose: boolean;
}

export class Slots {
  readonly #byProperty = new Map<Property, Slot>();

  constructor(private readonly port: Port) {}

  /** A model's private fields stay ordinary ones, which a session can keep. */
  isHidden(ported: PortedClass, property: Property): boolean {
    const isPrivate =
      property.field?.modifiers.has('private') === true && !isExposed(property) && !property.isReflected;
    return isPrivate && ported.role !== 'model';
  }

  visibleIn(ported: PortedClass): Property[] {
    return ported.properties.filter((each) => !ported.services.has(each) && !this.isHidden(ported, each));
  }

  of(ported: PortedClass, property: Property): Slot {
    return remember(this.#byProperty, property, () => {
      const { name } = property;
      if (this.isHidden(ported, property))
        return {
          name: name === 'constructor' ? '#constructorValue' : `#${name}`,
          declarations: [property],
          isPublic: true,
          isRenamed: false,
          hasAccessors: false,
          isLoose: false,
        };
      const declared = (each: PortedClass): Property[] =>
        this.visibleIn(each).filter((other) => other.name === name);
      const root = lineOf(ported).findLast((each) => declared(each).length > 0)!;
      return this.#slot(name, root, [root, ...descendantsOf(root)].flatMap(declared));
    });
  }

  #slot(name: string, root: PortedClass, declarations: readonly Property[]): Slot {
    const relatives = relativesOf(root);
    const isPublic = declarations.some(isExposed);
    const methods = relatives.flatMap((each) => [
      ...each.mapped.keys(),
      ...each.methods
        .filter((method) => takesNothing(method) && !method.modifiers.has('private'))
        .map((method) => method.name),
    ]);
    // A field that Java hides must not hide its getter from the pages.
    const getters = isPublic ? [] : [`get${capitalize(name)}`, `is${capitalize(name)}`];
    const isRenamed =
      [name, ...getters].some((each) => methods.includes(each)) || reservedNames(root).includes(name);
    const isTaken = (other: string): boolean =>
      methods.includes(other) ||
      relatives.some(({ properties }) => properties.some((each) => each.name === other));
    const isSet = root.role === 'action' || relatives.some(({ bindings }) => bindings.has(name));
    const [first] = declarations as [Property];
    const differs = ({ owner, type, field, hook }: Property): boolean =>
      field !== undefined &&
      (hook !== first.hook ||
        keyOf(type) !== keyOf(this.port.java.types.seenFrom(owner, first.owner, first.type)));
    return {
      name: isRenamed ? freeName(`${name}Value`, isTaken) : name,
      declarations,
      isPublic,
      isRenamed,
      hasAccessors:
        !isRenamed &&
        (root.role === 'action' || root.role === 'model') &&
        declarations.some(({ getter, setter }) => getter ?? (isSet && setter)),
      isLoose: declarations.some(differs),
    };
  }
}
