import { checkWhole } from '../core/checks.js';
import { step } from '../core/progress.js';
import { seededRandom, shuffle } from '../core/random.js';
import { exactValue, type Dataset } from '../ml/dataset.js';
import { pacer } from '../ml/linear/pacer.js';
import { ask, checkBackground, type BlackBox, type SamplingOptions } from './black-box.js';

export interface SampledShapOptions extends SamplingOptions {
  /** How many orders of the features are drawn, 2 or more. Each costs 2·features + 2 predictions. Default 1,000. */
  samples?: number;
}

export interface SampledShapValues {
  /** The mean prediction for the background rows that were drawn. With the contributions it adds up to the row's. */
  base: number;
  /** In the order of the features. */
  contributions: Float64Array;
  /** The standard error of each contribution. Four times the samples halve it. */
  standardErrors: Float64Array;
}

/** From a background row to the explained one, changing the features in this order. */
interface Walk {
  from: number;
  order: number[];
}

/** About this many values go to the model in one call. */
const BATCH_VALUES = 2 ** 20;

/**
 * Estimates the Shapley values of one prediction of any model (Štrumbelj and Kononenko, 2014). A background row is
 * turned into the explained row one feature at a time, and each feature is credited with the change that it makes.
 * Every random order is also walked in reverse (Mitchell and others, 2022), and background rows are used in turn.
 */
export async function sampledShap(
  box: BlackBox,
  row: ArrayLike<number>,
  options: SampledShapOptions = {},
): Promise<SampledShapValues> {
  const { samples = 1000 } = options;
  checkBackground(box.background, row);
  checkWhole('samples', samples, 2);
  const random = seededRandom(options.seed);
  const upTo = (length: number) => Array.from({ length }, (_, at) => at);
  const starts = shuffle(random, upTo(box.background.rows));
  const stops = row.length + 1;
  const batch = Math.ceil(BATCH_VALUES / (2 * stops * stops));
  const [sums, squares] = [new Float64Array(row.length), new Float64Array(row.length)];
  const pace = pacer(options);
  let base = 0;

  for (let done = 0; done < samples; done += batch) {
    step(options, 'Sampling Shapley values', done, samples);
    const walks = upTo(Math.min(batch, samples - done)).flatMap((at): Walk[] => {
      const [from, order] = [starts[(done + at) % starts.length], shuffle(random, upTo(row.length))];
      return [order, order.toReversed()].map((order) => ({ from, order }));
    });
    const predictions = await ask(box, rowsAlong(walks, box.background, row), walks.length * stops);
    for (let walk = 0; walk < walks.length; walk += 2) {
      const [forth, back] = [walk, walk + 1].map((at) => predictions.subarray(at * stops, (at + 1) * stops));
      base += forth[0] / samples;
      walks[walk].order.forEach((feature, turn) => {
        const mirror = row.length - 1 - turn;
        const credit = (forth[turn + 1] - forth[turn] + (back[mirror + 1] - back[mirror])) / 2;
        sums[feature] += credit;
        squares[feature] += credit ** 2;
      });
    }
    await pace();
  }
  const contributions = sums.map((sum) => sum / samples);
  const variances = squares.map((sum, at) => Math.max(0, sum / samples - contributions[at] ** 2));
  return { base, contributions, standardErrors: variances.map((variance) => Math.sqrt(variance / (samples - 1))) };
}

/** The columns of every stop of every walk. */
function rowsAlong(walks: Walk[], background: Dataset, row: ArrayLike<number>): Float64Array[] {
  const stops = row.length + 1;
  const columns = background.columns.map(() => new Float64Array(walks.length * stops));
  walks.forEach(({ from, order }, walk) => {
    order.forEach((feature, turn) => {
      const changed = walk * stops + turn + 1;
      columns[feature].fill(exactValue(background, feature, from), walk * stops, changed);
      columns[feature].fill(row[feature], changed, (walk + 1) * stops);
    });
  });
  return columns;
}
