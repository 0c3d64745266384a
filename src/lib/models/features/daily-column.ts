import { sharedFloat32 } from '../../core/shared-array.js';
import { SERVICES } from '../../tlc/services.js';
import type { TripColumns } from './trip-columns.js';

/** Days this far apart share a slot, and take turns in it. */
const DAYS = 2 ** 12;

/** A column of what depends only on a trip's day and service. Millions of trips share a few hundred of those. */
export function dailyColumn(
  { rows, columns }: TripColumns,
  ofRow: (columns: TripColumns['columns'], row: number) => number,
): Float32Array {
  const { pickup_at: days, service: services } = columns;
  const column = sharedFloat32(rows);
  /** For each slot, the last row that it was worked out for. */
  const known = new Int32Array(DAYS * SERVICES.length);
  for (let row = 0; row < rows; row++) {
    const slot = (days[row] & (DAYS - 1)) * SERVICES.length + (services[row] | 0);
    const like = known[slot];
    if (like < row && days[like] === days[row] && services[like] === services[row]) column[row] = column[like];
    else column[(known[slot] = row)] = ofRow(columns, row);
  }
  return column;
}
