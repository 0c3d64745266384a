// Kernels compare float32, and LightGBM doubles. A value's rank among its feature's thresholds is a float32 that goes
// the same way at every split as the double would.
import { onceFor } from '../../core/once.js';
import { sharedFloat32 } from '../../core/shared-array.js';
import { exactValue, type Dataset } from '../dataset.js';
import { LIGHTGBM_ZERO, type TreeEnsemble } from './model.js';
import { parseEnsemble } from './validate.js';

/** The model and rows to give a kernel: as they are, unless rounding to float32 could change a row's path. */
export function asFloat32(model: TreeEnsemble, data: Dataset): [TreeEnsemble, Dataset] {
  if (model.precision !== 'float64' || !data.unrounded) return [model, data];
  const { ranked, rankers } = rankedOf(model);
  const columns = data.columns.map((column, at) => {
    const rankOf = rankers.at(at);
    if (!rankOf) return column;
    const ranks = sharedFloat32(column.length);
    for (let row = 0; row < ranks.length; row++) ranks[row] = rankOf(exactValue(data, at, row));
    return ranks;
  });
  return [ranked, { rows: data.rows, features: data.features, columns }];
}

const rankedOf = onceFor((model: TreeEnsemble) => {
  const thresholds = model.features.map(() => new Set<number>());
  for (const { feature, test } of parseEnsemble(model, 'the model').trees) {
    test.forEach((each, split) => typeof each === 'number' && thresholds[feature[split]].add(each));
  }
  const rankers = thresholds.map((set) => (set.size > 0 ? rankerOf(set) : undefined));
  const trees = model.trees.map((tree) => ({
    ...tree,
    test: tree.test.map((test, split) =>
      typeof test === 'number' ? (rankers[tree.feature[split]]?.(test) ?? test) : test,
    ),
  }));
  return { ranked: { ...model, trees }, rankers };
});

/** Ranks count from that of zero, which thus stays zero, and which nothing else shares. */
function rankerOf(thresholds: Set<number>): (value: number) => number {
  const sorted = Float64Array.from([...thresholds, -LIGHTGBM_ZERO * (1 + Number.EPSILON), LIGHTGBM_ZERO]).sort();
  const countBelow = (value: number) => {
    let [low, high] = [0, sorted.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (sorted[middle] < value) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  const ofZero = countBelow(0);
  return (value) => (Number.isNaN(value) ? NaN : countBelow(Math.min(value, Number.MAX_VALUE)) - ofZero);
}
