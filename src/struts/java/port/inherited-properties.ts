import { hasVariables, type JavaType } from '../java-types.js';
import type { ClassContext } from './class-context.js';
import { block, paragraphs, type Lines } from './code.js';
import { bindableCode, decorated } from './decorator-code.js';
import { decoratedType, isOptional, propertyType } from './field-code.js';
import { lineOf } from './ported-class.js';
import type { Slot } from './slots.js';
import { typeCode } from './type-code.js';

/** Declares an inherited property again, only to decorate it. */
export function redeclared(slot: Slot, decorators: Lines, context: ClassContext): Lines {
  if (decorators.length === 0) return [];
  const type = propertyType({ ...slot.declarations[0]!, field: undefined }, slot, true, context);
  if (!slot.hasAccessors)
    return decorated(decorators, `declare ${slot.name}${isOptional(slot, context) ? '?' : ''}: ${type};`);
  const { name } = slot;
  return paragraphs([
    [...decorators, ...block(`get ${name}(): ${type} | undefined`, [`return super.${name};`])],
    block(`set ${name}(value: ${type} | undefined)`, [`super.${name} = value;`]),
  ]);
}

/** What the class adds to properties that it does not declare: a model of its type argument, and `@Bindable`. */
export function inheritedProperties(context: ClassContext): Lines[] {
  const { ported, port, names, module } = context;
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
    const decorators = binding ? [bindableCode(binding, false, context)] : [];
    const { owner, property } = above.findLast((each) => each.property.name === name) ?? {};
    if (owner === undefined || property === undefined) {
      if (binding === undefined || name !== 'model') return [];
      return [
        ...decorators,
        ...block(`get model(): ${decoratedType(binding.type, context)}`, [
          `return this.getModel() as ${typeCode(binding.type, context)};`,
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
      return redeclared(slot, usable, context);
    if (!slot.hasAccessors && made.role === 'model' && !isOwn(name))
      return decorated(
        usable,
        `${slot.isPublic ? '' : 'protected '}override ${slot.name} = new ${module.class(made)}${typeCode(seenBy(ported), context).replace(/^[^<]*/, '')}();`,
      );
    context.obstacles.push({ ...ported.java, java: '', what: `the making of its ${name}` });
    return redeclared(slot, usable, context);
  });
}
