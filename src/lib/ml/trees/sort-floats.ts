const DIGIT_BITS = 11;
const DIGITS = 2 ** DIGIT_BITS;

/** The finite values, in rising order. A radix sort, which is several times as quick as the engine's own. */
export function sortedFinite(values: Float32Array): Float32Array {
  const bits = new Int32Array(values.buffer, values.byteOffset, values.length);
  let keys = new Int32Array(values.length);
  let count = 0;
  // With a negative's bits all flipped, and a positive's sign, floats are in the order of unsigned integers.
  for (let at = 0; at < bits.length; at++) {
    if (Number.isFinite(values[at])) keys[count++] = bits[at] ^ ((bits[at] >> 31) | (1 << 31));
  }
  let spare = new Int32Array(count);
  for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
    sortByDigit(keys, spare, count, shift);
    [keys, spare] = [spare, keys];
  }
  for (let at = 0; at < count; at++) keys[at] ^= (~keys[at] >> 31) | (1 << 31);
  return new Float32Array(keys.buffer, 0, count);
}

function sortByDigit(from: Int32Array, to: Int32Array, count: number, shift: number): void {
  const starts = new Int32Array(DIGITS + 1);
  for (let at = 0; at < count; at++) starts[((from[at] >>> shift) & (DIGITS - 1)) + 1]++;
  for (let digit = 1; digit < DIGITS; digit++) starts[digit] += starts[digit - 1];
  for (let at = 0; at < count; at++) to[starts[(from[at] >>> shift) & (DIGITS - 1)]++] = from[at];
}
