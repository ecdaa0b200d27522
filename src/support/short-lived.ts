/**
 * An empty list that lives as long as one request. V8 may take the lists of a literal for long-lived, for good,
 * if a full collection meets the first busy moment. Each would then drag its whole request into the old heap.
 */
export function shortLivedList<T>(): T[] {
  return Array.of();
}
