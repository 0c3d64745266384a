import { checkArgument, checkedOptions, fieldsOf, kind, listOfKind, needed, NUMBER } from '../../core/kinds.js';
import type { Kinds } from '../../core/kinds.js';
import * as bisecting from '../cluster/bisecting.js';
import * as means from '../cluster/k-means.js';
import * as mixture from '../cluster/mixture.js';
import * as partition from '../cluster/partition.js';
import { checkedPoints, NUMBERS } from './arguments.js';

const K_MEANS: Kinds<means.KMeansSettings> = { k: needed(NUMBER), iterations: NUMBER, starts: NUMBER, seed: NUMBER };
const MIXTURE: Kinds<mixture.MixtureSettings> = { iterations: NUMBER, tolerance: NUMBER, varianceFloor: NUMBER };
const KINDRED = Object.keys({ ...K_MEANS, ...MIXTURE });

const isMatrix = listOfKind('', NUMBERS).accepts;
const isComponents = (value: unknown) =>
  Array.isArray(value) &&
  value
    .map(fieldsOf)
    .every(({ weight, mean, covariance }) => NUMBER.accepts(weight) && NUMBERS.accepts(mean) && isMatrix(covariance));

const START = kind('the result of kMeans, or the components of a mixture', (value) => {
  const { centroids, sizes, inertia } = fieldsOf(value);
  return isComponents(value) || (isMatrix(centroids) && NUMBERS.accepts(sizes) && NUMBER.accepts(inertia));
});
const FITTED_MIXTURE = kind('the result of gaussianMixture', (value) => isComponents(fieldsOf(value).components));
const PARTITION = kind('the result of kMeans, bisectingKMeans or gaussianMixture', (value) => {
  const { components, splits, centroids } = fieldsOf(value);
  if (components !== undefined) return isComponents(components);
  if (splits === undefined) return isMatrix(centroids);
  return Array.isArray(splits) && splits.map(fieldsOf).every((split) => isMatrix(split.centroids));
});

export const kMeans: typeof means.kMeans = async (points, options) =>
  means.kMeans(checkedPoints('kMeans', points), checkedOptions('kMeans', options, K_MEANS, KINDRED));

export const bisectingKMeans: typeof bisecting.bisectingKMeans = async (points, options) => {
  const what = 'bisectingKMeans';
  return bisecting.bisectingKMeans(checkedPoints(what, points), checkedOptions(what, options, K_MEANS, KINDRED));
};

export const gaussianMixture: typeof mixture.gaussianMixture = async (points, start, options) => {
  const what = 'gaussianMixture';
  checkArgument(what, 'start', start, START);
  return mixture.gaussianMixture(checkedPoints(what, points), start, checkedOptions(what, options, MIXTURE, KINDRED));
};

export const mixtureMemberships: typeof mixture.mixtureMemberships = async (points, fitted, options) => {
  const what = 'mixtureMemberships';
  checkArgument(what, 'mixture', fitted, FITTED_MIXTURE);
  return mixture.mixtureMemberships(checkedPoints(what, points), fitted, checkedOptions(what, options, {}, KINDRED));
};

export const labelPoints: typeof partition.labelPoints = async (points, fitted, options) => {
  const what = 'labelPoints';
  checkArgument(what, 'partition', fitted, PARTITION);
  return partition.labelPoints(checkedPoints(what, points), fitted, checkedOptions(what, options, {}, KINDRED));
};
