import { gaussianMixture } from '#lib/ml/cluster/mixture.js';
import { timed, type Case } from '../case.js';
import { CLUSTERING, preparedStart, prepareStart, readMeasures, standardise } from '../clusters.js';

export default {
  title: 'Gaussian mixture, 3 columns, k = 4, 20 iterations',
  target: 0.2,
  error: '−log-likelihood',
  script: 'clusters.py',
  peers: ['scikit-learn'],
  settings: { work: 'mixture', ...CLUSTERING },
  prepare: prepareStart,
  async measure(run) {
    const [points, start] = [standardise(await readMeasures(run)), await preparedStart(run)];
    const covariance = points.columns.map((_, a) => points.columns.map((_, b) => Number(a === b)));
    const components = start.map((mean) => ({ weight: 1 / start.length, mean, covariance }));
    const options = { iterations: CLUSTERING.iterations, tolerance: 0, threads: run.threads };
    const { result, time } = await timed(() => gaussianMixture(points, components, options));
    return { ...time, error: -result.logLikelihood };
  },
} satisfies Case;
