import { UNIT_ENDINGS, type Unit, type UNITS } from './columns-units.js';

type Measure = keyof typeof UNITS;

/** How a column's cells are read. A `code` is a whole number, which older files spell as a word. */
export type FieldKind = 'time' | 'number' | 'code' | 'flag' | 'text';

/**
 * Every fact that a trip file may hold, under taxilab's name, with the other names that TLC's layouts and their
 * re-exports give it. Names are compared by `nameKey`, so case and punctuation don't matter. That of a measure may end in a unit.
 */
export const FIELDS = {
  service: ['text', 'color colour service_type taxi_type cab_type taxi_color cab_color cab_type_id'],
  pickup_at: [
    'time',
    'tpep_pickup_datetime lpep_pickup_datetime pickup_datetime trip_pickup_datetime pickup pickup_time pickup_timestamp',
  ],
  dropoff_at: [
    'time',
    'tpep_dropoff_datetime lpep_dropoff_datetime dropoff_datetime trip_dropoff_datetime dropoff dropoff_time ' +
      'dropoff_timestamp',
  ],
  distance_miles: ['number', 'trip_distance trip_miles distance trip_km miles km trip_meters trip_metres', 'distance'],
  duration_min: [
    'number',
    'trip_time trip_seconds trip_minutes trip_hours trip_duration duration travel_time ride_duration elapsed_time',
    'duration',
  ],
  passengers: ['code', 'passenger_count'],
  vendor: ['code', 'vendor_id vendor_name'],
  rate_code: ['code', 'rate_code_id'],
  payment_type: ['code', 'payment payment_type_id'],
  store_and_forward: ['flag', 'store_and_fwd_flag store_and_fwd store_and_forward_flag'],
  trip_type: ['code', ''],
  license: ['text', 'hvfhs_license_num'],
  pickup_zone_id: ['code', 'pu_location_id pickup_location_id pickup_taxizone_id'],
  dropoff_zone_id: ['code', 'do_location_id dropoff_location_id dropoff_taxizone_id'],
  pickup_zone: ['text', 'pu_zone pickup_zone_name'],
  dropoff_zone: ['text', 'do_zone dropoff_zone_name'],
  pickup_borough: ['text', 'pu_borough'],
  dropoff_borough: ['text', 'do_borough'],
  pickup_longitude: ['number', 'start_lon pickup_lon'],
  pickup_latitude: ['number', 'start_lat pickup_lat'],
  dropoff_longitude: ['number', 'end_lon dropoff_lon'],
  dropoff_latitude: ['number', 'end_lat dropoff_lat'],
  fare: ['number', 'fare_amount fare_amt base_passenger_fare', 'money'],
  tip: ['number', 'tip_amount tip_amt tips', 'money'],
  tolls: ['number', 'tolls_amount tolls_amt', 'money'],
  extra: ['number', 'surcharge', 'money'],
  mta_tax: ['number', '', 'money'],
  improvement_surcharge: ['number', 'imp_surcharge', 'money'],
  congestion_surcharge: ['number', '', 'money'],
  airport_fee: ['number', '', 'money'],
  cbd_congestion_fee: ['number', '', 'money'],
  sales_tax: ['number', '', 'money'],
  black_car_fund: ['number', 'bcf', 'money'],
  driver_pay: ['number', '', 'money'],
  total: ['number', 'total_amount total_amt', 'money'],
  ehail_fee: ['number', '', 'money'],
  request_at: ['time', 'request_datetime'],
  on_scene_at: ['time', 'on_scene_datetime'],
  dispatching_base: ['text', 'dispatching_base_num dispatching_base_number'],
  originating_base: ['text', 'originating_base_num affiliated_base_number'],
  shared_request: ['flag', 'shared_request_flag sr_flag'],
  shared_match: ['flag', 'shared_match_flag'],
  access_a_ride: ['flag', 'access_a_ride_flag'],
  wheelchair_request: ['flag', 'wav_request_flag'],
  wheelchair_match: ['flag', 'wav_match_flag'],
} as const satisfies Record<string, readonly [kind: FieldKind, otherNames: string, measure?: Measure]>;

export type Field = keyof typeof FIELDS;

export const FIELD_NAMES = Object.keys(FIELDS) as Field[];

/** `Trip Distance ` and `tripDistance` are both `tripdistance`. */
export function nameKey(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

const namesOf = (field: Field) => [field, ...FIELDS[field][1].split(' ').filter(Boolean)].map(nameKey);

const FIELD_BY_KEY = new Map(FIELD_NAMES.flatMap((field) => namesOf(field).map((key) => [key, field] as const)));

export function measureOf(field: Field): Measure | undefined {
  const [, , measure]: readonly [string, string, Measure?] = FIELDS[field];
  return measure;
}

/** A second `Airport_fee` is often saved as `Airport_fee_1` or `.1`. A sign other than the dollar's changes the sense. */
function keyOf(name: string): string {
  const signed = name
    .normalize('NFKC')
    .replace(/[._]\d$/, '')
    .replaceAll('¢', 'cents');
  return nameKey(signed.replace(/%|[^\P{Sc}$]/gu, 'other'));
}

/** The field that a column of this name holds, and the unit that the name gives. */
function readName(name: string): { field?: Field; unit?: Unit } {
  const key = keyOf(name);
  const whole = FIELD_BY_KEY.get(key);
  for (const { measure, unit, ending } of UNIT_ENDINGS.filter((each) => key.endsWith(each.ending))) {
    const stem = key.slice(0, -ending.length);
    const field = whole ?? FIELD_BY_KEY.get(stem) ?? FIELD_BY_KEY.get(stem.replace(/in$/, ''));
    if (field && measureOf(field) === measure) return { field, unit };
  }
  return { field: whole };
}

export const unitOf = (name: string) => readName(name).unit;

/** The time whose date a column of this name holds. */
export function datesOf(name: string): Field | undefined {
  const key = keyOf(name);
  if (/^([tl]pep|trip)?(pickup|pu)date$|^tripdate$/.test(key)) return 'pickup_at';
  return /^([tl]pep|trip)?(dropoff|do)date$/.test(key) ? 'dropoff_at' : undefined;
}

export interface MatchedColumns {
  /** The positions of the columns that hold each field, the one with the most telling name first. */
  fields: Map<Field, number[]>;
  /** The positions of the other columns, but for a data frame's index. */
  unknown: number[];
}

/** Tells what each column of a file holds. */
export function matchColumns(names: readonly string[]): MatchedColumns {
  const fields = new Map<Field, number[]>();
  const unknown: number[] = [];
  const named = names.map((name) => readName(name).field);
  names.forEach((name, at) => {
    // Beside a time, a date has only been worked out from it.
    const dated = datesOf(name);
    const field = named[at] ?? (named.includes(dated) ? undefined : dated);
    if (field !== undefined) fields.set(field, [...(fields.get(field) ?? []), at]);
    else if (!/^(|unnamed\d+|indexlevel\d+|index|c0)$/.test(nameKey(name))) unknown.push(at);
  });
  for (const [field, positions] of fields) {
    const rank = (at: number) => namesOf(field).indexOf(nameKey(names[at])) >>> 0;
    positions.sort((a, b) => rank(a) - rank(b));
  }
  return { fields, unknown };
}
