// From a fare to all that is owed.

import { SERVICES } from '../../tlc/services.js';
import { SURCHARGE_LABELS, surchargesOf, type Surcharges, type ZoneCharge } from '../../tlc/surcharges.js';
import { endsOf, routeOf } from '../features/routes.js';
import type { TripColumns } from '../features/trip-columns.js';
import { fixedFares } from '../meter.js';
import type { Predictions, TripModel } from '../trip-model.js';
import { likelyToEnter, tollsOn } from './route-charges.js';

/** What a rider owes before any tip, in dollars and whole cents. */
export interface Bill {
  /** The fare, each surcharge, tax and fee that is due, and the route's tolls. They add up to `total`. */
  items: { fare: number; tolls?: number } & Surcharges;
  total: number;
  /** The total's 90% interval. Null if the model had too few trips to calibrate one. */
  low: number | null;
  high: number | null;
  /** True if the tariff fixes the fare. */
  fixedFare: boolean;
  /** Present if the route's trips differ in their tolls, so that the item is their mean. */
  averageTolls?: true;
}

/** Each item for a reader. */
export const BILL_LABELS = { fare: 'Fare', ...SURCHARGE_LABELS, tolls: 'Likely tolls' };

/** True of a model whose prediction is the fare of a bill. */
export function givesBills({ target }: Pick<TripModel, 'target'>): boolean {
  return target.name === 'fare' && target.preTrip && !target.own;
}

const cents = (dollars: number) => Math.round(dollars * 100) / 100;

/** Gives each trip's bill from its quoted fare; none for a trip with no fare, or no day to choose the tariff by. */
export function billsOf(model: TripModel, trips: TripColumns, fares: Predictions): (row: number) => Bill | undefined {
  const { columns } = trips;
  const { charges } = model;
  const likely = likelyToEnter(model.zones, charges);
  const isFixed = fixedFares(model, trips);
  const lastLearnt = Math.max(0, ...model.profiles.flatMap(({ ranges }) => ranges.pickup_at ?? []));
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
    const { mean: tolls, least, most, isAverage } = tollsOn(charges, route, day, lastLearnt);
    const added = (taxable: number) => Object.entries(surchargesOf({ ...trip, taxable }));
    const owed = (taxable: number) => cents(added(taxable).reduce((sum, [, amount]) => sum + cents(amount), taxable));

    // The tolls' doubt and the fare's are taken as independent.
    const below = Math.hypot(fares.prediction[row] - fares.low[row], tolls - least);
    const above = Math.hypot(fares.high[row] - fares.prediction[row], most - tolls);
    const due = [...added(fare + tolls), ['tolls', tolls] as const].filter(([, amount]) => amount > 0);
    return {
      items: { fare, ...Object.fromEntries(due.map(([name, amount]) => [name, cents(amount)])) },
      total: owed(fare + tolls),
      low: Number.isNaN(below) ? null : owed(fare + tolls - below),
      high: Number.isNaN(above) ? null : owed(fare + tolls + above),
      fixedFare: isFixed(row),
      ...(isAverage && { averageTolls: true }),
    };
  };
}
