/** Silver's columns and their SQL types: one schema for every service. What a source lacks is null. */
export const SILVER_SCHEMA = {
  service: 'STRING',
  /** New York wall clock, with no zone. */
  pickup_at: 'TIMESTAMP',
  dropoff_at: 'TIMESTAMP',
  distance_miles: 'DOUBLE',
  duration_min: 'DOUBLE',
  speed_mph: 'DOUBLE',
  passengers: 'INTEGER',
  vendor: 'INTEGER',
  rate_code: 'INTEGER',
  payment_type: 'INTEGER',
  store_and_forward: 'BOOLEAN',
  /** Green cabs: 1 street hail, 2 dispatch. */
  trip_type: 'INTEGER',
  /** For-hire trips: the company's licence, such as HV0003. */
  license: 'STRING',
  pickup_zone_id: 'INTEGER',
  dropoff_zone_id: 'INTEGER',
  pickup_zone: 'STRING',
  dropoff_zone: 'STRING',
  pickup_borough: 'STRING',
  dropoff_borough: 'STRING',
  fare: 'DOUBLE',
  tip: 'DOUBLE',
  tolls: 'DOUBLE',
  extra: 'DOUBLE',
  mta_tax: 'DOUBLE',
  improvement_surcharge: 'DOUBLE',
  congestion_surcharge: 'DOUBLE',
  airport_fee: 'DOUBLE',
  cbd_congestion_fee: 'DOUBLE',
  sales_tax: 'DOUBLE',
  black_car_fund: 'DOUBLE',
  driver_pay: 'DOUBLE',
  total: 'DOUBLE',
  pickup_hour: 'INTEGER',
  /** ISO: Monday is 1. */
  weekday: 'INTEGER',
  is_weekend: 'BOOLEAN',
  is_airport: 'BOOLEAN',
  source_file: 'STRING',
  /** Uniform in [0, TRIP_HASH_RANGE), and a function of the trip alone. Every split and sample is a range of it. */
  trip_hash: 'INTEGER',
} as const;

export type SilverColumn = keyof typeof SILVER_SCHEMA;

export const TRIP_HASH_RANGE = 2147483579;
