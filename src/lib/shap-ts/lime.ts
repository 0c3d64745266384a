import { checkSetting, checkWhole } from '../core/checks.js';
import { step } from '../core/progress.js';
import { DEFAULT_SEED, randomInteger, seededRandom, type Random } from '../core/random.js';
import { exactValue, type Dataset } from '../ml/dataset.js';
import { fitRidge, type RidgeFit } from '../ml/linear/ridge.js';
import { mean } from '../ml/validation/metrics.js';
import { ask, checkBackground, type BlackBox, type SamplingOptions } from './black-box.js';
import { conditionOf, meets, type Condition } from './lime-condition.js';

export interface LimeOptions extends SamplingOptions {
  /** How many altered rows are predicted for one fit, 2 or more. Default 5,000. */
  samples?: number;
  /** How fast a row's weight falls as more of its features differ, above 0. Default 0.75·√features. */
  kernelWidth?: number;
  /** The L2 penalty of the local model, 0 or more. Default 1. */
  ridge?: number;
  /** How many fits are averaged, with the seeds `seed`, `seed + 1` and so on. Default 1. */
  repeats?: number;
}

export interface LimeWeight {
  feature: string;
  condition: Condition;
  /** How much higher the prediction is when the condition holds than when it doesn't. */
  weight: number;
  /** The standard deviation of the weight over the repeats; null for a single fit. */
  spread: number | null;
}

export interface LimeExplanation {
  /** What the model itself predicts for the row. */
  prediction: number;
  intercept: number;
  /** What the local model predicts for the row: the intercept plus every weight. */
  localPrediction: number;
  /** The share of the model's weighted variance around the row that the local model accounts for. */
  r2: number;
  /** In the order of the features. */
  weights: LimeWeight[];
}

/**
 * Explains one prediction of any model by LIME (Ribeiro, Singh and Guestrin, 2016). Each feature is redrawn from the
 * background on its own, a category as a whole. A ridge regression, weighted by likeness to the row, then fits the
 * predictions from whether each feature stayed in the row's own quartile or category.
 */
export async function lime(box: BlackBox, row: ArrayLike<number>, options: LimeOptions = {}): Promise<LimeExplanation> {
  const { background } = box;
  const { samples = 5000, ridge = 1, repeats = 1, seed = DEFAULT_SEED } = options;
  const { kernelWidth = 0.75 * Math.sqrt(row.length) } = options;
  checkBackground(background, row);
  checkWhole('samples', samples, 2);
  checkWhole('repeats', repeats, 1);
  checkSetting('kernelWidth', kernelWidth, kernelWidth > 0, 'a number above 0');
  checkSetting('ridge', ridge, ridge >= 0, 'a number from 0');

  const values = Float32Array.from(row);
  const conditions = background.features.map((feature, at) => conditionOf(feature, values[at], background.columns[at]));
  const fits: (RidgeFit & { prediction: number })[] = [];
  for (let repeat = 0; repeat < repeats; repeat++) {
    step(options, 'Fitting LIME', repeat, repeats);
    const altered = neighbours(background, row, samples, seededRandom(seed + repeat));
    const predictions = await ask(box, altered, samples);
    const kept = altered.map((column, at) =>
      new Float32Array(column).map((value) => (meets(conditions[at], value) ? 1 : 0)),
    );
    const fit = await fitRidge(kept, predictions, likeness(kept, samples, kernelWidth), ridge, options);
    fits.push({ ...fit, prediction: predictions[0] });
  }

  const weights = conditions.map((condition, at): LimeWeight => {
    const slopes = fits.map((fit) => fit.slopes[at]);
    return { feature: background.features[at].name, condition, weight: mean(slopes), spread: deviation(slopes) };
  });
  const intercept = mean(fits.map((fit) => fit.intercept));
  const localPrediction = weights.reduce((sum, { weight }) => sum + weight, intercept);
  return { prediction: fits[0].prediction, intercept, localPrediction, r2: mean(fits.map((fit) => fit.r2)), weights };
}

/** The row itself, followed by rows whose every value is drawn from the background. */
function neighbours(background: Dataset, row: ArrayLike<number>, samples: number, random: Random): Float64Array[] {
  return background.columns.map((_, feature) => {
    const drawn = new Float64Array(samples).fill(row[feature]);
    for (let sample = 1; sample < samples; sample++)
      drawn[sample] = exactValue(background, feature, randomInteger(random, background.rows));
    return drawn;
  });
}

/** A Gaussian kernel on the distance to the row, whose square is the number of conditions not met. */
function likeness(kept: Float32Array[], samples: number, kernelWidth: number): Float64Array {
  return new Float64Array(samples).map((_, sample) => {
    const differences = kept.reduce((sum, column) => sum + 1 - column[sample], 0);
    return Math.exp(-differences / (2 * kernelWidth ** 2));
  });
}

function deviation(values: number[]): number | null {
  if (values.length < 2) return null;
  const centre = mean(values);
  return Math.sqrt(values.reduce((sum, value) => sum + (value - centre) ** 2, 0) / (values.length - 1));
}
