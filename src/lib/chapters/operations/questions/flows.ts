// Question 3: where trips go, and when.
import { LacksData } from '../../../core/errors.js';
import { byMonth } from '../../../engine/dialect.js';
import type { GoldTable, Workspace, Selection } from '../../../lake/workspace.js';
import { KM, queryGold, wholeSum, zoneLabel, type TripGroup, ridesOf, COUNTS } from './shared.js';

export const BOROUGH_FLOWS: GoldTable = {
  name: 'borough_flows',
  about:
    'Trips, pickups, mean distance (km), mean fare, and mean and total paid, by service, borough pair, month, weekday and hour.',
  sql(workspace) {
    const month = byMonth(workspace.engine.dialect, 'pickup_at');
    return `SELECT service, pickup_borough, dropoff_borough, ${month.text} AS month, weekday, pickup_hour, ${COUNTS},
        avg(${KM}) AS mean_km, avg(fare) AS mean_fare, avg(paid) AS mean_paid, sum(paid) AS total_paid,
        count(distance_miles) AS km_trips, count(fare) AS fare_trips, count(paid) AS paid_trips
      FROM ${ridesOf(workspace)} GROUP BY service, pickup_borough, dropoff_borough, ${month.keys}, weekday, pickup_hour`;
  },
};

interface FlowKeys {
  pickup_borough: string;
  dropoff_borough: string;
  month: string;
  weekday: number;
  pickup_hour: number;
}

export type Flow<Key extends keyof FlowKeys> = TripGroup &
  Pick<FlowKeys, Key> &
  Record<'mean_km' | 'mean_fare' | 'mean_paid' | 'total_paid', number | null>;

/** `borough_flows` summed up to service and the keys in `by`. Trips that lack one of those keys are left out. */
export async function boroughFlows<Key extends keyof FlowKeys>(
  selection: Selection,
  by: readonly Key[],
): Promise<Flow<Key>[]> {
  const workspace = await selection.resolve();
  const keys = ['service', ...by];
  const means = ['km', 'fare', 'paid'].map(
    (name) => `sum(mean_${name} * ${name}_trips) / nullif(sum(${name}_trips), 0) AS mean_${name}`,
  );
  const byBorough = by.some((key) => key.endsWith('borough'));
  if (byBorough && workspace.lacks('pickup_borough').length > 0) {
    throw new LacksData(
      'The view by borough needs to know each trip’s borough.',
      'Name TLC’s zone files with --zones.',
    );
  }
  return queryGold<Flow<Key>>(workspace, {
    what: `The view by ${byBorough ? 'borough' : 'time'}`,
    needs: keys.includes('pickup_hour') ? ['pickup_hour'] : byBorough ? [] : ['pickup_at'],
    table: BOROUGH_FLOWS,
    sql: `SELECT ${keys.join()}, ${wholeSum('pickups')} AS trips, ${means.join()}, sum(total_paid) AS total_paid
      FROM borough_flows WHERE ${keys.map((key) => `${key} IS NOT NULL`).join(' AND ')}
      GROUP BY ALL ORDER BY ${keys.join()}`,
  });
}

export const ZONE_FLOWS: GoldTable = {
  name: 'zone_flows',
  about: 'Trips and pickups by service, pickup zone and drop-off zone.',
  sql: (workspace) => `SELECT service, pickup_zone_id, ${zoneLabel('pickup')} AS pickup_zone,
      dropoff_zone_id, ${zoneLabel('dropoff')} AS dropoff_zone, ${wholeSum('trips')} AS trips, ${wholeSum('pickups')} AS pickups
    FROM (SELECT service, pickup_zone_id, pickup_zone, dropoff_zone_id, dropoff_zone, ${COUNTS} FROM ${ridesOf(workspace)} GROUP BY ALL)
    GROUP BY ALL`,
};

export interface ZonePickups extends TripGroup {
  pickup_zone_id: number | null;
  pickup_zone: string;
}

export interface ZonePair extends TripGroup {
  pickup_zone: string;
  dropoff_zone: string;
  /** From 1, by all the trips that start in the one zone, and that end in the other. */
  pickup_rank: number;
  dropoff_rank: number;
}

/** Each zone's pickups, busiest first. */
export async function zonePickups(selection: Selection): Promise<ZonePickups[]> {
  const workspace = await selection.resolve();
  return queryZones(
    workspace,
    `SELECT service, pickup_zone_id, pickup_zone, ${wholeSum('pickups')} AS trips FROM zone_flows
     WHERE pickup_zone IS NOT NULL GROUP BY ALL ORDER BY trips DESC, pickup_zone, pickup_zone_id`,
  );
}

/** The trips from each service's busiest pickup zones to its busiest drop-off zones. */
export async function busiestZonePairs(selection: Selection, { zones = 15 } = {}): Promise<ZonePair[]> {
  const workspace = await selection.resolve();
  const ranks = (end: string) => `(
    SELECT service, ${end}_zone, row_number() OVER (PARTITION BY service ORDER BY trips DESC, ${end}_zone) AS ${end}_rank
    FROM (SELECT service, ${end}_zone, sum(pickups) AS trips FROM zone_flows WHERE ${end}_zone IS NOT NULL GROUP BY ALL)
  ) AS ${end}_ranks`;
  return queryZones(
    workspace,
    `SELECT service, pickup_zone, dropoff_zone, pickup_rank, dropoff_rank, ${wholeSum('pickups')} AS trips
     FROM zone_flows JOIN ${ranks('pickup')} USING (service, pickup_zone) JOIN ${ranks('dropoff')} USING (service, dropoff_zone)
     WHERE greatest(pickup_rank, dropoff_rank) <= ${zones} GROUP BY ALL ORDER BY pickup_rank, dropoff_rank`,
  );
}

function queryZones<Row extends TripGroup>(workspace: Workspace, sql: string): Promise<Row[]> {
  const hasNames = workspace.lacks('pickup_zone').length === 0;
  return queryGold(workspace, {
    what: 'The view by zone',
    needs: hasNames ? [] : ['pickup_zone_id'],
    table: ZONE_FLOWS,
    sql,
  });
}
