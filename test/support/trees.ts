import fc from 'fast-check';
import { randomInteger, randomNormal, seededRandom, type Random } from '#lib/core/random.js';
import type { Dataset, Feature } from '#lib/ml/dataset.js';
import type { Tree, TreeEnsemble } from '#lib/ml/trees/model.js';

/** A dataset from columns. A name that starts with `code` is a category. */
export function datasetOf(columns: Record<string, ArrayLike<number>>): Dataset {
  const arrays = Object.values(columns).map((values) => Float32Array.from(values));
  const features = Object.keys(columns).map((name): Feature => ({
    name,
    kind: name.startsWith('code') ? 'category' : 'numeric',
  }));
  return { rows: arrays[0].length, features, columns: arrays };
}

/** Rows with a long tail, an interaction, telling gaps, a few classes and 300 categories; the noise has deviation 1. */
export function mixedRows(rows: number, seed = 1): { data: Dataset; target: Float32Array } {
  const random = seededRandom(seed);
  const column = (value: () => number) => Float32Array.from({ length: rows }, value);
  const size = column(() => Math.exp(0.7 * randomNormal(random)));
  const level = column(() => (random() < 0.1 ? NaN : 4 * random() - 2));
  const hour = column(() => randomInteger(random, 24));
  const codeFew = column(() => (random() < 0.05 ? NaN : randomInteger(random, 3)));
  const codeMany = column(() => (random() < 0.02 ? NaN : randomInteger(random, 300)));
  const target = size.map((_, row) => {
    const ofLevel = Number.isNaN(level[row]) ? 3 : level[row] * (codeFew[row] === 1 ? 2 : 1);
    const ofCodes = (Number.isNaN(codeFew[row]) ? 2 : 0) + (((codeMany[row] || 0) * 7) % 5);
    return 3 * size[row] + ofLevel + Math.sin(hour[row] / 4) + ofCodes + randomNormal(random);
  });
  return { data: datasetOf({ size, level, hour, codeFew, codeMany }), target };
}

const THRESHOLDS = [-1, 0, 0.1, Math.fround(0.1), 0.5, 2];
const CODES = [0, 1, 2, 6, 7, 8, 31, 32, 264];
const AWKWARD_VALUES = [...THRESHOLDS, ...CODES, NaN, -0, -0.5, 1.5, 15, 9999, 1e12, Infinity, -Infinity];

/** Small ensembles that repeat features along a path and have leaves with no cover, with rows on every edge case. */
export const ensemblesWithRows = fc.integer().map((seed): { model: TreeEnsemble; data: Dataset } => {
  const random = seededRandom(seed);
  const names = ['a', 'code1', 'b', 'code2', 'c', 'd'].slice(0, 1 + randomInteger(random, 6));
  const rows = 1 + randomInteger(random, 40);
  const column = () => Array.from({ length: rows }, () => pick(random, AWKWARD_VALUES));
  const data = datasetOf(Object.fromEntries(names.map((name) => [name, column()])));
  const trees = Array.from({ length: randomInteger(random, 4) }, () => randomTree(random, data.features));
  return { model: { kind: 'boosted', link: 'identity', features: data.features, base: random(), trees }, data };
});

function randomTree(random: Random, features: readonly Feature[]): Tree {
  const tree: Tree = { feature: [], test: [], missingLeft: [], left: [], right: [], value: [], cover: [] };
  const grow = (depth: number): number => {
    if (depth === 7 || random() < 0.3) {
      tree.cover.push(random() < 0.15 ? 0 : 1 + randomInteger(random, 100));
      return ~(tree.value.push(randomNormal(random)) - 1);
    }
    const split = tree.feature.push(randomInteger(random, features.length)) - 1;
    const numeric = features[tree.feature[split]].kind === 'numeric';
    tree.test[split] = numeric ? pick(random, THRESHOLDS) : CODES.filter(() => random() < 0.4);
    tree.missingLeft[split] = numeric ? randomInteger(random, 2) : 0;
    tree.left[split] = grow(depth + 1);
    tree.right[split] = grow(depth + 1);
    return split;
  };
  grow(0);
  return tree;
}

function pick(random: Random, values: readonly number[]): number {
  return values[randomInteger(random, values.length)];
}

/** The child that a row takes, by the rule as the documentation states it. */
export function childTaken(tree: Tree, split: number, row: Float32Array): number {
  const [test, value] = [tree.test[split], row[tree.feature[split]]];
  const listed = Array.isArray(test) && test.some((code) => code === Math.trunc(value));
  const left = Number.isNaN(value) ? tree.missingLeft[split] : listed || (!Array.isArray(test) && value <= test);
  return left ? tree.left[split] : tree.right[split];
}

export function leafReached(tree: Tree, row: Float32Array, node = tree.test.length > 0 ? 0 : ~0): number {
  return node < 0 ? ~node : leafReached(tree, row, childTaken(tree, node, row));
}
