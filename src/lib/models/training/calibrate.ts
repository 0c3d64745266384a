import { sharedFloat32 } from '../../core/shared-array.js';
import type { KernelOptions } from '../../ml/kernels/options.js';
import { binDataset } from '../../ml/trees/binning.js';
import { fitBoosted } from '../../ml/trees/fit.js';
import { conformalBound } from '../../ml/validation/conformal.js';
import { groupsOf, INTERVAL_LEVEL, roughError, usualErrors, type Intervals } from '../intervals.js';
import type { Regressor } from '../predictor.js';
import { slicePart, type Part } from './experiment.js';

/** With fewer held-out trips than this, none can be spared to learn how errors vary. */
const FEWEST_FOR_SPREAD = 1000;
const FEWEST_IN_GROUP = 50;

/** Keeps the logarithm of an exact prediction, such as a flat fare's, finite. */
const LEAST_ERROR = 0.05;

const SPREAD_TREES = { trees: 40, maxLeaves: 15, learningRate: 0.15, minLeafRows: 50 };

/** Learns how errors vary on the first half of some held-out trips, and calibrates on the second. */
export async function calibrate(heldOut: Part, predictions: Float64Array, options: KernelOptions): Promise<Intervals> {
  const { rows } = heldOut.data;
  const errors = predictions.map((prediction, row) => Math.abs(heldOut.actual[row] - prediction));
  const half = rows < FEWEST_FOR_SPREAD ? 0 : Math.floor(rows / 2);
  let spread: Regressor = { kind: 'constant', value: 0 };
  if (half > 0) {
    const logs = sharedFloat32(half);
    for (let row = 0; row < half; row++) logs[row] = Math.log(LEAST_ERROR + errors[row] / roughError(predictions[row]));
    const bins = await binDataset(slicePart(heldOut, 0, half).data, options);
    spread = { kind: 'trees', trees: (await fitBoosted(bins, logs, { ...SPREAD_TREES, ...options })).model };
  }
  const { trips, data } = slicePart(heldOut, half, rows);
  const usual = await usualErrors(spread, data, predictions.subarray(half), options);
  const scores = usual.map((error, row) => errors[half + row] / error);
  const groups = groupsOf(trips, data);
  const reachByGroup: Intervals['reachByGroup'] = {};
  for (const group of new Set(groups)) {
    const own = scores.filter((_, row) => groups[row] === group);
    if (own.length >= FEWEST_IN_GROUP) reachByGroup[group] = conformalBound(own, INTERVAL_LEVEL);
  }
  const reach = conformalBound(scores, INTERVAL_LEVEL);
  return { spread, reach: Number.isFinite(reach) ? reach : null, reachByGroup };
}
