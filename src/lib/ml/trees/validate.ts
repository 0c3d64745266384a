import { InputError } from '../../core/errors.js';
import { fieldsOf } from '../../core/kinds.js';
import type { Feature } from '../dataset.js';
import { MAX_CATEGORY, MAX_MODEL_DEPTH, type Tree, type TreeEnsemble } from './model.js';

/**
 * Checks that a value, such as parsed JSON, is a sound ensemble: kernels follow its numbers without looking.
 *
 * @param source What to call it in the error, such as its file's name.
 */
export function parseEnsemble(value: unknown, source: string): TreeEnsemble {
  const fault = faultOfEnsemble(value);
  if (fault) throw new InputError(`The trees in ${source} are damaged: ${fault}.`, 'Train the model again.');
  return value as TreeEnsemble;
}

function faultOfEnsemble(value: unknown): string | undefined {
  const { kind, link, sigmoid = 1, features, base, trees } = fieldsOf(value);
  if (kind !== 'boosted' && kind !== 'forest') return 'they are neither boosted trees nor a forest';
  if (link !== 'identity' && link !== 'logistic' && link !== 'log') return 'their link is unknown';
  if (!isFinite(sigmoid)) return 'their sigmoid is not a number';
  if (!isListOf(features, isFeature)) return 'their features are malformed';
  if (!isFinite(base)) return 'their base is not a number';
  if (!Array.isArray(trees)) return 'there is no list of them';
  for (const [at, tree] of trees.entries()) {
    const fault = hasTreeShape(tree) ? (faultOfSplits(tree, features) ?? faultOfLinks(tree)) : 'is malformed';
    if (fault) return `tree ${at} ${fault}`;
  }
  return undefined;
}

function hasTreeShape(value: unknown): value is Tree {
  const { feature, test, missingLeft, zeroMissing, left, right, value: leaves, cover } = fieldsOf(value);
  if (!Array.isArray(test)) return false;
  return (
    [feature, missingLeft, zeroMissing ?? missingLeft, left, right].every(
      (list) => isListOf(list, isWhole) && list.length === test.length,
    ) && [leaves, cover].every((list) => isListOf(list, isFinite) && list.length === test.length + 1)
  );
}

function faultOfSplits(tree: Tree, features: readonly Feature[]): string | undefined {
  for (const [split, test] of tree.test.entries()) {
    const feature = tree.feature[split];
    if (feature < 0 || feature >= features.length) return `reads feature ${feature}, which the model lacks`;
    const missingLeft = tree.missingLeft[split];
    const sound = features[feature].kind === 'numeric' ? isFinite(test) : isListOf(test, isCategory);
    if (!sound || (missingLeft !== 0 && missingLeft !== 1)) return `has a malformed test at split ${split}`;
  }
  return tree.cover.some((rows) => rows < 0) ? 'has a negative cover' : undefined;
}

/** n splits have 2n children: if all differ and each follows its parent, they are every leaf and every other split. */
function faultOfLinks({ left, right }: Tree): string | undefined {
  const splits = left.length;
  const depths = new Uint8Array(2 * splits + 1);
  for (let split = 0; split < splits; split++) {
    if (depths[split] === MAX_MODEL_DEPTH) return `is more than ${MAX_MODEL_DEPTH} splits deep`;
    for (const child of [left[split], right[split]]) {
      const node = child < 0 ? splits - 1 - child : child;
      if (child >= splits || node <= split || depths[node] !== 0) return `has a wrong child at split ${split}`;
      depths[node] = depths[split] + 1;
    }
  }
  return undefined;
}

function isListOf<Item>(value: unknown, isItem: (item: unknown) => item is Item): value is Item[] {
  return Array.isArray(value) && value.every(isItem);
}

export function isFeature(value: unknown): value is Feature {
  const { name, kind } = fieldsOf(value);
  return typeof name === 'string' && (kind === 'numeric' || kind === 'category');
}

function isFinite(value: unknown): value is number {
  return Number.isFinite(value);
}

function isWhole(value: unknown): value is number {
  return Number.isInteger(value);
}

function isCategory(value: unknown): value is number {
  return isWhole(value) && value >= 0 && value <= MAX_CATEGORY;
}
