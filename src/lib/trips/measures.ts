/** The numeric columns of silver that the exploration describes. */
export const MEASURES = {
  fare: { name: 'Fare', unit: '$' },
  distance_miles: { name: 'Distance', unit: 'miles' },
  duration_min: { name: 'Duration', unit: 'minutes' },
  speed_mph: { name: 'Speed', unit: 'mph' },
  passengers: { name: 'Passengers', unit: '' },
  tip: { name: 'Tip', unit: '$' },
  tolls: { name: 'Tolls', unit: '$' },
  total: { name: 'Total', unit: '$' },
} as const;

export type MeasureColumn = keyof typeof MEASURES;

export const MEASURE_COLUMNS = Object.keys(MEASURES) as MeasureColumn[];

/** `Distance (miles)` */
export function measureTitle(column: MeasureColumn): string {
  const { name, unit } = MEASURES[column];
  return unit === '' ? name : `${name} (${unit})`;
}

/**
 * How the two main measures are binned. The meter ticks in steps of $0.50, or $0.70 since December 2022. A bin of $3.50
 * holds a whole number of either, where a bin of $1 or $2 would draw a sawtooth that isn't in the trips.
 */
export const BINS = {
  fare: { width: 3.5, limit: 140 },
  distance_miles: { width: 0.5, limit: 25 },
} as const;

export type BinnedColumn = keyof typeof BINS;

/** SQL for the start of a value's bin. All values from the limit up share the last bin. */
export function binSql(column: BinnedColumn, width: number = BINS[column].width): string {
  const { limit } = BINS[column];
  return `CASE WHEN ${column} >= ${limit} THEN ${limit}e0 ELSE floor(${column} / ${width}e0) * ${width}e0 END`;
}

/** A meter that ran for over this many minutes, at under this many miles an hour, was left running. */
export const LEFT_RUNNING = { minutes: 180, mph: 10 };

/** SQL for a trip's minutes, which are null where its meter was left running. Any mean of durations takes these. */
export const RIDE_MINUTES = `(CASE WHEN duration_min <= ${LEFT_RUNNING.minutes} OR speed_mph >= ${LEFT_RUNNING.mph} THEN duration_min END)`;
