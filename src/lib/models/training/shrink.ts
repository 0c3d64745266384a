// Hierarchical shrinkage (Agarwal, Tan, Ronen, Singh and Yu, 2022): what a split adds is trusted by the rows that it
// had to go by. It calms the small leaves of fitted trees, and needs no second fit.

import type { Tree, TreeEnsemble } from '../../ml/trees/model.js';

/** @param rows A split of this many rows keeps half of what it adds. */
export function shrunk(model: TreeEnsemble, rows: number): TreeEnsemble {
  return { ...model, trees: model.trees.map((tree) => shrunkTree(tree, rows)) };
}

function shrunkTree(tree: Tree, rows: number): Tree {
  const { left, right } = tree;
  if (left.length === 0) return tree;
  const splits: { cover: number; mean: number }[] = [];
  const nodeAt = (node: number) => (node < 0 ? { cover: tree.cover[~node], mean: tree.value[~node] } : splits[node]);
  for (let split = left.length - 1; split >= 0; split--) {
    const [a, b] = [nodeAt(left[split]), nodeAt(right[split])];
    const cover = a.cover + b.cover;
    splits[split] = { cover, mean: (a.cover * a.mean + b.cover * b.mean) / cover };
  }
  const [value, reached] = [[...tree.value], [splits[0].mean]];
  splits.forEach(({ cover, mean }, split) => {
    for (const child of [left[split], right[split]]) {
      const own = reached[split] + ((nodeAt(child).mean - mean) * cover) / (cover + rows);
      if (child < 0) value[~child] = own;
      else reached[child] = own;
    }
  });
  return { ...tree, value };
}
