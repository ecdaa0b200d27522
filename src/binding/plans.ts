import type { Type } from '@nestjs/common';
import type { ConverterSource } from '../action/converter.js';
import { TO_CLASS, transformerType, transformsOf } from '../support/class-transformer-internals.js';
import { classOf, findDescriptor, isPlainObject } from '../support/classes.js';
import { ConfigurationError, messageOf, type Problem } from '../support/errors.js';
import { rulesByProperty, validatesNested, type Rule } from '../validation/rules.js';
import { outlineOf } from '../validation/schema-outline.js';
import { isSchema, jsonSchemaOf, takesUndefined } from '../validation/standard-schema.js';
import type { PropertyRule, PropertyRules } from './bindable.js';
import { Converters, type FindProvider } from './converters.js';
import { declarationsOf, designTypeOf, hasBindables, type DeclaredProperty } from './declarations.js';
import { STRING, enumScalar, type Scalar } from './scalars.js';
import { schemaShape, schemaTraits } from './schema-shapes.js';
import {
  createField,
  type Bean,
  type Collection,
  type Field,
  type FieldSchema,
  type Shape,
} from './shapes.js';

export interface PlanSources {
  readonly propertyRules?: PropertyRules | undefined;
  readonly findProvider?: FindProvider | undefined;
}

/** The planning of one property. */
interface Planning {
  readonly problems: Problem[];
  /** The property's own converter. */
  readonly own: Scalar | undefined;
  schema?: FieldSchema;
}

const COLLECTIONS = new Map<unknown, Collection['kind']>([
  [Array, 'list'],
  [Set, 'set'],
  [Map, 'map'],
]);
const UNKNOWN_TYPES = new Set<unknown>([Object, Function, Promise, ...COLLECTIONS.keys()]);
const LENGTH_RULES = new Set<unknown>(['minLength', 'maxLength', 'isLength']);
const NAME_THE_TYPE =
  'Name it, as in @Bindable(() => Int), @Bindable(() => [String]) or @Bindable(() => Address). The ' +
  'compiler records no type for a union, an interface, the items of a collection, or a property with no annotation.';

function hasProperty({ type, fields }: Bean, name: string): boolean {
  if (type === Object) return fields.has(name);
  return designTypeOf(type, name) !== undefined || declarationsOf(type).has(name) || name in new type();
}

/** What requests may set on each class, and how. */
export class BindingPlans {
  /** Spares every page the search for lazy relations, in an application that has none. */
  hasLazyFields = false;
  readonly #converters: Converters;
  readonly #beans = new Map<Type<object>, Bean>();

  /** @param onBean Told of each class that has bindable properties. */
  constructor(
    converters: ReadonlyArray<readonly [Type<unknown>, ConverterSource]> = [],
    private readonly onBean?: (type: Type<object>) => void,
    private readonly sources: PlanSources = {},
  ) {
    this.#converters = new Converters(converters, sources.findProvider);
  }

  scalarFor(type: unknown): Scalar | undefined {
    return this.#converters.forType(type);
  }

  /** How a property's value is read and written, also where only a property rule speaks of it. Not cached. */
  scalarOfProperty(type: Type<object>, name: string): Scalar | undefined {
    const shape = this.of(type).fields.get(name)?.shape;
    if (shape !== undefined) return shape.kind === 'scalar' ? shape : undefined;
    const source = this.sources.propertyRules?.(type, name)?.converter;
    return source && this.#converters.of(source);
  }

  of(type: Type<object>): Bean {
    const known = this.#beans.get(type);
    if (known !== undefined) return known;
    const before = this.#beans.size;
    const problems: Problem[] = [];
    const bean = this.#bean(type, problems);
    if (problems.length === 0) return bean;
    // Half a plan must not be found later and taken for a whole one.
    for (const planned of [...this.#beans.keys()].slice(before)) this.#beans.delete(planned);
    throw new ConfigurationError(problems);
  }

  #bean(type: Type<object>, problems: Problem[]): Bean {
    const fields = new Map<string, Field>();
    const narrow = (object: object): Bean => {
      const actual = classOf(object);
      return actual !== type && actual !== undefined && object instanceof type ? this.of(actual) : bean;
    };
    const impliedNested: string[] = [];
    const bean: Bean = { kind: 'bean', type, fields, impliedNested, narrow };
    // Registered before its fields, since a class may contain itself.
    this.#beans.set(type, bean);
    if (!hasBindables(type)) return bean;
    this.onBean?.(type);
    const rules = rulesByProperty(type);
    for (const [name, declared] of declarationsOf(type)) {
      try {
        fields.set(name, this.#field(type, name, declared, rules.get(name) ?? [], problems));
        if (declared.key !== undefined && !validatesNested(rules.get(name))) impliedNested.push(name);
      } catch (error) {
        problems.push({ place: `property ${type.name}.${name}`, message: messageOf(error) });
      }
    }
    return bean;
  }

  #field(
    type: Type<object>,
    name: string,
    declared: DeclaredProperty,
    rules: readonly Rule[],
    problems: Problem[],
  ): Field {
    const rule = this.sources.propertyRules?.(type, name) ?? {};
    const converter = declared.converter ?? rule.converter;
    const planning: Planning = {
      problems,
      own: converter === undefined ? undefined : this.#converters.of(converter),
    };
    const shape = this.#withKeys(this.#fieldShape(declared, rule, planning), declared.key, rule);
    const { schema } = planning;
    const { designType, origin } = declared;
    // To PartialType, optional means that a property may be left out, not that it may be blank.
    const ownRules = origin === undefined ? rules : (rulesByProperty(origin).get(name) ?? []);
    const optional = ownRules.some((each) => each.name === 'isOptional');
    const functions = transformsOf(type, name, TO_CLASS);
    this.hasLazyFields ||= designType === Promise;
    return createField(name, shape, {
      accessor: findDescriptor(type.prototype as object, name) !== undefined,
      depth: declared.depth,
      optional,
      nullable: designType === Object,
      lazy: designType === Promise,
      countsLength: rules.some((each) => LENGTH_RULES.has(each.name)),
      transforms:
        functions.length === 0 ? undefined : { functions, typed: transformerType(type, name) !== undefined },
      schema,
      ...(schema?.shape === shape && schemaTraits(schema.outline, !optional && !schema.takesUndefined)),
    });
  }

  #fieldShape(
    { type, collection, designType }: DeclaredProperty,
    rule: PropertyRule,
    planning: Planning,
  ): Shape {
    const named = type?.() ?? rule.item;
    if (type === undefined && named === undefined && collection === undefined)
      return this.#shape(designType, planning);
    const kind = collection ?? COLLECTIONS.get(designType);
    const shape = this.#shape(named, planning);
    if (kind === undefined) return shape;
    if (shape.kind !== 'list' || collection === 'map') return { kind, item: shape };
    return kind === 'list' ? shape : { kind, item: shape.item };
  }

  #shape(type: unknown, planning: Planning): Shape {
    if (Array.isArray(type)) return { kind: 'list', item: this.#shape(type[0], planning) };
    if (isSchema(type)) {
      const outline = outlineOf(jsonSchemaOf(type));
      const shape = planning.own ?? schemaShape(outline);
      planning.schema = { schema: type, outline, shape, takesUndefined: takesUndefined(type) };
      return shape;
    }
    const scalar = planning.own ?? this.#converters.forType(type);
    if (scalar !== undefined) return scalar;
    if (isPlainObject(type)) return enumScalar(type);
    if (typeof type !== 'function' || UNKNOWN_TYPES.has(type))
      throw new Error(`Its type is unknown. ${NAME_THE_TYPE}`);
    const beanType = type as Type<object>;
    if (!hasBindables(beanType)) {
      throw new Error(
        `Its type ${beanType.name} has no bindable property and no converter. Mark properties of ${beanType.name} with @Bindable(), or give it a converter.`,
      );
    }
    return this.#beans.get(beanType) ?? this.#bean(beanType, planning.problems);
  }

  /** Adds what tells the items apart. The shape is this property's own, so it is completed in place. */
  #withKeys(
    shape: Shape,
    key: string | undefined,
    { mapKey, keyProperty, createIfNull }: PropertyRule,
  ): Shape {
    if (key !== undefined && (shape.kind !== 'list' || shape.item.kind !== 'bean'))
      throw new Error(`Only a list of objects has a key, as in @Bindable(() => [Line], { key: '${key}' }).`);
    if (shape.kind === 'scalar' || shape.kind === 'bean') return shape;
    if (shape.kind === 'map')
      return mapKey === undefined ? shape : Object.assign(shape, { mapKey: this.#mapKey(mapKey) });
    const name = key ?? keyProperty;
    const { item } = shape;
    if (name === undefined || item.kind !== 'bean') return shape;
    if (!hasProperty(item, name))
      throw new Error(
        `Its items have no property "${name}" to be their key. Correct the name, or declare it.`,
      );
    const keyField = createField(name, this.#converters.forType(designTypeOf(item.type, name)) ?? STRING);
    return Object.assign(shape, { keyField }, key === undefined ? { keyProperty, createIfNull } : { key });
  }

  #mapKey(type: unknown): Scalar {
    const scalar = this.#converters.forType(type) ?? (isPlainObject(type) ? enumScalar(type) : undefined);
    if (scalar === undefined || scalar.converter)
      throw new Error('The keys of a map can be text, numbers, booleans or the values of an enum.');
    return scalar;
  }
}
