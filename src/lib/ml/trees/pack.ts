import { InputError } from '../../core/errors.js';
import { onceFor } from '../../core/once.js';
import { sharedBytes } from '../../core/shared-array.js';
import { checkFeatures, type Dataset } from '../dataset.js';
import { float32Below } from './float32.js';
import { sumBelowSplits, type Tree, type TreeEnsemble } from './model.js';
import { parseEnsemble } from './validate.js';

/** The bytes of a `PackedNode` in assembly/route.ts, and where its fields lie. */
const NODE_BYTES = 48;
const AT = {
  value: 0,
  cover: 8,
  feature: 16,
  threshold: 20,
  missingLeft: 24,
  left: 28,
  right: 32,
  categoryCount: 36,
  categories: 40,
  zeroMissing: 44,
};

const MAX_PACKED_BYTES = 2 ** 30;

/** An ensemble as kernels read it, once it is known to be sound and to suit the data. */
export function packEnsemble(model: TreeEnsemble, data: Dataset): Uint8Array {
  const ensemble = packed(model);
  checkFeatures(model.features, data);
  return ensemble;
}

/** Packing a large model takes much longer than explaining one row with it. */
const packed = onceFor((model: TreeEnsemble) => {
  const { trees } = parseEnsemble(model, 'the model');
  let size = aligned(4 * trees.length);
  const roots = trees.map((tree) => {
    const root = size;
    const setBytes = tree.test.reduce<number>((sum, test) => sum + bitsetBytes(test), 0);
    size += aligned((2 * tree.test.length + 1) * NODE_BYTES + setBytes);
    return root;
  });
  if (size > MAX_PACKED_BYTES)
    throw new InputError('The model takes more than 1 GiB.', 'Train fewer or smaller trees.');

  const view = new DataView(sharedBytes(size));
  trees.forEach((tree, at) => {
    view.setUint32(4 * at, roots[at], true);
    packTree(view, roots[at], tree);
  });
  return new Uint8Array(view.buffer);
});

/** Writes the splits, then the leaves, then the sets of categories. */
function packTree(view: DataView, root: number, tree: Tree): void {
  const splits = tree.test.length;
  const addressOf = (child: number) => root + NODE_BYTES * (child < 0 ? splits + ~child : child);
  const covers = sumBelowSplits(tree, tree.cover);
  let bitset = root + (2 * splits + 1) * NODE_BYTES;

  tree.test.forEach((test, split) => {
    const node = addressOf(split);
    view.setFloat64(node + AT.cover, covers[split], true);
    view.setInt32(node + AT.feature, tree.feature[split], true);
    view.setInt32(node + AT.missingLeft, tree.missingLeft[split], true);
    view.setInt32(node + AT.left, addressOf(tree.left[split]) - node, true);
    view.setInt32(node + AT.right, addressOf(tree.right[split]) - node, true);
    if (typeof test === 'number') {
      view.setFloat32(node + AT.threshold, test === Number.MAX_VALUE ? Infinity : float32Below(test), true);
      view.setInt32(node + AT.zeroMissing, tree.zeroMissing?.[split] ? 1 : 0, true);
      return;
    }
    const bytes = bitsetBytes(test);
    view.setInt32(node + AT.categoryCount, 8 * bytes - 1, true);
    view.setInt32(node + AT.categories, bitset - node, true);
    for (const code of test)
      view.setUint8(bitset + (code >> 3), view.getUint8(bitset + (code >> 3)) | (1 << (code & 7)));
    bitset += bytes;
  });

  tree.value.forEach((value, leaf) => {
    const node = addressOf(~leaf);
    view.setFloat64(node + AT.value, value, true);
    view.setFloat64(node + AT.cover, tree.cover[leaf], true);
    view.setInt32(node + AT.feature, -1, true);
  });
}

/** A set's last bit is never set: it stands for all greater codes. */
function bitsetBytes(test: Tree['test'][number]): number {
  return typeof test === 'number' ? 0 : 4 * Math.ceil((test.reduce((most, code) => Math.max(most, code), 0) + 2) / 32);
}

function aligned(bytes: number): number {
  return Math.ceil(bytes / 8) * 8;
}
