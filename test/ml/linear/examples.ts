import { randomInteger, randomNormal, seededRandom } from '#lib/core/random.js';
import type { Dataset } from '#lib/ml/dataset.js';

/** Two correlated numbers, one sometimes missing, two categories, and a numeric and a 0/1 target that follow them. */
export function mixedRows(rows: number, seed = 1): { data: Dataset; target: Float32Array; outcome: Float32Array } {
  const random = seededRandom(seed);
  const column = (value: (row: number) => number) => Float32Array.from({ length: rows }, (_, row) => value(row));
  const size = column(() => 100 + 10 * randomNormal(random));
  const zone = column(() => (random() < 0.1 ? NaN : 60 * randomInteger(random, 6)));
  const time = column((row) => (random() < 0.2 ? NaN : size[row] / 10 + randomNormal(random)));
  const kind = column(() => randomInteger(random, 3));
  const target = column(
    (row) => size[row] / 4 - (time[row] || 13) + (zone[row] === 300 ? 5 : 0) + kind[row] + randomNormal(random),
  );
  const features = [
    { name: 'size', kind: 'numeric' },
    { name: 'zone', kind: 'category' },
    { name: 'time', kind: 'numeric' },
    { name: 'kind', kind: 'category' },
  ] as const;
  const outcome = column((row) => (target[row] + 2 * randomNormal(random) > 18 ? 1 : 0));
  return { data: { rows, features, columns: [size, zone, time, kind] }, target, outcome };
}

export function oneFeature(kind: 'numeric' | 'category', values: number[]): Dataset {
  return { rows: values.length, features: [{ name: 'x', kind }], columns: [Float32Array.from(values)] };
}
