import type { Trained } from '../../../models/training/fit-target.js';
import { AIRPORT_ZONES, ZONE } from '../../../tlc/codes.js';
import { endsOf } from '../../../models/features/routes.js';
import { predictTrip, type TripPrediction } from '../../../models/serving/predict-trip.js';
import type { Trip } from '../../../models/serving/trip.js';

/** A described trip and what a model says of it. */
export interface PricedTrip extends TripPrediction {
  trip: Trip;
}

/** Prices described trips with a model that has just been trained. A pre-trip model's minutes come from `duration`. */
export function priceTrips({ model }: Trained, trips: readonly Trip[], duration?: Trained): Promise<PricedTrip[]> {
  const models = { models: [model], duration: duration?.model, warnings: [] };
  return Promise.all(trips.map(async (trip) => ({ trip, ...(await predictTrip(models, trip)) })));
}

/** The busiest route of all, of five miles or more, and to an airport, each at these times of day. */
export function busyRoutes({ model }: Trained, times: readonly string[]): Trip[] {
  const { route_trips: taken = [], route_miles: miles = [] } = model.routes ?? {};
  const routes = taken
    .map((trips, route) => ({ trips, miles: miles[route], ends: endsOf(route) }))
    .filter(({ trips, ends: [from, to] }) => trips > 0 && from !== to && Math.max(from, to) < ZONE.unknown)
    .sort((a, b) => b.trips - a.trips);
  const chosen = new Set([
    routes.at(0),
    routes.find((route) => route.miles >= 5 && !route.ends.some((zone) => AIRPORT_ZONES.includes(zone))),
    routes.find(({ ends }) => AIRPORT_ZONES.includes(ends[1])),
  ]);
  return [...chosen].flatMap((route) =>
    route ? times.map((at) => ({ pickup: route.ends[0], dropoff: route.ends[1], at })) : [],
  );
}
