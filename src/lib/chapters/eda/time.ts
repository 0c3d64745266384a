import type { DayOfWeek, HourOfDay } from './questions/hours.js';
import { byService, ranked, sumOf } from '../../trips/groups.js';
import { percent, clock } from '../../core/format.js';
import { md, type Markdown } from '../../core/markdown.js';
import { among, clauses } from './words.js';

export function hourAnswer(hours: readonly HourOfDay[]): Markdown | undefined {
  if (hours.length === 0) return undefined;
  const services = byService(hours).map((own) => {
    const [{ service, hour, trips }] = ranked(own, (row) => row.trips);
    return md`**${clock(hour)}**${among(service, hours)} (${percent(trips / sumOf(own, (row) => row.trips))} of trips)`;
  });
  const covered = new Set(hours.map(({ hour }) => hour)).size;
  const caveat = covered < 24 ? ` These trips cover only ${covered} of the day’s 24 hours.` : '';
  return md`The busiest hour starts at ${clauses(services)}.${caveat}`;
}

/** The weekend's share of the trips, and the share that a Sunday-first numbering would put on the wrong side. */
export function weekendNote(days: readonly DayOfWeek[]): Markdown | undefined {
  const all = sumOf(days, (day) => day.trips);
  const on = (...names: string[]) => percent(sumOf(days, ({ day, trips }) => (names.includes(day) ? trips : 0)) / all);
  if (all === 0) return undefined;
  return md`Saturday and Sunday hold ${on('Saturday', 'Sunday')} of the trips. Friday and Saturday hold ${on('Friday', 'Saturday')}, and taking them for the weekend would mislabel ${on('Friday', 'Sunday')}.`;
}
