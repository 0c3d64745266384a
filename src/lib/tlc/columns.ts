/** How a column's cells are read. A `code` is a whole number, which older files spell as a word. */
export type FieldKind = 'time' | 'number' | 'code' | 'flag' | 'text';

/**
 * Every fact that a trip file may hold, under taxilab's name, with the other names that TLC's layouts and their
 * re-exports give it. Names are compared by `nameKey`, so case and punctuation don't matter.
 */
export const FIELDS = {
  service: ['text', 'color colour service_type taxi_type cab_type taxi_color'],
  pickup_at: [
    'time',
    'tpep_pickup_datetime lpep_pickup_datetime pickup_datetime trip_pickup_datetime pickup pickup_time pickup_timestamp',
  ],
  dropoff_at: [
    'time',
    'tpep_dropoff_datetime lpep_dropoff_datetime dropoff_datetime trip_dropoff_datetime dropoff dropoff_time ' +
      'dropoff_timestamp',
  ],
  distance_miles: ['number', 'trip_distance trip_miles distance trip_distance_miles'],
  distance_km: ['number', 'trip_distance_km'],
  duration_min: ['number', 'duration_minutes trip_duration_min trip_duration_minutes trip_minutes'],
  duration_sec: ['number', 'trip_time trip_time_in_secs trip_seconds duration_seconds trip_duration_seconds'],
  passengers: ['code', 'passenger_count'],
  vendor: ['code', 'vendor_id vendor_name'],
  rate_code: ['code', 'rate_code_id'],
  payment_type: ['code', 'payment payment_type_id'],
  store_and_forward: ['flag', 'store_and_fwd_flag store_and_fwd store_and_forward_flag'],
  trip_type: ['code', ''],
  license: ['text', 'hvfhs_license_num'],
  pickup_zone_id: ['code', 'pu_location_id pickup_location_id pickup_taxizone_id'],
  dropoff_zone_id: ['code', 'do_location_id dropoff_location_id dropoff_taxizone_id'],
  pickup_zone: ['text', 'pu_zone'],
  dropoff_zone: ['text', 'do_zone'],
  pickup_borough: ['text', 'pu_borough'],
  dropoff_borough: ['text', 'do_borough'],
  pickup_longitude: ['number', 'start_lon pickup_lon'],
  pickup_latitude: ['number', 'start_lat pickup_lat'],
  dropoff_longitude: ['number', 'end_lon dropoff_lon'],
  dropoff_latitude: ['number', 'end_lat dropoff_lat'],
  fare: ['number', 'fare_amount fare_amt base_passenger_fare'],
  tip: ['number', 'tip_amount tip_amt tips'],
  tolls: ['number', 'tolls_amount tolls_amt'],
  extra: ['number', 'surcharge'],
  mta_tax: ['number', ''],
  improvement_surcharge: ['number', 'imp_surcharge'],
  congestion_surcharge: ['number', ''],
  airport_fee: ['number', ''],
  cbd_congestion_fee: ['number', ''],
  sales_tax: ['number', ''],
  black_car_fund: ['number', 'bcf'],
  driver_pay: ['number', ''],
  total: ['number', 'total_amount total_amt'],
  ehail_fee: ['number', ''],
  request_at: ['time', 'request_datetime'],
  on_scene_at: ['time', 'on_scene_datetime'],
  dispatching_base: ['text', 'dispatching_base_num dispatching_base_number'],
  originating_base: ['text', 'originating_base_num affiliated_base_number'],
  shared_request: ['flag', 'shared_request_flag sr_flag'],
  shared_match: ['flag', 'shared_match_flag'],
  access_a_ride: ['flag', 'access_a_ride_flag'],
  wheelchair_request: ['flag', 'wav_request_flag'],
  wheelchair_match: ['flag', 'wav_match_flag'],
} as const satisfies Record<string, readonly [kind: FieldKind, otherNames: string]>;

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

/** The field that a column of this name holds. A second `Airport_fee` is often saved as `Airport_fee_1` or `.1`. */
function fieldOf(name: string): Field | undefined {
  return FIELD_BY_KEY.get(nameKey(name.replace(/[._]\d$/, '')));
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
  names.forEach((name, at) => {
    const field = fieldOf(name);
    if (field !== undefined) fields.set(field, [...(fields.get(field) ?? []), at]);
    else if (!/^(|unnamed\d+|indexlevel\d+|index|c0)$/.test(nameKey(name))) unknown.push(at);
  });
  for (const [field, positions] of fields) {
    const rank = (at: number) => namesOf(field).indexOf(nameKey(names[at])) >>> 0;
    positions.sort((a, b) => rank(a) - rank(b));
  }
  return { fields, unknown };
}
