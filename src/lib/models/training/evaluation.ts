import {
  regressionMetrics,
  type RegressionMetrics,
  classificationMetrics,
  type ClassificationMetrics,
  mean,
} from '../../ml/validation/metrics.js';
import { rankedAt } from '../../ml/validation/ranked.js';
import type { Experiment } from '../fitters/fitter.js';
import { heldToTariff } from '../meter.js';
import { predictWith, type Predictor } from '../predictor.js';
import { isYesNo } from '../targets.js';
import { boundsAround, type ModelName, type TripModel } from '../trip-model.js';
import { meanwhile } from './meanwhile.js';
import { segmentError, segmentsOf, type Segment, type SegmentError } from './segments.js';
import type { Split } from './split.js';

/** A fitted model before it has met the test trips. */
export interface Fit {
  predictor: Predictor;
  trainingRows: number;
  /** How long the fit took. */
  seconds: number;
  validationRmse: number;
}

/** A model's error on the test trips, and what it took. */
export type ModelScore = RegressionMetrics & Omit<Fit, 'predictor'>;

/** How the saved model's intervals did. Null if it has none. */
export interface Coverage {
  /** The share of the trips that fell within their interval. */
  coverage: number | null;
  /** The mean of high less low. */
  width: number | null;
}

/** How a target's models do on the test trips. */
export interface Evaluation extends Coverage {
  /** The one that the validation trips chose. */
  best: ModelName;
  /** With `tariff`, the meter's formula alone, for fares of metered trips; and before the trip `route`, its usual value. */
  models: Record<ModelName, ModelScore> & { tariff?: ModelScore; route?: ModelScore };
  /** For a yes or a no: how well the best model's chances foretell it. */
  chances?: ClassificationMetrics & {
    /** That of always giving the commoner answer. */
    baselineAccuracy: number;
  };
  rows: Split['rows'];
  available: Split['available'];
  testMonths: Split['testMonths'];
  /** The error of each model on each segment. Coverage is given for the best model. */
  segments: (SegmentError & Coverage & { model: string })[];
  /** The side of a cell of `fit`. */
  fitStep: number;
  /** The best model's trips on a grid of actual against predicted, by the middle of each cell. The largest are left out. */
  fit: { actual: number; predicted: number; trips: number }[];
  residualStep: number;
  /** The best model's trips by actual less predicted, by the middle of each bin. The furthest are left out. */
  residuals: { residual: number; trips: number }[];
}

/** Scores every fit on the test trips. Nothing else reads them. */
export async function evaluate(
  { test, target, split, trainingSet, options }: Experiment,
  fits: Record<ModelName, Fit>,
  saved: TripModel,
): Promise<Evaluation> {
  const { best, intervals, personas } = saved;
  const { actual } = test;
  const [learnt, divisions] = await Promise.all([
    predictWith(fits[best].predictor, test.data, options),
    meanwhile(() => segmentsOf(test.trips, personas)),
  ]);
  const predicted = heldToTariff(saved, test.trips, learnt);
  const { low, high } = await boundsAround(saved, test, predicted, options);
  const coverageOf = (rows?: Segment['rows']) =>
    intervals.reach === null ? NO_COVERAGE : coverageIn(actual, low, high, rows);
  const models: Record<string, ModelScore> = {};
  const segments: Evaluation['segments'] = [];
  for (const [model, { predictor, trainingRows, seconds, validationRmse }] of Object.entries(fits)) {
    const own = model === best ? predicted : await predictWith(predictor, test.data, options);
    models[model] = { ...regressionMetrics(actual, own), trainingRows, seconds, validationRmse };
    for (const segment of divisions) {
      const coverage = model === best ? coverageOf(segment.rows) : NO_COVERAGE;
      segments.push({ model, ...segmentError(segment, actual, own), ...coverage });
    }
  }
  return {
    best,
    models: models as Evaluation['models'],
    ...(isYesNo(target) && {
      chances: {
        ...classificationMetrics(actual, predicted),
        baselineAccuracy: Math.max(mean(actual), 1 - mean(actual)),
      },
    }),
    rows: { ...split.rows, training: trainingSet.rows() },
    available: split.available,
    testMonths: split.testMonths,
    ...coverageOf(),
    segments,
    ...fitGrid(actual, predicted),
    ...residualBins(predicted.map((prediction, row) => actual[row] - prediction)),
  };
}

const NO_COVERAGE: Coverage = { coverage: null, width: null };

/** @param rows Default: all. */
function coverageIn(actual: Float32Array, low: Float64Array, high: Float64Array, rows?: readonly number[]): Coverage {
  const trips = (rows ?? actual).length;
  let covered = 0;
  let widths = 0;
  for (let at = 0; at < trips; at++) {
    const row = rows ? rows[at] : at;
    if (actual[row] >= low[row] && actual[row] <= high[row]) covered++;
    widths = widths + high[row] - low[row];
  }
  return { coverage: covered / trips, width: widths / trips };
}

function fitGrid(actual: Float32Array, predicted: Float64Array): Pick<Evaluation, 'fit' | 'fitStep'> {
  const top = Math.max(sizeAt(actual, 0.998), sizeAt(predicted, 0.998));
  const fitStep = roundStep(top / 50);
  const side = Math.floor(top / fitStep) + 1;
  const cells = new Array<number>(side ** 2).fill(0);
  for (let row = 0; row < actual.length; row++) {
    const across = Math.floor(actual[row] / fitStep);
    const up = Math.floor(predicted[row] / fitStep);
    if (Math.min(across, up) >= 0 && across < side && up < side) cells[across * side + up]++;
  }
  const middle = (cell: number) => (cell + 0.5) * fitStep;
  const fit = cells.map((trips, at) => ({
    actual: middle(Math.floor(at / side)),
    predicted: middle(at % side),
    trips,
  }));
  return { fitStep, fit: fit.filter(({ trips }) => trips > 0) };
}

function residualBins(residuals: Float64Array): Pick<Evaluation, 'residuals' | 'residualStep'> {
  const limit = sizeAt(residuals, 0.98);
  const residualStep = roundStep(limit / 30);
  const reach = Math.ceil(limit / residualStep);
  const bins = Array.from({ length: 2 * reach + 1 }, (_, at) => ({ residual: (at - reach) * residualStep, trips: 0 }));
  for (let row = 0; row < residuals.length; row++) {
    const bin = Math.round(residuals[row] / residualStep);
    if (Math.abs(bin) <= reach) bins[bin + reach].trips++;
  }
  return { residualStep, residuals: bins };
}

/** The absolute size that this share of the values stays within. */
function sizeAt(values: ArrayLike<number>, share: number): number {
  const sizes = new Float64Array(values);
  for (let at = 0; at < sizes.length; at++) sizes[at] = Math.abs(sizes[at]);
  return rankedAt(sizes, Math.ceil(share * sizes.length) - 1);
}

/** The least of 0.01, 0.02, 0.025, 0.05, 0.1 and so on that is no smaller than `least`. */
function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(0.01, least)));
  return power * ([1, 2, 2.5, 5].find((multiple) => multiple * power >= least) ?? 10);
}
