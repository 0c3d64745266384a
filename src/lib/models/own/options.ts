import { checkName, checkOptionNames } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import type { BoostingSettings } from '../../ml/trees/settings.js';
import type { Target } from '../targets.js';

export interface OwnOptions {
  /** `fare` (the default), `total`, `tip` or `duration`; or any column of numbers, or of yes and no. */
  target?: string;
  /** Any columns, text included, and any of taxilab's own features. Default: the standard ones for the target. */
  features?: readonly string[];
  /** What the test trips are: a random 15%, which is the default for all but `total`, or the last three months. */
  split?: Target['split'];
  /** Settings of the boosted trees, in place of those chosen for the number of trips. */
  boosting?: BoostingSettings;
}

export const OWN_OPTIONS = ['target', 'features', 'split', 'boosting'];

const BOOSTING_OPTIONS = [
  'trees',
  'maxDepth',
  'maxLeaves',
  'minLeafRows',
  'learningRate',
  'l2',
  'rowFraction',
  'featureFraction',
  'patience',
  'seed',
];

export function checkOwnOptions({ target, features, split, boosting }: OwnOptions): void {
  const given: unknown = features ?? ['any'];
  if (!Array.isArray(given) || given.length === 0 || !given.every((name) => typeof name === 'string')) {
    throw new InputError('features must be a list of names.', "Write it like ['distance_miles', 'pickup_zone_id'].");
  }
  if (typeof (target ?? '') !== 'string')
    throw new InputError('target must be the name of a column.', "Write it like 'tip'.");
  const joined = features?.find((name) => /^\w+(,\w+)+$/.test(name));
  if (joined)
    throw new InputError(
      `There is no column "${joined}".`,
      'Give each feature apart: on the command line, with spaces between.',
    );
  if (split !== undefined) checkName('split', split, ['random', 'latest-months']);
  if (boosting !== undefined) checkOptionNames('boosting', boosting, BOOSTING_OPTIONS);
}
