import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { openDuckDb } from '#lib/engine/duckdb.js';
import type { Row } from '#lib/engine/engine.js';
import { openWorkspace } from '#lib/lake/open-workspace.js';
import type { WorkspaceOptions } from '#lib/lake/options.js';
import { withTripFiles } from '#lib/lake/with-trip-files.js';
import type { Workspace } from '#lib/lake/workspace.js';
import { scratchFolder } from '../support/paths.js';

export type Trip = Record<string, string | number | undefined>;

/** An ordinary yellow trip of ten minutes and two miles. Each number gives another pickup time in the month. */
export function trip(number: number, changes: Trip = {}, month = '2023-01'): Trip {
  const at = (minutes: number) =>
    new Date(Date.parse(`${month}-16T08:00:00Z`) + (number + minutes) * 60_000)
      .toISOString()
      .slice(0, 19)
      .replace('T', ' ');
  return {
    VendorID: 2,
    tpep_pickup_datetime: at(0),
    tpep_dropoff_datetime: at(10),
    passenger_count: 1,
    trip_distance: 2,
    RatecodeID: 1,
    PULocationID: 161,
    DOLocationID: 236,
    payment_type: 1,
    fare_amount: 12.5,
    extra: 1,
    tip_amount: 2,
    total_amount: 17,
    ...changes,
  };
}

export function trips(count: number, month?: string): Trip[] {
  return Array.from({ length: count }, (_, number) => trip(number, {}, month));
}

export function between(pickup: string, dropoff: string): Trip {
  return { tpep_pickup_datetime: pickup, tpep_dropoff_datetime: dropoff };
}

/** The columns are those that the first row has a value for. Cells are written as they are. */
export function csvOf(rows: Trip[]): string {
  const names = Object.keys(rows[0]).filter((name) => rows[0][name] !== undefined);
  return `${[names, ...rows.map((row) => names.map((name) => row[name]))].map((cells) => cells.join()).join('\n')}\n`;
}

export function saveFile(content: string | Uint8Array, name = 'yellow.csv', folder = scratchFolder()): string {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

/** Runs SQL in a DuckDB that knows nothing of taxilab. */
export async function plainSql(sql: string): Promise<Row[]> {
  const engine = await openDuckDb({ threads: 1 });
  return engine.query(sql).finally(() => engine.close());
}

/** Saves trips as Parquet. `select` may change columns and types. */
export async function saveParquet(rows: Trip[], select = '*', name = 'yellow.parquet', folder = scratchFolder()) {
  const path = join(folder, name);
  await plainSql(`COPY (SELECT ${select} FROM '${saveFile(csvOf(rows))}') TO '${path}' (FORMAT parquet)`);
  return path;
}

/** These columns of every row of the files, uncleaned and in order. */
export function readRows(data: string | string[], columns: string, options: WorkspaceOptions = {}): Promise<Row[]> {
  return withTripFiles({ out: scratchFolder(), threads: 1, ...options, data }, ({ engine }) =>
    engine.query(`SELECT ${columns} FROM trips ORDER BY input_row`),
  );
}

export async function withWorkspace<Result>(
  options: WorkspaceOptions,
  use: (workspace: Workspace) => Result | Promise<Result>,
): Promise<Result> {
  const workspace = await openWorkspace({ out: scratchFolder(), ...options });
  try {
    return await use(workspace);
  } finally {
    await workspace.close();
  }
}

/** Options that collect the warnings. */
export function listening(): Pick<WorkspaceOptions, 'onProgress'> & { heard: string[] } {
  const heard: string[] = [];
  const task: ReturnType<typeof listening> = {
    heard,
    onProgress: (event) => event.kind === 'warning' && heard.push(event.message),
  };
  // It is no option, so it must not be spread with them.
  return Object.defineProperty(task, 'heard', { enumerable: false });
}

/** Every file under a folder, with its bytes. */
export function contentsOf(folder: string): Record<string, string> {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = files.map((entry) => join(entry.parentPath, entry.name));
  return Object.fromEntries(paths.map((path) => [relative(folder, path), readFileSync(path, 'base64')]));
}

/** A lookup and shapes of two square zones: 161 from -74.00 to -73.98, and 132 east of it, both at 40.70 to 40.72. */
export function saveZones(folder = scratchFolder()): string {
  const square = (id: number, west: number) => {
    const ring = [0, 1, 3, 2, 0].map((corner) => [west + 0.02 * (corner & 1), 40.7 + 0.01 * (corner & 2)]);
    return { type: 'Feature', properties: { LocationID: id }, geometry: { type: 'Polygon', coordinates: [ring] } };
  };
  const shapes = { type: 'FeatureCollection', features: [square(161, -74), square(132, -73.98)] };
  saveFile(JSON.stringify(shapes), 'taxi_zones.geojson', folder);
  const lookup = "LocationID,Borough,Zone\n132,Queens,JFK Airport\n161,Manhattan,Café d'Or'); --\n";
  saveFile(lookup, 'taxi_zone_lookup.csv', folder);
  return folder;
}
