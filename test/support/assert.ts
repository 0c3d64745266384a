import assert from 'node:assert/strict';

export function assertClose(actual: number, expected: number, tolerance: number, what = 'value'): void {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${what} is ${actual}, not within ${tolerance} of ${expected}`);
}

export function assertAllClose(
  actual: ArrayLike<number>,
  expected: ArrayLike<number>,
  tolerance: number,
  what = 'values',
): void {
  assert.equal(actual.length, expected.length, `length of ${what}`);
  for (let at = 0; at < actual.length; at++) assertClose(actual[at], expected[at], tolerance, `${what}[${at}]`);
}
