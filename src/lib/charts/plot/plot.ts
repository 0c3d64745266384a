import type { Selection } from '../../lake/workspace.js';
import type { Chart } from '../chart.js';
import { readTable, type TableLike } from '../tabular.js';
import { plotTable } from './of-table.js';
import { plotTrips } from './of-trips.js';
import { checkOptions, type PlotOptions } from './options.js';

const isSelection = (data: unknown): data is Selection =>
  typeof data === 'object' && data !== null && 'resolve' in data;

/**
 * Draws columns of a table, or of trips, which the engine first bins or averages.
 * @example plot(speeds, { mark: 'line', x: 'pickup_hour', y: 'mph', color: 'is_weekend' })
 */
export function plot(data: Selection, options: PlotOptions): Promise<Chart>;
export function plot(data: TableLike, options: PlotOptions): Chart;
export function plot(data: Selection | TableLike, options: PlotOptions): Chart | Promise<Chart> {
  if (isSelection(data)) {
    return Promise.resolve(options)
      .then(checkOptions)
      .then(() => plotTrips(data, options));
  }
  const table = readTable('plot', data);
  checkOptions(options);
  return plotTable(table, options);
}
