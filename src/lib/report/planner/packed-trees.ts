// Trees as columns of numbers, which compress to under half of what their JSON does.
import type { Tree } from '../../ml/trees/model.js';

/** The nodes of all the trees, each before its left branch and then its right. */
interface TreeColumns {
  /** 0 for a leaf. For a split, 1 + 4 × its feature + its kind. */
  nodes: number[];
  /** For each split of a number, its place among the thresholds. */
  places: number[];
  /** For each split of a category, a bit for each of its feature's codes. */
  masks: number[];
  /** For each leaf, its value and its cover. */
  values: number[];
  covers: number[];
}

export interface PackedTrees {
  columns: TreeColumns;
  thresholds: number[];
  /** For each feature, the bytes of a mask. */
  widths: number[];
}

/** Kinds 0 and 1 are splits of a number, by `missingLeft`. A mask marks the side with fewer codes. */
const [MARKS_LEFT, MARKS_RIGHT] = [2, 3];

export function packTrees(trees: readonly Tree[], features: number): PackedTrees {
  const widths = maskWidths(trees, features);
  const columns: TreeColumns = { nodes: [], places: [], masks: [], values: [], covers: [] };
  const thresholds = new Map<number, number>();
  const visit = (tree: Tree, node: number): void => {
    if (node < 0) {
      columns.nodes.push(0);
      columns.values.push(tree.value[~node]);
      columns.covers.push(tree.cover[~node]);
      return;
    }
    const [feature, test] = [tree.feature[node], tree.test[node]];
    let kind = tree.missingLeft[node];
    if (typeof test === 'number') {
      if (!thresholds.has(test)) thresholds.set(test, thresholds.size);
      columns.places.push(thresholds.get(test) ?? 0);
    } else {
      kind = test.length > 4 * widths[feature] ? MARKS_RIGHT : MARKS_LEFT;
      const mask = new Uint8Array(widths[feature]);
      for (const code of test) mask[code >> 3] |= 1 << (code & 7);
      for (const byte of mask) columns.masks.push(kind === MARKS_LEFT ? byte : 255 - byte);
    }
    columns.nodes.push(1 + 4 * feature + kind);
    visit(tree, tree.left[node]);
    visit(tree, tree.right[node]);
  };
  for (const tree of trees) visit(tree, tree.feature.length > 0 ? 0 : ~0);
  return { columns, thresholds: [...thresholds.keys()], widths };
}

/** The same trees, with their nodes numbered anew. */
export function unpackTrees({ columns, thresholds, widths }: PackedTrees): Tree[] {
  const { nodes, places, masks, values, covers } = columns;
  let [node, place, mask, leaf] = [0, 0, 0, 0];
  const codesOf = (width: number, marked: number) => {
    const codes = [];
    for (let code = 0; code < 8 * width; code++)
      if (((masks[mask + (code >> 3)] >> (code & 7)) & 1) === marked) codes.push(code);
    mask += width;
    return codes;
  };
  const grow = (tree: Tree): number => {
    const code = nodes[node++] - 1;
    if (code < 0) {
      tree.cover.push(covers[leaf]);
      return -tree.value.push(values[leaf++]);
    }
    const [feature, kind] = [code >> 2, code & 3];
    const split = tree.feature.push(feature) - 1;
    const isNumber = kind < MARKS_LEFT;
    tree.test.push(isNumber ? thresholds[places[place++]] : codesOf(widths[feature], Number(kind === MARKS_LEFT)));
    tree.missingLeft.push(isNumber ? kind : 0);
    tree.left.push(0);
    tree.right.push(0);
    tree.left[split] = grow(tree);
    tree.right[split] = grow(tree);
    return split;
  };
  const trees: Tree[] = [];
  while (node < nodes.length) {
    const tree: Tree = { feature: [], test: [], missingLeft: [], left: [], right: [], value: [], cover: [] };
    grow(tree);
    trees.push(tree);
  }
  return trees;
}

function maskWidths(trees: readonly Tree[], features: number): number[] {
  const widths = Array<number>(features).fill(0);
  for (const { test, feature } of trees) {
    test.forEach((codes, split) => {
      if (typeof codes === 'number') return;
      for (const code of codes) widths[feature[split]] = Math.max(widths[feature[split]], (code >> 3) + 1);
    });
  }
  return widths;
}
