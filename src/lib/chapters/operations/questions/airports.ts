// How long the trip to an airport takes, hour by hour.
import { requireColumns } from '../../../lake/require-columns.js';
import type { Selection } from '../../../lake/workspace.js';
import { AIRPORT_ZONES, ZONE } from '../../../tlc/codes.js';
import { groupsOf, ranked, sumOf } from '../../../trips/groups.js';
import { RIDE_MINUTES } from '../../../trips/measures.js';
import { FEWEST_TRIPS, someOf, zoneLabel, type TripGroup, FEWEST_HOURS } from './shared.js';

const AIRPORT = `CASE dropoff_zone_id
  WHEN ${ZONE.jfk} THEN 'JFK' WHEN ${ZONE.laGuardia} THEN 'LaGuardia' WHEN ${ZONE.newark} THEN 'Newark' END`;

/** The weekday trips of one route that start in one hour. */
export interface AirportHour extends TripGroup {
  origin: string;
  airport: string;
  pickup_hour: number;
  median: number;
  /** The minutes within which nine trips in ten arrive. */
  nine_in_ten: number;
}

/** The hours of each route, busiest route first. A route starts in a zone, or in a borough if no zone has the trips. */
export async function airportRoutes(selection: Selection): Promise<AirportHour[][]> {
  const workspace = await selection.resolve();
  requireColumns(workspace, 'The time to the airports', 'dropoff_zone_id', 'pickup_hour', 'duration_min');
  const routesFrom = async (origin: string) => {
    const hours = await workspace.query<AirportHour>(
      `SELECT service, origin, airport, pickup_hour, count(*) AS trips, median(minutes) AS median,
         percentile_cont(0.9) WITHIN GROUP (ORDER BY minutes) AS nine_in_ten
       FROM (SELECT service, ${origin} AS origin, ${AIRPORT} AS airport, pickup_hour, ${RIDE_MINUTES} AS minutes FROM silver
         WHERE NOT is_weekend AND pickup_zone_id NOT IN (${[...AIRPORT_ZONES, ZONE.unknown, ZONE.outside].join()}))
       WHERE origin IS NOT NULL AND airport IS NOT NULL AND pickup_hour IS NOT NULL AND minutes > 0
       GROUP BY ALL HAVING count(*) >= ${FEWEST_TRIPS} ORDER BY service, origin, airport, pickup_hour`,
    );
    const routes = groupsOf(hours, (hour) => [hour.service, hour.airport, hour.origin].join());
    return routes.filter((route) => route.length >= FEWEST_HOURS);
  };
  const zones = await routesFrom(zoneLabel('pickup'));
  // Queens holds two of the airports, so a time from all of it would be true of nowhere.
  const boroughs = (await routesFrom("nullif(pickup_borough, 'Queens')")).filter(
    ([{ airport }]) => !zones.some(([zone]) => zone.airport === airport),
  );
  return someOf(
    ranked([...zones, ...boroughs], (route) => sumOf(route, (hour) => hour.trips)),
    `The time to the airports needs a route with ${FEWEST_TRIPS} weekday trips in each of ${FEWEST_HOURS} hours.`,
  );
}
