import { checkWhole } from '../../../core/checks.js';
import { LacksData, messageOf } from '../../../core/errors.js';
import { DEFAULT_SEED } from '../../../core/random.js';
import type { Bisection, Split } from '../../../ml/cluster/bisecting.js';
import { tooFewRows } from '../../../ml/cluster/k-means.js';
import type { KMeans } from '../../../ml/cluster/lloyd.js';
import type { Mixture, MixtureSettings } from '../../../ml/cluster/mixture.js';
import { MAX_CLUSTERS } from '../../../ml/cluster/points.js';
import { sqlNumber } from '../../dialect.js';
import { sqlRelation, type Reference, type Relation } from '../protocol.js';
import { transformed, type Fitted, type MlClient, type Settings } from './client.js';

/** Rows on the cluster to find `k` clusters among. MLlib takes no k below 2. */
export interface SqlPoints {
  /** A view's name, or a query in brackets. */
  from: string;
  /** SQL for each coordinate, which is never null. */
  columns: readonly string[];
}

export interface RoundSettings {
  k: number;
  /** The most iterations. Default 20. */
  iterations?: number;
  /** K-means stops when no centroid moves further. Default 0.0001. */
  tolerance?: number;
}

/** A dense vector or matrix as MLlib saves it. */
interface Dense {
  values: number[];
}

interface SavedCluster {
  index: number;
  center: Dense;
  children: number[];
}

/** One run of k-means from a k-means|| start (Bahmani et al., 2012). */
export async function fitKMeans(client: MlClient, points: SqlPoints, settings: RoundSettings): Promise<Fitted<KMeans>> {
  const { k, iterations: maxIter = 20, tolerance: tol = 1e-4 } = settings;
  // The default solver, which works on blocks, crashes on fewer distinct rows than clusters.
  const fitted = await fit(client, 'KMeans', points, { k, maxIter, tol, solver: 'row' });
  const iterations = await client.number(fitted, 'summary.numIter');
  const centroids = await client.rows(fitted, 'clusterCenterMatrix');
  if (centroids.length < k) tooFewRows(k);
  const model = { centroids, ...(await measure(client, points, centroids)), iterations };
  return { model, predictions: (from) => transformed(vectors({ ...points, from }), fitted) };
}

/** MLlib cuts every cluster of a level in two, the largest first, until there are `k`. */
export async function fitBisection(
  client: MlClient,
  points: SqlPoints,
  { k, iterations: maxIter = 20 }: Omit<RoundSettings, 'tolerance'>,
): Promise<Fitted<Bisection>> {
  const fitted = await fit(client, 'BisectingKMeans', points, { k, maxIter });
  const nodes = await client.saved(fitted, (rowsOf) => rowsOf<SavedCluster>('data/data'));
  const splits: Split[] = [];
  const cut = ({ children }: SavedCluster, cluster: number) => {
    const halves = children.flatMap((child) => nodes.filter(({ index }) => index === child));
    const fresh =
      halves.length < 2 ? cluster : splits.push({ cluster, centroids: halves.map(({ center }) => center.values) });
    halves.forEach((half, side) => {
      cut(half, side === 0 ? cluster : fresh);
    });
  };
  for (const root of nodes.filter(({ index }) => !nodes.some(({ children }) => children.includes(index)))) cut(root, 0);
  if (splits.length + 1 < k) tooFewRows(k);
  return { model: { splits }, predictions: (from) => transformed(vectors({ ...points, from }), fitted) };
}

/**
 * A mixture of Gaussians from a random start. MLlib has no floor under a variance, so the rows are given noise of that
 * variance, which adds the same to every component.
 */
export async function fitMixture(
  client: MlClient,
  points: SqlPoints,
  { k, rows, iterations = 100, tolerance = 0.01, varianceFloor = 1e-6 }: MixtureSettings & { k: number; rows: number },
): Promise<Fitted<Pick<Mixture, 'components'>>> {
  const spread = sqlNumber(Math.sqrt(varianceFloor));
  const columns = points.columns.map((sql, at) => `${sql} + ${spread} * randn(${DEFAULT_SEED + 1000 * at})`);
  // MLlib's tolerance is on the sum of the rows' log-likelihoods, not their mean.
  const settings = { k, maxIter: iterations, tol: tolerance * rows };
  const fitted = await fit(client, 'GaussianMixture', { ...points, columns }, settings).catch((error: unknown) => {
    if (!/singular values|NotConverged/.test(messageOf(error))) throw error;
    throw new LacksData(
      `There are too few trips for MLlib to fit a mixture of ${k}.`,
      'Give more rows or a smaller k.',
    );
  });
  const [{ weights, mus, sigmas }] = await client.saved(fitted, (rowsOf) =>
    rowsOf<{ weights: number[]; mus: Dense[]; sigmas: Dense[] }>('data'),
  );
  const components = weights.map((weight, at) => {
    const mean = mus[at].values;
    const covariance = mean.map((_, row) => sigmas[at].values.slice(row * mean.length, (row + 1) * mean.length));
    return { weight, mean, covariance };
  });
  return { model: { components }, predictions: (from) => transformed(vectors({ ...points, from }), fitted) };
}

function fit(
  client: MlClient,
  name: string,
  points: SqlPoints,
  settings: Settings & { k: number },
): Promise<Reference> {
  checkWhole('k', settings.k, 2, MAX_CLUSTERS);
  return client.fit(`clustering.${name}`, { ...settings, seed: DEFAULT_SEED }, vectors(points));
}

function vectors({ from, columns }: SqlPoints): Relation {
  // MLlib refuses an array whose type allows a null.
  const coordinates = columns.map((sql) => `coalesce(CAST(${sql} AS DOUBLE), 0e0)`);
  return sqlRelation(`SELECT *, array(${coordinates.join(', ')}) AS features FROM ${from}`);
}

/** MLlib's own cost is that of the centroids before their last move. */
async function measure({ engine }: MlClient, { from, columns }: SqlPoints, centroids: number[][]) {
  const rivals = centroids.map((centroid, at) => {
    const squares = columns.map((_, axis) => `pow(_${axis} - ${sqlNumber(centroid[axis])}, 2)`);
    return `named_struct('squares', ${squares.join(' + ')}, 'place', ${at})`;
  });
  const clusters = await engine.query<{ place: number; rows: number; squares: number }>(
    `SELECT nearest.place, count(*) AS rows, sum(nearest.squares) AS squares
     FROM (SELECT least(${rivals.join(', ')}) AS nearest
       FROM (SELECT ${columns.map((sql, axis) => `CAST(${sql} AS DOUBLE) AS _${axis}`).join(', ')} FROM ${from}))
     GROUP BY 1`,
  );
  return {
    sizes: centroids.map((_, at) => clusters.find(({ place }) => place === at)?.rows ?? 0),
    inertia: clusters.reduce((sum, { squares }) => sum + squares, 0),
  };
}
