import { capitalize } from '../../../support/text.js';
import { hasVariables, type JavaType } from '../java-types.js';
import type { JavaField, JavaMethod } from '../syntax/syntax-tree.js';
import { isBuiltAtStartUp, type ClassContext } from './class-context.js';
import { block, objectCode, paragraphs, type Lines } from './code.js';
import { javaComment, keptComments, saysSomething } from './comments.js';
import { otherAnnotations, ruleDecorators } from './decorator-code.js';
import { collectionOf, isFile, isLogger, scalarOf } from './library-types.js';
import { annotationsOf, isExposed, type Property } from './members.js';
import { refusingBody } from './method-body.js';
import { descendantsOf, lineOf, type Binding } from './port.js';
import { isInjected } from './services.js';
import type { Slot } from './slots.js';
import { bindingCode, typeCode } from './type-code.js';
import { ValueCode } from './value-code.js';

/** The compiler records these types, so `@Bindable` need not be told. */
const RECORDED = ['String', 'Boolean', 'Date'];

function bindableCode({ type, depth }: Binding, isRecorded: boolean, context: ClassContext): string {
  const named = bindingCode(type, context);
  const kind = context.port.find(type.name) ? undefined : collectionOf(type);
  const collection = kind === 'map' || kind === 'set' ? `'${kind}'` : undefined;
  const isKnown =
    named === undefined ||
    (isRecorded && kind === undefined && RECORDED.includes(named) && scalarOf(type)?.code !== 'unknown');
  const args = [isKnown ? '' : `() => ${named}`, objectCode({ collection, depth: depth?.toString() })];
  return `@${context.module.library('Bindable')}(${args.filter((each) => each !== '' && each !== '{}').join(', ')})`;
}

/** The compiler records a decorated property's class as the file loads, which is too early for one in a circle of imports. */
function decoratedType(type: JavaType, context: ClassContext): string {
  const other = context.port.find(type.name);
  const code = typeCode(type, context);
  return other && other !== context.ported && context.module.layout.inCycle(other, context.ported)
    ? `NonNullable<${code}>`
    : code;
}

function decorated(decorators: Lines, line: string): Lines {
  const joined = [...decorators, line].join(' ');
  return decorators.length === 1 && joined.length < 106 && !joined.includes('\n')
    ? [joined]
    : [...decorators, line];
}

/** The comments of its field, and those of its dropped accessors that say something. */
export function commentsOf({ field, accessors }: Property): Lines {
  const ofAccessors = accessors
    .flatMap(({ comments, body }) => [...comments, ...(body?.comments ?? [])])
    .filter(saysSomething);
  return keptComments([...new Set([...(field?.comments ?? []), ...ofAccessors])]);
}

/** Writes a class's properties. */
export class PropertyCode {
  constructor(private readonly context: ClassContext) {}

  ofStatic(field: JavaField): Lines {
    const { port, ported, names, module } = this.context;
    const type = port.java.types.resolve(field.type, ported.java);
    if (field.name === 'serialVersionUID' || isLogger(type)) return [];
    const value = field.initial && new ValueCode(this.context, ported.java, true).of(field.initial, type);
    const name = names.ofStatic(ported, field);
    const annotation = value && scalarOf(type) ? '' : `: ${typeCode(type, this.context)}`;
    const code = value
      ? [`static ${field.modifiers.has('final') ? 'readonly ' : ''}${name}${annotation} = ${value};`]
      : [
          ...module.note({ ...ported.java, line: field.line }, `Port the static field ${field.name}.`),
          ...javaComment(field.text),
        ];
    return [...keptComments(field.comments), ...code];
  }

  of(property: Property): Lines {
    const { ported, names } = this.context;
    const slot = names.slots.of(ported, property);
    const annotations = annotationsOf(property).filter(
      (each) => slot.hasAccessors || !this.#isOfMethod(property, each),
    );
    const isOnProperty = slot.name === property.name;
    const rules = ruleDecorators(annotations, { property: property.name, isOnProperty }, this.context);
    const binding = ported.bindings.get(property.name);
    const isRecorded = !slot.hasAccessors && !slot.isLoose && property.field !== undefined;
    const decorators = isOnProperty
      ? [...rules, ...(binding ? [bindableCode(binding, isRecorded, this.context)] : [])]
      : [];
    if (!isOnProperty) this.context.decorators.push(...rules);
    const lead = [
      ...commentsOf(property),
      ...otherAnnotations({ annotations }),
      ...this.#notes(property, slot),
    ];
    if (slot.hasAccessors) return [...lead, ...this.#accessors(property, slot, decorators)];
    if (property.field === undefined && slot.declarations[0] !== property)
      return [...lead, ...this.#again(slot, decorators)];
    const [comments, code] = this.#field(property, slot, slot.name, decorators.length > 0);
    const modifiers =
      (slot.isPublic ? '' : 'protected ') + (slot.declarations[0] === property ? '' : 'override ');
    return paragraphs([
      [...lead, ...comments, ...decorated(decorators, modifiers + code)],
      this.#bridge(property, slot),
    ]);
  }

  /** What the class adds to properties that it does not declare: a model of its type argument, and `@Bindable`. */
  inherited(): Lines[] {
    const { ported, port, names, module } = this.context;
    const isOwn = (name: string): boolean => names.slots.visibleIn(ported).some((each) => each.name === name);
    const above = lineOf(ported)
      .slice(1)
      .flatMap((owner) => names.slots.visibleIn(owner).map((property) => ({ owner, property })));
    const wanted = new Set([
      ...above.filter(({ property }) => property.isReflected).map(({ property }) => property.name),
      ...ported.bindings.keys(),
    ]);
    return [...wanted].map((name) => {
      const binding = isOwn(name) ? undefined : ported.bindings.get(name);
      const decorators = binding ? [bindableCode(binding, false, this.context)] : [];
      const { owner, property } = above.findLast((each) => each.property.name === name) ?? {};
      if (owner === undefined || property === undefined) {
        if (binding === undefined || name !== 'model') return [];
        return [
          ...decorators,
          ...block(`get model(): ${decoratedType(binding.type, this.context)}`, [
            `return this.getModel() as ${typeCode(binding.type, this.context)};`,
          ]),
        ];
      }
      const slot = names.slots.of(owner, property);
      const seenBy = (viewer: typeof ported): JavaType =>
        port.java.types.seenFrom(viewer.java, owner.java, property.type);
      const made =
        property.isReflected && hasVariables(seenBy(ported.parent!))
          ? port.find(seenBy(ported).name)
          : undefined;
      const usable = slot.isRenamed ? [] : decorators;
      if (made === undefined || ported.properties.some((each) => each.name === name && each.field))
        return this.#again(slot, usable);
      if (!slot.hasAccessors && made.role === 'model' && !isOwn(name))
        return decorated(
          usable,
          `${slot.isPublic ? '' : 'protected '}override ${slot.name} = new ${module.class(made)}${typeCode(seenBy(ported), this.context).replace(/^[^<]*/, '')}();`,
        );
      this.context.obstacles.push({ ...ported.java, java: '', what: `the making of its ${name}` });
      return this.#again(slot, usable);
    });
  }

  #isOfMethod({ getter, setter }: Property, annotation: JavaMethod['annotations'][number]): boolean {
    return [getter, setter].some((method) => method?.annotations.includes(annotation));
  }

  #notes(property: Property, slot: Slot): Lines {
    const { ported, port, module } = this.context;
    const { name, line } = property;
    const at = { file: ported.java.file, line };
    const relatives = [ported, ...descendantsOf(ported)];
    if (slot.isRenamed && relatives.some(({ bindings }) => bindings.has(name)))
      return module.note(
        at,
        `Requests set ${name}, which is the name of a method too. Rename one of them, and add @Bindable.`,
      );
    const isConfigured =
      ported.role !== 'model' &&
      isInjected(
        property,
        relatives.map(({ java }) => java),
        port.java,
      );
    return isConfigured ? module.note(at, `The container gave ${name} its value. Give it one here.`) : [];
  }

  /** A field with no initial value, or one that a subclass declares again, may be undefined. */
  #isOptional({ declarations }: Slot): boolean {
    const [first, ...others] = declarations as [Property];
    const hasValue = first.isReflected ?? this.#valueOf(first) !== undefined;
    return !hasValue || others.some(({ field }) => field !== undefined);
  }

  #valueOf({ initial, type, owner, field, hook }: Property): string | undefined {
    if (hook !== undefined || (field === undefined && !isFile(type))) return undefined;
    if (initial === undefined) return isFile(type) && collectionOf(type) ? '[]' : scalarOf(type)?.zero;
    // Only asks, so what it would import goes nowhere.
    const module = this.context.ported.java === owner ? this.context.module : this.context.module.scratch();
    return new ValueCode({ ...this.context, module }, owner).of(initial, type);
  }

  #typeOf(property: Property, slot: Slot, isDecorated: boolean): string {
    const { ported, port, module } = this.context;
    const [first] = slot.declarations as [Property];
    const isLast =
      property.field !== undefined &&
      descendantsOf(ported).every(
        ({ properties }) => !properties.some((each) => slot.declarations.includes(each)),
      );
    if (slot.isLoose && !isLast) return 'unknown';
    const { hook, owner, type } = property.field ? property : first;
    if (hook !== undefined) return module.withTypes(hook.parameters.replace(/^\w+: /, ''));
    const seen = port.java.types.seenFrom(ported.java, owner, type);
    return isDecorated ? decoratedType(seen, this.context) : typeCode(seen, this.context);
  }

  #field(
    property: Property,
    slot: Slot,
    name: string,
    isDecorated: boolean,
  ): [comments: Lines, code: string] {
    const { ported, module } = this.context;
    const { initial, field, hook, line } = property;
    const type = this.#typeOf(property, slot, isDecorated);
    const value = this.#valueOf(property);
    const mark = this.#isOptional(slot) ? '?' : value === undefined ? '!' : '';
    const isInferred =
      mark === '' &&
      !slot.isLoose &&
      (value === `new ${type}()` || (!isDecorated && /^(?:string|number|boolean)$/.test(type)));
    const declared = isInferred && !(isDecorated && type === 'Date') ? name : `${name}${mark}: ${type}`;
    if (value !== undefined) return [[], `${declared} = ${value};`];
    const isNull = initial?.kind === 'literal' && initial.value === null;
    if (initial === undefined || isNull || hook)
      return [
        type.includes('unknown') && field && !slot.isLoose ? this.#javaType(field) : [],
        `${declared};`,
      ];
    const [at, what] = [
      { file: ported.java.file, line },
      `the initial value of ${ported.java.name}.${property.name}`,
    ];
    // A page would take the missing value for an answer, and a method of the class's own may be a check.
    const matters =
      isExposed(property) ||
      (initial.kind === 'call' && initial.target?.every((each) => each === 'this') === true);
    return matters && !isBuiltAtStartUp(ported)
      ? [javaComment(field!.text), `${declared} = ${module.refusal(at, 'hook', `Port ${what}.`)};`]
      : [[...module.note(at, `Port ${what}.`), ...javaComment(field!.text)], `${declared};`];
  }

  /** Says what Java had, where TypeScript has no such type. */
  #javaType({ type, text }: JavaField): Lines {
    const isVague =
      type.name === 'Object' || (type.args.length === 0 && collectionOf({ name: type.name, args: [] }));
    return isVague ? [] : javaComment(text.split('\n').at(-1)!.trim());
  }

  /** Declares an inherited property again, only to decorate it. */
  #again(slot: Slot, decorators: Lines): Lines {
    if (decorators.length === 0) return [];
    const type = this.#typeOf({ ...slot.declarations[0]!, field: undefined }, slot, true);
    if (!slot.hasAccessors)
      return decorated(decorators, `declare ${slot.name}${this.#isOptional(slot) ? '?' : ''}: ${type};`);
    const { name } = slot;
    return paragraphs([
      [...decorators, ...block(`get ${name}(): ${type} | undefined`, [`return super.${name};`])],
      block(`set ${name}(value: ${type} | undefined)`, [`super.${name} = value;`]),
    ]);
  }

  /** Pages find a renamed property through its getter. */
  #bridge(property: Property, { isRenamed, declarations, name }: Slot): Lines {
    const isNeeded =
      isRenamed &&
      declarations[0] === property &&
      declarations.some(({ readable }) => readable) &&
      declarations.every(({ getter }) => !getter);
    const getter = `get${capitalize(property.name)}`;
    const isFree = [this.context.ported, ...descendantsOf(this.context.ported)].every(
      (each) => !this.context.names.has(each, getter),
    );
    return isNeeded && isFree ? block(`${getter}()`, [`return this.${name};`]) : [];
  }

  #accessors(property: Property, slot: Slot, decorators: Lines): Lines {
    const { name, field, getter, setter } = property;
    const isModel = this.context.ported.role === 'model';
    const isFirst = slot.declarations[0] === property;
    const store = field || isFirst ? `this.${isModel ? '_' : '#'}${name}` : `super.${name}`;
    const type = `${this.#typeOf(property, slot, decorators.length > 0)} | undefined`.replace(
      /^unknown \|.*/,
      'unknown',
    );
    const [comments, code] =
      field || isFirst ? this.#field(property, slot, store.slice('this.'.length), false) : [[], ''];
    const accessor = (
      head: string,
      method: JavaMethod | undefined,
      plain: string,
      above: Lines = [],
    ): Lines => [
      ...keptComments(method?.comments.filter(saysSomething) ?? []),
      ...above,
      ...block(
        head,
        method === undefined ? [plain] : refusingBody(method, head.startsWith('get'), this.context),
      ),
    ];
    return paragraphs([
      code ? [...comments, (isModel ? 'protected ' : '') + code] : [],
      accessor(`get ${name}(): ${type}`, getter, `return ${store};`, decorators),
      accessor(
        `set ${name}(value: ${type})`,
        setter,
        `${store} = value${code && !this.#isOptional(slot) ? '!' : ''};`,
      ),
    ]);
  }
}
