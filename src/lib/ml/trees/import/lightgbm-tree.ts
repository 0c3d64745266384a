// One `Tree=` section of LightGBM's text.
import { LIGHTGBM_ZERO, type Tree } from '../model.js';
import type { Reading, Split } from './reading.js';

/** A section's `name=value` lines. */
export type Section = Map<string, string>;

/** The bits of `decision_type`. With neither of the last two, NaN is read as 0. */
export const DECISION = { categorical: 1, defaultLeft: 2, zeroIsMissing: 4, nanIsMissing: 8 };

export function readTree(section: Section, name: string, features: number, reading: Reading): Tree {
  if ((section.get('is_linear') ?? '0') !== '0') throw reading.unsupported('linear trees (linear_tree)');
  const leaves = reading.whole(`num_leaves of ${name}`, section.get('num_leaves'), 1);
  reading.spend('nodes', 2 * leaves - 1);
  const list = (key: string, length: number) => {
    const items =
      section
        .get(key)
        ?.trim()
        .split(' ', length + 1) ?? [];
    if (items.length !== length) throw reading.damaged(`${key} of ${name} doesn't have ${length} values`);
    return items.map(numberOf);
  };
  const wholes = (key: string, length: number, least: number, most: number) =>
    list(key, length).map((value) => reading.whole(`${key} of ${name}`, value, least, most));

  const values = list('leaf_value', leaves);
  if (leaves === 1) return reading.tree(name, 0, () => ({ value: values[0], cover: 1 }));
  const splits = leaves - 1;
  const covers = list('leaf_count', leaves);
  const feature = wholes('split_feature', splits, 0, features - 1);
  const thresholds = list('threshold', splits);
  const decisions = wholes('decision_type', splits, 0, 11);
  const [left, right] = ['left_child', 'right_child'].map((key) => wholes(key, splits, -leaves, splits - 1));

  const sets = reading.whole(`num_cat of ${name}`, section.get('num_cat'), 0, splits);
  const bounds = sets > 0 ? wholes('cat_boundaries', sets + 1, 0, 2 ** 31) : [0];
  reading.spend('categories in splits', bounds[sets]);
  const words = sets > 0 ? wholes('cat_threshold', bounds[sets], 0, 2 ** 32 - 1) : [];
  const categoriesOf = (threshold: number) => {
    const set = reading.whole(`a set of categories of ${name}`, threshold, 0, sets - 1);
    const end = reading.whole(`cat_boundaries of ${name}`, bounds[set + 1], bounds[set], words.length);
    const codes: number[] = [];
    for (let word = bounds[set]; word < end; word++) {
      const before = codes.length;
      for (let bit = 0; bit < 32; bit++) if ((words[word] >>> bit) & 1) codes.push(32 * (word - bounds[set]) + bit);
      reading.spend('categories in splits', Math.max(1, codes.length - before));
    }
    return codes;
  };

  const tree = reading.tree(name, 0, (node) => {
    if (node < 0) return { value: values[~node], cover: covers[~node] };
    const place = { feature: feature[node], left: left[node], right: right[node] };
    if (decisions[node] & DECISION.categorical)
      return { ...place, test: categoriesOf(thresholds[node]), missingLeft: false };
    return { ...place, ...numericTest(thresholds[node], decisions[node]) };
  });
  if (tree.value.length < leaves) throw reading.damaged(`${name} has leaves that no row can reach`);
  return tree;
}

function numericTest(threshold: number, decision: number): Pick<Split, 'test' | 'missingLeft' | 'zeroMissing'> {
  const zeroMissing = (decision & DECISION.zeroIsMissing) !== 0;
  const hasDefault = zeroMissing || (decision & DECISION.nanIsMissing) !== 0;
  const missingLeft = hasDefault ? (decision & DECISION.defaultLeft) !== 0 : threshold >= 0;
  // LightGBM reads all that is near zero as zero, so a threshold in that band is as good as one at its edge.
  const edge = threshold < 0 ? -LIGHTGBM_ZERO * (1 + Number.EPSILON) : LIGHTGBM_ZERO;
  return { test: Math.abs(threshold) <= LIGHTGBM_ZERO ? edge : threshold, missingLeft, zeroMissing };
}

function numberOf(text: string): number {
  return text === '' ? NaN : Number(text.endsWith('inf') ? text.replace('inf', 'Infinity') : text);
}
