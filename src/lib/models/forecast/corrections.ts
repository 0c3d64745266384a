// Boosted trees with a Poisson loss, which correct the baseline for the weather, new holidays and the shape of a day.
import { seededRandom } from '../../core/random.js';
import { type Dataset, sliceRows } from '../../ml/dataset.js';
import type { KernelOptions } from '../../ml/kernels/options.js';
import { binDataset } from '../../ml/trees/binning.js';
import { fitBoosted } from '../../ml/trees/fit.js';
import { predictTrees } from '../../ml/trees/predict.js';
import type { RowRange } from '../../ml/trees/settings.js';
import { type Counts, sum } from './counts.js';
import { isOfWeather, type Outlook, type Rows } from './features.js';

/** However many series and days there are. More rows than these gained nothing. */
const MOST_ROWS = 150_000;
/** A day is learnt from this many origins at most. */
const COPIES = 2;
const TREES = { loss: 'poisson', trees: 100, learningRate: 0.07, maxLeaves: 12, featureFraction: 0.4, l2: 50 } as const;

/**
 * Past days to learn from, each from a random origin. If there are too many, busy series keep more of theirs.
 * @param history The known days, in order.
 */
export function drawLessons({ series, slots }: Counts, history: readonly number[], horizon: number): Outlook[] {
  const end = (history[history.length - 1] + 1) * slots;
  const sizes = series.map((values) => Math.sqrt(sum(values.subarray(0, end).map((count) => count || 0))));
  const perSize = MOST_ROWS / slots / history.length / sum(sizes);
  // The levels of the first weeks are rough, and would teach the trees to doubt all levels.
  const earliest = history[0] + Math.min(21, Math.max(7, history.length / 3));
  const random = seededRandom();
  const lessons: Outlook[] = [];
  for (const day of history) {
    sizes.forEach((size, at) => {
      for (let left = Math.floor(Math.min(COPIES, perSize * size) + random()); left > 0; left--) {
        const origin = day - Math.floor(random() * horizon);
        if (origin >= earliest) lessons.push({ origin, day, series: at });
      }
    });
  }
  return lessons;
}

export interface Teaching {
  rows: Rows;
  slots: number;
  /** The lessons are the first rows. For each, how the whole ran against its baseline in the days around it. */
  tides: number[];
  wanted: RowRange;
  withWeather: boolean;
}

/** A factor for the baseline of each row that is wanted. */
export async function corrections(teaching: Teaching, options: KernelOptions): Promise<Float64Array> {
  const { rows, slots, tides, wanted, withWeather } = teaching;
  const names = Object.keys(rows.columns).filter((name) => withWeather || !isOfWeather(name));
  const data: Dataset = {
    rows: rows.actual.length,
    features: names.map((name) => ({ name, kind: 'numeric' })),
    columns: names.map((name) => rows.columns[name]),
  };
  // A slump that no one foresaw is taken out, or the trees would put it down to that week's weather.
  const start = rows.baseline
    .subarray(0, tides.length * slots)
    .map((count, row) => count * tides[Math.floor(row / slots)]);
  const target = start.map((count, row) => (count > 0 ? rows.actual[row] : NaN));
  if (!target.some((count) => count > 0)) return new Float64Array(wanted.end - wanted.start).fill(1);
  const weights = new Float32Array(target.length);
  for (let row = 0; row < weights.length; row += slots) {
    // So is most of a day that went far astray with no holiday or snow to blame, as at a stadium.
    const [actual, expected] = [sum(target, row, row + slots) + 1, sum(start, row, row + slots) + 1];
    const tolerance = rows.columns.closure[row] >= 2 || (withWeather && rows.columns.snow[row] > 20) ? 1 : 0.4;
    const departure = Math.log(actual / expected) ** 2 / (tolerance ** 2 + 16 / expected) || 0;
    weights.fill(1 / (1 + departure) ** 2, row, row + slots);
  }
  const offset = start.map((count) => Math.log(count || 1));
  const binned = await binDataset(sliceRows(data, 0, target.length), { ...options, maxBins: 63 });
  const minLeafRows = Math.max(10, 4 * slots);
  const { model } = await fitBoosted(binned, target, { ...options, ...TREES, minLeafRows, offset, weights });
  return predictTrees(model, sliceRows(data, wanted.start, wanted.end), options);
}
