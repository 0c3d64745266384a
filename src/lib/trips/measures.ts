import { clock, decimal, WEEKDAYS } from '../core/format.js';
import { KM_PER_MILE } from '../lake/bronze-schema.js';
import { type Code, codeName, LICENSES, PAYMENT, PAYMENT_TYPES, RATE_CODES, VENDORS } from '../tlc/codes.js';
import { SERVICE_NAMES, type Service } from '../tlc/services.js';
import { type Reading, readName } from './column-names.js';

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

/** Words such as a cleaning rule's, whose limits are set in kilometres, with the miles put first. */
export function inMiles(text: string): string {
  return text.replace(/([\d,.]+) km(\/h)?/g, (metric, km: string, hourly?: string) => {
    const miles = Number(km.replaceAll(',', '')) / KM_PER_MILE;
    return `${decimal(miles, miles < 10 ? 1 : 0)} ${hourly ? 'mph' : 'miles'} (${metric})`;
  });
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

/** Whatever has trips of some services. */
export interface Served {
  readonly services: readonly Service[];
}

/** SQL that differs for for-hire trips. Where there are none, no row is tested, and none of their columns is read. */
export function forHireOr({ services }: Served, forHire: string, taxi: string): string {
  return services.includes('fhvhv') ? `(CASE WHEN service = 'fhvhv' THEN ${forHire} ELSE ${taxi} END)` : `(${taxi})`;
}

/** The meter records card tips alone; a for-hire app records every tip that is paid through it. */
export const tipIsRecorded = (trips: Served) => forHireOr(trips, 'true', `payment_type = ${PAYMENT.card}`);

const FOR_HIRE_FEES = [
  'tolls',
  'sales_tax',
  'black_car_fund',
  'congestion_surcharge',
  'airport_fee',
  'cbd_congestion_fee',
];

/** A for-hire record has no total, but lists every part of one. These are all but the tip. */
export const FOR_HIRE_BILL = `fare + ${FOR_HIRE_FEES.map((fee) => `coalesce(${fee}, 0)`).join(' + ')}`;

/** All that a rider owes before the tip. A taxi's parts needn't add up to its total. */
export const billOf = (trips: Served) =>
  forHireOr(trips, `CASE WHEN total IS NULL THEN ${FOR_HIRE_BILL} ELSE total - tip END`, 'total - tip');

/** A column as a reader should see it. */
export interface ColumnDescription extends Reading {
  /** The words for a value that stands for something, such as a code or an hour; `undefined` for any other value. */
  words?: (value: number | string | boolean) => string | undefined;
  /** True if its numbers are only names, with no size and no order. */
  isCode?: boolean;
}

type Known = Partial<ColumnDescription>;

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const HOURS = Array.from({ length: 25 }, (_, hour) => clock(hour));
const TRIP_TYPES = ['Street hail', 'Dispatch'].map((name, at) => ({ code: at + 1, name }));

/** Words for the whole numbers from `first` up. False and true are 0 and 1. */
const listed = (names: readonly string[], first = 0): Known => ({
  format: 'plain',
  words: (value) => (typeof value === 'string' ? undefined : names[Number(value) - first]),
});
const named = (names: Readonly<Record<string, string>>): Known => ({
  words: (value) => new Map(Object.entries(names)).get(String(value)),
});
const coded = (name: (code: number) => string): Known => ({
  format: 'plain',
  isCode: true,
  words: (value) => (typeof value === 'number' ? name(value) : undefined),
});
const codes = (list: readonly Code[]) => coded((code) => codeName(list, code));
const zone = coded((id) => `Zone ${id}`);

/** The columns of which the name doesn't say enough. */
const KNOWN = new Map<string, Known>(
  Object.entries({
    service: named(SERVICE_NAMES),
    license: { label: 'Company', ...named(LICENSES) },
    pickup_at: { label: 'Pickup time' },
    dropoff_at: { label: 'Drop-off time' },
    vendor: codes(VENDORS),
    rate_code: codes(RATE_CODES),
    payment_type: codes(PAYMENT_TYPES),
    trip_type: codes(TRIP_TYPES),
    zone,
    zone_id: { label: 'Zone', ...zone },
    pickup_zone_id: { label: 'Pickup zone', ...zone },
    dropoff_zone_id: { label: 'Drop-off zone', ...zone },
    dropoff_zone: { label: 'Drop-off zone' },
    dropoff_borough: { label: 'Drop-off borough' },
    cluster: coded((cluster) => `Cluster ${cluster}`),
    extra: { label: 'Extras', unit: '$', format: 'money' },
    tariff: { unit: '$', format: 'money' },
    black_car_fund: { unit: '$', format: 'money' },
    hour: listed(HOURS),
    pickup_hour: { label: 'Hour of pickup', ...listed(HOURS) },
    dropoff_hour: { label: 'Hour of drop-off', ...listed(HOURS) },
    weekday: listed(WEEKDAYS, 1),
    month: listed(MONTHS, 1),
    is_weekend: { label: 'Part of the week', ...listed(['Weekday', 'Weekend']), isCode: true },
    is_airport: { label: 'Kind of trip', ...listed(['Not airport', 'Airport']), isCode: true },
    n: { label: 'Count' },
  } satisfies Record<string, Known>),
);

/** The label, unit and format of a column of silver, or of one named in the usual ways: `mph`, `mean_fare`, `tip_share`. */
export function describeColumn(name: string): ColumnDescription {
  return { ...readName(name), ...KNOWN.get(name) };
}
