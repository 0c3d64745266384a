import { sortedFinite } from '../../ml/trees/sort-floats.js';
import { SERVICES } from '../../tlc/services.js';
import { featureColumn } from '../features/features.js';
import { sliceTrips, type TripColumns } from '../features/trip-columns.js';
import { RANGED, USUAL, type ServiceProfile } from '../trip-model.js';

const SAMPLE_ROWS = 200_000;

/** This share of the trips at each end counts as unlike the rest. */
const RARE = 0.001;

/** What the trips of each service are like, commonest service first. The trips must be in random order. */
export function profileOf(training: TripColumns): ServiceProfile[] {
  const trips = sliceTrips(training, 0, Math.min(SAMPLE_ROWS, training.rows));
  const { service: services } = trips.columns;
  const profiles = SERVICES.flatMap((service, number) => {
    if (!services.includes(number)) return [];
    const known = (column: Float32Array) => {
      const values = new Float32Array(trips.rows);
      let found = 0;
      for (let row = 0; row < trips.rows; row++) if (services[row] === number) values[found++] = column[row];
      return sortedFinite(values.subarray(0, found));
    };
    const summarise = <Name extends string, Value>(
      names: readonly Name[],
      columnOf: (name: Name) => Float32Array,
      summary: (sorted: Float32Array) => Value,
    ) => {
      const columns = names.map((name) => [name, known(columnOf(name))] as const);
      const entries = columns.flatMap(([name, sorted]) => (sorted.length > 0 ? [[name, summary(sorted)]] : []));
      return Object.fromEntries(entries) as Partial<Record<Name, Value>>;
    };
    return {
      service,
      share: known(services).length / trips.rows,
      usual: summarise(USUAL, (name) => trips.columns[name], modeOf),
      ranges: summarise(
        RANGED,
        (name) => (name === 'pickup_at' ? trips.columns[name] : featureColumn(name, trips)),
        rangeOf,
      ),
    };
  });
  return profiles.sort((a, b) => b.share - a.share);
}

function rangeOf(sorted: Float32Array): [number, number] {
  const rare = Math.floor(sorted.length * RARE);
  return [sorted[rare], sorted[sorted.length - 1 - rare]];
}

function modeOf(sorted: Float32Array): number {
  let [mode, most] = [sorted[0], 0];
  for (let start = 0, end = 1; start < sorted.length; start = end++) {
    while (end < sorted.length && sorted[end] === sorted[start]) end++;
    if (end - start > most) [mode, most] = [sorted[start], end - start];
  }
  return mode;
}
