import type { DayOfWeek, HourOfDay } from './questions/hours.js';
import { byService, ranked, sumOf } from '../../trips/groups.js';
import { count, percent, clock } from '../../core/format.js';
import { md, type Markdown } from '../../core/markdown.js';
import { clauses, KINDS } from './words.js';

export function hourAnswer(hours: readonly HourOfDay[]): Markdown {
  const services = byService(hours).map((own) => {
    const [{ service, hour, trips }] = ranked(own, (row) => row.trips);
    return md`**${clock(hour)}** among ${KINDS[service]} trips (${percent(trips / sumOf(own, (row) => row.trips))} of them)`;
  });
  const covered = new Set(hours.map(({ hour }) => hour)).size;
  const caveat = covered < 24 ? ` These trips cover only ${covered} of the day’s 24 hours.` : '';
  return md`The busiest hour starts at ${clauses(services)}.${caveat}`;
}

/** How many trips the weekend has, and how many a Sunday-first numbering would put on the wrong side. */
export function weekendNote(days: readonly DayOfWeek[]): Markdown {
  const on = (...names: string[]) => sumOf(days, ({ day, trips }) => (names.includes(day) ? trips : 0));
  const all = sumOf(days, (day) => day.trips);
  const wrong = on('Friday', 'Sunday');
  return md`Saturday and Sunday hold ${percent(on('Saturday', 'Sunday') / all)} of the trips. Friday and Saturday hold ${percent(on('Friday', 'Saturday') / all)}, and taking them for the weekend would mislabel ${count(wrong)} (${percent(wrong / all)}).`;
}
