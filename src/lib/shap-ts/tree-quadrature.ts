/** The Gauss-Legendre rule on [0, 1]. With n points it integrates a polynomial of degree 2n − 1 exactly. */
export function gaussLegendre(count: number): { points: Float64Array; weights: Float64Array } {
  const points = new Float64Array(count);
  const weights = new Float64Array(count);
  for (let at = 0; at < count; at++) {
    // Newton's method doubles the digits of this estimate of the root at each step.
    let root = Math.cos((Math.PI * (at + 0.75)) / (count + 0.5));
    for (let round = 0; round < 6; round++) {
      const { value, slope } = legendre(count, root);
      root -= value / slope;
    }
    points[at] = (1 - root) / 2;
    weights[at] = 1 / ((1 - root ** 2) * legendre(count, root).slope ** 2);
  }
  return { points, weights };
}

function legendre(degree: number, x: number): { value: number; slope: number } {
  let [previous, value] = [1, x];
  for (let n = 2; n <= degree; n++) [previous, value] = [value, ((2 * n - 1) * x * value - (n - 1) * previous) / n];
  return { value, slope: (degree * (x * value - previous)) / (x ** 2 - 1) };
}
