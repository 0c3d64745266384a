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

/** Deep equality, but for numbers, which may differ by `tolerance` times their size, or by that much if they are small. */
export function assertAlike(actual: unknown, expected: unknown, tolerance: number, what = 'value'): void {
  if (typeof actual === 'number' && typeof expected === 'number' && Number.isFinite(expected)) {
    assertClose(actual, expected, tolerance * Math.max(1, Math.abs(expected)), what);
  } else if (actual && expected && typeof actual === 'object' && typeof expected === 'object') {
    assert.deepEqual(Object.keys(actual), Object.keys(expected), `keys of ${what}`);
    for (const [key, value] of Object.entries(actual)) {
      assertAlike(value, (expected as Record<string, unknown>)[key], tolerance, `${what}.${key}`);
    }
  } else assert.equal(actual, expected, `${what} is ${String(actual)}, not ${String(expected)}`);
}
