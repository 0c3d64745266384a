// When the demand is: day by day, and hour by hour.
import { dateInWords, dayOf } from '../../core/days.js';
import { clock, count, percent, WEEKDAYS } from '../../core/format.js';
import { md, type Markdown } from '../../core/markdown.js';
import type { Selection } from '../../lake/workspace.js';
import { SERVICE_NAMES } from '../../tlc/services.js';
import { byService, groupsOf, ranked, sumOf } from '../../trips/groups.js';
import { latest, timeline } from './charts/calendar.js';
import { busiestHour, hoursChart, withShares, hasPeak } from './charts/hours.js';
import { dailyTotals, type Day } from './questions/days.js';
import { boroughFlows, type Flow } from './questions/flows.js';
import { FEWEST_TRIPS, isInCity, someOf } from './questions/shared.js';
import { capital, largestService, ofEachService, SERVICE_WORDS, type Answer } from './words.js';

const dayName = ({ pickup_day, weekday }: Day) => `${WEEKDAYS[weekday - 1]} ${dateInWords(pickup_day)}`;

/**
 * The day furthest under the median of its weekday in the four weeks on each side, if chance can't explain it. A day
 * beside a gap in the files may be only part of one, and is passed over.
 */
function quietestDay(days: readonly Day[]): (Day & { usual: number }) | undefined {
  const trips = new Map(days.map((day) => [dayOf(day.pickup_day), day.trips]));
  const dips = days.flatMap((day) => {
    const after = (later: number) => trips.get(dayOf(day.pickup_day) + later);
    const alike = [-4, -3, -2, -1, 1, 2, 3, 4].flatMap((weeks) => after(7 * weeks) ?? []).sort((a, b) => a - b);
    if (alike.length < 3 || after(-1) === undefined || after(1) === undefined) return [];
    const usual = (alike[(alike.length - 1) >> 1] + alike[alike.length >> 1]) / 2;
    return usual - day.trips > Math.max(usual / 5, 5 * Math.sqrt(usual)) ? { ...day, usual } : [];
  });
  return ranked(dips, (day) => day.usual / day.trips).at(0);
}

/** Each service's pickups on each day of its last two years. */
export async function demandByDay(selection: Selection): Promise<Answer> {
  const services = byService(latest(await dailyTotals(await selection.resolve()), (day) => day.pickup_day));
  const isFull = (own: Day[]) => own.length >= 7 && sumOf(own, (day) => day.trips) >= 10 * own.length;
  const days = someOf(services.filter(isFull).flat(), 'The view by day needs seven days, with ten trips a day.');
  const perDay = (own: Day[]) => count(sumOf(own, (day) => day.trips) / own.length);
  const trips = new Map(days.map((day) => [day.service + String(dayOf(day.pickup_day)), day.trips]));
  const weekAround = ({ service, pickup_day }: Day) => {
    const week = [-3, -2, -1, 0, 1, 2, 3].flatMap(
      (later) => trips.get(service + String(dayOf(pickup_day) + later)) ?? [],
    );
    return week.length === 7 ? sumOf(week, Number) / 7 : null;
  };
  const main = largestService(days);
  return {
    chart: timeline(days, {
      dateIn: (day) => day.pickup_day,
      step: 1,
      lines: { 'Each day': (day) => day.trips, '7-day mean': weekAround },
      y: { title: 'Pickups a day', format: 'count' },
      title: `These records hold ${perDay(main)} ${SERVICE_WORDS[main[0].service]} pickups a day`,
      alt: 'A line of the pickups on each day, and a smoother line of their 7-day mean.',
    }),
    text: ofEachService(days, (own) => {
      const dip = quietestDay(own);
      return (
        dip &&
        md`The deepest dip was on **${dayName(dip)}**, with ${count(dip.trips)} pickups, ${percent(1 - dip.trips / dip.usual, 0)} fewer than on the ${WEEKDAYS[dip.weekday - 1]}s around it.`
      );
    }),
  };
}

/** The boroughs that average enough trips an hour for a line to show more than chance, busiest first. */
export function boroughLines(flows: readonly Flow<'pickup_borough' | 'pickup_hour'>[]) {
  const size = (hours: typeof flows) => sumOf(hours, (hour) => hour.trips);
  const boroughs = groupsOf(flows, (flow) => flow.pickup_borough).filter(
    (hours) => size(hours) >= 24 * FEWEST_TRIPS && isInCity(hours[0].pickup_borough),
  );
  return ranked(boroughs, size)
    .flat()
    .map((flow) => ({ ...flow, name: flow.pickup_borough }));
}

export function hourlyNote(hours: readonly Flow<'pickup_hour'>[]): Markdown {
  return ofEachService(hours, (own) => {
    const [peak] = ranked(withShares([own]), (hour) => hour.trips);
    return (
      hasPeak(own) &&
      md`The busiest hour starts at **${clock(peak.pickup_hour)}**, and holds ${percent(peak.share)} of the pickups.`
    );
  });
}

/** Volume, fare and distance by hour: a line for each service, or for one service a line for each borough too. */
export async function demandByHour(selection: Selection): Promise<Answer> {
  const workspace = await selection.resolve();
  const services = byService(await boroughFlows(workspace, ['pickup_hour'])).filter(hasPeak);
  const hours = someOf(services.flat(), `The view by hour needs trips in half the hours, and ${FEWEST_TRIPS} in one.`);
  const isSplit = workspace.services.length === 1 && workspace.lacks('pickup_borough').length === 0;
  const lines = isSplit ? boroughLines(await boroughFlows(workspace, ['pickup_borough', 'pickup_hour'])) : [];
  const boroughs = new Set(lines.map((flow) => flow.name)).size > 1 ? lines : [];
  const wholes = hours.map((flow) => ({ ...flow, name: boroughs.length > 0 ? 'All' : SERVICE_NAMES[flow.service] }));
  const main = largestService(hours);
  const title = `${capital(SERVICE_WORDS[main[0].service])} pickups peak at ${busiestHour(main)}`;
  return { chart: hoursChart(title, [...boroughs, ...wholes]), text: hourlyNote(hours) };
}
