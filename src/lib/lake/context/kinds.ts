// Telling weather and TLC's totals from the trips that they lie among.

import { isUrl } from '../../core/location.js';
import { startOf } from '../read/formats.js';
import { nameOf } from '../read/source.js';

export type ContextKind = 'weather' | 'totals';

/** As they are named when downloaded. */
const NAMES: [ContextKind, RegExp][] = [
  ['weather', /^(GHCNh_|US[WC]\d{8}|open-meteo|(synthetic_|hourly_)?weather\.).*(csv|psv|parquet)(\.gz)?$/i],
  ['totals', /^data_reports_monthly.*\.csv(\.gz)?$/i],
];

/** How they begin, with no quotes. Climate Data Online names a file by its order's number. */
const HEADERS: [ContextKind, RegExp][] = [
  ['weather', /^(station(_id)?|date)\W.*\b(prcp|tmax|tmin|datatype|awnd|temperature_quality_code)\b/i],
  ['weather', /^(location_id\W)?latitude\Wlongitude\Welevation\Wutc_offset_seconds/i],
  ['weather', /^(day|hour)\W(hour_)?(rain_mm|snow_mm|high_c|low_c|temp_c)\b/i],
  ['totals', /^month\/year\Wlicense class/i],
];

/** Trips may have been joined to the weather, and are trips still. */
const OF_TRIPS = /pick_?up|fare_amount|distance/i;

/** What a file holds, if it is weather or totals. In a bucket, only its name can tell. */
export async function contextKindOf(path: string): Promise<ContextKind | undefined> {
  const name = nameOf(path);
  const isText = !isUrl(path) && /\.(csv|psv|tsv|txt)$/i.test(name);
  const start = isText ? await startOf(path).catch(() => '') : '';
  const [header] = start.replace(/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)|["\0]/g, '').split(/[\r\n]/);
  if (OF_TRIPS.test(header) || /trip/i.test(name)) return undefined;
  return (NAMES.find(([, pattern]) => pattern.test(name)) ?? HEADERS.find(([, pattern]) => pattern.test(header)))?.[0];
}
