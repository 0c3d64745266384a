/** The greatest float32 that isn't above a number. */
export function float32Below(value: number): number {
  const nearest = Math.fround(value);
  return nearest <= value ? nearest : nextFloat32(nearest, -1);
}

export function nextFloat32(value: number, direction: 1 | -1): number {
  if (value === 0) return direction * 2 ** -149;
  const float = Float32Array.of(value);
  new Int32Array(float.buffer)[0] += direction * Math.sign(value);
  return float[0];
}
