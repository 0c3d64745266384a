import type { Dataset } from '../dataset.js';

/** The penalty of a linear model, as Spark MLlib defines `regParam` and `elasticNetParam`. */
export interface Regularisation {
  /** How strongly the standardised weights are pulled towards zero, from 0 (not at all). */
  lambda: number;
  /** The mix, from 0 (ridge, which shrinks weights) to 1 (lasso, which drops them). */
  alpha: number;
}

export function checkRegularisation({ lambda, alpha }: Regularisation): void {
  if (!(lambda >= 0 && lambda < Infinity)) throw new RangeError(`lambda must be 0 or more, but is ${lambda}.`);
  if (!(alpha >= 0 && alpha <= 1)) throw new RangeError(`alpha must be from 0 to 1, but is ${alpha}.`);
}

export function checkTarget(data: Dataset, target: Float32Array): void {
  if (data.rows === 0) throw new RangeError('A linear model needs at least one row.');
  if (target.length !== data.rows) throw new RangeError(`There are ${target.length} targets for ${data.rows} rows.`);
  for (let row = 0; row < target.length; row++) {
    if (!Number.isFinite(target[row])) throw new RangeError(`The target of row ${row} is ${target[row]}.`);
  }
}
