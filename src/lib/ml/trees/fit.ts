import { InputError } from '../../core/errors.js';
import { shareColumn } from '../kernels/share.js';
import type { BinnedDataset } from './binning.js';
import { checkRanges, completeSettings } from './checks.js';
import type { TreeEnsemble, TreeFit } from './model.js';
import type { BoostingSettings, FitOptions, TreeSettings } from './settings.js';
import { trainEnsemble } from './training.js';

/** Fits gradient-boosted trees (Friedman, 2001) on histograms (Ke et al., 2017). */
export function fitBoosted(
  data: BinnedDataset,
  target: Float32Array,
  options: BoostingSettings & FitOptions = {},
): Promise<TreeFit> {
  return fit('boosted', data, target, options);
}

/** Fits a random forest (Breiman, 2001) for regression. Each tree's rows are drawn without replacement. */
export function fitForest(
  data: BinnedDataset,
  target: Float32Array,
  options: TreeSettings & FitOptions = {},
): Promise<TreeFit> {
  return fit('forest', data, target, options);
}

async function fit(
  kind: TreeEnsemble['kind'],
  data: BinnedDataset,
  target: Float32Array,
  options: BoostingSettings & FitOptions,
): Promise<TreeFit> {
  const settings = completeSettings(kind, options);
  const { validation = { start: data.rows, end: data.rows } } = options;
  const rest = [
    { start: 0, end: validation.start },
    { start: validation.end, end: data.rows },
  ];
  const { train = rest } = options;
  checkRanges([...train, validation], data.rows);
  if (data.features.length === 0) throw new InputError('Trees need at least one feature.', 'Add a column to the data.');
  if (settings.patience < Infinity && !options.validation) {
    throw new InputError('Early stopping needs validation rows.', 'Give validation, or leave out patience.');
  }
  if (options.offset && kind === 'forest')
    throw new InputError('A forest takes no offset.', 'Subtract it from the target.');
  if (options.weights && settings.loss === 'quantile')
    throw new InputError('The quantile loss takes no weights.', 'Leave them out.');
  const shared = (name: string, column: Float32Array) => {
    if (column.length !== data.rows) throw new RangeError(`There are ${column.length} ${name} for ${data.rows} rows.`);
    return shareColumn(column);
  };
  const offset = options.offset && shared('offsets', options.offset);
  const weights = options.weights && shared('weights', options.weights);
  const features = data.features.map((feature) => ({ name: feature.name, kind: feature.kind }));
  const rows = { data: { ...data, features }, target: shared('targets', target), offset, weights, train, validation };
  return trainEnsemble({ kind, rows, settings }, options);
}
