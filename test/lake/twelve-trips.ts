import type { Trip } from './fixtures.js';

/** The time at which a trip starts, or some minutes after it. */
export function timeOf(at: number, minutes = 0): string {
  const time = new Date(Date.UTC(2023, 2, 14, 8, minutes, 427 * at));
  return time.toISOString().slice(0, 19).replace('T', ' ');
}

export const clockOf = (at: number, minutes = 0) => timeOf(at, minutes).slice(11);

export const NO_TIMES = { tpep_pickup_datetime: undefined, tpep_dropoff_datetime: undefined };

/** The times under names that tell no service. */
export const PLAIN_NAMES = (at: number) => ({
  ...NO_TIMES,
  pickup_datetime: timeOf(at),
  dropoff_datetime: timeOf(at, 10 + at),
});

/** Yellow trips of 186 minutes, 34.5 miles and $186 in all. */
export function twelve(changes: (at: number) => Trip = () => ({})): Trip[] {
  return Array.from({ length: 12 }, (_, at) => ({
    VendorID: 1 + (at % 2),
    tpep_pickup_datetime: timeOf(at),
    tpep_dropoff_datetime: timeOf(at, 10 + at),
    passenger_count: 1 + (at % 3),
    trip_distance: 1.5 + at / 4,
    RatecodeID: 1,
    PULocationID: 161,
    DOLocationID: 142,
    payment_type: 1,
    fare_amount: 10 + at,
    tip_amount: 2,
    total_amount: 13.5 + at,
    ...changes(at),
  }));
}

/** The same trips as the pair of files of 2013. Two cabs start in each second. */
export function halves(): Record<'routes' | 'fares', Trip[]> {
  const key = (at: number) => ({ medallion: `M${at}`, vendor_id: 'CMT', pickup_datetime: timeOf(at - (at % 2)) });
  const rows = (cells: (at: number) => Trip) => Array.from({ length: 12 }, (_, at) => ({ ...key(at), ...cells(at) }));
  return {
    routes: rows((at) => ({ hack_license: `H${at}`, trip_time_in_secs: 600 + 60 * at, trip_distance: 1.5 + at / 4 })),
    fares: rows((at) => ({ ' hack_license': `H${at}`, ' payment_type': 'CRD', ' fare_amount': 10 + at })),
  };
}
