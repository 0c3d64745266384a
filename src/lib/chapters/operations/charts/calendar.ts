// Charts over weeks and days.
import { dateOf, dayOf } from '../../../core/days.js';
import type { Chart, ChartText } from '../../../charts/chart.js';
import { lineChart } from '../../../charts/line-chart.js';
import { panel, panelGrid } from '../../../charts/panels.js';
import { plot } from '../../../charts/plot/plot.js';
import { COLORS } from '../../../charts/theme.js';
import { money } from '../../../core/format.js';
import { SERVICE_NAMES, type Service } from '../../../tlc/services.js';
import { byService, sumOf } from '../../../trips/groups.js';
import type { DayTolls, WeekCharges } from '../questions/days.js';
import { type DemandForecast, isThin } from '../questions/forecast.js';
import { largestService, SERVICE_WORDS } from '../words.js';
import { asLines, stacked } from './panels.js';

/** More days than this would be a smear. */
const MOST_DAYS = 731;

/** Each service's last two years. */
export function latest<Row extends { service: Service }>(rows: readonly Row[], dateIn: (row: Row) => string): Row[] {
  return byService(rows).flatMap((own) => {
    const from = dayOf(dateIn(own[own.length - 1])) - MOST_DAYS;
    return own.filter((row) => dayOf(dateIn(row)) > from);
  });
}

interface Timeline<Row> extends ChartText {
  dateIn: (row: Row) => string;
  /** The days from one row to the next. Lines break at a longer gap. */
  step: number;
  /** The line in the background, and the one to look at. */
  lines: Record<string, (row: Row) => number | null>;
  y: { title: string; format: 'money' | 'count' };
}

/** Two low lines over dates, for each service. */
export function timeline<Row extends { service: Service }>(rows: readonly Row[], options: Timeline<Row>): Chart {
  const { dateIn, step, lines, y } = options;
  const colors = Object.fromEntries(Object.keys(lines).map((line, at) => [line, [COLORS.muted, COLORS.main][at]]));
  const draw = (own: Row[]) => {
    const points = Object.entries(lines).flatMap(([line, valueOf]) =>
      own.flatMap((row, at) => {
        const [day, point] = [dayOf(dateIn(row)), { day: dateIn(row), line, value: valueOf(row) }];
        const isAfterGap = at > 0 && day - dayOf(dateIn(own[at - 1])) > step;
        return isAfterGap ? [{ day: dateOf(day - 1), line, value: null }, point] : [point];
      }),
    );
    const x = { field: 'day', title: '', dates: 'day' } as const;
    return lineChart(points, {
      ...options,
      x,
      y: { field: 'value', ...y },
      series: { field: 'line', title: 'Line', colors },
    });
  };
  const services = byService(rows);
  const heading = (own: Row[]) => (services.length > 1 ? SERVICE_NAMES[own[0].service] : '');
  const spanOf = (own: Row[]) => dayOf(dateIn(own[own.length - 1])) - dayOf(dateIn(own[0])) + step;
  const mayBeCut = services.some((own) => spanOf(own) >= MOST_DAYS);
  return panelGrid(
    { ...options, ...(mayBeCut && { subtitle: 'Over the last two years of the trips.' }) },
    services.map((own) => [panel(heading(own), draw(own), { height: services.length > 1 ? 110 : 140 })]),
  );
}

export function tollsChart(days: readonly DayTolls[]): Chart {
  const drawn = latest(days, (day) => day.pickup_day);
  const own = largestService(drawn);
  return timeline(drawn, {
    title: `Tolls on these ${SERVICE_WORDS[own[0].service]} trips come to ${money(sumOf(own, (day) => day.tolls) / own.length, 0)} a day`,
    alt: 'A line of daily tolls, and a smoother line of their 30-day mean.',
    dateIn: (day) => day.pickup_day,
    step: 1,
    lines: { 'Each day': (day) => day.tolls, '30-day mean': (day) => day.mean_of_30 },
    y: { title: 'Tolls a day', format: 'money' },
  });
}

export function chargesChart(weeks: readonly WeekCharges[]): Chart {
  const drawn = latest(weeks, (week) => week.monday);
  const own = largestService(drawn);
  const perTrip = (charge: 'extra' | 'mta_tax') =>
    money(sumOf(own, (week) => week[charge]) / sumOf(own, (week) => week.trips));
  return timeline(drawn, {
    title: `A ${SERVICE_WORDS[own[0].service]} trip carries ${perTrip('extra')} of extras and ${perTrip('mta_tax')} of MTA tax`,
    alt: 'One line of weekly extras, and one of weekly MTA tax.',
    dateIn: (week) => week.monday,
    step: 7,
    lines: { 'MTA tax': (week) => week.mta_tax, Extras: (week) => week.extra },
    y: { title: 'Charged in the week', format: 'money' },
  });
}

export function forecastChart(all: readonly DemandForecast[]): Chart {
  const forecasts = all.every(isThin) ? largestService(all) : all.filter((forecast) => !isThin(forecast));
  const heading = ({ service, example }: DemandForecast) => `${SERVICE_NAMES[service]}: ${example.zone}`;
  const text = {
    title: `A week of pickups in ${forecasts.length > 1 ? 'the busiest zone' : forecasts[0].example.zone}, and two forecasts`,
    subtitle: 'The first test week. In quieter zones, chance counts for more.',
    alt: 'Hourly pickups over one week, with the smoothed forecast and the same hour of the week before.',
  };
  const draw = ({ testFrom, example: { actual, smoothed, lastWeek } }: DemandForecast) => {
    const hours = actual.map((_, at) => ({ at, time: new Date(Date.parse(testFrom) + at * 3_600_000).toISOString() }));
    const lines = asLines(hours, {
      Actual: ({ at }) => actual[at],
      Smoothed: ({ at }) => smoothed[at],
      'Last week': ({ at }) => lastWeek[at],
    });
    return plot(lines, {
      ...text,
      mark: 'line',
      x: 'time',
      y: 'value',
      color: 'line',
      sort: false,
      yTitle: 'Pickups an hour',
    });
  };
  return stacked(
    text,
    forecasts.map((forecast) => [heading(forecast), draw(forecast)]),
  );
}
