import { simpleName } from '../../../compiler/class-registry.js';
import { remember } from '../../../support/memo.js';
import type { Position } from '../../report.js';
import { isStrutsClass } from '../../xml/needs.js';
import type { JavaProject } from '../java-project.js';
import { hasVariables, typeNamed, type JavaType } from '../java-types.js';
import { isStatic, type JavaClass, type JavaMethod } from '../syntax/syntax-tree.js';
import type { Role } from './hooks.js';
import { collectionOf, isFile, isOfPlatform } from './library-types.js';
import { isExposed, readMembers, type Property } from './members.js';
import { absentClass, descendantsOf, lineOf, type PortedClass } from './ported-class.js';
import { isService } from './services.js';

/** Nest builds these, so they can take services. */
const INJECTABLE: readonly Role[] = ['action', 'interceptor', 'filter', 'result type'];

/** The classes that the new project gets: those that the configuration names, and what they reach. */
export class Port {
  readonly #classes = new Map<string, PortedClass>();
  readonly #implementations = new Map<JavaClass, JavaClass[]>();
  readonly #underWay = new Set<string>();

  constructor(readonly java: JavaProject) {}

  get classes(): PortedClass[] {
    return [...this.#classes.values()];
  }

  find(fullName: string): PortedClass | undefined {
    return this.#classes.get(fullName);
  }

  /** @param at Where it is named. A class with no source gets a stand-in. */
  add(fullName: string, role: Role, at: Position): PortedClass {
    const known = this.#classes.get(fullName);
    if (known !== undefined) return known;
    const { sources, types } = this.java;
    const java = sources.find(fullName) ?? absentClass(fullName, at);
    this.#underWay.add(fullName);
    const [supertype] = java.superclass || java.kind === 'interface' ? types.supertypes(java) : [];
    const parent = supertype && this.#parent(supertype, role, java);
    this.#underWay.delete(fullName);
    const inherited = parent === undefined ? [] : lineOf(parent).flatMap(({ properties }) => properties);
    const { properties, methods } = readMembers(java, role, inherited, types);
    const ported: PortedClass = {
      java,
      role,
      parent,
      children: [],
      extendsSupport:
        parent?.extendsSupport ?? (role === 'action' && (java.isAbsent ?? java.superclass !== undefined)),
      properties: role === 'service' || java.kind === 'enum' ? [] : [...properties],
      methods: [...methods, ...this.#fromInterfaces(java, role, parent)],
      services: new Map(),
      bindings: new Map(),
      mapped: new Map(),
      isOpen: false,
    };
    parent?.children.push(ported);
    this.#classes.set(fullName, ported);
    return ported;
  }

  /** Adds the services, models and enums of the classes that are there. */
  reach(): void {
    for (const ported of this.classes.filter(({ role }) => INJECTABLE.includes(role)))
      this.#findServices(ported);
    for (const ported of this.#classes.values()) {
      if (ported.role === 'service') continue;
      this.#completeUploads(ported);
      for (const type of this.#typesUsedBy(ported)) this.#addModels(type, ported.java);
    }
  }

  /** The declarations of a property in the class and its superclasses, nearest first. */
  propertyOf(ported: PortedClass, name: string): Property[] {
    return lineOf(ported).flatMap(({ properties }) => properties.filter((each) => each.name === name));
  }

  /** The method that the class has under this name, with no parameters. */
  methodOf(ported: PortedClass, name: string): { owner: PortedClass; method: JavaMethod } | undefined {
    const found = lineOf(ported).flatMap((owner) =>
      owner.methods
        .filter((each) => each.name === name && each.parameters.length === 0 && each.body && !isStatic(each))
        .map((method) => ({ owner, method })),
    );
    return found[0];
  }

  /** The type of what `getModel()` gives, which is often more exact than the one that it declares. */
  modelOf(ported: PortedClass): JavaType | undefined {
    const { types, constants } = this.java;
    const found = this.methodOf(ported, 'getModel');
    if (found === undefined) return undefined;
    const [{ java: owner }, { body, returns }] = [found.owner, found.method];
    const last = body?.statements.at(-1);
    const held =
      last?.kind === 'return' && last.value?.kind === 'name'
        ? constants.fieldAt(last.value.path, owner)
        : undefined;
    const scope = held?.owner ?? owner;
    return types.seenFrom(ported.java, scope, types.resolve(held?.field.type ?? returns, scope));
  }

  /** The one class of the class path that implements the interface. */
  implementationOf(type: JavaClass): JavaClass | undefined {
    const { sources, types } = this.java;
    const [only, other] = remember(this.#implementations, type, () =>
      sources.classes.filter(
        (each) => each.kind === 'class' && types.supertypes(each).some(({ name }) => name === type.fullName),
      ),
    );
    return other === undefined ? only : undefined;
  }

  /** A class of the application's that is not among the sources, such as one of another module. */
  standInFor(type: JavaType, at: Position): PortedClass | undefined {
    const isOurs =
      !type.isVariable && (this.java.sources.find(type.name) !== undefined || !isOfPlatform(type));
    return isOurs ? this.add(type.name, 'model', at) : undefined;
  }

  /** An action's absent superclass may be where its checks are, so it gets a stand-in that refuses. */
  #parent(supertype: JavaType, role: Role, child: JavaClass): PortedClass | undefined {
    const { name } = supertype;
    if (this.#underWay.has(name)) return undefined;
    if (this.java.sources.find(name) !== undefined) return this.add(name, role, child);
    const isSupport =
      /^(?:Default)?ActionSupport$/.test(simpleName(name)) && (isStrutsClass(name) || !name.includes('.'));
    const isNeeded =
      role === 'action'
        ? !isSupport && simpleName(name) !== 'Object'
        : role === 'model' && !isOfPlatform(supertype);
    return isNeeded ? this.add(name, role, child) : undefined;
  }

  /** TypeScript has no default methods and one `extends`, so a class takes them from its other interfaces. */
  #fromInterfaces(java: JavaClass, role: Role, parent: PortedClass | undefined): JavaMethod[] {
    const { types } = this.java;
    const known = new Set([...types.lineage(java), ...(parent ? types.withSupertypes(parent.java) : [])]);
    const methods: JavaMethod[] = [];
    for (const each of types.withSupertypes(java).filter((type) => !known.has(type))) {
      const isNew = ({ name, parameters }: JavaMethod): boolean =>
        [methods, ...[...known].map((type) => type.methods)]
          .flat()
          .every((other) => other.name !== name || other.parameters.length !== parameters.length);
      const taken = each.methods.filter(
        (method) =>
          (method.body ? !isStatic(method) : java.kind === 'interface' && role === 'service') &&
          isNew(method),
      );
      methods.push(...taken.map((method) => ({ ...method, origin: each })));
    }
    return methods;
  }

  #findServices(ported: PortedClass): void {
    const users = [ported, ...descendantsOf(ported)].map(({ java }) => java);
    for (const property of ported.properties) {
      const role = this.find(property.type.name)?.role ?? 'service';
      if (role === 'service' && isService(property, users, this.java))
        ported.services.set(
          property,
          this.add(property.type.name, role, { file: ported.java.file, line: property.line }),
        );
    }
  }

  /** The library knows an upload by its file's name or type beside it. */
  #completeUploads(ported: PortedClass): void {
    for (const { name, type, line, settableAt } of ported.properties.filter((each) => isFile(each.type))) {
      const hasCompanion = ['FileName', 'ContentType'].some(
        (suffix) => this.propertyOf(ported, name + suffix).length > 0,
      );
      if (hasCompanion || settableAt === undefined || ported.role !== 'action') continue;
      const text = collectionOf(type) ? typeNamed('[]', typeNamed('String')) : typeNamed('String');
      ported.properties.push({
        owner: ported.java,
        name: `${name}FileName`,
        type: text,
        line,
        readable: true,
        accessors: [],
      });
    }
  }

  #typesUsedBy(ported: PortedClass): JavaType[] {
    const { java, role, properties, services, methods } = ported;
    const { types } = this.java;
    const model = role === 'action' ? this.modelOf(ported) : undefined;
    if (model !== undefined && !hasVariables(model)) this.standInFor(model, java);
    const held = properties.filter((each) => !services.has(each) && (role === 'action' || isExposed(each)));
    for (const { initial, line } of held.filter(isExposed))
      if (initial?.kind === 'new' && initial.args.length === 0)
        this.standInFor(types.resolve(initial.type, java), { file: java.file, line });
    const getters =
      role === 'action'
        ? methods.filter(({ name, parameters }) => name.startsWith('get') && parameters.length === 0)
        : [];
    return [
      ...(ported.parent === undefined ? [] : types.supertypes(java)[0]!.args),
      ...held.flatMap(({ type, initial }) =>
        initial?.kind === 'new' ? [type, types.resolve(initial.type, java)] : type,
      ),
      ...getters.map(({ returns, typeParameters }) => types.resolve(returns, java, typeParameters)),
    ];
  }

  #addModels(type: JavaType, at: Position): void {
    if (!type.isVariable && this.java.sources.find(type.name) !== undefined) this.add(type.name, 'model', at);
    for (const each of type.args) this.#addModels(each, at);
  }
}
