import { AIRPORT_ZONES, MANHATTAN_ZONES, ZONE } from '../codes.js';
import { KNOTS } from './calendar.js';
import { cityZones } from './city.js';
import { SUMMER_TIME } from './clock.js';
import { itemOf, jitter, salt, uniform, zoneOf } from './draws.js';
import type { SampleFile } from './plan.js';
import { DROPOFF_TICKETS, PICKUP_TICKETS, routesOf } from './routes.js';

/** New columns, as SQL over the columns of earlier steps. */
export type Step = Record<string, string>;

/** Shares of the rows with each kind of dirt that real files have. A refund or a duplicate repeats the row before. */
const DIRT = {
  refund: 0.008,
  duplicate: 0.0005,
  noDistance: 0.012,
  noTime: 0.0005,
  noFare: 0.0004,
  wildDistance: 0.0001,
  wildDate: 0.0001,
  noDetails: 0.035,
};

/** SQL that holds for the rows with this dirt. Each kind has its own stretch of the draw `dirt`. */
export function hasDirt(kind: keyof typeof DIRT): string {
  const shares = Object.values(DIRT).slice(0, Object.keys(DIRT).indexOf(kind));
  const from = shares.reduce((sum, share) => sum + share, 0);
  return `(dirt > ${from} AND dirt <= ${from + DIRT[kind]})`;
}

/** Speed in each hour from midnight, against the day's usual. */
const TRAFFIC = [
  1.2, 1.25, 1.3, 1.35, 1.45, 1.45, 1.3, 1.05, 0.92, 0.9, 0.88, 0.86, 0.86, 0.86, 0.83, 0.8, 0.82, 0.84, 0.9, 0.98,
  1.05, 1.1, 1.12, 1.17,
];

/** Roads are this much longer than the straight line. */
const DETOUR = 1.3;

/** The steps from a row's number, `position`, to its times, zones and distance. */
export function journeySteps({ service, rows, firstRow, seed, knots }: SampleFile): Step[] {
  const { pickups, dropoffs } = routesOf(service);
  const centres = cityZones().map((zone) => zone.centre);
  const keyOf = (position: string) => `hash(xor((${firstRow} + ${position})::UBIGINT, ${salt(seed)}))`;
  const gap = (axis: number) => {
    const coordinates = centres.map((centre) => Number(centre[axis].toFixed(3)));
    const withinZones = `1.1 * (${uniform(`axis ${axis}`)} - 0.5)`;
    return `${itemOf(coordinates, 'pickup - 1')} - ${itemOf(coordinates, 'dropoff - 1')} + ${withinZones}`;
  };
  const clock = (seconds: string) =>
    `make_timestamp(1000000 * (${seconds} + if(${seconds} >= ${SUMMER_TIME[0]} AND ${seconds} < ${SUMMER_TIME[1]}, 3600, 0)))`;
  const inManhattan = centres.map((_, at) => Number(MANHATTAN_ZONES.has(at + 1)));
  const recorded = (time: string) => `if(${hasDirt('wildDate')}, ${time} - INTERVAL 5114 DAYS, ${time})`;
  const repeats = `(${hasDirt('refund')} OR ${hasDirt('duplicate')})`;

  return [
    { dirt: uniform('dirt', keyOf('position')) },
    { original: `position - if(position > 0 AND ${repeats}, 1, 0)` },
    { trip_key: keyOf('original') },
    { knot: `(original + ${uniform('time')}) * ${KNOTS / rows}` },
    { knot_start: itemOf(knots, 'knot'), knot_end: itemOf(knots, 'knot + 1') },
    { start: 'floor(knot_start + (knot - floor(knot)) * (knot_end - knot_start))::BIGINT' },
    { pickup_at: clock('start') },
    { hour: 'hour(pickup_at)', is_weekend: 'isodow(pickup_at) > 5' },
    { day_part: 'CASE WHEN hour >= 22 OR hour < 6 THEN 0 WHEN hour < 11 THEN 1 ELSE 2 END' },
    { pickup: zoneOf(pickups, `(day_part + ${uniform('pickup')}) * ${PICKUP_TICKETS}`) },
    { dropoff: zoneOf(dropoffs, `(pickup - 1 + ${uniform('dropoff')}) * ${DROPOFF_TICKETS}`) },
    {
      east: gap(0),
      north: gap(1),
      manhattan_ends: `${itemOf(inManhattan, 'pickup - 1')} + ${itemOf(inManhattan, 'dropoff - 1')}`,
      from_airport: `pickup = ${ZONE.jfk} OR pickup = ${ZONE.laGuardia}`,
      is_airport: AIRPORT_ZONES.map((id) => `pickup = ${id} OR dropoff = ${id}`).join(' OR '),
    },
    { miles: `round((0.15 + ${DETOUR} * sqrt(east * east + north * north)) * ${jitter('route', 0.07)}, 2)` },
    {
      mph: `least(55, (8.5 - 0.9 * manhattan_ends + 3.1 * pow(miles, 0.65))
        * ${itemOf(TRAFFIC, 'hour')} * if(is_weekend, 1.1, 1) * ${jitter('traffic', 0.22)})`,
    },
    { seconds: 'ceil(30 + 3600 * miles / mph)::BIGINT' },
    { finish: `start + if(${hasDirt('noTime')}, 0, seconds)` },
    { dropoff_at: clock('finish') },
    {
      recorded_pickup_at: recorded('pickup_at'),
      recorded_dropoff_at: recorded('dropoff_at'),
      recorded_miles: `CASE WHEN ${hasDirt('noDistance')} THEN 0
        WHEN ${hasDirt('wildDistance')} THEN round(miles * 10007, 2) ELSE miles END`,
      sign: `if(${hasDirt('refund')}, -1, 1)`,
      toll: `CASE WHEN dropoff = ${ZONE.newark} THEN 12.75
        WHEN manhattan_ends = 1 AND ${uniform('toll')} < if(is_airport, 0.8, 0.12)
        THEN if(pickup_at < TIMESTAMP '2023-08-06', 6.55, 6.94) ELSE 0 END::DOUBLE`,
    },
  ];
}

/** An amount as the file has it: in whole cents, and negative in a refund. Adding 0 turns −0 into 0. */
export function recordedMoney(amount: string): string {
  return `sign * floor(100 * (${amount})::DOUBLE + 0.5) / 100 + 0`;
}
