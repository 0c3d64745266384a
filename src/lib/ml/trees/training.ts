// The job that fits an ensemble, tree after tree.
import { InputError, LacksData } from '../../core/errors.js';
import { randomInteger, seededRandom } from '../../core/random.js';
import { defineJob } from '../kernels/job.js';
import type { BinnedDataset } from './binning.js';
import { Grower, type GrownTree } from './grower.js';
import { layOut, type FitRows } from './layout.js';
import type { Tree, TreeEnsemble, TreeFit } from './model.js';
import type { BoostingSettings, RowRange } from './settings.js';
import type { Block, Node, TrainingTeam } from './structs.js';

interface Training {
  kind: TreeEnsemble['kind'];
  rows: FitRows;
  settings: Required<BoostingSettings>;
}

/** The largest gradient is this many units, which fits an i32. */
const GRADIENT_UNITS = 2 ** 30;

export const trainEnsemble = defineJob(import.meta.url, 'trainEnsemble', train);

function train(team: TrainingTeam, { kind, rows, settings }: Training): TreeFit {
  const boosted = kind === 'boosted';
  const logistic = settings.loss === 'logistic';
  const learnt = summarise(rows.target, rows.train, logistic);
  const validated = summarise(rows.target, [rows.validation], logistic);
  if (learnt.count === 0) throw new LacksData('No training row has a target.', 'Give rows whose target is known.');

  const { fit, training, validation } = layOut(team, rows, settings);
  const blockCount = training.length + validation.length;
  const grower = new Grower(team, fit, blockCount, settings);
  const random = seededRandom(settings.seed);
  fit.base = logistic ? logOdds(learnt.mean) : learnt.mean;

  const trees: Tree[] = [];
  const validationErrors: number[] = [];
  let best = 0;
  let residualBound = learnt.spread;
  while (trees.length < settings.trees && trees.length - best <= settings.patience) {
    team.progress(boosted ? 'Boosting trees' : 'Growing a forest', trees.length, settings.trees);
    fit.gradientUnit = largestGradient(residualBound, settings) / GRADIENT_UNITS;
    team.run(
      'startTree',
      blockCount,
      fit.pointer,
      Number(boosted),
      randomInteger(random, 2 ** 32),
      settings.rowFraction,
    );

    const grown = grower.grow(randomInteger(random, 2 ** 32), learnt.count);
    for (const leaf of grown.leaves) leaf.value *= settings.learningRate;
    trees.push(toTree(team, grown, rows.data, boosted ? 1 : 1 / settings.trees));
    if (boosted) residualBound = boundResiduals(training, grown.leaves);
    const firstScored = boosted ? 0 : training.length;
    const leaves = grower.listNodes(grown.leaves);
    team.run('applyTree', blockCount - firstScored, fit.pointer, firstScored, leaves, grown.leaves.length);

    if (validated.count > 0) {
      team.run('measureBlock', validation.length, fit.pointer, boosted ? 1 : 1 / trees.length);
      const loss = validation.reduce((sum, block) => sum + block.loss, 0) / validated.count;
      validationErrors.push(logistic ? loss : Math.sqrt(loss));
    }
    if (validated.count === 0 || validationErrors[trees.length - 1] < validationErrors[best]) best = trees.length - 1;
  }

  const kept = settings.patience < Infinity ? trees.slice(0, best + 1) : trees;
  const link = logistic ? 'logistic' : 'identity';
  return { model: { kind, link, features: rows.data.features, base: fit.base, trees: kept }, validationErrors };
}

/** The count, mean and spread of the targets that aren't missing. */
function summarise(target: Float32Array, ranges: readonly RowRange[], logistic: boolean) {
  let [count, sum, least, most] = [0, 0, Infinity, -Infinity];
  for (const { start, end } of ranges) {
    for (let row = start; row < end; row++) {
      const value = target[row];
      if (Number.isNaN(value)) continue;
      if (value < least) least = value;
      if (value > most) most = value;
      count++;
      sum += value;
    }
  }
  if (logistic ? least < 0 || most > 1 : !Number.isFinite(sum)) {
    const remedy = `Give ${logistic ? 'targets from 0 to 1' : 'finite targets'}, with NaN for missing ones.`;
    throw new InputError(`The targets run from ${least} to ${most}.`, remedy);
  }
  return { count, mean: sum / count, spread: most - least };
}

function logOdds(chance: number): number {
  const bounded = Math.min(Math.max(chance, 1e-15), 1 - 1e-15);
  return Math.log(bounded / (1 - bounded));
}

/** No residual after a tree is larger than the largest before it, plus the largest leaf. */
function boundResiduals(blocks: readonly Block[], leaves: readonly Node[]): number {
  const before = blocks.reduce((largest, block) => Math.max(largest, block.largestResidual), 0);
  return before + leaves.reduce((largest, leaf) => Math.max(largest, Math.abs(leaf.value)), 0);
}

function largestGradient(residualBound: number, { loss, huberDelta }: Training['settings']): number {
  if (loss === 'logistic') return 1;
  return Math.max(loss === 'huber' ? Math.min(residualBound, huberDelta) : residualBound, 1e-100);
}

/** The tree in terms of values rather than bins. */
function toTree(team: TrainingTeam, grown: GrownTree, data: BinnedDataset, weight: number): Tree {
  const { splits, leaves, childrenOf } = grown;
  const numbers = new Map<Node, number>();
  splits.forEach((split, at) => numbers.set(split, at));
  leaves.forEach((leaf, at) => numbers.set(leaf, ~at));

  const value = leaves.map((leaf) => leaf.value * weight + 0);
  const cover = leaves.map((leaf) => leaf.rows);
  const tree: Tree = { feature: [], test: [], missingLeft: [], left: [], right: [], value, cover };
  for (const split of splits) {
    const { labels } = data.columns[split.feature];
    const goesLeft = team.view(Uint8Array, split.goesLeft, labels.length + 1);
    const numeric = data.features[split.feature].kind === 'numeric';
    const [left, right] = childrenOf(split).map((child) => numbers.get(child) ?? NaN);
    tree.feature.push(split.feature);
    tree.test.push(numeric ? labels[split.bin - 1] : labels.filter((_, at) => goesLeft[at + 1]));
    tree.missingLeft.push(goesLeft[0]);
    tree.left.push(left);
    tree.right.push(right);
  }
  return tree;
}
