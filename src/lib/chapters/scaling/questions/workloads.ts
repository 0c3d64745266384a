import { join } from 'node:path';
import type { TaskOptions } from '../../../core/progress.js';
import { openDuckDb } from '../../../engine/duckdb.js';
import { kMeansFrom } from '../../../ml/cluster/k-means.js';
import { sliceRows, type Dataset } from '../../../ml/dataset.js';
import { binDataset } from '../../../ml/trees/binning.js';
import { fitBoosted } from '../../../ml/trees/fit.js';
import { K_MEANS, madeUpTripsSql } from './made-up-rows.js';

export interface Size {
  rows: number;
  threads: number;
  /** How many files hold the rows, for work that reads files. */
  partitions: number;
}

/** Times its argument. */
export type Stopwatch = (work: () => Promise<unknown>) => Promise<number>;

/** One of the kinds of work that the report spends its time on. */
export interface Workload {
  name: string;
  /** The rows of its largest run. */
  rows: number;
  /** Sets the work up, and hands the stopwatch only the work itself. */
  seconds(size: Size, stopwatch: Stopwatch): Promise<number>;
}

/** Groups Parquet files by zone and hour in DuckDB. The files are written to `folder` as they are needed. */
export function sqlWorkload(mostRows: number, folder: string, { signal }: TaskOptions): Workload {
  const written = new Set<string>();
  return {
    name: 'SQL summary',
    rows: mostRows,
    async seconds({ rows, threads, partitions }, stopwatch) {
      const engine = await openDuckDb({ threads, signal });
      try {
        const paths = Array.from({ length: partitions }, (_, at) =>
          join(folder, `${rows}-${partitions}-${at}.parquet`),
        );
        const edge = (at: number) => Math.floor((rows * at) / partitions);
        for (const [at, path] of paths.entries()) {
          if (!written.has(path)) await engine.writeParquet(madeUpTripsSql(edge(at), edge(at + 1)), path);
          written.add(path);
        }
        const groups = `SELECT zone, hour, avg(fare) AS fare FROM ${engine.dialect.parquet(paths)} GROUP BY ALL`;
        return await stopwatch(() => engine.query(`SELECT max(fare) FROM (${groups})`));
      } finally {
        await engine.close();
      }
    },
  };
}

export function kMeansWorkload(trips: Dataset, { signal }: TaskOptions): Workload {
  const { start, iterations } = K_MEANS;
  return {
    name: 'K-means',
    rows: trips.rows,
    seconds: ({ rows, threads }, stopwatch) =>
      stopwatch(() => kMeansFrom(sliceRows(trips, 0, rows), start, { iterations, threads, signal })),
  };
}

/** Bins the rows, and fits ten trees of depth five. That is slower work, so it takes half the rows. */
export function boostingWorkload(trips: Dataset, { signal }: TaskOptions): Workload {
  return {
    name: 'Boosted trees',
    rows: Math.floor(trips.rows / 2),
    seconds({ rows, threads }, stopwatch) {
      const { features, columns } = sliceRows(trips, 0, rows);
      const inputs = { rows, features: features.slice(0, 2), columns: columns.slice(0, 2) };
      return stopwatch(async () => {
        const bins = await binDataset(inputs, { threads, signal });
        await fitBoosted(bins, columns[2], { trees: 10, maxDepth: 5, threads, signal });
      });
    },
  };
}
