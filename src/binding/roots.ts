import type { Type } from '@nestjs/common';
import { classOf, isObject, type Bag } from '../support/classes.js';
import type { BindingPlans } from './plans.js';
import type { Bean, Field } from './shapes.js';

/** An object that parameters may be bound to: the model, or the action. */
export interface Root {
  readonly object: object;
  readonly plan: Bean;
  /** Of a model that is the value of one of the action's bindable properties: that property. */
  readonly property?: Field | undefined;
}

const initialClasses = new WeakMap<object, readonly (readonly [property: string, type: Type<object>])[]>();

/** `profile = new Profile()` declares a type too, though `prepare` may put a plain row there. Call before it does. */
export function noteInitialClasses(action: object): void {
  const type = classOf(action)!;
  if (initialClasses.has(type)) return;
  initialClasses.set(
    type,
    Object.entries(action).flatMap(([name, value]) => {
      const held = isObject(value) ? classOf(value) : undefined;
      return held === undefined || held === Object ? [] : [[name, held] as const];
    }),
  );
}

function modelRoot(model: object, action: Root, plans: BindingPlans): Root {
  const own = plans.of(classOf(model) ?? Object);
  const isUndeclared = own.fields.size === 0;
  const holder = action.object as Bag;
  for (const property of action.plan.fields.values()) {
    const { shape, accessor, lazy, name } = property;
    // A getter may do work, so it is only asked when nothing else tells the type.
    if (shape.kind !== 'bean' || lazy || (accessor && !isUndeclared) || holder[name] !== model) continue;
    return { object: model, plan: isUndeclared || property.schema !== undefined ? shape : own, property };
  }
  const initial = isUndeclared
    ? initialClasses.get(classOf(holder)!)?.find(([name]) => holder[name] === model)
    : undefined;
  const declared = initial && plans.of(initial[1]);
  return { object: model, plan: declared !== undefined && declared.fields.size > 0 ? declared : own };
}

/** The model, if there is one, and then the action, each with the plan of its declared type. */
export function rootsOf(action: object, model: object | undefined, plans: BindingPlans): Root[] {
  const root = { object: action, plan: plans.of(classOf(action) ?? Object) };
  return model === undefined || model === action ? [root] : [modelRoot(model, root, plans), root];
}
