// From a fare to all that is owed.

import { SERVICES } from '../../tlc/services.js';
import { SURCHARGE_LABELS, surchargesOf, type Surcharges, type ZoneCharge } from '../../tlc/surcharges.js';
import { endsOf, routeOf } from '../features/routes.js';
import type { TripColumns } from '../features/trip-columns.js';
import { INTERVAL_LEVEL } from '../intervals.js';
import { fixedFares } from '../meter.js';
import type { Predictions, TripModel } from '../trip-model.js';
import { likelyToEnter, tollChance } from './route-charges.js';

/** What a rider owes before any tip, in dollars and whole cents. */
export interface Bill {
  /** The fare, each surcharge, tax and fee that is due, and the mean of the route's tolls. They add up to `total`. */
  items: { fare: number; tolls?: number } & Surcharges;
  total: number;
  /** The total's 90% interval. Null if the model had too few trips to calibrate one. */
  low: number | null;
  high: number | null;
  /** True if the tariff fixes the fare. */
  fixedFare: boolean;
}

/** Each item for a reader. */
export const BILL_LABELS = { fare: 'Fare', ...SURCHARGE_LABELS, tolls: 'Likely tolls' };

/** True of a model whose prediction is the fare of a bill. */
export function givesBills({ target }: Pick<TripModel, 'target'>): boolean {
  return target.name === 'fare' && target.preTrip && !target.own;
}

const TAIL = (1 - INTERVAL_LEVEL) / 2;

const cents = (dollars: number) => Math.round(dollars * 100) / 100;

/** Gives each trip's bill from its quoted fare; none for a trip with no fare, or no day to choose the tariff by. */
export function billsOf(model: TripModel, trips: TripColumns, fares: Predictions): (row: number) => Bill | undefined {
  const { columns } = trips;
  const { charges } = model;
  const likely = likelyToEnter(model.zones, charges);
  const isFixed = fixedFares(model, trips);
  return (row) => {
    const [fare, day, route] = [cents(fares.prediction[row]), columns.pickup_at[row], routeOf(columns, row)];
    if (Number.isNaN(fare + day + route)) return undefined;
    const service = SERVICES[columns.service[row]];
    const [pickup, dropoff] = endsOf(route);
    const entering = (charge: ZoneCharge) =>
      charges?.paid[service]?.[charge]?.[route] ?? likely(charge, service, route);
    const enters = {
      congestion_surcharge: entering('congestion_surcharge'),
      cbd_congestion_fee: entering('cbd_congestion_fee'),
    };
    const trip = { service, day, hour: columns.pickup_hour[row], pickup, dropoff, enters };
    const tolls = charges?.tolls.at(route) ?? 0;
    const added = (taxable: number) => Object.entries(surchargesOf({ ...trip, taxable }));
    const owed = (taxable: number) => cents(added(taxable).reduce((sum, [, amount]) => sum + cents(amount), taxable));

    // A toll is paid whole or not at all. Its doubt and the fare's are taken as independent.
    const chance = tollChance(route, charges);
    const fewer = chance < 1 - TAIL ? tolls : 0;
    const more = chance > TAIL ? Math.max(0, (charges?.usualToll ?? 0) - tolls) : 0;
    const below = Math.hypot(fares.prediction[row] - fares.low[row], fewer);
    const above = Math.hypot(fares.high[row] - fares.prediction[row], more);
    const due = [...added(fare + tolls), ['tolls', tolls] as const].filter(([, amount]) => amount > 0);
    return {
      items: { fare, ...Object.fromEntries(due.map(([name, amount]) => [name, cents(amount)])) },
      total: owed(fare + tolls),
      low: Number.isNaN(below) ? null : owed(fare + tolls - below),
      high: Number.isNaN(above) ? null : owed(fare + tolls + above),
      fixedFare: isFixed(row),
    };
  };
}
