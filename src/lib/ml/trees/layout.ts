// Lays a fit's rows and settings out in the kernels' memory.
import { InputError } from '../../core/errors.js';
import type { BinnedDataset } from './binning.js';
import { bundleFeatures, BUNDLES_AT_ONCE } from './bundles.js';
import { LOSSES } from './checks.js';
import type { BoostingSettings, RowRange } from './settings.js';
import { Block, FeatureLayout, Fit, type TrainingTeam } from './structs.js';

/** The rows of a fit. */
export interface FitRows {
  data: BinnedDataset;
  target: Float32Array;
  offset?: Float32Array;
  weights?: Float32Array;
  train: readonly RowRange[];
  validation: RowRange;
}

export interface Layout {
  fit: Fit;
  training: Block[];
  validation: Block[];
}

const BLOCK_ROWS = 2 ** 15;
const BIN_BYTES = 16;

/** A record holds the numbers of its bins in 16 bits. */
const MAX_TOTAL_BINS = 2 ** 16;

/** Room for a block's scores while they are sorted, which is the most that any kernel needs beside a histogram. */
const SCRATCH_BYTES = 8 * BLOCK_ROWS;

/** The bytes of a training row's record: its gradient, its hessian and its bins. */
export function recordBytes(bundles: number): number {
  return 8 + 2 * BUNDLES_AT_ONCE * Math.ceil(bundles / BUNDLES_AT_ONCE);
}

export function layOut(team: TrainingTeam, rows: FitRows, settings: Required<BoostingSettings>): Layout {
  const { columns, features } = rows.data;
  const { placements, bundles, totalBins } = bundleFeatures(columns.map(({ labels }) => labels.length + 1));
  if (totalBins > MAX_TOTAL_BINS) {
    throw new InputError('The features have more than 65,536 bins in all.', 'Use fewer features or a lower maxBins.');
  }
  let rowBytes = 0;
  const layouts = columns.map(({ labels, bins }, at) => {
    const [bytesBefore, width] = [rowBytes, bins.BYTES_PER_ELEMENT];
    const isCategory = Number(features[at].kind === 'category');
    rowBytes += width;
    return { ...placements[at], isCategory, bins: labels.length + 1, width, bytesBefore };
  });

  const trainingRanges = rows.train.flatMap(cutIntoBlocks);
  const blocks = [...trainingRanges, ...cutIntoBlocks(rows.validation)].map(({ start, end }, at) => {
    const count = end - start;
    const block = {
      firstRow: start,
      rows: count,
      columns: team.allocate(rowBytes * count),
      targets: team.copy(rows.target.subarray(start, end)),
      weights: rows.weights ? team.copy(rows.weights.subarray(start, end)) : 0,
      scores: team.allocate(8 * count),
      records: at < trainingRanges.length ? team.allocate(recordBytes(bundles) * (count + (count % 2))) : 0,
      orders: team.allocate(2 * (2 * count + 7)),
      // Each leaf may have been split in vain, so there are fewer than four nodes for each.
      spans: team.allocate(8 * 4 * settings.maxLeaves),
    };
    if (rows.offset) team.view(Float64Array, block.scores, count).set(rows.offset.subarray(start, end));
    columns.forEach(({ bins }, feature) => {
      team.write(block.columns + layouts[feature].bytesBefore * count, bins.subarray(start, end));
    });
    return block;
  });
  const structs = Block.allocate(team, blocks);

  const countBits = 32 - Math.clz32(trainingRanges.reduce((sum, { start, end }) => sum + end - start, 0));
  const scratchBytes = SCRATCH_BYTES + totalBins * BIN_BYTES;
  const { huberDelta, l2, categorySmoothing, categoryL2, minLeafRows, minGroupRows, maxSplitCategories } = settings;
  const [fit] = Fit.allocate(team, [
    {
      ...{ huberDelta, l2, categorySmoothing, categoryL2, minLeafRows, minGroupRows, maxSplitCategories },
      level: settings.level,
      loss: LOSSES.indexOf(settings.loss),
      featuresPerSplit: Math.max(1, Math.round(settings.featureFraction * columns.length)),
      featureCount: columns.length,
      features: FeatureLayout.allocate(team, layouts)[0].pointer,
      trainingBlocks: trainingRanges.length,
      blocks: structs[0].pointer,
      recordBytes: recordBytes(bundles),
      histogramBytes: totalBins * BIN_BYTES,
      countBits,
      scratch: team.allocate(team.threads * scratchBytes),
      scratchBytes,
    },
  ]);
  team.run('loadBlock', trainingRanges.length, fit.pointer, rows.offset ? 1 : 0);
  return { fit, training: structs.slice(0, trainingRanges.length), validation: structs.slice(trainingRanges.length) };
}

function cutIntoBlocks({ start, end }: RowRange): RowRange[] {
  return Array.from({ length: Math.ceil((end - start) / BLOCK_ROWS) }, (_, at) => ({
    start: start + at * BLOCK_ROWS,
    end: Math.min(end, start + (at + 1) * BLOCK_ROWS),
  }));
}
