import { setImmediate } from 'node:timers/promises';
import type { Tensor2D } from '@tensorflow/tfjs-core';
import { step, type TaskOptions } from '../../core/progress.js';
import { checkedSettings, type KMeansSettings } from './k-means.js';
import type { KMeans } from './lloyd.js';
import { loadTensorFlow, type Tf } from './load-tensorflow.js';
import { checkCoordinates, type Points } from './points.js';
import { fitScaler } from './scaler.js';
import type { TensorBackend } from './tensor-backend.js';

export interface TensorOptions extends Pick<KMeansSettings, 'iterations'>, TaskOptions {
  /** Default: the first of `gpu`, `native` and `wasm` that works. */
  backend?: TensorBackend;
}

/** Tensors are float32, so each batch is summed apart and the batches are added in float64. */
const BATCH_ROWS = 65_536;

/** `kMeansFrom` as tensor operations in TensorFlow.js, except that a cluster that empties keeps its centroid. */
export async function tensorKMeans(
  points: Points,
  start: number[][],
  options: TensorOptions = {},
): Promise<KMeans & { backend: TensorBackend }> {
  const { iterations: limit } = checkedSettings({ ...options, k: start.length });
  checkCoordinates(points, start);
  const { tf, backend } = await loadTensorFlow(options.backend);
  // Distances come from dot products, which lose digits far from the origin.
  const { center } = fitScaler(points);
  const batches = toBatches(tf, points, center);
  try {
    let centroids = start.map((centroid) => centroid.map((value, at) => value - center[at]));
    let before: number[][] | undefined;
    for (let iterations = 0; ; iterations++) {
      step(options, `K-means in TensorFlow.js (${backend})`, iterations, limit);
      const sums = sumClusters(tf, batches, centroids);
      const means = sums.map(([size, , ...totals], at) => (size ? totals.map((sum) => sum / size) : centroids[at]));
      if (iterations === limit || String(means) === String(before)) {
        return {
          centroids: centroids.map((centroid) => centroid.map((value, at) => value + center[at])),
          sizes: sums.map(([size]) => size),
          inertia: sums.reduce((sum, [, squares]) => sum + squares, 0),
          iterations,
          backend,
        };
      }
      centroids = before = means;
      await setImmediate();
    }
  } finally {
    tf.dispose(batches);
  }
}

function toBatches(tf: Tf, { rows, columns }: Points, center: readonly number[]): Tensor2D[] {
  return Array.from({ length: Math.ceil(rows / BATCH_ROWS) }, (_, batch) =>
    tf.tidy(() => {
      const parts = columns.map((column) => column.slice(batch * BATCH_ROWS, (batch + 1) * BATCH_ROWS));
      return tf.stack(parts, 1).sub<Tensor2D>([...center]);
    }),
  );
}

/** For each centroid, sums over the rows nearest to it: 1, the squared distance, and each coordinate. */
function sumClusters(tf: Tf, batches: readonly Tensor2D[], centroids: number[][]): number[][] {
  const totals = centroids.map((centroid) => new Array<number>(2 + centroid.length).fill(0));
  for (const batch of batches) {
    const sums = tf.tidy(() => {
      const centers = tf.tensor2d(centroids);
      // |x − c|² is |x|² + |c|² − 2·x·c, and |x|² is the same for every centroid.
      const labels = centers
        .square()
        .sum(1)
        .sub(batch.matMul(centers.mul(2), false, true))
        .argMin(1);
      // The wasm back end has no segment sum, so the rows are summed by a one-hot matrix.
      const members = tf.oneHot(labels, Math.max(2, centroids.length)).cast('float32');
      const squares = batch.squaredDifference(centers.gather(labels)).sum(1, true);
      // Joining these columns first would take the wasm back end longer than all the sums.
      const [sizes, inertias, coordinates] = [tf.onesLike(squares), squares, batch].map((terms) =>
        tf.matMul<Tensor2D>(members, terms, true).arraySync(),
      );
      return sizes.map((size, at) => [...size, ...inertias[at], ...coordinates[at]]);
    });
    for (const [cluster, total] of totals.entries()) sums[cluster].forEach((sum, at) => (total[at] += sum));
  }
  return totals;
}
