/** What a list, a set, a map or a record holds, by index or key. It goes by the object, which may not be as declared. */
export function entriesIn(collection: object): [key: string | number, item: unknown][] {
  if (collection instanceof Map)
    return [...(collection as Map<unknown, unknown>)].map(([key, item]) => [String(key), item]);
  if (Array.isArray(collection) || collection instanceof Set) return [...[...collection].entries()];
  return Object.entries(collection);
}
