// How fast the streets are, and how long the airports take.
import type { Chart } from '../../charts/chart.js';
import { plot } from '../../charts/plot/plot.js';
import type { TextTable } from '../../charts/table.js';
import { finding } from '../../core/finding.js';
import { clock, count, decimal } from '../../core/format.js';
import { md } from '../../core/markdown.js';
import { requireColumns } from '../../lake/require-columns.js';
import type { Selection } from '../../lake/workspace.js';
import { groupsOf, ranked, sumOf } from '../../trips/groups.js';
import { RIDE_MINUTES } from '../../trips/measures.js';
import { isClear } from '../../trips/resample.js';
import { asLines, plotServices, stacked } from './charts/panels.js';
import { airportRoutes, type AirportHour } from './questions/airports.js';
import { gapsByDays } from './questions/gap.js';
import { FEWEST_HOURS, FEWEST_TRIPS, isInCity, someOf, type TripGroup } from './questions/shared.js';
import { largestService, noClearGap, placeName, SERVICE_WORDS, type Answer, serviceTable } from './words.js';

type Speed = TripGroup & { place: string; pickup_hour: number; mph: number };

/** Weekday speeds by hour and borough. Long trips take the highways, so only trips of one to three miles count. */
export async function speedByHour(selection: Selection): Promise<Answer> {
  const workspace = await selection.resolve();
  requireColumns(workspace, 'The view of speed', 'pickup_hour', 'distance_miles', 'duration_min');
  const hasBoroughs = workspace.lacks('pickup_borough', 'dropoff_borough').length === 0;
  const place = hasBoroughs ? 'CASE WHEN pickup_borough = dropoff_borough THEN pickup_borough END' : "'the city'";
  const from = `(SELECT service, pickup_at, pickup_hour, ${place} AS place, distance_miles, duration_min / 60 AS hours FROM silver
    WHERE NOT is_weekend AND distance_miles BETWEEN 1 AND 3 AND ${RIDE_MINUTES} > 0) AS hops`;
  const hours = await workspace.query<Speed>(
    `SELECT service, place, pickup_hour, count(*) AS trips, sum(distance_miles) / sum(hours) AS mph FROM ${from}
     WHERE place IS NOT NULL AND pickup_hour IS NOT NULL GROUP BY ALL HAVING count(*) >= ${FEWEST_TRIPS} ORDER BY place, pickup_hour`,
  );
  const lines = groupsOf(hours, (hour) => hour.service + hour.place).filter(
    (line) => line.length >= FEWEST_HOURS && isInCity(line[0].place),
  );
  const rows = someOf(
    ranked(lines, (line) => sumOf(line, (hour) => hour.trips)).flat(),
    `The view of speed needs ${FEWEST_TRIPS} weekday trips in each of ${FEWEST_HOURS} hours.`,
  );
  const own = largestService(rows);
  const line = ranked(
    own.filter((hour) => hour.place === own[0].place),
    (hour) => hour.mph,
  );
  const [fast, slow] = [line[0], line[line.length - 1]];
  const of = (hour: Speed) =>
    `service = '${hour.service}' AND place = ${workspace.engine.dialect.text(hour.place)} AND pickup_hour = ${hour.pickup_hour}`;
  const [gap] = await gapsByDays(workspace, {
    from,
    ratios: [['distance_miles', 'hours']],
    first: of(fast),
    second: of(slow),
  });
  const [least, most] = [slow, fast].map((hour) => `${decimal(hour.mph)} mph at ${clock(hour.pickup_hour)}`);
  return {
    text: md`On weekdays a short ${SERVICE_WORDS[slow.service]} trip within ${placeName(slow.place)} averages **${least}**, against ${most}${isClear(gap) ? '' : `: ${noClearGap(gap)}`}.`,
    chart: plotServices(rows, {
      mark: 'line',
      x: 'pickup_hour',
      y: 'mph',
      color: 'place',
      sort: false,
      title: isClear(gap)
        ? `In ${placeName(slow.place)}, ${SERVICE_WORDS[slow.service]} trips slow to ${least}`
        : 'Speed through the day',
      subtitle: `Weekday trips of one to three miles${hasBoroughs ? ' within one borough' : ''}, in hours with ${FEWEST_TRIPS} or more.`,
      alt: 'Lines of speed by hour of pickup, one for each borough.',
    }),
  };
}

const routeName = ({ origin, airport }: AirportHour) => `${origin} to ${airport}`;

/** The slowest hour of a route, by the minutes that nine trips in ten keep within. */
const slowest = (route: AirportHour[]) => ranked(route, (hour) => hour.nine_in_ten)[0];

const allow = (hour: AirportHour) => count(Math.ceil(hour.nine_in_ten));

/**
 * The minutes to each airport by hour. The table has its three busiest routes, and the chart the longest of those,
 * on which a traveller can be most wrong.
 */
export async function timeToAirports(selection: Selection): Promise<Answer & { table: TextTable }> {
  const longestFirst = (routes: AirportHour[][]) => ranked(routes, (route) => slowest(route).nine_in_ten);
  const airports = groupsOf(await airportRoutes(selection), ([hour]) => hour.airport).map((routes) =>
    longestFirst(routes.slice(0, 3)),
  );
  const drawn = longestFirst(airports.map(([longest]) => longest));
  const slow = slowest(drawn[0]);
  const [quick] = ranked(drawn[0], (hour) => -hour.nine_in_ten);
  const headline = `Allow ${allow(slow)} minutes from ${placeName(slow.origin)} to ${slow.airport} at ${clock(slow.pickup_hour)}`;
  const sentence = md`On weekdays at ${clock(slow.pickup_hour)}, a ${SERVICE_WORDS[slow.service]} trip from ${placeName(slow.origin)} to ${slow.airport} takes a median ${count(slow.median)} minutes, and nine in ten arrive within **${allow(slow)}** (of ${count(slow.trips)} trips). At ${clock(quick.pickup_hour)} those figures are ${count(quick.median)} and ${allow(quick)}.`;
  const text = {
    title: headline,
    subtitle: `Weekdays, in hours with ${FEWEST_TRIPS} trips or more.`,
    alt: 'For each route, lines by hour of pickup: the median minutes, and the minutes that nine trips in ten keep within.',
  };
  const draw = (route: AirportHour[]): [string, Chart] => {
    const lines = asLines(route, { 'Nine in ten': (hour) => hour.nine_in_ten, Median: (hour) => hour.median });
    return [
      routeName(route[0]),
      plot(lines, { ...text, mark: 'line', x: 'pickup_hour', y: 'value', color: 'line', yTitle: 'Minutes' }),
    ];
  };
  // Nine in ten of a few dozen trips rests on the slowest four or five.
  const interest = (0.45 + 0.4 * Math.min(1, slow.nine_in_ten / 75)) * Math.min(1, slow.trips / 100);
  return {
    text: finding(sentence, { headline, interest, figure: 'fig-airports' }),
    chart: stacked(text, drawn.map(draw)),
    table: serviceTable(airports.flat().map(slowest), {
      Route: routeName,
      'Slowest hour': (hour) => clock(hour.pickup_hour),
      Trips: (hour) => count(hour.trips),
      Median: (hour) => count(hour.median),
      'Nine in ten': allow,
    }),
  };
}
