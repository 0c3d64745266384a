import type { Selection } from '../../../lake/workspace.js';
import type { Service } from '../../../tlc/services.js';
import { personaSettings, type PersonaSettings } from '../../../models/personas/fit.js';
import { MEASURE_COLUMNS, type Measures } from '../../../models/personas/model.js';
import { personaNumberSql } from '../../../models/personas/sql.js';
import { fitWorkspace } from '../../../models/personas/workspace-fit.js';

/** One persona over every trip of silver. */
export interface PersonaProfile {
  name: string;
  centroid: Measures;
  trips: number;
  share: number;
  /** Its share of all the fares. */
  fareShare: number;
  /** The share of its trips to or from an airport, among those of which that is known. */
  airportShare: number | null;
  /** Likewise, of its trips that end in another borough. */
  crossingShare: number | null;
  /** Eight in ten of its trips lie between these distances, to a tenth of a mile. */
  usualMiles: [number, number] | null;
  /** Its share of each service's trips. */
  serviceShares: { service: Service; share: number }[];
}

interface Group {
  persona: number;
  service: Service;
  trips: number;
  fares: number;
  airport: number;
  located: number;
  crossing: number;
  placed: number;
  miles: number | null;
}

/** Null unless both ends are in a borough of the city, or at Newark. */
const CROSSES = '(CASE WHEN pickup_zone_id < 264 AND dropoff_zone_id < 264 THEN pickup_borough <> dropoff_borough END)';

/** Labels every trip, and describes each persona, shortest first. */
export async function profilePersonas(selection: Selection, settings: PersonaSettings = {}): Promise<PersonaProfile[]> {
  const workspace = await selection.resolve();
  return workspace.cached('persona-profiles', personaSettings(settings), async () => {
    const { model } = await fitWorkspace(workspace, settings);
    const groups = await workspace.query<Group>(
      `SELECT ${personaNumberSql(model, MEASURE_COLUMNS)} AS persona, service, count(*) AS trips,
         coalesce(sum(round(fare * 100)), 0) AS fares,
         count(*) FILTER (WHERE is_airport) AS airport, count(is_airport) AS located,
         count(*) FILTER (WHERE ${CROSSES}) AS crossing, count(${CROSSES}) AS placed, round(distance_miles, 1) AS miles
       FROM silver GROUP BY ALL`,
    );
    return model.personas.map(({ name, centroid }, at) => {
      const own = groups.filter(({ persona }) => persona === at);
      const tripsOf = (some: Group[], service: Service) => total(some.filter((group) => group.service === service));
      return {
        name,
        centroid,
        trips: total(own),
        share: total(own) / total(groups),
        fareShare: total(own, 'fares') / total(groups, 'fares'),
        airportShare: total(own, 'located') === 0 ? null : total(own, 'airport') / total(own, 'located'),
        crossingShare: total(own, 'placed') === 0 ? null : total(own, 'crossing') / total(own, 'placed'),
        usualMiles: usualMiles(own),
        serviceShares: workspace.services.map((service) => {
          return { service, share: tripsOf(own, service) / tripsOf(groups, service) };
        }),
      };
    });
  });
}

function usualMiles(groups: readonly Group[]): PersonaProfile['usualMiles'] {
  const known = groups.filter(({ miles }) => miles !== null).sort((a, b) => Number(a.miles) - Number(b.miles));
  const at = (share: number) => {
    let left = share * total(known);
    return Number(known.find(({ trips }) => (left -= trips) <= 0)?.miles);
  };
  return known.length === 0 ? null : [at(0.1), at(0.9)];
}

function total(
  groups: readonly Group[],
  field: Exclude<keyof Group, 'persona' | 'service' | 'miles'> = 'trips',
): number {
  return groups.reduce((sum, group) => sum + group[field], 0);
}
