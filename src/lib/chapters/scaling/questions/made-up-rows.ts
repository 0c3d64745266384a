import { seededRandom } from '../../../core/random.js';
import { sharedFloat32 } from '../../../core/shared-array.js';
import type { Dataset } from '../../../ml/dataset.js';

/** Rows shaped like trips, so that the machine is timed on the same work whatever trips the workspace has. */
export function madeUpTrips(rows: number): Dataset {
  const random = seededRandom();
  const [miles, minutes, fare] = [sharedFloat32(rows), sharedFloat32(rows), sharedFloat32(rows)];
  for (let row = 0; row < rows; row++) {
    miles[row] = 0.3 - 3 * Math.log(1 - random());
    minutes[row] = miles[row] * (2 + 5 * random());
    fare[row] = 3 + 2.5 * miles[row] + 0.4 * minutes[row] + random();
  }
  const features = ['miles', 'minutes', 'fare'].map((name) => ({ name, kind: 'numeric' as const }));
  return { rows, features, columns: [miles, minutes, fare] };
}

/** The same in DuckDB's SQL, for the row numbers from `start` up to `end`. */
export function madeUpTripsSql(start: number, end: number): string {
  return `SELECT CAST(hash(n) % 265 AS INTEGER) AS zone, CAST(hash(n + 1) % 24 AS INTEGER) AS hour,
    hash(n + 2) % 1000 / 10 AS fare FROM range(${start}, ${end}) AS numbers(n)`;
}

/** A poor start on purpose: no run converges early, so every run does the same work. */
export const K_MEANS = { start: [1, 2, 3, 4].map((step) => [step / 4, step, 4 + step]), iterations: 10 };
