// Where NOAA keeps the weather of Central Park.

import { monthsOf } from './months.js';

export const NOAA_URL = 'https://www.ncei.noaa.gov';

const STATION = 'USW00094728';

export const DAILY_WEATHER_FILE = `${STATION}.csv`;

/** The paths on NOAA's host of the whole daily record, and of the hourly one for each year that the periods touch. */
export function weatherPaths(periods: readonly string[]): string[] {
  const years = new Set(monthsOf('weather', periods).map((month) => month.slice(0, 4)));
  const hourly = (year: string) =>
    `oa/global-historical-climatology-network/hourly/access/by-year/${year}/parquet/GHCNh_${STATION}_${year}.parquet`;
  return [`data/global-historical-climatology-network-daily/access/${DAILY_WEATHER_FILE}`, ...[...years].map(hourly)];
}
