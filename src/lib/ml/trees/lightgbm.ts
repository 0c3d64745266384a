import { float32Below, nextFloat32 } from './float32.js';
import { sumBelowSplits, type Tree, type TreeEnsemble } from './model.js';
import { parseEnsemble } from './validate.js';

export interface LightGbmOptions {
  /**
   * The name of an input whose value is added to the score. It becomes a last input, unless it is a feature already.
   * It is written as a linear tree, with which LightGBM predicts, but gives no SHAP values.
   */
  offset?: string;
}

type Fields = Record<string, number | string | readonly (number | string)[]>;

/** The bits of LightGBM's `decision_type`. */
const CATEGORICAL = 1;
const DEFAULT_LEFT = 2;
const NAN_IS_MISSING = 8;

const OBJECTIVES = { identity: 'regression', logistic: 'binary sigmoid:1', log: 'poisson' };

const ONE_LEAF: Tree = { feature: [], test: [], missingLeft: [], left: [], right: [], value: [0], cover: [1] };

/** The model in LightGBM's text format, for `lightgbm.Booster(model_file=…)`. The base goes into the first tree. */
export function toLightGbm(model: TreeEnsemble, { offset }: LightGbmOptions = {}): string {
  const { features, link, base, trees } = parseEnsemble(model, 'the model');
  const names = features.map(({ name }) => name);
  if (offset !== undefined && !names.includes(offset)) names.push(offset);

  const [first = ONE_LEAF, ...rest] = trees;
  const sections = [{ ...first, value: first.value.map((value) => value + base) }, ...rest].map(treeFields);
  if (offset !== undefined) sections.push(offsetFields(names.indexOf(offset)));

  const header = {
    version: 'v4',
    num_class: 1,
    num_tree_per_iteration: 1,
    label_index: 0,
    max_feature_idx: names.length - 1,
    objective: OBJECTIVES[link],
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

function treeFields(tree: Tree): Fields {
  const words: number[] = [];
  const boundaries = [0];
  const thresholds = tree.test.map((test) => {
    if (typeof test === 'number') return greatestDoubleOnTheLeft(test);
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
    decision_type: tree.test.map(
      (test, split) =>
        NAN_IS_MISSING + (typeof test === 'number' ? DEFAULT_LEFT * tree.missingLeft[split] : CATEGORICAL),
    ),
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

/** A tree of one linear leaf, 0 + 1 × the input. Where the input is missing it adds nothing. */
function offsetFields(input: number): Fields {
  return { ...treeFields(ONE_LEAF), is_linear: 1, leaf_const: 0, num_features: 1, leaf_features: input, leaf_coeff: 1 };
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
