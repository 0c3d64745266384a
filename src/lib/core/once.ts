/** A function that works out its result once for each object, which must not change afterwards. */
export function onceFor<Key extends object, Result extends object>(make: (key: Key) => Result): (key: Key) => Result {
  const made = new WeakMap<Key, Result>();
  return (key) => {
    const result = made.get(key) ?? make(key);
    made.set(key, result);
    return result;
  };
}
