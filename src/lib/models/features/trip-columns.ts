import { dateOf } from '../../core/days.js';
import { sharedFloat32 } from '../../core/shared-array.js';
import type { Dialect } from '../../engine/dialect.js';
import type { ColumnRequest, Columns, Engine } from '../../engine/engine.js';
import { type SilverColumn, SILVER_SCHEMA } from '../../lake/silver-schema.js';
import { LICENSES } from '../../tlc/codes.js';
import { SERVICES } from '../../tlc/services.js';
import { LEFT_RUNNING } from '../../trips/measures.js';
import { REFERENCE_DAY } from './calendar.js';
import { ownSql, type OwnColumn } from './own-columns.js';

/** The for-hire companies, in the order of their numbers in the `license` column. */
export const COMPANIES = Object.keys(LICENSES);

const FOR_HIRE = SERVICES.indexOf('fhvhv');

const place = (column: string, labels: readonly string[]) =>
  `CASE ${column} ${labels.map((label, at) => `WHEN '${label}' THEN ${at}`).join(' ')} END`;
const code = (column: string) => `CASE WHEN ${column} BETWEEN 0 AND 999 THEN ${column} END`;
const asIs = (column: string) => column;

/** How each silver column that a model may read becomes a number. */
const INPUTS = {
  service: (column) => place(column, SERVICES),
  /** Days since 1970. */
  pickup_at: (column, dialect) => `floor(${dialect.epochSeconds(column)} / 86400e0)`,
  /** With its fraction: 17.5 is 17:30. A date alone has none. */
  pickup_hour: (column, dialect) =>
    `CASE WHEN ${column} IS NOT NULL THEN (${dialect.epochSeconds('pickup_at')} % 86400) / 3600e0 END`,
  distance_miles: asIs,
  duration_min: asIs,
  passengers: asIs,
  vendor: code,
  rate_code: code,
  payment_type: code,
  store_and_forward: asIs,
  license: (column) => place(column, COMPANIES),
  pickup_zone_id: code,
  dropoff_zone_id: code,
  fare: asIs,
  tip: asIs,
  tolls: asIs,
  extra: asIs,
  sales_tax: asIs,
  congestion_surcharge: asIs,
  airport_fee: asIs,
  total: asIs,
} satisfies Partial<Record<SilverColumn, (column: string, dialect: Dialect) => string>>;

export type Input = keyof typeof INPUTS;

export const INPUT_NAMES = Object.keys(INPUTS) as Input[];

/** What the training trips say of a trip's route. */
export const ROUTE_COLUMNS = ['route_trips', 'route_miles', 'route_minutes', 'route_fare'] as const;

export type TripColumn = Input | (typeof ROUTE_COLUMNS)[number];

/** Trips as numbers, column by column. NaN is unknown. One trip, a file and the training set all take this form. */
export interface TripColumns {
  rows: number;
  columns: Record<TripColumn, Float32Array>;
  /** Columns of one's own, by name. One of these takes the place of a feature of its name. */
  own: ReadonlyMap<string, Float32Array>;
}

const TRIP_COLUMNS = [...INPUT_NAMES, ...ROUTE_COLUMNS];

/** Trips of which only these columns are known. It takes them over, and marks impossible durations as unknown. */
export function tripsOf(
  rows: number,
  known: Partial<TripColumns['columns']>,
  own: TripColumns['own'] = new Map(),
): TripColumns {
  const unknown = sharedFloat32(rows).fill(NaN);
  const trips = { rows, columns: byColumn((name) => known[name] ?? unknown), own };
  const { distance_miles: miles, duration_min: minutes } = trips.columns;
  for (let row = 0; row < rows; row++) {
    const leftRunning = minutes[row] > LEFT_RUNNING.minutes && !((miles[row] * 60) / minutes[row] >= LEFT_RUNNING.mph);
    if (leftRunning || minutes[row] <= 0) minutes[row] = NaN;
  }
  return trips;
}

/** What SQL calls the column of one's own at this place. */
export const ownAlias = (at: number) => `own_${at}`;

/** Reads some inputs of the trips in a relation that has silver's columns. */
export async function readTrips(
  engine: Engine,
  inputs: readonly Input[],
  source: Omit<ColumnRequest<Input>, 'select'>,
  own: readonly OwnColumn[] = [],
): Promise<TripColumns> {
  const select = selectOf(engine.dialect, inputs, own);
  return tripsFrom(await engine.columns({ ...source, select }), inputs, own);
}

export function selectOf(
  dialect: Dialect,
  inputs: readonly Input[],
  own: readonly OwnColumn[],
): Record<string, string> {
  const select = Object.fromEntries(inputs.map((input) => [input, INPUTS[input](input, dialect)]));
  own.forEach((column, at) => (select[ownAlias(at)] = ownSql(column, dialect)));
  return select;
}

export function tripsFrom(
  { rows, columns }: Columns,
  inputs: readonly Input[],
  own: readonly OwnColumn[],
): TripColumns {
  const known = Object.fromEntries(inputs.map((input) => [input, columns[input]]));
  return tripsOf(rows, known, new Map(own.map(({ name }, at) => [name, columns[ownAlias(at)]])));
}

/**
 * What `readTrips` gives, as a query in brackets, for trips that stay in the engine. Null is unknown. Beside the
 * inputs it has `trip_hash`, and the timestamps `pickup_time` and `price_time`, whose day is `priceDay`.
 * @param options.hidden SQL for the trips in which an input is to be unknown.
 */
export function tripsSql(
  dialect: Dialect,
  where: string,
  {
    from = 'silver',
    hidden = {},
    own = [],
  }: { from?: string; hidden?: Partial<Record<Input, string>>; own?: readonly OwnColumn[] } = {},
): string {
  const read = (input: Input) => `CAST(CAST(${INPUTS[input](input, dialect)} AS FLOAT) AS DOUBLE)`;
  const [miles, minutes] = [read('distance_miles'), read('duration_min')];
  const running = `${minutes} <= ${LEFT_RUNNING.minutes} OR ${miles} * 60 >= ${LEFT_RUNNING.mph} * ${minutes}`;
  const inputs = INPUT_NAMES.map((input) => {
    const value =
      input === 'duration_min' ? `CASE WHEN ${minutes} > 0 AND (${running}) THEN ${minutes} END` : read(input);
    return `${hidden[input] ? `CASE WHEN NOT (${hidden[input]}) THEN ${value} END` : value} AS ${input}`;
  });
  const raw = [
    ...Object.keys(SILVER_SCHEMA),
    ...own.map((column, at) => `${ownSql(column, dialect)} AS ${ownAlias(at)}`),
  ];
  return `(SELECT trip_hash, ${[...inputs, ...own.map((_, at) => ownAlias(at))].join(', ')}, pickup_time,
      CASE WHEN service = 'fhvhv' THEN TIMESTAMP '${dateOf(REFERENCE_DAY)} 00:00:00' ELSE pickup_time END AS price_time
    FROM (SELECT ${raw.join(', ')}, pickup_at AS pickup_time FROM ${from} WHERE ${where}))`;
}

/** The trips from `start` up to `end`, without a copy. */
export function sliceTrips(trips: TripColumns, start: number, end: number): TripColumns {
  const own = new Map([...trips.own].map(([name, values]) => [name, values.subarray(start, end)]));
  return { rows: end - start, columns: byColumn((name) => trips.columns[name].subarray(start, end)), own };
}

/** The day whose tariff prices a trip. For-hire trips have no meter, so one fixed tariff is their yardstick. */
export function priceDay({ service, pickup_at }: TripColumns['columns'], row: number): number {
  return service[row] === FOR_HIRE ? REFERENCE_DAY : pickup_at[row];
}

function byColumn(columnOf: (name: TripColumn) => Float32Array): TripColumns['columns'] {
  return Object.fromEntries(TRIP_COLUMNS.map((name) => [name, columnOf(name)])) as TripColumns['columns'];
}
