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
  const squares = predictions.map((own) => squaredErrors(actual, own));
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

/** True if the squared error of some predictions is less than a rival's by two standard errors. */
export function isClearlyBetter(actual: ArrayLike<number>, predicted: Float64Array, rival: Float64Array): boolean {
  let sum = 0;
  let squares = 0;
  for (let row = 0; row < actual.length; row++) {
    const gain = (rival[row] - actual[row]) ** 2 - (predicted[row] - actual[row]) ** 2;
    sum += gain;
    squares += gain ** 2;
  }
  return sum > 2 * Math.sqrt(squares);
}

function squaredErrors(actual: ArrayLike<number>, predicted: Float64Array): Float64Array {
  const squares = new Float64Array(predicted.length);
  for (let row = 0; row < squares.length; row++) squares[row] = (predicted[row] - actual[row]) ** 2;
  return squares;
}

function sumOf(values: Float64Array, cap = Infinity): number {
  let sum = 0;
  for (let row = 0; row < values.length; row++) sum += Math.min(values[row], cap);
  return sum;
}

function worstOf(values: Float64Array): number {
  let most = 0;
  for (let row = 0; row < values.length; row++) most = Math.max(most, values[row]);
  return most;
}
