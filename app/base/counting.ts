/** Keys may come from strangers, so `constructor` and `__proto__` must be keys like any other. */
export function addCount(counts: Record<string, number>, key: string, count = 1): void {
  const value = (Object.hasOwn(counts, key) ? (counts[key] ?? 0) : 0) + count;
  Object.defineProperty(counts, key, { value, enumerable: true, writable: true, configurable: true });
}

export function increment<Key>(counts: Map<Key, number>, key: Key, by = 1): void {
  counts.set(key, (counts.get(key) ?? 0) + by);
}

export function entryOf<Key, Value>(map: Map<Key, Value>, key: Key, create: () => Value): Value {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = create()));
  return value;
}
