import { capitalize } from '../../../support/text.js';
import type { JavaField, JavaMethod } from '../syntax/syntax-tree.js';
import type { ClassContext } from './class-context.js';
import { block, paragraphs, type Lines } from './code.js';
import { javaComment, keptComments, saysSomething } from './comments.js';
import { bindableCode, decorated, otherAnnotations, ruleDecorators } from './decorator-code.js';
import { fieldCode, isOptional, propertyType } from './field-code.js';
import { redeclared } from './inherited-properties.js';
import { isLogger, scalarOf } from './library-types.js';
import { annotationsOf, type Property } from './members.js';
import { refusingBody } from './method-body.js';
import { descendantsOf } from './ported-class.js';
import { isInjected } from './services.js';
import type { Slot } from './slots.js';
import { typeCode } from './type-code.js';
import { ValueCode } from './value-code.js';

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
      return [...lead, ...redeclared(slot, decorators, this.context)];
    const [comments, code] = fieldCode(property, slot, slot.name, decorators.length > 0, this.context);
    const again = slot.declarations[0] === property ? '' : code.includes(' = ') ? 'override ' : 'declare ';
    const modifiers = (slot.isPublic ? '' : 'protected ') + again;
    return paragraphs([
      [...lead, ...comments, ...decorated(decorators, modifiers + code)],
      this.#bridge(property, slot),
    ]);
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
    const type = `${propertyType(property, slot, decorators.length > 0, this.context)} | undefined`.replace(
      /^unknown \|.*/,
      'unknown',
    );
    const [comments, code] =
      field || isFirst
        ? fieldCode(property, slot, store.slice('this.'.length), false, this.context)
        : [[], ''];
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
        `${store} = value${code && !isOptional(slot, this.context) ? '!' : ''};`,
      ),
    ]);
  }
}
