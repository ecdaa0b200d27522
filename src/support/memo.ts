interface Table<K, V> {
  get(key: K): V | undefined;
  set(key: K, value: NoInfer<V>): unknown;
}

/** The table's value for the key, made and kept on first use. */
export function remember<K, V extends {}>(table: Table<K, V>, key: K, make: (key: K) => NoInfer<V>): V {
  let value = table.get(key);
  if (value === undefined) {
    value = make(key);
    table.set(key, value);
  }
  return value;
}
