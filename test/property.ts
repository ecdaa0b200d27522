import fc from 'fast-check';

/** Seeded, so that a failure comes back. PROPERTY_SEED and PROPERTY_RUNS search further. */
export function settings(numRuns: number) {
  return {
    seed: Number(process.env.PROPERTY_SEED ?? 2027),
    numRuns: Number(process.env.PROPERTY_RUNS ?? numRuns),
  };
}

export const anyText = fc.string({ unit: 'binary' });

/** Text that is made of these pieces, which finds far more of a grammar than random characters do. */
export const textOf = (pieces: readonly string[], maxLength = 12) =>
  fc.array(fc.constantFrom(...pieces), { maxLength }).map((parts) => parts.join(''));

export const prototypeState = (...more: { prototype: object }[]) =>
  [Object, Array, Function, String, Map, Set, ...more].flatMap(({ prototype }) =>
    Reflect.ownKeys(prototype).map((key) => [key, Object.getOwnPropertyDescriptor(prototype, key)]),
  );
