// The Spark study's steps at its settings; peers/study.py is the other side. For the study's own kind of trips, give
// `--data` the green files of 2023, of whose trips 732,810 are ordinary.
import { bisectingKMeans } from '#lib/ml/cluster/bisecting.js';
import { kMeans } from '#lib/ml/cluster/k-means.js';
import { linearScores } from '#lib/ml/cluster/linear-scores.js';
import type { KMeans } from '#lib/ml/cluster/lloyd.js';
import { gaussianMixture } from '#lib/ml/cluster/mixture.js';
import type { Points } from '#lib/ml/cluster/points.js';
import type { Dataset } from '#lib/ml/dataset.js';
import { fitElasticNet } from '#lib/ml/linear/elastic-net.js';
import { predictLinear } from '#lib/ml/linear/linear-model.js';
import { binDataset, type BinnedDataset } from '#lib/ml/trees/binning.js';
import { fitBoosted, fitForest } from '#lib/ml/trees/fit.js';
import { predictTrees } from '#lib/ml/trees/predict.js';
import { foldRanges } from '#lib/ml/validation/folds.js';
import { mean, regressionMetrics } from '#lib/ml/validation/metrics.js';
import { timed, type Case, type Run } from '../case.js';
import { CLUSTERING, readMeasures, standardise } from '../clusters.js';
import { readTrips, type Part } from '../trips.js';

const STUDY = {
  ...CLUSTERING,
  ks: [2, 3, 4, 5, 6],
  leftOut: ['is_airport', 'pickup_zone_id', 'dropoff_zone_id'],
  linear: { lambda: 0.3, alpha: 0.8 },
  /** MLlib's defaults. */
  maxBins: 32,
  minLeafRows: 1,
  forest: { trees: 20, maxDepth: 10, featureFraction: 1 / 3 },
  boosted: { trees: 20, maxDepth: 5, learningRate: 0.1 },
  grid: { folds: 3, depths: [5, 10], trees: [20, 50] },
};

interface Trips {
  data: Dataset;
  fare: Float32Array;
}

async function readStudyTrips(run: Run, part: Part): Promise<Trips> {
  const { data, fare } = await readTrips(run, part);
  const kept = (_: unknown, at: number) => !STUDY.leftOut.includes(data.features[at].name);
  return { data: { rows: data.rows, features: data.features.filter(kept), columns: data.columns.filter(kept) }, fare };
}

/** The k grid, bisecting k-means and the mixture, each with its squared silhouette. */
async function cluster(measures: Points, threads: number): Promise<void> {
  const { k, ks, iterations } = STUDY;
  const points = standardise(measures);
  const options = { iterations, starts: 1, threads };
  const grid: KMeans[] = [];
  for (const each of ks) grid.push(await kMeans(points, { ...options, k: each }));
  const bisection = await bisectingKMeans(points, { ...options, k });
  const mixture = await gaussianMixture(points, grid[ks.indexOf(k)], { ...options, tolerance: 0 });
  await linearScores(points, [...grid, bisection, mixture], { threads });
}

/** The depth and number of trees with the least cross-validated error. Fewer trees are a prefix of more. */
async function searchGrid(bins: BinnedDataset, fare: Float32Array, threads: number) {
  const { folds, depths, trees } = STUDY.grid;
  const results: { maxDepth: number; trees: number; rmse: number }[] = [];
  for (const maxDepth of depths) {
    const settings = { ...STUDY.boosted, minLeafRows: STUDY.minLeafRows, maxDepth, trees: Math.max(...trees), threads };
    const curves: number[][] = [];
    for (const validation of foldRanges(bins.rows, folds)) {
      curves.push((await fitBoosted(bins, fare, { ...settings, validation })).validationErrors);
    }
    results.push(
      ...trees.map((some) => ({ maxDepth, trees: some, rmse: mean(curves.map((errors) => errors[some - 1])) })),
    );
  }
  return results.reduce((best, result) => (result.rmse < best.rmse ? result : best));
}

/** Fits and tests the linear model, the forest, and boosted trees before and after tuning. Gives the last one's RMSE. */
async function regress({ data, fare }: Trips, test: Trips, threads: number): Promise<number> {
  const predictions = [predictLinear(await fitElasticNet(data, fare, STUDY.linear), test.data)];
  const bins = await binDataset(data, { maxBins: STUDY.maxBins, threads });
  const options = { minLeafRows: STUDY.minLeafRows, threads };
  const fits = [
    await fitForest(bins, fare, { ...STUDY.forest, ...options }),
    await fitBoosted(bins, fare, { ...STUDY.boosted, ...options }),
    await fitBoosted(bins, fare, { ...STUDY.boosted, ...options, ...(await searchGrid(bins, fare, threads)) }),
  ];
  for (const { model } of fits) predictions.push(await predictTrees(model, test.data, { threads }));
  return predictions.map((predicted) => regressionMetrics(test.fare, predicted).rmse)[predictions.length - 1];
}

export default {
  title: "The study's clustering and regression",
  rows: 732_810,
  target: 0.02,
  error: 'RMSE',
  script: 'study.py',
  peers: ['Spark MLlib'],
  settings: STUDY,
  async measure(run) {
    const measures = await readMeasures(run);
    const [training, test] = [await readStudyTrips(run, 'train'), await readStudyTrips(run, 'test')];
    const { result, time } = await timed(async () => {
      await cluster(measures, run.threads);
      return regress(training, test, run.threads);
    });
    return { ...time, error: result };
  },
} satisfies Case;
