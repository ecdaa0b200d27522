import { textOf } from '../expression/operators.js';
import type { LocaleFormats } from '../formats/locale-formats.js';
import { classOf, isNothing, isNumeric, isObject, lineage } from '../support/classes.js';
import type { BindingPlans } from './plans.js';
import type { Scalar } from './scalars.js';

/** `local` is for people, in their locale. `portable` is for URLs and hidden fields, and is read back in any. */
export type TextStyle = 'local' | 'portable';

/** An ORM may load a subclass of the class that has the converter. */
function writerFor(value: object, plans: BindingPlans): Scalar['write'] {
  const type = classOf(value);
  const known = plans.scalarFor(type);
  if (known !== undefined || type === undefined) return known?.write;
  return lineage(type)
    .map((level) => plans.scalarFor(level)?.write)
    .find(Boolean);
}

/** A value as text that binding would turn back into the value. */
export function valueText(
  value: unknown,
  style: TextStyle,
  formats: LocaleFormats,
  plans: BindingPlans,
): string {
  if (typeof value === 'string') return value;
  if (isNothing(value)) return '';
  if (isNumeric(value)) {
    return style === 'local' ? formats.numbers.write(value) : formats.numbers.writePortable(value);
  }
  if (Array.isArray(value) || value instanceof Set) {
    return [...value].map((item) => valueText(item, style, formats, plans)).join(', ');
  }
  const write = isObject(value) ? writerFor(value, plans) : undefined;
  if (write !== undefined) return write(value, formats);
  if (value instanceof Date)
    return style === 'local' ? formats.dates.write(value) : formats.dates.writePortable(value);
  return textOf(value);
}
