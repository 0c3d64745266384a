import { checkName, checkSetting, checkWhole } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { DEFAULT_SEED } from '../../core/random.js';
import { MAX_DEPTH, type TreeEnsemble } from './model.js';
import type { BoostingSettings, RowRange } from './settings.js';

const MAX_LEAVES = 4096;
const MAX_INT = 2 ** 31 - 1;

/** In the order of `Loss` in assembly/structs.ts. */
export const LOSSES = ['squared', 'huber', 'logistic', 'poisson', 'quantile'] as const;

/** Every setting, checked, with defaults for those not given. */
export function completeSettings(kind: TreeEnsemble['kind'], given: BoostingSettings): Required<BoostingSettings> {
  const boosted = kind === 'boosted';
  const loss = checkName('loss', given.loss ?? 'squared', LOSSES);
  const defaultDepth = given.maxLeaves === undefined ? (boosted ? 5 : 10) : MAX_DEPTH;
  const maxDepth = checkWhole('maxDepth', given.maxDepth ?? defaultDepth, 1, MAX_DEPTH);
  const { level = 0.5 } = given;
  return {
    trees: checkInt32('trees', given.trees ?? 20),
    maxDepth,
    maxLeaves: Math.min(checkWhole('maxLeaves', given.maxLeaves ?? MAX_LEAVES, 2, MAX_LEAVES), 2 ** maxDepth),
    minLeafRows: checkInt32('minLeafRows', given.minLeafRows ?? 20),
    l2: checkAmount('l2', given.l2 ?? 0),
    rowFraction: checkShare('rowFraction', given.rowFraction ?? (boosted ? 1 : 0.632)),
    featureFraction: checkShare('featureFraction', given.featureFraction ?? 1),
    categorySmoothing: checkAmount('categorySmoothing', given.categorySmoothing ?? 10),
    categoryL2: checkAmount('categoryL2', given.categoryL2 ?? 10),
    maxSplitCategories: checkInt32('maxSplitCategories', given.maxSplitCategories ?? 32),
    minGroupRows: checkInt32('minGroupRows', given.minGroupRows ?? 100),
    seed: given.seed ?? DEFAULT_SEED,
    loss: boosted ? loss : 'squared',
    huberDelta: checkPositive('huberDelta', given.huberDelta ?? 1),
    level: checkSetting('level', level, level > 0 && level < 1, 'a number above 0 and below 1'),
    learningRate: boosted ? checkShare('learningRate', given.learningRate ?? 0.1) : 1,
    patience: boosted && given.patience !== undefined ? checkInt32('patience', given.patience) : Infinity,
  };
}

/** Checks that ranges lie within the rows, and don't overlap. */
export function checkRanges(ranges: readonly RowRange[], rows: number): void {
  let free = 0;
  for (const { start, end } of ranges.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    const whole = Number.isInteger(start) && Number.isInteger(end);
    if (!whole || start < (start === end ? 0 : free) || end < start || end > rows) {
      throw new InputError(
        `Rows ${start} to ${end} overlap another range, or aren't among the ${rows} rows.`,
        'Check train and validation.',
      );
    }
    free = Math.max(free, end);
  }
}

/** The kernels hold counts in 32 bits. */
function checkInt32(name: string, value: number): number {
  return checkWhole(name, value, 1, MAX_INT);
}

function checkShare(name: string, value: number): number {
  return checkSetting(name, value, value > 0 && value <= 1, 'a number above 0 and up to 1');
}

function checkAmount(name: string, value: number): number {
  return checkSetting(name, value, Number.isFinite(value) && value >= 0, 'a number from 0');
}

function checkPositive(name: string, value: number): number {
  return checkSetting(name, value, Number.isFinite(value) && value > 0, 'a number above 0');
}
