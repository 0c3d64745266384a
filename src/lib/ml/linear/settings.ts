import { checkSetting } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import type { Dataset } from '../dataset.js';

/** The penalty of a linear model, as Spark MLlib defines `regParam` and `elasticNetParam`. */
export interface Regularisation {
  /** How strongly the standardised weights are pulled towards zero, from 0 (not at all). */
  lambda: number;
  /** The mix, from 0 (ridge, which shrinks weights) to 1 (lasso, which drops them). */
  alpha: number;
}

export function checkRegularisation({ lambda, alpha }: Regularisation): void {
  checkSetting('lambda', lambda, lambda >= 0 && lambda < Infinity, 'a number from 0');
  checkSetting('alpha', alpha, alpha >= 0 && alpha <= 1, 'a number from 0 to 1');
}

export function checkTarget(data: Dataset, target: Float32Array): void {
  if (data.rows === 0) throw new InputError('A linear model needs at least one row.', 'Give data that has rows.');
  if (target.length !== data.rows) throw new RangeError(`There are ${target.length} targets for ${data.rows} rows.`);
  for (let row = 0; row < target.length; row++) {
    if (!Number.isFinite(target[row]))
      throw new InputError(`The target of row ${row} is ${target[row]}.`, 'Leave such rows out.');
  }
}
