/** A trip that makes up this share of a model's squared error would decide the choice alone. */
const DECISIVE = 0.2;
/** No more of the trips than this are set aside. */
const MOST_ASIDE = 0.05;

/**
 * The model with the least squared error, the first in a tie, judged so that a freak trip can't decide. Trips that
 * dominate any model's error are set aside for all alike, and no miss counts for more than the first model's worst.
 * @param predictions For each model, one for each of `actual`. The first model is the baseline.
 */
export function chooseModel(actual: ArrayLike<number>, predictions: readonly Float64Array[]): number {
  const squares = predictions.map((own) => own.map((prediction, row) => (prediction - actual[row]) ** 2));
  const sumOf = (values: Float64Array, cap = Infinity) => values.reduce((sum, value) => sum + Math.min(value, cap), 0);
  const worstOf = (values: Float64Array) => values.reduce((most, value) => Math.max(most, value), 0);
  for (let aside = 1; aside <= Math.min(actual.length * MOST_ASIDE, 1 / DECISIVE); aside++) {
    const dominated = squares.find((own) => worstOf(own) > DECISIVE * sumOf(own));
    if (!dominated) break;
    const row = dominated.indexOf(worstOf(dominated));
    for (const own of squares) own[row] = 0;
  }
  // With the cap, a model that always misses by more would tie with the baseline, and so lose to it.
  const cap = worstOf(squares[0]);
  const errors = squares.map((own) => sumOf(own, cap));
  return errors.indexOf(Math.min(...errors));
}
