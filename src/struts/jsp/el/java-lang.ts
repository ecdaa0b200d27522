import { Double, exact, textOf, toBoolean, toInteger, toNumber, whole } from './values.js';

const float = (value: unknown): number => Number(toNumber(value));

const ofDoubles =
  (work: (...values: number[]) => number) =>
  (...args: unknown[]): Double =>
    new Double(work(...args.map(float)));

/** A double if any argument is one, as Java's overloads give. */
const ofNumbers =
  (work: (...values: number[]) => number) =>
  (...args: unknown[]): Double | number => {
    const result = work(...args.map(float));
    return args.some((arg) => exact(arg) instanceof Double || !Number.isInteger(float(arg)))
      ? new Double(result)
      : result;
  };

/** The static members of `java.lang` that pages use. EL imports that package by itself. */
export const JAVA_LANG: ReadonlyMap<string, unknown> = new Map(
  Object.entries({
    'Boolean.TRUE': true,
    'Boolean.FALSE': false,
    'Boolean.valueOf': toBoolean,
    'Boolean.parseBoolean': toBoolean,
    'Integer.MAX_VALUE': 2 ** 31 - 1,
    'Integer.MIN_VALUE': -(2 ** 31),
    'Integer.valueOf': toInteger,
    'Integer.parseInt': toInteger,
    'Long.MAX_VALUE': whole(2n ** 63n - 1n),
    'Long.MIN_VALUE': whole(-(2n ** 63n)),
    'Long.valueOf': toNumber,
    'Long.parseLong': toNumber,
    'Double.valueOf': ofDoubles(Number),
    'Double.parseDouble': ofDoubles(Number),
    'String.valueOf': (value: unknown) => textOf(value),
    'System.currentTimeMillis': () => Date.now(),
    'Math.PI': Math.PI,
    'Math.E': Math.E,
    'Math.abs': ofNumbers(Math.abs),
    'Math.max': ofNumbers(Math.max),
    'Math.min': ofNumbers(Math.min),
    'Math.round': (value: unknown) => Math.round(float(value)) + 0,
    'Math.ceil': ofDoubles(Math.ceil),
    'Math.floor': ofDoubles(Math.floor),
    'Math.pow': ofDoubles(Math.pow),
    'Math.sqrt': ofDoubles(Math.sqrt),
    'Math.random': ofDoubles(Math.random),
  }),
);
