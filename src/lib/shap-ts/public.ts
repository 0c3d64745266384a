// The functions of the entry: each checks its arguments, and calls its namesake.
import { checkArgument, checkedOptions, fieldsOf, FUNCTION, kind, NUMBER, TASK_KINDS } from '../core/kinds.js';
import type { Kinds } from '../core/kinds.js';
import { classOf } from '../core/shared-array.js';
import type { Dataset, Feature } from '../ml/dataset.js';
import { checkedDataset, checkLinear, checkTrees, FEATURES, numbersOf } from '../ml/public/arguments.js';
import { TREE_OPTIONS } from '../ml/public/trees.js';
import * as blackBox from './black-box.js';
import { type LabelledRow, rowReader } from './labels.js';
import * as local from './lime.js';
import * as linear from './linear-shap.js';
import * as sampled from './sampled-shap.js';
import * as trees from './tree-shap.js';

const SAMPLED: Kinds<sampled.SampledShapOptions> = { samples: NUMBER, seed: NUMBER, ...TASK_KINDS };
const LIME: Kinds<local.LimeOptions> = { kernelWidth: NUMBER, ridge: NUMBER, repeats: NUMBER, ...SAMPLED };

function checkedQuestion(what: string, box: blackBox.BlackBox, row: LabelledRow) {
  checkArgument(what, 'box.predict', fieldsOf(box).predict, FUNCTION);
  const background = checkedDataset(what, box.background, 'box.background');
  // A row that was taken from a dataset holds codes already.
  const coded =
    classOf(row) === 'Float32Array'
      ? numbersOf(what, 'row', row, background.features.length)
      : rowReader(what, background.features)('row', row);
  return [{ predict: box.predict, background }, coded] as const;
}

/** Makes a `Dataset` from rows. A feature that lists its `categories` takes those labels, as a data frame has them. */
export const datasetOf = (features: readonly Feature[], rows: readonly LabelledRow[]): Dataset => {
  checkArgument('datasetOf', 'features', features, FEATURES);
  checkArgument('datasetOf', 'rows', rows, kind('a list of rows, each a list of numbers', Array.isArray));
  const read = rowReader('datasetOf', features);
  const checked = rows.map((row, at) => read(`rows[${at}]`, row));
  return blackBox.datasetOf(features, checked);
};

export const rowByRow: typeof blackBox.rowByRow = (predictOne) => {
  checkArgument('rowByRow', 'predictOne', predictOne, FUNCTION);
  return blackBox.rowByRow(predictOne);
};

export const lime = async (box: blackBox.BlackBox, row: LabelledRow, options?: local.LimeOptions) =>
  local.lime(...checkedQuestion('lime', box, row), checkedOptions('lime', options, LIME));

export const sampledShap = async (box: blackBox.BlackBox, row: LabelledRow, options?: sampled.SampledShapOptions) => {
  const what = 'sampledShap';
  const question = checkedQuestion(what, box, row);
  return sampled.sampledShap(...question, checkedOptions(what, options, SAMPLED, Object.keys(LIME)));
};

export const linearShap: typeof linear.linearShap = (model, row) => {
  checkLinear('linearShap', model);
  return linear.linearShap(model, numbersOf('linearShap', 'row', row, model.terms.length));
};

export const treeShap: typeof trees.treeShap = async (model, data, options) => {
  const what = 'treeShap';
  return trees.treeShap(
    checkTrees(what, model),
    checkedDataset(what, data),
    checkedOptions(what, options, {}, TREE_OPTIONS),
  );
};
