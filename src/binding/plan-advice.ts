import { rulesByProperty, validatesNested } from '../validation/rules.js';
import { beansFrom, innermost, type Bean, type Field } from './shapes.js';
import { takesTransforms } from './transforms.js';

const advised = new WeakSet<Bean>();

function skipsNestedRules(owner: Bean, { name, shape }: Field): boolean {
  const inner = innermost(shape);
  if (inner.kind !== 'bean' || rulesByProperty(inner.type).size === 0) return false;
  // A model's rules run without it.
  if (shape === inner && 'getModel' in owner.type.prototype) return false;
  return !owner.impliedNested.includes(name) && !validatesNested(rulesByProperty(owner.type).get(name));
}

function fieldAdvice(owner: Bean, field: Field): string[] {
  const place = `${owner.type.name}.${field.name}`;
  const advice: string[] = [];
  if (skipsNestedRules(owner, field))
    advice.push(
      `${place} is bindable and its class has rules, which are not checked there. Add @ValidateNested().`,
    );
  if (field.transforms !== undefined && !takesTransforms(field)) {
    advice.push(
      `@Transform on ${place} is not applied in binding, since the property holds objects or has a converter. ` +
        'Move the work to a converter, or add { toPlainOnly: true }.',
    );
  }
  return advice;
}

/** Decorators at or below the plan that will have no effect. Each class is spoken of once. */
export function planAdvice(plan: Bean): string[] {
  if (advised.has(plan)) return [];
  const beans = beansFrom(plan).filter((bean) => !advised.has(bean));
  for (const bean of beans) advised.add(bean);
  return beans.flatMap((bean) => [...bean.fields.values()].flatMap((field) => fieldAdvice(bean, field)));
}
