/** A copy that holds on to no request, and that is the very string of an equal literal, so they compare at once. */
export function interned(text: string): string {
  return Object.keys({ [text]: true })[0]!;
}

export function keepable(value: unknown): unknown {
  return typeof value === 'string' ? interned(value) : value;
}
