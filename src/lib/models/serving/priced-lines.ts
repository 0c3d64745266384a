// The columns that `predict --data` adds to a file's rows.

import type { KernelOptions } from '../../ml/kernels/options.js';
import { SERVICES } from '../../tlc/services.js';
import type { TripColumns } from '../features/trip-columns.js';
import { billsOf, givesBills, type Bill } from '../quote/bill.js';
import { minutesOf } from '../quote/leaving.js';
import { predictTrips, type TripModel } from '../trip-model.js';
import { findModel, type SavedModels } from './model-set.js';

const BILL_COLUMNS: Record<string, (bill: Bill) => number | null> = {
  bill: ({ total }) => total,
  bill_low: ({ low }) => low,
  bill_high: ({ high }) => high,
  bill_surcharges: ({ total, items: { fare, tolls = 0 } }) => Math.round(100 * (total - fare - tolls)) / 100,
  bill_tolls: ({ items }) => items.tolls ?? 0,
};

/** Their names, in order. All hold numbers. */
export function addedColumns({ models: [model] }: SavedModels): string[] {
  return [
    ...['prediction', 'low', 'high'],
    ...(givesBills(model) ? Object.keys(BILL_COLUMNS) : []),
    ...(model.target.preTrip ? ['minutes', 'minutes_to_allow'] : []),
  ];
}

/** Their values, as a line of CSV for each trip. Each trip is priced by the model of its service. */
export async function linesOf(saved: SavedModels, trips: TripColumns, options: KernelOptions): Promise<string[]> {
  const times = saved.duration && (await minutesOf(saved.duration, trips, options));
  const cellsBy = new Map<TripModel | undefined, (row: number) => (number | null | undefined)[]>();
  for (const model of saved.models) {
    const predicted = await predictTrips(model, trips, options);
    const billOf = givesBills(model) ? billsOf(model, trips, predicted) : undefined;
    cellsBy.set(model, (row) => {
      const bill = billOf?.(row);
      return [
        ...[predicted.prediction[row], predicted.low[row], predicted.high[row]],
        ...(billOf ? Object.values(BILL_COLUMNS).map((valueOf) => bill && valueOf(bill)) : []),
        ...(model.target.preTrip ? [times?.usual[row], times?.toAllow[row]] : []),
      ];
    });
  }
  const byService = SERVICES.map((service) => cellsBy.get(findModel(saved, service)));
  const unpriced = addedColumns(saved).map(() => null);
  return Array.from(trips.columns.service, (service, row) => {
    const cells = byService[service]?.(row) ?? unpriced;
    return `${cells.map((value) => (Number.isFinite(value) ? value : '')).join()}\n`;
  });
}
