/** A copy of an object less some keys. Getters stay getters: in a notebook, `signal` is that of the running cell. */
export function without<Whole extends object, Key extends string>(
  whole: Whole,
  keys: readonly Key[],
): Omit<Whole, Key> {
  // What is no object is left for the callee to refuse.
  if (Object(whole) !== whole || Array.isArray(whole)) return whole;
  const kept = Object.entries(Object.getOwnPropertyDescriptors(whole)).filter(([key]) => !keys.includes(key as Key));
  return Object.defineProperties({}, Object.fromEntries(kept)) as Omit<Whole, Key>;
}
