import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { seededRandom } from '#lib/core/random.js';
import { openDuckDb } from '#lib/engine/duckdb.js';
import { openWorkspace } from '#lib/lake/open-workspace.js';
import type { WorkspaceOptions } from '#lib/lake/options.js';
import type { Workspace } from '#lib/lake/workspace.js';
import { writeSample } from '#lib/lake/write-sample.js';
import { trainModels } from '#lib/models/training/train.js';
import { scratchFolder } from './paths.js';

export interface TrainedSample {
  /** The workspace's folder. */
  out: string;
  /** The trip files: a year of yellow, then a year of for-hire. */
  files: string[];
}

let sample: Promise<TrainedSample> | undefined;

/** One workspace of synthetic trips with a saved model for every target, for tests that only read it. */
export function trainedSample(): Promise<TrainedSample> {
  sample ??= (async () => {
    const dir = scratchFolder();
    const { files } = await writeSample({ dir, rows: 14_000, services: ['yellow', 'fhvhv'] });
    const out = await withWorkspace({ data: dir }, async (workspace) => {
      for (const target of ['fare', 'total', 'tip'] as const) await trainModels(workspace, { target });
      await trainModels(workspace, { preTrip: true });
      return workspace.dir;
    });
    return { out, files: files.sort((a, b) => Number(b.includes('yellow_')) - Number(a.includes('yellow_'))) };
  })();
  return sample;
}

/** Opens a workspace, by default in a new folder, for the length of `use`. */
export async function withWorkspace<Result>(
  options: WorkspaceOptions,
  use: (workspace: Workspace) => Promise<Result>,
): Promise<Result> {
  const workspace = await openWorkspace({ out: scratchFolder(), ...options });
  return use(workspace).finally(() => workspace.close());
}

/** The rows of some SQL, in a DuckDB of its own. */
export async function sqlRows<Row>(sql: string): Promise<Row[]> {
  const engine = await openDuckDb();
  return engine.query<Row>(sql).finally(() => engine.close());
}

export type CsvTrip = Record<string, string | number>;

/** Writes trips, whose keys are the file's columns, as a yellow CSV file. */
export function writeTrips(trips: readonly CsvTrip[]): string {
  const path = join(scratchFolder(), 'yellow_trips.csv');
  const columns = Object.keys(trips[0]);
  writeFileSync(path, [columns, ...trips.map((trip) => columns.map((name) => trip[name]))].join('\n'));
  return path;
}

/** What a city of ten zones in a row charges, which is near to the real tariff but not it: $6 a mile, and earlier $4. */
export function toyFare(miles: number, date: string): number {
  return 3 + miles * (date < '2022-12-19' ? 4 : 6);
}

/** Trips in that city, spread over some days from `start`. */
export function toyTrips(rows: number, start: string, days: number): CsvTrip[] {
  const random = seededRandom(rows);
  const clock = (time: number) => new Date(time).toISOString().slice(0, 19).replace('T', ' ');
  return Array.from({ length: rows }, () => {
    const [from, to] = [random(), random()].map((share) => 11 + Math.floor(share * 10));
    const miles = Math.round(100 * (0.5 + Math.abs(from - to) * 0.6 + random() * 0.4)) / 100;
    const pickup = Date.parse(start) + random() * days * 86_400_000;
    const fare = Math.round(100 * (toyFare(miles, clock(pickup)) + random() - 0.5)) / 100;
    return {
      tpep_pickup_datetime: clock(pickup),
      tpep_dropoff_datetime: clock(pickup + miles * (4 + 2 * random()) * 60_000),
      trip_distance: miles,
      passenger_count: 1 + Math.floor(random() * 2),
      RatecodeID: 1,
      PULocationID: from,
      DOLocationID: to,
      payment_type: 1,
      fare_amount: fare,
      tip_amount: 2,
      total_amount: (fare + 3).toFixed(2),
    };
  });
}
