import { nameKey, type Field, type MatchedColumns } from './columns.js';
import type { Service } from './services.js';

/** Column names that only one service's files have, the surest first. */
const TELLING_COLUMNS: [Service, RegExp][] = [
  ['fhvhv', /^(hvfhslicensenum|basepassengerfare|driverpay)$/],
  ['green', /^lpep/],
  ['yellow', /^(tpep|trippickupdatetime$|medallion$)/],
];

const TELLING_NAMES: [Service, RegExp][] = [
  ['fhvhv', /(?<![a-z])(fhvhv|hvfhv|hvfhs)/i],
  ['green', /(?<![a-z])green/i],
  ['yellow', /(?<![a-z])yellow/i],
];

/** The one service that a file's or folder's name speaks of. */
function serviceInName(name: string): Service | undefined {
  const found = TELLING_NAMES.filter(([, pattern]) => pattern.test(name));
  return found.length === 1 ? found[0][0] : undefined;
}

/** The service of a file's trips, where its columns or its name tell it. */
export function serviceOf(columns: readonly string[], fileName: string): Service | undefined {
  const keys = columns.map(nameKey);
  const has = (pattern: RegExp) => keys.some((key) => pattern.test(key));
  const told = TELLING_COLUMNS.find(([, pattern]) => has(pattern))?.[0];
  return told ?? serviceInName(fileName);
}

const PLACES: [Field, string][] = [
  ['pickup_longitude', 'coordinates'],
  ['pickup_zone_id', 'zone IDs'],
  ['pickup_zone', 'zone names'],
];

/** A few words on a file's layout, such as `19 columns, zone IDs`. */
export function describeLayout(columns: readonly string[], { fields }: MatchedColumns): string {
  return `${columns.length} columns, ${PLACES.find(([field]) => fields.has(field))?.[1] ?? 'no places'}`;
}
