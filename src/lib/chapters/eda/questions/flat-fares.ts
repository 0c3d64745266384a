import type { Workspace, Selection } from '../../../lake/workspace.js';
import type { Service } from '../../../tlc/services.js';
import { frequenciesOf, tripsWhere, type Frequencies } from './frequencies.js';
import { FARE_COUNTS } from './gold.js';

/** Dollars either side of a fare in which it has its rivals: a few ticks of the meter. */
const NEIGHBOURHOOD = 2;
/** A spike has this many times the trips of its commonest neighbour, and enough trips not to be chance. */
const SPIKE = { ratio: 3, trips: 5, share: 0.001 };
/** One for each tariff that the trips may span. */
const MOST_SPIKES = 2;

const CAUSES = 'sum(jfk_rate_trips) AS jfkRate, sum(jfk_zone_trips) AS jfkZone, sum(negotiated_trips) AS negotiated';

export interface Spike {
  fare: number;
  trips: number;
  /** Trips at the commonest other fare within $2. */
  neighbourTrips: number;
}

/** A price that far more trips pay than pay the prices around it. */
export interface FlatFare extends Spike {
  service: Service;
  /** Of the service's trips. */
  share: number;
  /** What most of its trips have in common: the JFK rate or zone, a negotiated rate, or neither. */
  kind: 'jfk' | 'negotiated' | 'other';
  /** Those of its trips that carry JFK's rate code, and that of a negotiated fare. */
  jfkRate: number;
  negotiated: number;
}

/** The spikes among these fares, those that stand out by the most trips first. */
export function findSpikes(frequencies: Frequencies): Spike[] {
  const { values, trips } = frequencies;
  const fewest = Math.max(SPIKE.trips, SPIKE.share * tripsWhere(frequencies));
  const isNeighbour = (at: number, other: number) =>
    other !== at && Math.abs(values[other] - values[at]) <= NEIGHBOURHOOD;
  return values
    .flatMap((fare, at) => {
      if (trips[at] < fewest) return [];
      const neighbourTrips = Math.max(0, ...trips.filter((_, other) => isNeighbour(at, other)));
      return trips[at] >= SPIKE.ratio * neighbourTrips ? [{ fare, trips: trips[at], neighbourTrips }] : [];
    })
    .sort((a, b) => b.trips - b.neighbourTrips - (a.trips - a.neighbourTrips) || b.trips - a.trips);
}

/** Finds each service's flat fares from the fares alone, and only then asks what their trips have in common. */
export async function findFlatFares(selection: Selection): Promise<FlatFare[]> {
  const workspace = await selection.resolve();
  return workspace.cached('flat-fares', { NEIGHBOURHOOD, SPIKE, MOST_SPIKES, CAUSES }, async () => {
    await workspace.gold(FARE_COUNTS);
    const found: FlatFare[] = [];
    for (const frequencies of await frequenciesOf(workspace, 'fare')) {
      const { service } = frequencies;
      for (const spike of findSpikes(frequencies).slice(0, MOST_SPIKES)) {
        const causes = await causesOf(workspace, service, spike.fare);
        found.push({ service, ...spike, share: spike.trips / tripsWhere(frequencies), ...causes });
      }
    }
    return found;
  });
}

async function causesOf(workspace: Workspace, service: Service, fare: number) {
  type Counts = Record<'trips' | 'jfkRate' | 'jfkZone' | 'negotiated', number>;
  const [{ trips, jfkRate, jfkZone, negotiated }] = await workspace.query<Counts>(`
    SELECT sum(trips) AS trips, ${CAUSES}
    FROM fare_counts WHERE service = '${service}' AND floor(fare * 100e0 + 0.5e0) = ${Math.round(fare * 100)}`);
  const other = negotiated > trips / 2 ? 'negotiated' : 'other';
  return { kind: Math.max(jfkRate, jfkZone) > trips / 2 ? 'jfk' : other, jfkRate, negotiated } as const;
}
