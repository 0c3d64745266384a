import type { Tree } from './model.js';

/** The steps run from a 16th of the mean to 64 times it. Each is 0.17% above the last. */
const STEPS_PER_DOUBLING = 400;
const [LOWEST, HIGHEST] = [-4 * STEPS_PER_DOUBLING, 6 * STEPS_PER_DOUBLING];

/** Against this, the other leaves' covers of 1 move the tree's mean by some millionths. LightGBM's counts are i32. */
const COVER_OF_MEAN = 2e9;

/**
 * The shape of the linear tree that adds an input. LightGBM predicts with its leaves' lines, but explains it by their
 * plain values. So these climb with the input in small steps, and nearly all the cover is at the input's mean. A missing
 * input also takes a plain value, so it has a leaf of 0 to itself.
 */
export function offsetTree(input: number, mean = 0): Tree {
  const tree: Tree = {
    feature: [input],
    test: [1e300],
    missingLeft: [0],
    left: [0],
    right: [~0],
    value: [0],
    cover: [1],
  };
  const hasSteps = mean > 0 && mean < Infinity;
  const heightOf = (step: number) => (hasSteps ? Number((mean * 2 ** (step / STEPS_PER_DOUBLING)).toPrecision(7)) : 0);
  const add = (low: number, high: number): number => {
    if (low === high) {
      tree.cover.push(low === 0 ? COVER_OF_MEAN : 1);
      return ~(tree.value.push(heightOf(low)) - 1);
    }
    const middle = Math.floor((low + high) / 2);
    const split = tree.feature.push(input) - 1;
    tree.test.push(heightOf(middle + 0.5));
    tree.missingLeft.push(0);
    tree.left[split] = add(low, middle);
    tree.right[split] = add(middle + 1, high);
    return split;
  };
  tree.left[0] = hasSteps ? add(LOWEST, HIGHEST) : add(0, 0);
  return tree;
}
