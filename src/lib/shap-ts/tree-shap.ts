import { onceFor } from '../core/once.js';
import type { Dataset } from '../ml/dataset.js';
import { defineJob } from '../ml/kernels/job.js';
import type { KernelOptions } from '../ml/kernels/options.js';
import { shareDataset } from '../ml/kernels/share.js';
import type { Team } from '../ml/kernels/team.js';
import { sumBelowSplits, type Tree, type TreeEnsemble } from '../ml/trees/model.js';
import { packEnsemble } from '../ml/trees/pack.js';
import { asFloat32 } from '../ml/trees/ranks.js';
import { mapRows } from '../ml/trees/row-batches.js';
import { gaussLegendre } from './tree-quadrature.js';

export interface TreeShapValues {
  /** The mean score of the training rows. With a row's contributions it adds up to that row's score. */
  base: number;
  /** For each feature, its contribution to each row. */
  contributions: Float64Array[];
}

/** A task's rows are the bits of a u32. */
const TASK_ROWS = 32;

/**
 * Exact path-dependent SHAP values (Lundberg et al., 2020): a feature that is left out follows both branches of its
 * splits, weighted by their training rows. They explain the score, before any link: log-odds, or a count's log.
 */
export async function treeShap(model: TreeEnsemble, data: Dataset, options?: KernelOptions): Promise<TreeShapValues> {
  const [ranked, rows] = asFloat32(model, data);
  const ensemble = packEnsemble(ranked, rows);
  const { base, depth } = outlineOf(model);
  const input = { ensemble, trees: model.trees.length, depth, data: shareDataset(rows) };
  return { base, contributions: await explainRows(input, options) };
}

const outlineOf = onceFor((model: TreeEnsemble) => ({
  base: model.trees.reduce((sum, tree) => sum + meanOf(tree), model.base),
  depth: model.trees.reduce((deepest, tree) => Math.max(deepest, depthOf(tree)), 1),
}));

export const explainRows = defineJob(
  'shap-ts/tree-shap.js',
  'explainRows',
  (team: Team<'explain'>, input: { ensemble: Uint8Array; trees: number; depth: number; data: Dataset }) => {
    const { ensemble, trees, depth, data } = input;
    const features = data.columns.length;
    // A path with d distinct features gives a polynomial of degree d − 1, and the kernel takes points in pairs.
    const pairs = Math.max(1, Math.ceil(Math.min(depth, features) / 4));
    const { points, weights } = gaussLegendre(2 * pairs);
    const levelBytes = 16 * pairs * (2 * TASK_ROWS + 3 * 4) + 4 * TASK_ROWS;
    return mapRows(team, data, {
      kernel: 'explain',
      message: 'Explaining rows',
      taskRows: TASK_ROWS,
      outputs: features,
      scratchBytes: 2 * TASK_ROWS + 16 * features + (depth + 1) * levelBytes,
      args: [team.copy(ensemble), trees, features, pairs, team.copy(points), team.copy(weights)],
    });
  },
);

function depthOf(tree: Tree, node = tree.left.length > 0 ? 0 : ~0): number {
  return node < 0 ? 0 : 1 + Math.max(depthOf(tree, tree.left[node]), depthOf(tree, tree.right[node]));
}

/** The tree's value with every feature left out. As in the kernel, a split with no cover weighs its sides alike. */
function meanOf(tree: Tree): number {
  const covers = sumBelowSplits(tree, tree.cover);
  const meanBelow = (node: number): number => {
    if (node < 0) return tree.value[~node];
    const left = tree.left[node];
    const share = covers[node] > 0 ? (left < 0 ? tree.cover[~left] : covers[left]) / covers[node] : 0.5;
    return share * meanBelow(left) + (1 - share) * meanBelow(tree.right[node]);
  };
  return meanBelow(covers.length > 0 ? 0 : ~0);
}
