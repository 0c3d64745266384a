// What the cases on clustering share. peers/clusters.py is the other side.
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { kMeans } from '#lib/ml/cluster/k-means.js';
import type { Points } from '#lib/ml/cluster/points.js';
import { fitScaler, scalePoints } from '#lib/ml/cluster/scaler.js';
import type { Run } from './case.js';
import { readColumn } from './trips.js';

export const CLUSTERING = { k: 4, iterations: 20, columns: ['distance_miles', 'fare', 'duration_min'] };

/** Distance, fare and duration, as they are. */
export async function readMeasures(run: Run): Promise<Points> {
  const columns = await Promise.all(CLUSTERING.columns.map((name) => readColumn(run, name)));
  return { rows: columns[0].length, columns };
}

export function standardise(points: Points): Points {
  return scalePoints(fitScaler(points), points);
}

/** Leaves k-means++ seeds in the folder, for both sides to start from. */
export async function prepareStart(run: Run): Promise<void> {
  const points = standardise(await readMeasures(run));
  const { centroids } = await kMeans(points, { k: CLUSTERING.k, iterations: 0, starts: 1 });
  await writeFile(join(run.folder, 'start.json'), JSON.stringify(centroids));
}

export async function preparedStart({ folder }: Run): Promise<number[][]> {
  return JSON.parse(await readFile(join(folder, 'start.json'), 'utf8')) as number[][];
}
