import { checkWhole } from '../../core/checks.js';
import { seededRandom } from '../../core/random.js';
import { sharedBytes } from '../../core/shared-array.js';
import type { Dataset, Feature } from '../dataset.js';
import { defineJob } from '../kernels/job.js';
import type { KernelOptions } from '../kernels/options.js';
import { shareDataset } from '../kernels/share.js';
import type { Team } from '../kernels/team.js';
import { frequentCategories, numericEdges } from './bin-edges.js';
import { checkRanges } from './checks.js';
import type { RowRange } from './settings.js';

/** One feature's bins. Bin 0 holds missing values, and categories that have no bin of their own. */
export interface BinnedColumn {
  /** Item i is the upper edge of bin i + 1, or that bin's category. */
  labels: number[];
  /** Each row's bin: a byte, unless there are more than 256 bins. */
  bins: Uint8Array | Uint16Array;
}

/** A dataset with each value replaced by the number of its bin. It serves any number of fits, on any target. */
export interface BinnedDataset {
  rows: number;
  features: readonly Feature[];
  columns: readonly BinnedColumn[];
}

export interface BinningOptions extends KernelOptions {
  /** The rows from which the bins are chosen. Default: all. */
  train?: RowRange;
  /** The most bins of a numeric feature, 2 to 1,023. Above 255 a value takes two bytes. Default 255. */
  maxBins?: number;
}

/** The most bins of any feature, besides the one for missing values. */
export const MAX_BINS = 1023;

const SAMPLE_ROWS = 200_000;
const SLAB_ROWS = 2 ** 18;
const TASK_ROWS = 2 ** 14;
const FLOAT32_MAX = 3.4028234663852886e38;

/** Bins a dataset for `fitBoosted` and `fitForest`. The result doesn't refer to the dataset's columns. */
export async function binDataset(data: Dataset, options: BinningOptions = {}): Promise<BinnedDataset> {
  const { train = { start: 0, end: data.rows }, maxBins = 255 } = options;
  checkRanges([train], data.rows);
  checkWhole('maxBins', maxBins, 2, MAX_BINS);
  const columns = await binColumns({ data: shareDataset(data), train, maxBins }, options);
  return { rows: data.rows, features: data.features, columns };
}

export const binColumns = defineJob(
  'ml/trees/binning.js',
  'binColumns',
  (team: Team<'binNumbers' | 'binCategories'>, input: { data: Dataset; train: RowRange; maxBins: number }) => {
    const { data, train, maxBins } = input;
    const slabRows = Math.min(data.rows, SLAB_ROWS);
    const [values, slabBins] = [team.allocate(4 * slabRows), team.allocate(2 * slabRows)];
    const sampled = sampleRows(train);

    return data.columns.map((column, feature): BinnedColumn => {
      team.progress('Binning features', feature, data.columns.length);
      const sample = gather(column, sampled);
      const numeric = data.features[feature].kind === 'numeric';
      const labels = numeric ? [...numericEdges(sample, maxBins), FLOAT32_MAX] : frequentCategories(sample, MAX_BINS);
      const table = numeric ? searchTable(labels) : lookupTable(labels);
      const kernel = numeric ? 'binNumbers' : 'binCategories';
      const width = labels.length < 256 ? 1 : 2;
      const args = [values, slabBins, width, team.copy(table), table.length];

      const bytes = new Uint8Array(sharedBytes(width * data.rows));
      for (let start = 0; start < data.rows; start += SLAB_ROWS) {
        const slab = column.subarray(start, start + SLAB_ROWS);
        team.write(values, slab);
        team.run(kernel, Math.ceil(slab.length / TASK_ROWS), TASK_ROWS, slab.length, ...args);
        bytes.set(team.view(Uint8Array, slabBins, width * slab.length), width * start);
      }
      return { labels, bins: width === 1 ? bytes : new Uint16Array(bytes.buffer) };
    });
  },
);

/** One row drawn from each of equal stretches, since every nth row might keep step with a pattern in the data. */
function sampleRows({ start, end }: RowRange): Uint32Array {
  const random = seededRandom();
  const count = Math.min(end - start, SAMPLE_ROWS);
  return new Uint32Array(count).map((_, at) => start + Math.floor(((at + random()) * (end - start)) / count));
}

function gather(column: Float32Array, rows: Uint32Array): Float32Array {
  const values = new Float32Array(rows.length);
  for (let at = 0; at < rows.length; at++) values[at] = column[rows[at]];
  return values;
}

/** The edges for a binary search: as many as a power of two, and the last bin open above. */
function searchTable(edges: readonly number[]): Float32Array {
  const table = new Float32Array(2 ** Math.ceil(Math.log2(edges.length))).fill(Infinity);
  table.set(edges.slice(0, -1));
  return table;
}

/** The bin of each code. */
function lookupTable(categories: readonly number[]): Uint16Array {
  const table = new Uint16Array((categories.at(-1) ?? 0) + 1);
  categories.forEach((code, at) => (table[code] = at + 1));
  return table;
}
