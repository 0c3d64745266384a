import { InputError } from '../../core/errors.js';
import { float32Below, nextFloat32 } from './float32.js';
import { DECISION } from './import/lightgbm-tree.js';
import { offsetTree } from './lightgbm-offset.js';
import { sumBelowSplits, type Tree, type TreeEnsemble } from './model.js';
import { parseEnsemble } from './validate.js';

export interface LightGbmOptions {
  /**
   * The name of an input whose value is added to the score. It becomes a last input, unless it is a feature already.
   * It is written as a linear tree, which LightGBM's predictions follow, but not its SHAP values.
   */
  offset?: string;
  /** The offset's mean, if that is above 0. With it, LightGBM's SHAP values hold the offset too, to within 0.1%. */
  offsetMean?: number;
}

type Fields = Record<string, number | string | readonly (number | string)[]>;

const ONE_LEAF: Tree = { feature: [], test: [], missingLeft: [], left: [], right: [], value: [0], cover: [1] };

/** The model in LightGBM's text format, for `lightgbm.Booster(model_file=…)`. The base goes into the first tree. */
export function toLightGbm(model: TreeEnsemble, { offset, offsetMean }: LightGbmOptions = {}): string {
  const { features, link, sigmoid = 1, precision, base, trees } = parseEnsemble(model, 'the model');
  const names = features.map(({ name }) => name);
  if (offset !== undefined && !names.includes(offset)) names.push(offset);

  const [first = ONE_LEAF, ...rest] = trees;
  const sections = [{ ...first, value: first.value.map((value) => value + base) }, ...rest].map((tree) =>
    treeFields(tree, precision),
  );
  if (offset !== undefined) sections.push(offsetFields(names.indexOf(offset), offsetMean));

  const header = {
    version: 'v4',
    num_class: 1,
    num_tree_per_iteration: 1,
    label_index: 0,
    max_feature_idx: names.length - 1,
    objective: { identity: 'regression', logistic: `binary sigmoid:${sigmoid}`, log: 'poisson' }[link],
    feature_names: names.map((name) => name.replace(/[^\p{L}\p{N}_.-]|^$/gu, '_')),
    feature_infos: names.map(() => 'none'),
  };
  const body = sections.map((fields, at) => `${lines({ Tree: at, ...fields })}\n\n`).join('');
  return `tree\n${lines(header)}\n${body}end of trees\n\npandas_categorical:null\n`;
}

function lines(fields: Fields): string {
  const entries = Object.entries(fields);
  return entries.map(([name, value]) => `${name}=${typeof value === 'object' ? value.join(' ') : value}\n`).join('');
}

function treeFields(tree: Tree, precision: TreeEnsemble['precision']): Fields {
  const words: number[] = [];
  const boundaries = [0];
  const thresholds = tree.test.map((test) => {
    if (typeof test === 'number') return precision === 'float64' ? test : greatestDoubleOnTheLeft(test);
    boundaries.push(words.push(...bitset(test)));
    return boundaries.length - 2;
  });
  const covers = sumBelowSplits(tree, tree.cover);
  const totals = sumBelowSplits(
    tree,
    tree.value.map((value, leaf) => value * tree.cover[leaf]),
  );
  return {
    num_leaves: tree.value.length,
    num_cat: boundaries.length - 1,
    split_feature: tree.feature,
    split_gain: gains(tree, covers, totals),
    threshold: thresholds,
    decision_type: tree.test.map((_, split) => decisionOf(tree, split)),
    left_child: tree.left,
    right_child: tree.right,
    leaf_value: tree.value,
    leaf_weight: tree.cover,
    leaf_count: tree.cover.map(Math.round),
    internal_value: totals.map((total, split) => total / covers[split] || 0),
    internal_weight: covers,
    internal_count: covers.map(Math.round),
    ...(words.length > 0 && { cat_boundaries: boundaries, cat_threshold: words }),
    is_linear: 0,
    shrinkage: 1,
  };
}

/** Gains aren't stored, so each is the sum of squares of the leaves' values that its split explains. */
function gains(tree: Tree, covers: readonly number[], totals: readonly number[]): number[] {
  const sideOf = (child: number) =>
    child < 0 ? [tree.cover[~child], tree.value[~child]] : [covers[child], totals[child] / covers[child]];
  return covers.map((cover, split) => {
    const [[leftRows, leftMean], [rightRows, rightMean]] = [sideOf(tree.left[split]), sideOf(tree.right[split])];
    return ((leftRows * rightRows) / cover) * (leftMean - rightMean) ** 2 || 0;
  });
}

function decisionOf({ test, missingLeft, zeroMissing }: Tree, split: number): number {
  const missing = zeroMissing?.[split] ? DECISION.zeroIsMissing : DECISION.nanIsMissing;
  if (typeof test[split] === 'number') return missing + DECISION.defaultLeft * missingLeft[split];
  if (missingLeft[split] === 0) return missing + DECISION.categorical;
  throw new InputError(
    'LightGBM has no way to send a missing category with the listed ones.',
    'Serve this model with XGBoost.',
  );
}

/** Every leaf is 0 + 1 × the input. Its splits gain nothing, so they don't count towards the input's importance. */
function offsetFields(input: number, mean?: number): Fields {
  const tree = offsetTree(input, mean);
  const each = (value: number) => tree.value.map(() => value);
  const linear = { leaf_const: each(0), num_features: each(1), leaf_features: each(input), leaf_coeff: each(1) };
  return { ...treeFields(tree, 'float64'), split_gain: tree.test.map(() => 0), is_linear: 1, ...linear };
}

function bitset(categories: readonly number[]): Uint32Array {
  const words = new Uint32Array((categories.reduce((most, code) => Math.max(most, code), 0) >> 5) + 1);
  for (const code of categories) words[code >> 5] |= 1 << (code & 31);
  return words;
}

/**
 * We round an input to float32 before comparing it, and LightGBM doesn't. Halfway to the next float32, a threshold
 * sends a double the way that its rounding would go.
 */
function greatestDoubleOnTheLeft(threshold: number): number {
  const below = float32Below(threshold);
  const halfway = (below + nextFloat32(below, 1)) / 2;
  if (!Number.isFinite(halfway)) return threshold;
  return Math.fround(halfway) === below ? halfway : halfway - Math.abs(halfway) * Number.EPSILON;
}
