import { sharedFloat32 } from '../../core/shared-array.js';
import type { KernelOptions } from '../../ml/kernels/options.js';
import { binDataset } from '../../ml/trees/binning.js';
import { fitBoosted } from '../../ml/trees/fit.js';
import { conformalBound } from '../../ml/validation/conformal.js';
import { RATE } from '../../tlc/codes.js';
import { featureColumn } from '../features/features.js';
import { cellsOf, groupsOf, INTERVAL_LEVEL, roughError, usualErrors, type Intervals } from '../intervals.js';
import { fixedFares, FORMULA_RATES, heldToTariff, type Metered } from '../meter.js';
import type { Regressor } from '../predictor.js';
import { slicePart, type Part } from './experiment.js';
import { tailsOf } from './tails.js';

/** With fewer held-out trips than this, none can be spared to learn how errors vary. */
const FEWEST_FOR_SPREAD = 1000;
const FEWEST_IN_GROUP = 50;

/** Keeps the logarithm of an exact prediction, such as a flat fare's, finite. */
const LEAST_ERROR = 0.05;

const SPREAD_TREES = { trees: 40, maxLeaves: 15, learningRate: 0.15, minLeafRows: 50 };

/** Learns how errors vary on the first half of some held-out trips, and calibrates on the second. */
export async function calibrate(
  model: Metered,
  heldOut: Part,
  learnt: Float64Array,
  options: KernelOptions,
): Promise<Intervals> {
  const predictions = heldToTariff(model, heldOut.trips, learnt);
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
  const { trips, data, actual } = slicePart(heldOut, half, rows);
  const usual = await usualErrors(spread, data, predictions.subarray(half), options);
  const scores = usual.map((error, row) => errors[half + row] / error);
  const groups = groupsOf(trips, data);
  const reachByGroup: Intervals['reachByGroup'] = {};
  for (const group of new Set(groups)) {
    const own = scores.filter((_, row) => groups[row] === group);
    if (own.length >= FEWEST_IN_GROUP) reachByGroup[group] = conformalBound(own, INTERVAL_LEVEL);
  }
  const reach = conformalBound(scores, INTERVAL_LEVEL);
  const intervals = {
    spread,
    reach: Number.isFinite(reach) ? reach : null,
    reachByGroup,
    range: model.target.own?.range,
  };
  if (model.target.own || model.target.name === 'tip') return intervals;
  const knowsRate = data.features.some(({ name }) => name === 'rate_code');
  const tails = tailsOf({
    misses: usual.map((error, row) => (actual[row] - predictions[half + row]) / error),
    cells: cellsOf(trips, data),
    isFixed: fixedFares(model, trips),
    isUnmetered: (row) => knowsRate && [RATE.negotiated, NaN].includes(trips.columns.rate_code[row]),
    driven: model.target.preTrip ? trips.columns.distance_miles : undefined,
  });
  return { ...intervals, tails };
}

/** The rates on which a fare model's held-out predictions are no better than the tariff's formula. */
export function ratesForFormula(
  target: Metered['target'],
  { trips, actual }: Part,
  predictions: Float64Array,
): number[] | undefined {
  if (target.own || target.name !== 'fare' || target.preTrip) return undefined;
  const formula = featureColumn('tariff', trips);
  return FORMULA_RATES.filter((rate) => {
    let sum = 0;
    let squares = 0;
    for (let row = 0; row < predictions.length; row++) {
      if (trips.columns.rate_code[row] !== rate) continue;
      const gain = (formula[row] - actual[row]) ** 2 - (predictions[row] - actual[row]) ** 2;
      sum += gain;
      squares += gain ** 2;
    }
    // The trees are shaped by the standard rate, so on another they must win by two standard errors.
    if (rate === RATE.standard) return sum < 0;
    return sum <= 2 * Math.sqrt(squares);
  });
}
