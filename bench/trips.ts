// The rows that every side works on: raw float32 columns in the run's folder, which peers/common.py reads too.
import { open, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { randomInteger, randomNormal, seededRandom } from '#lib/core/random.js';
import { sharedFloat32 } from '#lib/core/shared-array.js';
import type { Dataset, Feature } from '#lib/ml/dataset.js';
import type { Run } from './case.js';

const FEATURES: readonly Feature[] = [
  ...['distance_miles', 'duration_min', 'passengers', 'pickup_hour', 'weekday', 'is_weekend', 'is_airport'].map(
    (name) => ({ name, kind: 'numeric' as const }),
  ),
  ...['vendor', 'payment_type', 'rate_code', 'pickup_zone_id', 'dropoff_zone_id'].map((name) => ({
    name,
    kind: 'category' as const,
  })),
];

const ORDINARY = 'fare BETWEEN 3 AND 200 AND distance_miles BETWEEN 0.1 AND 100 AND duration_min BETWEEN 1 AND 180';
const NOISY = ['distance_miles', 'duration_min', 'fare'];
const NOISE = 0.02;
const TEST_SHARE = 0.15;

/** `train` has the run's rows, drawn with replacement and noise. `test` has other trips, as they are. */
export type Part = 'train' | 'test';

export async function writeTrips({ folder, rows, threads, data }: Run): Promise<void> {
  const { openWorkspace } = await import('#lib/lake/open-workspace.js');
  const workspace = await openWorkspace({ out: join(folder, 'source'), threads, ...(data.length > 0 && { data }) });
  const select = Object.fromEntries([...FEATURES.map(({ name }) => name), 'fare'].map((name) => [name, name]));
  const source = await workspace.engine
    .columns({ select, from: 'silver', where: ORDINARY, orderBy: 'trip_hash' })
    .finally(() => workspace.close());

  const random = seededRandom();
  const firstTest = Math.floor(source.rows * (1 - TEST_SHARE));
  const drawn = new Uint32Array(rows).map(() => randomInteger(random, firstTest));
  for (const [name, column] of Object.entries(source.columns)) {
    const noise = NOISY.includes(name) ? () => 1 + NOISE * randomNormal(random) : () => 1;
    const train = new Float32Array(rows).map((_, row) => column[drawn[row]] * noise());
    await writeFile(join(folder, `train-${name}.f32`), train);
    await writeFile(join(folder, `test-${name}.f32`), column.slice(firstTest));
  }
  await writeFile(join(folder, 'features.json'), JSON.stringify(FEATURES));
}

/** A column in shared memory: `fare` or a feature. */
export async function readColumn({ folder, rows }: Run, name: string, part: Part = 'train'): Promise<Float32Array> {
  const file = await open(join(folder, `${part}-${name}.f32`));
  try {
    const column = sharedFloat32(Math.min((await file.stat()).size / 4, part === 'train' ? rows : Infinity));
    await file.read(column, 0, column.byteLength, 0);
    return column;
  } finally {
    await file.close();
  }
}

/** The twelve features, five of them categories, and the fare. */
export async function readTrips(run: Run, part: Part = 'train'): Promise<{ data: Dataset; fare: Float32Array }> {
  const fare = await readColumn(run, 'fare', part);
  const columns = await Promise.all(FEATURES.map(({ name }) => readColumn(run, name, part)));
  return { data: { rows: fare.length, features: FEATURES, columns }, fare };
}
