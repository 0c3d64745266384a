// Where synthetic trips start and end: a gravity model, in which busy and near zones attract each other.
import { randomNormal, seededRandom } from '../../core/random.js';
import { AIRPORT_ZONES, ZONE } from '../codes.js';
import type { Service } from '../services.js';
import { cityZones, MIDTOWN } from './city.js';
import type { CityZone, Place } from './city.js';
import { lottery } from './quantiles.js';

export const PICKUP_TICKETS = 4096;
export const DROPOFF_TICKETS = 256;

/** Lotteries of zone IDs. */
export interface Routes {
  /** `PICKUP_TICKETS` for each of night (from 22:00), morning (from 06:00) and the rest of the day (from 11:00). */
  pickups: number[];
  /** `DROPOFF_TICKETS` for each pickup zone, in order of ID. */
  dropoffs: number[];
}

interface Habits {
  /** Where the service is busiest. */
  hub: Place;
  /** Miles from the hub over which demand falls by a factor of e. */
  reach: number;
  /** Miles of a trip over which its appeal falls by a factor of e. */
  range: number;
  /** Shares of pickups and of drop-offs at the airports. */
  fromAirport: number;
  toAirport: number;
}

const HABITS: Record<Service, Habits> = {
  yellow: { hub: MIDTOWN, reach: 1.3, range: 1.2, fromAirport: 0.085, toAirport: 0.025 },
  green: { hub: [1.4, 8], reach: 2.2, range: 0.85, fromAirport: 0.001, toAirport: 0.02 },
  fhvhv: { hub: [2, 3], reach: 6, range: 1.4, fromAirport: 0.04, toAirport: 0.045 },
};

/** How far north of the hub the demand sits: downtown at night, and uptown in the morning. */
const DRIFT = [-1.6, 1.2, 0];

const known: Partial<Record<Service, Routes>> = {};

export function routesOf(service: Service): Routes {
  return (known[service] ??= drawRoutes(service));
}

function drawRoutes(service: Service): Routes {
  const { hub, reach, range, fromAirport, toAirport } = HABITS[service];
  const zones = cityZones();
  const random = seededRandom();
  const character = zones.map(() => Math.exp(0.5 * randomNormal(random)));
  const demand = (centre: Place, falloff: number) =>
    zones.map((zone, at) => character[at] * (Math.exp(-milesBetween(zone.centre, centre) / falloff) + 0.0005));
  const draw = (weights: number[], tickets: number) => lottery(weights, tickets).map((at) => zones[at].id);

  const mayHail = ({ borough, centre }: CityZone) => service !== 'green' || borough !== 'Manhattan' || centre[1] > 7;
  const pickups = DRIFT.flatMap((north) => {
    const weights = demand([hub[0], hub[1] + north], reach).map((weight, at) => (mayHail(zones[at]) ? weight : 0));
    const fixed = { [ZONE.jfk]: 0.6 * fromAirport, [ZONE.laGuardia]: 0.4 * fromAirport, [ZONE.unknown]: 0.006 };
    return draw(withShares(zones, weights, fixed), PICKUP_TICKETS);
  });

  const appeal = demand(hub, 1.6 * reach);
  const dropoffs = zones.flatMap((origin) => {
    const isAirport = AIRPORT_ZONES.includes(origin.id);
    const weights = zones.map((zone, at) => {
      const miles = milesBetween(origin.centre, zone.centre);
      return appeal[at] * (isAirport ? 1 : Math.exp(-miles / range) + 0.05 * Math.exp(-miles / (3 * range)));
    });
    const toAirports = {
      [ZONE.jfk]: 0.4 * toAirport,
      [ZONE.laGuardia]: 0.45 * toAirport,
      [ZONE.newark]: 0.15 * toAirport,
    };
    const fixed = { ...(isAirport ? {} : toAirports), [ZONE.unknown]: 0.006, [ZONE.outside]: isAirport ? 0.03 : 0.004 };
    return draw(withShares(zones, weights, fixed), DROPOFF_TICKETS);
  });
  return { pickups, dropoffs };
}

/** Shares that sum to 1: the airports and the zones that stand for nowhere get those in `fixed`, or none. */
function withShares(zones: CityZone[], weights: number[], fixed: Partial<Record<number, number>>): number[] {
  const isSpecial = ({ id }: CityZone) => id >= ZONE.unknown || AIRPORT_ZONES.includes(id);
  const ordinary = zones.reduce((sum, zone, at) => sum + (isSpecial(zone) ? 0 : weights[at]), 0);
  const left = zones.reduce((sum, zone) => sum - (fixed[zone.id] ?? 0), 1);
  return zones.map((zone, at) => (isSpecial(zone) ? (fixed[zone.id] ?? 0) : (left * weights[at]) / ordinary));
}

function milesBetween(a: Place, b: Place): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}
