import { parsePath } from '../../../request/path.js';
import { capitalize } from '../../../support/text.js';
import type { Position } from '../../report.js';
import { hasVariables, substitute, typeNamed, type JavaType } from '../java-types.js';
import { annotationOf } from '../syntax/syntax-tree.js';
import type { Todo } from '../todo.js';
import { collectionOf, isFile, itemOf, scalarOf } from './library-types.js';
import { annotationsOf, isExposed, type Property } from './members.js';
import type { Port } from './port.js';
import { lineOf, type Binding, type PortedClass } from './ported-class.js';
import { ruleAnnotations, ruleOf } from './rule-annotations.js';

/** What the conversion files say. */
export interface Conversions {
  hasConverter(type: JavaType): boolean;
  /** The entry of the class's own file, such as `Element_lines`. */
  entry(className: string, key: string): string | undefined;
}

type Mark = readonly [owner: PortedClass, name: string, binding: Binding];

/** The deepest that `@StrutsParameter` is followed. */
const DEEPEST = 5;

/** Marks as bindable what requests are shown to set, and nothing else. */
export class Bindings {
  constructor(
    private readonly port: Port,
    private readonly conversions: Conversions,
  ) {}

  /** @param name A request parameter, such as `order.lines[0].sku`. */
  bind(ported: PortedClass, name: string, at: Position): void {
    const steps = parsePath(name.replace(/\([^()]*\)|\[[^\]]*[$%]\{[^}]*\}[^\]]*\]/g, '[0]'));
    if (steps === undefined || /^(?:__|struts\.|dojo\.|request_locale$)|:/.test(name)) return;
    const model = ported.role === 'action' ? this.port.modelOf(ported) : undefined;
    const marks =
      model === undefined ? this.#marks(ported, [], steps, at) : this.#withModel(ported, model, steps, at);
    for (const [owner, property, binding] of marks ?? [])
      if (!owner.bindings.has(property)) owner.bindings.set(property, binding);
  }

  /** `@StrutsParameter` says so itself, and a rule on a property shows that a request sets it. */
  bindAnnotated(ported: PortedClass): void {
    const { constants } = this.port.java;
    const depthIn = (holder: Parameters<typeof annotationOf>[0], owner: PortedClass): number | undefined => {
      const annotation = annotationOf(holder, 'StrutsParameter');
      return annotation && Number(constants.valueOf(annotation.values.get('depth'), owner.java) ?? 0);
    };
    for (const owner of lineOf(ported)) {
      for (const annotation of ruleAnnotations(
        [owner.java, ...owner.methods].flatMap(({ annotations }) => annotations),
      ))
        this.bind(ported, ruleOf(annotation, owner.java, constants)?.fieldName ?? '', owner.java);
      for (const property of owner.properties) {
        const annotations = annotationsOf(property);
        const depth = Math.max(...annotations.map((each) => depthIn({ annotations: [each] }, owner) ?? -1));
        if (depth >= 0 || ruleAnnotations(annotations).length > 0)
          this.bind(ported, property.name, owner.java);
        const visited =
          annotations.some(({ name }) => name.endsWith('VisitorFieldValidator')) &&
          this.objectAt(ported, property.name);
        for (const each of visited ? lineOf(visited.ported).flatMap(({ properties }) => properties) : [])
          if (visited && ruleAnnotations(annotationsOf(each)).length > 0)
            this.bind(ported, `${visited.path}.${each.name}`, owner.java);
        if (depth <= 0) continue;
        const type = this.#typeOf(ported, property);
        for (const path of this.#pathsBelow(type, depth)) this.bind(ported, property.name + path, owner.java);
        const holder = lineOf(ported).find(({ bindings }) => bindings.has(property.name));
        holder?.bindings.set(property.name, { type: holder.bindings.get(property.name)!.type, depth });
      }
    }
    const [getModel, model] = [this.port.methodOf(ported, 'getModel'), this.port.modelOf(ported)];
    const depth = getModel && depthIn(getModel.method, getModel.owner);
    if (model && depth)
      for (const path of this.#pathsBelow(model, depth)) this.bind(ported, path.slice(1), ported.java);
  }

  /** The class of the object that a visitor validates, or of a list's items, with the path that leads to one. */
  objectAt(ported: PortedClass, name: string): { ported: PortedClass; path: string } | undefined {
    const [property] = this.port.propertyOf(ported, name);
    const type =
      (name === 'model' ? this.port.modelOf(ported) : undefined) ??
      (property && this.#typeOf(ported, property));
    const item = type && collectionOf(type) && itemOf(type);
    const found = type && this.port.find((item ?? type).name);
    return found && { ported: found, path: item ? `${name}[0]` : name };
  }

  /** The setters that a request could call in Struts, and cannot now. */
  unbound(ported: PortedClass): Todo[] {
    const { role, java, properties, services, children } = ported;
    if (role !== 'action' && role !== 'model') return [];
    const isBound = (name: string): boolean =>
      [...lineOf(ported), ...children].some(({ bindings }) => bindings.has(name));
    return properties
      .filter(
        (each) => each.settableAt !== undefined && !services.has(each) && !each.hook && !isBound(each.name),
      )
      .filter(({ name }) => !this.#isUpload(ported, name))
      .map(({ name, settableAt, field }) => ({
        file: java.file,
        line: settableAt!,
        topic: 'setter',
        kind: 'method',
        message: `Nothing shows that a request sets ${java.name}.${name}${field?.line === settableAt ? '' : ` with set${capitalize(name)}()`}. Give it @Bindable if one does.`,
      }));
  }

  #withModel(
    ported: PortedClass,
    type: JavaType,
    steps: readonly string[],
    at: Position,
  ): Mark[] | undefined {
    const [first = '', ...rest] = steps;
    const own = this.port.propertyOf(ported, first);
    if (first === 'model' && rest.length > 0) {
      const marks = this.#below(type, rest, at);
      for (const property of marks ? own : []) property.readable = true;
      return marks && [[ported, first, { type }], ...marks];
    }
    // A stand-in would take any name.
    const isKnown = this.port.java.sources.find(type.name) !== undefined;
    return (
      (isKnown || own.length === 0 ? this.#below(type, steps, at) : undefined) ??
      this.#marks(ported, [], steps, at)
    );
  }

  #isUpload(ported: PortedClass, name: string): boolean {
    return [name, name.replace(/(?:FileName|ContentType)$/, '')].some((stem) =>
      this.port.propertyOf(ported, stem).some(({ type }) => isFile(type)),
    );
  }

  /** As the subclass sees it. A raw collection's items are in the conversion file. */
  #typeOf(ported: PortedClass, { owner, name, type }: Property): JavaType {
    const seen = this.port.java.types.seenFrom(ported.java, owner, type);
    const kind = collectionOf(seen);
    if (kind === undefined || itemOf(seen) !== undefined) return seen;
    const item = typeNamed(
      this.#entry(ported, `Element_${name}`) ?? this.#entry(ported, `Collection_${name}`) ?? 'String',
    );
    return typeNamed(seen.name, ...(kind === 'map' ? [typeNamed('String'), item] : [item]));
  }

  #entry(ported: PortedClass, key: string): string | undefined {
    return lineOf(ported)
      .map(({ java }) => this.conversions.entry(java.fullName, key))
      .find(Boolean);
  }

  #pathsBelow(type: JavaType, depth: number): string[] {
    if (depth === 0 || depth > DEEPEST) return depth === 0 ? [] : this.#pathsBelow(type, DEEPEST);
    const [item, ported] = [collectionOf(type) && itemOf(type), this.port.find(type.name)];
    const steps = item
      ? [['[0]', item] as const]
      : (ported ? lineOf(ported) : []).flatMap(({ properties }) =>
          properties.filter(isExposed).map((each) => [`.${each.name}`, this.#typeOf(ported!, each)] as const),
        );
    return steps.flatMap(([step, inner]) => [
      step,
      ...this.#pathsBelow(inner, depth - 1).map((path) => step + path),
    ]);
  }

  /** The marks that the path needs from a value of this type on. Undefined if Struts could not have set it. */
  #below(type: JavaType, steps: readonly string[], at: Position): Mark[] | undefined {
    const known = type.isVariable ? undefined : this.port.find(type.name);
    if (known === undefined && collectionOf(type) !== undefined) {
      const isWhole = steps.length === 0 && collectionOf(type) !== 'map';
      const item = itemOf(type);
      return item && (isWhole || steps.length > 0) ? this.#below(item, steps.slice(1), at) : undefined;
    }
    if (steps.length === 0) {
      const isValue = known ? known.java.kind === 'enum' : scalarOf(type)?.binding !== undefined;
      return isValue || (known && this.conversions.hasConverter(type)) ? [] : undefined;
    }
    const ported = this.port.standInFor(type, at);
    return ported?.role === 'model' || ported?.role === 'action'
      ? this.#marks(ported, type.args, steps, at)
      : undefined;
  }

  #marks(
    ported: PortedClass,
    args: readonly JavaType[],
    [name = '', ...rest]: readonly string[],
    at: Position,
  ): Mark[] | undefined {
    const declarations = this.#declarations(ported, name, rest);
    const [nearest] = declarations.filter(isExposed);
    const owner = nearest && this.port.find(nearest.owner.fullName)!;
    const isAllowed = declarations.some((each) =>
      rest.length === 0 ? each.settableAt !== undefined : each.readable,
    );
    const isTaken = lineOf(ported).some(({ services }) =>
      declarations.some((each) => each.hook ?? services.has(each)),
    );
    if (owner === undefined || !isAllowed || isTaken || this.#isUpload(ported, name)) return undefined;
    const type = this.#typeOf(ported, nearest!);
    // `@Bindable` names a class, and so goes where the type's variables have their values.
    const mark: Mark = [
      hasVariables(nearest!.type) ? ported : owner,
      name,
      { type: substitute(type, ported.java, args) },
    ];
    if (rest.length === 0 && this.#entry(ported, name) !== undefined) return [mark];
    const below = this.#below(mark[2].type, rest, at);
    return below && [mark, ...below];
  }

  /** A stand-in for a model gets the properties that the pages name, as text. */
  #declarations(ported: PortedClass, name: string, rest: readonly string[]): Property[] {
    const declared = this.port.propertyOf(ported, name);
    const { java, role, properties } = ported;
    if (
      declared.length > 0 ||
      !java.isAbsent ||
      role !== 'model' ||
      rest.length > 0 ||
      !/^\p{L}[\p{L}\d_]*$/u.test(name)
    )
      return declared;
    properties.push({
      owner: java,
      name,
      type: typeNamed('String'),
      line: java.line,
      readable: true,
      settableAt: java.line,
      accessors: [],
    });
    return properties.slice(-1);
  }
}
