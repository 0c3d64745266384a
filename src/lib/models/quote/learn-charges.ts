import type { Workspace } from '../../lake/workspace.js';
import { AIRPORT_ZONES, MANHATTAN_ZONES, RATE, ZONE } from '../../tlc/codes.js';
import { CONGESTION_ZONES } from '../../tlc/congestion.js';
import type { Service } from '../../tlc/services.js';
import { endInArea, ZONE_CHARGES, type ZoneCharge } from '../../tlc/surcharges.js';
import type { Zone } from '../../tlc/zones/zone.js';
import { endsOf, ROUTE_COUNT, ZONE_COUNT } from '../features/routes.js';
import { likelyToEnter, type RouteCharges } from './route-charges.js';
import { paidUsualSql, tollPrices } from './toll-prices.js';

const CHARGES = Object.keys(ZONE_CHARGES) as ZoneCharge[];

/** What wider groups of routes suggest counts as this many of a route's own trips. */
const PRIOR_TRIPS = 4;

/** Tolls are much the same both ways. */
const RETURN_WEIGHT = 0.3;

/** More than this is a slip of the driver's finger. */
const MOST_TOLLS = 60;

/** Where this share of trips pay the usual toll, it is quoted as it is. */
const NEARLY_ALL = 0.9;

type Measure = ZoneCharge | 'tolls' | 'usual';

/** Some of a route's trips, and the sum of a measure over them. */
interface Count {
  route: number;
  trips: number;
  sum: number;
}

type Sums = Record<'route' | `${Measure}_${'trips' | 'sum'}`, number> & { service: Service };

/** Counts the tolls and the zone charges of each route, among the trips of silver for which `where` holds. */
export async function learnCharges(workspace: Workspace, where: string): Promise<RouteCharges> {
  // Negotiated fares and those booked by app often leave out what is due.
  const isMetered = `coalesce(rate_code IN (${RATE.standard}, ${RATE.jfk}), service = 'fhvhv')`;
  const paid = CHARGES.map((name) => {
    const inForce = `${isMetered} AND pickup_at >= TIMESTAMP '${ZONE_CHARGES[name]} 00:00:00'`;
    return `count(${name}) FILTER (WHERE ${inForce}) AS ${name}_trips,
      count(*) FILTER (WHERE ${inForce} AND ${name} > 0) AS ${name}_sum`;
  });
  const listed = ['pickup_zone_id', 'dropoff_zone_id'].map((zone) => `${zone} BETWEEN 0 AND ${ZONE_COUNT - 1}`);
  const trips = `silver WHERE ${where} AND ${listed.join(' AND ')}`;
  const prices = await tollPrices(workspace, trips);
  const { usualToll } = prices;
  const isUsual = paidUsualSql(usualToll);
  const cents = `CASE WHEN ${isUsual} THEN ${Math.round(usualToll * 100)} WHEN tolls BETWEEN 0 AND ${MOST_TOLLS} THEN round(tolls * 100) END`;
  const rows = await workspace.query<Sums>(
    `SELECT service, pickup_zone_id * ${ZONE_COUNT} + dropoff_zone_id AS route, ${paid.join(', ')},
       count(${cents}) AS tolls_trips, coalesce(sum(${cents}), 0) / 100 AS tolls_sum,
       count(${cents}) AS usual_trips, count(*) FILTER (WHERE ${isUsual}) AS usual_sum
     FROM ${trips} GROUP BY 1, 2 ORDER BY 1, 2`,
  );
  const countsOf = (name: Measure, some: Sums[]): Count[] =>
    some
      .map((row) => ({ route: row.route, trips: row[`${name}_trips`], sum: row[`${name}_sum`] }))
      .filter((count) => count.trips > 0);

  const areas = areasOf(workspace.zones);
  const shares = meansBothWays(countsOf('usual', rows), areas);
  // To the nearest 25 cents, so that a route with no bridge on it shows no toll of a cent or two.
  const means = meansBothWays(countsOf('tolls', rows), areas).map((mean, route) =>
    shares[route] >= NEARLY_ALL ? usualToll : Math.max(0, Math.round(mean * 4) / 4),
  );
  const tolls = { tolls: means, ...prices };
  const likely = likelyToEnter(workspace.zones, tolls);
  const exceptions = (service: Service, charge: ZoneCharge) => {
    const counts = countsOf(
      charge,
      rows.filter((row) => row.service === service),
    ).filter(({ route }) => endInArea(charge, service, ...endsOf(route)) !== 'surely');
    const chance = smoothed(counts, areas, (route) => (likely(charge, service, route) ? 0.8 : 0.05));
    const differing = counts.filter(({ route }) => chance(route) > 0.5 !== likely(charge, service, route));
    return Object.fromEntries(differing.map(({ route }) => [route, chance(route) > 0.5]));
  };
  const byCharge = (service: Service) => Object.fromEntries(CHARGES.map((name) => [name, exceptions(service, name)]));
  return { ...tolls, paid: Object.fromEntries(workspace.services.map((service) => [service, byCharge(service)])) };
}

function meansBothWays(counts: Count[], areas: Areas): number[] {
  if (counts.length === 0) return [];
  const back = counts.map(({ route, trips, sum }) => {
    const [from, to] = endsOf(route);
    return { route: to * ZONE_COUNT + from, trips: trips * RETURN_WEIGHT, sum: sum * RETURN_WEIGHT };
  });
  const mean = smoothed([...counts, ...back], areas, () => 0);
  return Array.from({ length: ROUTE_COUNT }, (_, route) => mean(route));
}

/** For each zone, the number of its borough, and of its area: the same, but with Manhattan cut at 60th Street. */
interface Areas {
  boroughs: number[];
  areas: number[];
}

function areasOf(zones: readonly Zone[]): Areas {
  const boroughs = Array.from({ length: ZONE_COUNT }, (_, id) => {
    if (AIRPORT_ZONES.includes(id) || id >= ZONE.unknown) return String(id);
    return MANHATTAN_ZONES.has(id) ? 'Manhattan' : zones.find((zone) => zone.id === id)?.borough;
  });
  const areas = boroughs.map((borough, id) => (CONGESTION_ZONES.has(id) ? 'priced' : borough));
  const numbered = (names: unknown[]) => names.map((name) => names.indexOf(name));
  return { boroughs: numbered(boroughs), areas: numbered(areas) };
}

/** Each route's mean: a first guess, corrected by the trips between its boroughs, its areas, from each end, and its own. */
function smoothed(
  counts: Count[],
  { boroughs, areas }: Areas,
  guess: (route: number) => number,
): (route: number) => number {
  const groupings: ((from: number, to: number) => number)[] = [
    (from, to) => Math.min(boroughs[from], boroughs[to]) * ZONE_COUNT + Math.max(boroughs[from], boroughs[to]),
    (from, to) => areas[from] * ZONE_COUNT + areas[to],
    (from, to) => from * ZONE_COUNT + areas[to],
    (from, to) => areas[from] * ZONE_COUNT + to,
    (from, to) => from * ZONE_COUNT + to,
  ];
  return groupings.reduce<typeof guess>((earlier, grouping) => {
    const groupOf = (route: number) => grouping(Math.floor(route / ZONE_COUNT), route % ZONE_COUNT);
    const [weights, misses] = [new Float64Array(ROUTE_COUNT).fill(PRIOR_TRIPS), new Float64Array(ROUTE_COUNT)];
    for (const { route, trips, sum } of counts) {
      // A busy route must not speak for all the others of its group.
      const weight = grouping === groupings.at(-1) ? trips : Math.min(trips, PRIOR_TRIPS * 2);
      weights[groupOf(route)] += weight;
      misses[groupOf(route)] += weight * (sum / trips - earlier(route));
    }
    return (route: number) => earlier(route) + misses[groupOf(route)] / weights[groupOf(route)];
  }, guess);
}
