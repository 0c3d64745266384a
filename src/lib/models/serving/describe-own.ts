import type { TripModel } from '../trip-model.js';
import { describeWithColumns, type DescribedTrip } from './describe-trip.js';
import type { Trip } from './trip.js';

/** Turns a person's trip into the row that any model reads. Columns of one's own may take a SQL engine. */
export async function describeTrip(model: TripModel, given: Trip): Promise<DescribedTrip> {
  const { columns, ...described } = describeWithColumns(model, given);
  if (!model.target.own && Object.keys(columns).length === 0) return described;
  const { ownValuesOf } = await import('./own-values.js');
  const { own, warnings } = await ownValuesOf(model, described.trips, columns);
  return { ...described, trips: { ...described.trips, own }, warnings };
}
