// What the rider has chosen, and how the link holds it.
import { dateOf } from '../../../core/days.js';
import { featureText } from '../../../models/features/features.js';
import { endsOf } from '../../../models/features/routes.js';
import { parseDeparture } from '../../../models/serving/departure.js';
import type { TripModel } from '../../../models/trip-model.js';
import { RATE, ZONE } from '../../../tlc/codes.js';
import type { Service } from '../../../tlc/services.js';
import { rateBetween } from '../../../tlc/tariff.js';

export const ENDS = ['from', 'to'] as const;

export type End = (typeof ENDS)[number];

/** The ends are any text that names a place. */
export interface Choice extends Record<End, string> {
  /** Whether to leave at the time, or arrive by it. */
  mode: 'at' | 'by';
  /** `2025-01-15` */
  day: string;
  /** `08:30` */
  time: string;
  service: Service;
}

/** The choice in a link. What it lacks or garbles is the usual: a busy route, now, by the commonest service. */
export function choiceOf(hash: string, { profiles, routes }: TripModel): Choice {
  const given = new URLSearchParams(hash.slice(1));
  const hasEnd = ENDS.some((end) => given.has(end));
  const [from, to] = hasEnd ? ENDS.map((end) => given.get(end) ?? '') : busiestRoute(routes).map(String);
  const mode = given.has('by') ? 'by' : 'at';
  const { service } = profiles.find((profile) => profile.service === given.get('service')) ?? profiles[0];
  return { from, to, mode, ...dayAndTime(given.get(mode) ?? 'now'), service };
}

export function hashOf({ from, to, mode, day, time, service }: Choice): string {
  const query = new URLSearchParams({ from, to, [mode]: `${day}T${time}`, service });
  return `#${query.toString().replaceAll('%3A', ':')}`;
}

function dayAndTime(text: string): Pick<Choice, 'day' | 'time'> {
  try {
    const [now, { day, hour }] = ['now', text].map((each) => parseDeparture(each));
    return { day: dateOf(day ?? now.day ?? 0), time: featureText('pickup_hour', hour ?? now.hour ?? 0) };
  } catch {
    return dayAndTime('now');
  }
}

/** A metered route that is both busy and long enough to be worth planning. */
function busiestRoute({ route_trips: trips = [], route_miles: miles = [] }: TripModel['routes'] = {}): number[] {
  let [best, most] = [0, 0];
  trips.forEach((taken, route) => {
    const ridden = taken * (miles.at(route) ?? 1) ** 2;
    if (ridden <= most) return;
    const [from, to] = endsOf(route);
    if (from !== to && Math.max(from, to) < ZONE.unknown && rateBetween(from, to) === RATE.standard)
      [best, most] = [route, ridden];
  });
  return most > 0 ? endsOf(best) : [ZONE.jfk, ZONE.laGuardia];
}
