import type { Service } from './services.js';

export const ZONE_LOOKUP_FILE = 'taxi_zone_lookup.csv';

/** TLC's name for the file of a month such as `2023-01`. */
export function tripFileName(service: Service, month: string): string {
  return `${service}_tripdata_${month}.parquet`;
}
