export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}

/** The sum of the vectors, each times its factor. */
export function combine(vectors: readonly Float64Array[], factors: readonly number[]): Float64Array {
  const sum = new Float64Array(vectors[0].length);
  vectors.forEach((vector, which) => {
    const factor = factors[which];
    for (let at = 0; at < sum.length; at++) sum[at] += factor * vector[at];
  });
  return sum;
}
