import { foldRanges } from '../../ml/validation/folds.js';
import { priceLevelOn } from './calendar.js';
import { endsOf, ROUTE_COUNT, routeOf, withRoutes, ZONE_COUNT, type Routes } from './routes.js';
import { priceDay, type Input, type TripColumns } from './trip-columns.js';
import { mapZones, type Link } from './zone-layout.js';

/** What the training trips must have been read with. */
export const ROUTE_INPUTS: readonly Input[] = ['service', 'pickup_at', 'distance_miles', 'duration_min', 'fare'];

export const FOLDS = 5;

/** A route's own trips are joined by those that went the other way, at this weight, and by the map, as so many trips. */
const RETURN_WEIGHT = 0.3;
const MAP_TRIPS = 3;

/** Where no distances are recorded, the map is drawn from fares. */
const DOLLARS_A_MILE = 5;

type Measure = 'miles' | 'minutes' | 'fare';

/** For each route, how many trips have a measure, and its sum. */
interface Tally {
  trips: Float64Array;
  sum: Float64Array;
}

export type Tallies = Record<Measure, Tally>;

/**
 * Learns each route from the first `trainingRows` trips, and gives every trip its route columns. A training trip gets
 * them from the other folds, or its own fare would leak into its features (Micci-Barreca, 2001).
 */
export function learnRoutes(trips: TripColumns, trainingRows: number): { routes: Routes; trips: TripColumns } {
  const all = tally(trips, 0, trainingRows);
  const routes = routesOf(all);
  const outOfFold = foldRanges(trainingRows, FOLDS).map(({ start, end }) => ({
    routes: routesWithout(all, tally(trips, start, end)),
    end,
  }));
  return { routes, trips: withRoutes(trips, [...outOfFold, { routes, end: trips.rows }]) };
}

/** The routes as they are known without one fold of the trips. */
export function routesWithout(all: Tallies, fold: Tallies): Routes {
  const without = (measure: Measure): Tally => ({
    trips: all[measure].trips.map((value, route) => value - fold[measure].trips[route]),
    sum: all[measure].sum.map((value, route) => value - fold[measure].sum[route]),
  });
  return routesOf({ miles: without('miles'), minutes: without('minutes'), fare: without('fare') });
}

export function emptyTallies(): Tallies {
  const empty = () => ({ trips: new Float64Array(ROUTE_COUNT), sum: new Float64Array(ROUTE_COUNT) });
  return { miles: empty(), minutes: empty(), fare: empty() };
}

function tally({ columns }: TripColumns, start: number, end: number): Tallies {
  const tallies = emptyTallies();
  const add = ({ trips, sum }: Tally, route: number, value: number) => {
    if (Number.isNaN(value)) return;
    trips[route]++;
    sum[route] += value;
  };
  for (let row = start; row < end; row++) {
    const route = routeOf(columns, row);
    if (Number.isNaN(route)) continue;
    add(tallies.miles, route, columns.distance_miles[row]);
    add(tallies.minutes, route, columns.duration_min[row]);
    add(tallies.fare, route, columns.fare[row] / priceLevelOn(priceDay(columns, row)));
  }
  return tallies;
}

export function routesOf({ miles, minutes, fare }: Tallies): Routes {
  const hasAny = ({ trips }: Tally) => trips.some((count) => count > 0);
  const milesOnMap = mapZones(ZONE_COUNT, hasAny(miles) ? linksOf(miles, 1) : linksOf(fare, 1 / DOLLARS_A_MILE));
  const mapMiles = fare.trips.map((_, route) => milesOnMap(...endsOf(route)));
  const usual = (measure: Tally) => (hasAny(measure) ? usualValues(measure, mapMiles) : undefined);
  return {
    route_trips: Array.from(fare.trips),
    route_miles: usual(miles),
    route_minutes: usual(minutes),
    route_fare: usual(fare),
  };
}

function linksOf({ trips, sum }: Tally, milesPerUnit: number): Link[] {
  const links: Link[] = [];
  trips.forEach((count, route) => {
    const [from, to] = endsOf(route);
    if (count > 0 && from !== to) links.push({ from, to, miles: (milesPerUnit * sum[route]) / count, trips: count });
  });
  return links;
}

/** A busy route gets nearly its own mean, and a rare one nearly what its length on the map suggests. */
function usualValues(measure: Tally, mapMiles: Float64Array): number[] {
  const { trips, sum } = measure;
  const suggested = lineOver(measure, mapMiles);
  return Array.from(mapMiles, (miles, route) => {
    const [from, to] = endsOf(route);
    const back = to * ZONE_COUNT + from;
    const total = sum[route] + RETURN_WEIGHT * sum[back] + MAP_TRIPS * suggested(miles);
    return Math.round((100 * total) / (trips[route] + RETURN_WEIGHT * trips[back] + MAP_TRIPS)) / 100;
  });
}

/** The least-squares line of the routes' means over their miles on the map. Off the map, it gives the mean of all. */
function lineOver({ trips, sum }: Tally, mapMiles: Float64Array): (miles: number) => number {
  const points: { x: number; y: number; weight: number }[] = [];
  trips.forEach((count, route) => {
    const weight = count / (count + MAP_TRIPS);
    if (count > 0) points.push({ x: mapMiles[route] || 0, y: sum[route] / count, weight });
  });
  const weights = points.reduce((total, { weight }) => total + weight, 0);
  const average = (of: (point: { x: number; y: number }) => number) =>
    points.reduce((total, point) => total + point.weight * of(point), 0) / weights;
  const [meanX, meanY] = [average(({ x }) => x), average(({ y }) => y)];
  const spread = average(({ x }) => (x - meanX) ** 2);
  const slope = spread > 0 ? Math.max(0, average(({ x, y }) => (x - meanX) * (y - meanY)) / spread) : 0;
  return (miles) => (Number.isNaN(miles) ? meanY : Math.max(meanY / 10, meanY + slope * (miles - meanX)));
}
