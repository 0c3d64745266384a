// The known events, the trips that span each, and their studies.

import { cachedQuery } from '../../lake/cached-query.js';
import { dateInWords, dateOf, dayOf } from '../../core/days.js';
import { LacksData } from '../../core/errors.js';
import { listOf } from '../../core/format.js';
import type { Selection } from '../../lake/workspace.js';
import { compare, type CompareOptions, type Comparison } from '../../models/compare/compare.js';
import { YEAR } from '../../models/compare/days.js';
import { CONGESTION_PRICING } from '../../tlc/congestion.js';
import { type Service, SERVICES } from '../../tlc/services.js';
import { tariffAt } from '../../tlc/tariff.js';
import { billOf, tipIsRecorded } from '../../trips/measures.js';
import { stepsFrom, type Trips } from '../../trips/trips.js';

interface Event {
  at: string;
  services: readonly Service[];
  /** The days in which the other event can't be taken for this one. */
  from: string;
  to: string;
}

const FARE_RISE = tariffAt('2022-12-19').from;

const EVENTS = {
  'congestion pricing': { at: CONGESTION_PRICING.from, services: SERVICES, from: FARE_RISE, to: '2099' },
  'the fare rise': {
    at: FARE_RISE,
    services: ['yellow', 'green'],
    // The surcharge on trips below 96th Street began in February.
    from: '2019-03',
    to: dateOf(dayOf(CONGESTION_PRICING.from) - 1),
  },
} satisfies Record<string, Event>;

export const MEASURES = {
  trips: 'trips',
  speeds: 'speed_mph',
  fares: 'fare',
  bills: billOf({ services: SERVICES }),
  tips: `CASE WHEN ${tipIsRecorded({ services: SERVICES })} THEN tip END`,
};

export type Measure = keyof typeof MEASURES;

/** The trips of one service, since a mix of services would shift. */
export interface Around {
  name: keyof typeof EVENTS;
  at: string;
  service: Service;
  trips: Trips;
}

const FEWEST_DAYS = 14;

/** The largest service that has two weeks of trips in the year on each side of an event. Throws `LacksData` if none has. */
export async function tripsAround(selection: Selection, name: Around['name']): Promise<Around> {
  const { at, services, from, to }: Event = EVENTS[name];
  const workspace = await selection.resolve();
  const [first, last] = [-1, 1].map((side) => dateOf(dayOf(at) + side * (YEAR + FEWEST_DAYS)));
  // A day with a few strays from another month is no day of trips.
  const sql = `WITH days AS (
      SELECT service, CAST(pickup_at AS DATE) AS day, count(*) AS trips FROM silver
      WHERE pickup_at BETWEEN TIMESTAMP '${first} 00:00:00' AND TIMESTAMP '${last} 00:00:00' GROUP BY 1, 2
    ), ranked AS (
      SELECT *, max(trips) OVER (PARTITION BY service) AS most FROM days
    ), sides AS (
      SELECT service, sum(trips) AS all_trips, count(CASE WHEN day < DATE '${at}' THEN 1 END) AS earlier,
        count(CASE WHEN day >= DATE '${at}' THEN 1 END) AS later
      FROM ranked WHERE trips >= 0.05 * most GROUP BY service
    )
    SELECT service, all_trips FROM sides WHERE least(earlier, later) >= ${FEWEST_DAYS} ORDER BY all_trips DESC, service`;
  const spanning = await cachedQuery<{ service: Service }>(workspace, 'spanning', sql);
  const service = spanning.find((row) => services.includes(row.service))?.service;
  if (service === undefined) {
    throw new LacksData(
      `These trips don’t span ${name}, of ${dateInWords(at)}.`,
      'Name files from both sides of that day with --data.',
    );
  }
  return { name, at, service, trips: stepsFrom(selection).where(`service = '${service}'`).between(from, to) };
}

export interface Studies extends Around {
  /** Those of the measures asked for that the trips can support. */
  found: Partial<Record<Measure, Comparison>>;
}

/** `compare` for each of some measures, under one design. */
export async function compareEach(
  around: Around,
  measures: readonly Measure[],
  design: Omit<CompareOptions, 'at' | 'measure'>,
): Promise<Studies> {
  const found: Studies['found'] = {};
  const lacks = new Set<string>();
  for (const name of measures) {
    try {
      found[name] = await compare(around.trips, { ...design, at: around.at, measure: MEASURES[name] });
    } catch (error) {
      if (!(error instanceof LacksData)) throw error;
      lacks.add(error.problem);
    }
  }
  if (Object.keys(found).length > 0) return { ...around, found };
  throw new LacksData(`There is no study of ${listOf(measures, 'or')}. ${[...lacks].join(' ')}`, 'Select more widely.');
}
