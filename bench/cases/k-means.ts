import { kMeansFrom } from '#lib/ml/cluster/k-means.js';
import { timed, type Case } from '../case.js';
import { CLUSTERING, preparedStart, prepareStart, readMeasures, standardise } from '../clusters.js';

export default {
  title: 'K-means, 3 columns, k = 4, 20 iterations',
  target: 0.2,
  error: 'squares per row',
  script: 'clusters.py',
  peers: ['scikit-learn'],
  settings: { work: 'k-means', ...CLUSTERING },
  prepare: prepareStart,
  async measure(run) {
    const [points, start] = [standardise(await readMeasures(run)), await preparedStart(run)];
    const options = { iterations: CLUSTERING.iterations, threads: run.threads };
    const { result, time } = await timed(() => kMeansFrom(points, start, options));
    return { ...time, error: result.inertia / points.rows };
  },
} satisfies Case;
