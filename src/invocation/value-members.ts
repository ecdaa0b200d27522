import type { BindingPlans } from '../binding/plans.js';
import type { Shape } from '../binding/shapes.js';
import { asUtc, wallClockOf, type WallClock } from '../formats/wall-clock.js';
import { classOf, isObject } from '../support/classes.js';

/** As `java.util.Date` counts them. */
const DATE_FIELDS = new Map<string, (clock: WallClock) => number>([
  ['year', ({ year }) => year - 1900],
  ['month', ({ month }) => month - 1],
  ['date', ({ day }) => day],
  ['day', (clock) => asUtc(clock).getUTCDay()],
  ['hours', ({ hour }) => hour],
  ['minutes', ({ minute }) => minute],
  ['seconds', ({ second }) => second],
]);

export function dateField(date: Date, name: string, timeZone: string): number | undefined {
  return Number.isNaN(date.getTime()) ? undefined : DATE_FIELDS.get(name)?.(wallClockOf(date, timeZone));
}

function enumsIn(shape: Shape, seen: Set<Shape>): object[] {
  if (seen.has(shape)) return [];
  seen.add(shape);
  if (shape.kind === 'scalar') return shape.members === undefined ? [] : [shape.members];
  const inner = shape.kind === 'bean' ? [...shape.fields.values()].map((field) => field.shape) : [shape.item];
  return inner.flatMap((each) => enumsIn(each, seen));
}

/** An enum's value is only text here, so its enum is the first that has it among those that the objects declare. */
export function ordinalOf(
  value: string,
  objects: readonly unknown[],
  plans: BindingPlans,
): number | undefined {
  const seen = new Set<Shape>();
  for (const object of objects.filter(isObject)) {
    for (const members of enumsIn(plans.of(classOf(object) ?? Object), seen)) {
      const ordinal = Object.values(members).indexOf(value);
      if (ordinal !== -1) return ordinal;
    }
  }
  return undefined;
}
