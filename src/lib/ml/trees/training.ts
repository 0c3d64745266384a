// The job that fits an ensemble, tree after tree.
import { LacksData } from '../../core/errors.js';
import { randomInteger, seededRandom } from '../../core/random.js';
import { defineJob } from '../kernels/job.js';
import type { BinnedDataset } from './binning.js';
import { Grower, type GrownTree } from './grower.js';
import { layOut, type FitRows } from './layout.js';
import { rulesOf } from './losses.js';
import type { Tree, TreeEnsemble, TreeFit } from './model.js';
import type { BoostingSettings } from './settings.js';
import type { Block, Fit, Node, TrainingTeam } from './structs.js';
import { summarise } from './targets.js';

interface Training {
  kind: TreeEnsemble['kind'];
  rows: FitRows;
  settings: Required<BoostingSettings>;
}

/** The largest gradient is this many units, which fits an i32. */
const GRADIENT_UNITS = 2 ** 30;

export const trainEnsemble = defineJob('ml/trees/training.js', 'trainEnsemble', train);

function train(team: TrainingTeam, { kind, rows, settings }: Training): TreeFit {
  const boosted = kind === 'boosted';
  const { loss } = settings;
  const learnt = summarise(rows, rows.train, loss);
  const validated = summarise(rows, [rows.validation], loss);
  if (learnt.count === 0) throw new LacksData('No training row has a target.', 'Give rows whose target is known.');
  if (learnt.weight === 0) throw new LacksData('Every training row weighs 0.', 'Give some a weight above 0.');
  const rules = rulesOf(settings, rows, learnt);

  const { fit, training, validation } = layOut(team, rows, settings);
  const blockCount = training.length + validation.length;
  const grower = new Grower(team, fit, blockCount, settings);
  const random = seededRandom(settings.seed);
  const residuals = loss === 'quantile' ? team.allocate(8 * learnt.count) : 0;
  fit.base = rules.base;

  const trees: Tree[] = [];
  const validationErrors: number[] = [];
  let best = 0;
  let { reach } = rules;
  while (trees.length < settings.trees && trees.length - best <= settings.patience) {
    team.progress(boosted ? 'Boosting trees' : 'Growing a forest', trees.length, settings.trees);
    setUnits(fit, rules.slopes(reach), learnt.largestWeight, rules.link === 'identity' && !rows.weights);
    team.run(
      'startTree',
      blockCount,
      fit.pointer,
      Number(boosted),
      randomInteger(random, 2 ** 32),
      settings.rowFraction,
    );

    const grown = grower.grow(randomInteger(random, 2 ** 32), learnt.count);
    const leaves = grower.listNodes(grown.leaves);
    if (loss === 'quantile') team.run('renewLeaf', grown.leaves.length, fit.pointer, leaves, residuals);
    for (const leaf of grown.leaves) leaf.value = rules.leaf(leaf.value) * settings.learningRate;
    trees.push(toTree(team, grown, rows.data, boosted ? 1 : 1 / settings.trees));
    if (boosted) reach = reachAfter(training, grown.leaves);
    const firstScored = boosted ? 0 : training.length;
    team.run('applyTree', blockCount - firstScored, fit.pointer, firstScored, leaves, grown.leaves.length);

    if (validated.weight > 0) {
      team.run('measureBlock', validation.length, fit.pointer, boosted ? 1 : 1 / trees.length);
      const total = validation.reduce((sum, block) => sum + block.loss, 0);
      validationErrors.push(rules.error(total / validated.weight));
    }
    if (validated.weight === 0 || validationErrors[trees.length - 1] < validationErrors[best]) best = trees.length - 1;
  }

  const kept = settings.patience < Infinity ? trees.slice(0, best + 1) : trees;
  const { link, base } = rules;
  return { model: { kind, link, features: rows.data.features, base, trees: kept }, validationErrors };
}

/** No row reaches further after a tree than the furthest before it, plus the largest leaf. */
function reachAfter(blocks: readonly Block[], leaves: readonly Node[]): number {
  const before = blocks.reduce((largest, block) => Math.max(largest, block.reach), -Infinity);
  return before + leaves.reduce((largest, leaf) => Math.max(largest, Math.abs(leaf.value)), 0);
}

/** Chooses the units in which slopes up to these are counted. A sum of hessians has the bits of an i64 that the count leaves. */
function setUnits(fit: Fit, [gradient, hessian]: [number, number], weight: number, allOnes: boolean): void {
  fit.gradientUnit = Math.max(weight * gradient, 1e-100) / GRADIENT_UNITS;
  fit.hessianUnit = allOnes ? 1 : (weight * hessian) / 2 ** Math.min(30, 63 - 2 * fit.countBits);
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
