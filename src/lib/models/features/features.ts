// Every feature is defined here, as a function of trips and, for Spark, as SQL. docs/export.md gives the same recipe
// for other languages.

import { weekdayOf } from '../../core/days.js';
import { count, decimal, money, WEEKDAYS } from '../../core/format.js';
import { sharedFloat32 } from '../../core/shared-array.js';
import type { Feature } from '../../ml/dataset.js';
import { codeName, LICENSES, PAYMENT_TYPES, RATE_CODES, VENDORS, type Code } from '../../tlc/codes.js';
import { SERVICE_NAMES, SERVICES } from '../../tlc/services.js';
import { meterFare, meterFareSql, tariffOnDay, TARIFFS } from '../../tlc/tariff.js';
import type { Zone } from '../../tlc/zones/zone.js';
import { byTariffSql, monthOf, priceLevelOn, workingOn, workingSql, yearOf } from './calendar.js';
import { dailyColumn } from './daily-column.js';
import { ownNamed, type OwnColumn } from './own-columns.js';
import { COMPANIES, priceDay, type Input, type TripColumn, type TripColumns, ownAlias } from './trip-columns.js';

interface Definition {
  label: string;
  kind: Feature['kind'];
  /** The inputs that it reads. Without the first, it has no value. */
  reads: readonly Input[];
  /** A column that is the feature as it stands, or how to work it out. */
  value: TripColumn | Formula;
  /** A value for a reader. */
  text: (value: number, zones: readonly Zone[]) => string;
}

interface Formula {
  ofRow: (columns: TripColumns['columns'], row: number) => number;
  /** The same over the columns of `tripsSql` and the route columns. */
  sql: string;
}

type Text = Definition['text'];

const unit = (name: string) => (value: number) => `${decimal(value)} ${name}`;
const dollars = (value: number) => money(value);
const yesOrNo = (value: number) => (value ? 'yes' : 'no');
const named = (codes: readonly Code[]) => (value: number) => codeName(codes, value);
const zoneName: Text = (id, zones) => zones.find((zone) => zone.id === id)?.name ?? `Zone ${id}`;
const monthName = (month: number) => new Date(Date.UTC(2000, month - 1)).toLocaleString('en-US', MONTH_FORMAT);
const MONTH_FORMAT = { month: 'long', timeZone: 'UTC' } as const;

function clock(hours: number): string {
  const minutes = Math.floor(hours * 60 + 0.001);
  return [Math.floor(minutes / 60), minutes % 60].map((part) => String(part).padStart(2, '0')).join(':');
}

function number(label: string, input: Input, text: Text): Definition {
  return { label, kind: 'numeric', reads: [input], value: input, text };
}

function category(label: string, input: Input, text: Text): Definition {
  return { ...number(label, input, text), kind: 'category' };
}

function derived(label: string, reads: readonly Input[], text: Text, value: Definition['value']): Definition {
  return { label, kind: 'numeric', reads, value, text };
}

function ofDay(label: string, text: Text, value: (day: number) => number, sql: string): Definition {
  return derived(label, ['pickup_at'], text, { ofRow: ({ pickup_at }, row) => value(pickup_at[row]), sql });
}

const periodOn = (day: number) => TARIFFS.indexOf(tariffOnDay(day));

const WEEKDAY_SQL = '((pickup_at % 7 + 10) % 7 + 1)';

const ROUTE = ['pickup_zone_id', 'dropoff_zone_id'] as const;
const PRICED = ['pickup_at', 'service'] as const;

const FEATURES = {
  distance_miles: number('Distance', 'distance_miles', unit('miles')),
  duration_min: number('Duration', 'duration_min', unit('minutes')),
  speed_mph: derived('Speed', ['duration_min', 'distance_miles'], unit('mph'), {
    ofRow: ({ distance_miles, duration_min }, row) => (distance_miles[row] * 60) / duration_min[row],
    sql: 'distance_miles * 60 / duration_min',
  }),
  passengers: number('Passengers', 'passengers', count),
  pickup_hour: number('Time of day', 'pickup_hour', clock),
  weekday: { ...ofDay('Weekday', (weekday) => WEEKDAYS[weekday - 1], weekdayOf, WEEKDAY_SQL), kind: 'category' },
  is_weekend: ofDay('Weekend', yesOrNo, (day) => Math.floor(weekdayOf(day) / 6), `floor(${WEEKDAY_SQL} / 6)`),
  month: ofDay('Month', monthName, monthOf, 'month(pickup_time)'),
  year: ofDay('Year', String, yearOf, 'year(pickup_time)'),
  year_month: ofDay(
    'Month and year',
    (months) => `${monthName((months % 12) + 1)} ${Math.floor(months / 12)}`,
    (day) => 12 * yearOf(day) + monthOf(day) - 1,
    '12 * year(pickup_time) + month(pickup_time) - 1',
  ),
  is_working_day: derived('Working day', ['pickup_at'], yesOrNo, {
    ofRow: ({ pickup_at }, row) => workingOn(pickup_at[row]),
    // Listing the holidays takes a moment, which only Spark need wait for.
    get sql() {
      return workingSql('pickup_at', WEEKDAY_SQL);
    },
  }),
  service: category('Service', 'service', (at) => SERVICE_NAMES[SERVICES[at]]),
  license: category('Company', 'license', (at) => LICENSES[COMPANIES[at]]),
  vendor: category('Meter vendor', 'vendor', named(VENDORS)),
  rate_code: category('Rate code', 'rate_code', named(RATE_CODES)),
  payment_type: category('Payment type', 'payment_type', named(PAYMENT_TYPES)),
  store_and_forward: number('Stored before sending', 'store_and_forward', yesOrNo),
  pickup_zone_id: category('Pickup zone', 'pickup_zone_id', zoneName),
  dropoff_zone_id: category('Drop-off zone', 'dropoff_zone_id', zoneName),
  fare: number('Fare', 'fare', dollars),
  tip: number('Tip', 'tip', dollars),
  tolls: number('Tolls', 'tolls', dollars),
  total: number('Total', 'total', dollars),
  extra: number('Extras', 'extra', dollars),
  sales_tax: number('Sales tax', 'sales_tax', dollars),
  congestion_surcharge: number('Congestion surcharge', 'congestion_surcharge', dollars),
  airport_fee: number('Airport fee', 'airport_fee', dollars),
  tariff: derived('Tariff estimate', ['distance_miles', 'duration_min', 'rate_code', ...PRICED], dollars, {
    ofRow: (trip, row) =>
      meterFare(
        { miles: trip.distance_miles[row], minutes: trip.duration_min[row], rateCode: trip.rate_code[row] },
        tariffOnDay(priceDay(trip, row)),
      ),
    sql: meterFareSql({ pickupAt: 'price_time' }),
  }),
  tariff_period: derived('Tariff in force', PRICED, (at) => `since ${TARIFFS[at].from}`, {
    ofRow: (trip, row) => periodOn(priceDay(trip, row)),
    sql: byTariffSql('price_time', periodOn),
  }),
  route_trips: derived('Past trips on the route', ROUTE, count, 'route_trips'),
  route_miles: derived('Usual distance of the route', ROUTE, unit('miles'), 'route_miles'),
  route_minutes: derived('Usual duration of the route', ROUTE, unit('minutes'), 'route_minutes'),
  route_mph: derived('Usual speed on the route', ROUTE, unit('mph'), {
    ofRow: ({ route_miles, route_minutes }, row) => (route_miles[row] * 60) / route_minutes[row],
    sql: 'route_miles * 60 / nullif(route_minutes, 0)',
  }),
  route_fare: derived('Usual fare of the route', [...ROUTE, ...PRICED], dollars, {
    ofRow: (trip, row) => trip.route_fare[row] * priceLevelOn(priceDay(trip, row)),
    sql: `route_fare * ${byTariffSql('price_time', priceLevelOn)}`,
  }),
} satisfies Record<string, Definition>;

export type FeatureName = keyof typeof FEATURES;

export const FEATURE_NAMES = Object.keys(FEATURES) as FeatureName[];

export function isFeatureName(name: unknown): name is FeatureName {
  return typeof name === 'string' && Object.hasOwn(FEATURES, name);
}

function definitionOf(name: string): Definition {
  if (isFeatureName(name)) return FEATURES[name];
  throw new RangeError(`There is no feature ${name}.`);
}

// In all that follows, a name is that of a column of one's own if there is one, and otherwise of a feature above.

export function tripFeature(name: string, own: readonly OwnColumn[] = []): Feature {
  const column = ownNamed(own, name);
  return { name, kind: column ? (column.type === 'text' ? 'category' : 'numeric') : definitionOf(name).kind };
}

/** The inputs that these features read. */
export function inputsOf(names: readonly string[], own: readonly OwnColumn[] = []): Input[] {
  return [...new Set(names.flatMap((name) => (ownNamed(own, name) ? [] : definitionOf(name).reads)))];
}

/** A feature's value for each trip. One that is a column of the trips is not copied. */
export function featureColumn(name: string, trips: TripColumns): Float32Array {
  const given = trips.own.get(name);
  if (given) return given;
  const { value, reads } = definitionOf(name);
  if (typeof value === 'string') return trips.columns[value];
  if (reads.every((input) => PRICED.some((each) => each === input))) return dailyColumn(trips, value.ofRow);
  const column = sharedFloat32(trips.rows);
  const { ofRow } = value;
  for (let row = 0; row < trips.rows; row++) column[row] = ofRow(trips.columns, row);
  return column;
}

/** `featureColumn` over the columns of `tripsSql`, rounded as that rounds it. */
export function featureSql(name: string, own: readonly OwnColumn[] = []): string {
  const at = own.findIndex((column) => column.name === name);
  const value = at < 0 ? definitionOf(name).value : ownAlias(at);
  return `CAST(${typeof value === 'string' ? value : value.sql} AS FLOAT)`;
}

/** A feature's name for a reader: "Drop-off zone". */
export function featureLabel(name: string): string {
  return isFeatureName(name) ? FEATURES[name].label : name;
}

/** A feature's value for a reader: "2.5 miles", "JFK Airport". */
export function featureText(name: string, value: number, zones: readonly Zone[] = []): string {
  if (Number.isNaN(value)) return 'not known';
  return isFeatureName(name) ? FEATURES[name].text(value, zones) : decimal(value);
}
