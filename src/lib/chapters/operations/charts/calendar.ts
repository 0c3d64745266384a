// Charts over months, weeks and days.
import { dayNumber, dayText, type DayTolls, type WeekCharges } from '../questions/days.js';
import type { DemandForecast } from '../questions/forecast.js';
import type { PeriodSummary } from '../questions/periods.js';
import { someOf } from '../questions/shared.js';
import { SERVICE_NAMES } from '../../../tlc/services.js';
import { dateAxis, dateTip, measureAxis, measureTip, seriesColor } from '../../../charts/channels.js';
import type { Chart, ChartText } from '../../../charts/chart.js';
import { defineChart } from '../../../charts/define-chart.js';
import { inServiceColor, panel, panelGrid, servicePanels } from '../../../charts/panels.js';
import { COLORS, PLOT } from '../../../charts/theme.js';

/** More days than this would be a smear. */
const MOST_DAYS = 731;

interface Timeline {
  /** Each point's day and its value on each line. */
  points: { day: string; values: (number | null)[] }[];
  /** The name and colour of each line. */
  lines: Record<string, string>;
  y: { title: string; format: 'money' | 'count' };
  /** Lines break where points are further apart than this many days. */
  step: number;
}

/** Lines over dates that leave a gap where the files do. The data is CSV, at a fifth of the size of rows. */
function timeline(text: ChartText, { points, lines, y, step }: Timeline): Chart {
  const names = Object.keys(lines);
  const records = points.flatMap(({ day, values }, at) => {
    const record = [day, ...values.map((value) => (value === null ? '' : Math.round(value * 100) / 100))].join();
    const isAfterGap = at > 0 && dayNumber(day) - dayNumber(points[at - 1].day) > step;
    return isAfterGap ? [dayText(dayNumber(day) - 1) + ','.repeat(names.length), record] : [record];
  });
  const parse = Object.fromEntries(names.map((name) => [name, 'number' as const]));
  const series = seriesColor(
    names.map((line) => ({ line })),
    { field: 'line', title: 'Line', colors: lines },
  );
  const date = { field: 'day', title: 'Date', dates: 'day' } as const;
  return defineChart(text, {
    data: { values: [['day', ...names].join(), ...records].join('\n'), format: { type: 'csv', parse } },
    ...PLOT,
    transform: [{ fold: names, as: ['line', 'value'] }],
    mark: {
      type: 'line',
      strokeWidth: points.length > 150 ? 1.3 : 2,
      point: step > 7 && { size: 20 },
      invalid: 'break-paths-show-domains',
    },
    encoding: {
      x: { ...dateAxis(points, date), title: null },
      y: measureAxis({ field: 'value', ...y }),
      color: series,
      tooltip: [dateTip(date), measureTip({ field: 'value', ...y })],
    },
  });
}

/** The points of the last two years. */
function latest({ points, ...rest }: Timeline): Timeline {
  const from = dayNumber(points[points.length - 1].day) - MOST_DAYS;
  return { ...rest, points: points.filter(({ day }) => dayNumber(day) > from) };
}

export function monthlyChart(months: readonly PeriodSummary[]): Chart {
  const text = { title: 'Trips in each month', alt: 'For each service, a line of its trips in each month.' };
  const drawn = months.filter((month) => months.some((other) => other !== month && other.service === month.service));
  const draw = (own: PeriodSummary[]) => {
    const points = own.map(({ period, trips }) => ({ day: `${period}-01`, values: [trips] }));
    const y = { title: 'Trips', format: 'count' } as const;
    return inServiceColor(timeline(text, { points, lines: { Trips: COLORS.main }, y, step: 31 }), own[0].service);
  };
  return servicePanels(someOf(drawn, 'The chart by month needs more than one.'), text, {
    draw,
    changes: { height: 150 },
  });
}

export function tollsChart(days: readonly DayTolls[]): Chart {
  const text = {
    title: 'Tolls paid each day',
    subtitle: 'Up to the last two years. The mean is of the 30 days that end on each day.',
    alt: 'For each service, a line of daily tolls and a smoother line of their 30-day mean.',
  };
  const lines = { 'Each day': COLORS.muted, '30-day mean': COLORS.main };
  return servicePanels(days, text, {
    draw: (own) => {
      const points = own.map((day) => ({ day: day.pickup_day, values: [day.tolls, day.mean_of_30] }));
      return timeline(text, latest({ points, lines, y: { title: 'Tolls a day', format: 'money' }, step: 1 }));
    },
  });
}

export function chargesChart(weeks: readonly WeekCharges[]): Chart {
  const text = {
    title: 'Extras against MTA tax, week by week',
    subtitle: 'Whole weeks from Monday, up to the last two years.',
    alt: 'For each service, one line of weekly extras and one of weekly MTA tax.',
  };
  const lines = { Extras: COLORS.accent, 'MTA tax': COLORS.main };
  return servicePanels(weeks, text, {
    draw: (own) => {
      const points = own.map((week) => ({ day: week.monday, values: [week.extra, week.mta_tax] }));
      return timeline(text, latest({ points, lines, y: { title: 'Charged in the week', format: 'money' }, step: 7 }));
    },
  });
}

export function forecastChart(forecasts: readonly DemandForecast[]): Chart {
  const text = {
    title: 'A week of pickups in the busiest zone, and two forecasts of it',
    subtitle: 'The first test week. Both forecasts use only the weeks before it.',
    alt: 'For each service, hourly pickups over one week, with the smoothed forecast and the same hour of the week before.',
  };
  const lines = { 'Same hour last week': COLORS.muted, Actual: COLORS.ink, 'Smoothed forecast': COLORS.accent };
  const names = Object.keys(lines);
  const trips = { field: 'value', title: 'Pickups an hour' } as const;
  const panels = forecasts.map(({ service, testFrom, example: { zone, actual, smoothed, lastWeek } }) => {
    const records = actual.map((_, hour) =>
      [Date.parse(testFrom) + hour * 3_600_000, lastWeek[hour], actual[hour], smoothed[hour].toFixed(1)].join(),
    );
    const parse = Object.fromEntries(['time', ...names].map((name) => [name, 'number' as const]));
    const chart = defineChart(text, {
      data: { values: [['time', ...names].join(), ...records].join('\n'), format: { type: 'csv', parse } },
      width: PLOT.width,
      height: forecasts.length > 1 ? 130 : 170,
      transform: [{ fold: names, as: ['line', 'value'] }],
      mark: { type: 'line', strokeWidth: 1.4 },
      encoding: {
        x: {
          field: 'time',
          type: 'temporal',
          title: null,
          scale: { type: 'utc' },
          axis: { format: '%a %-d %b', tickCount: 'day', labelAlign: 'left', labelFlush: false },
        },
        y: measureAxis(trips),
        color: seriesColor(
          names.map((line) => ({ line })),
          { field: 'line', title: 'Line', colors: lines },
        ),
        tooltip: [{ field: 'line', title: 'Line' }, measureTip(trips)],
      },
    });
    return [panel(`${SERVICE_NAMES[service]}: ${zone}, ${testFrom.slice(0, 4)}`, chart)];
  });
  return panelGrid(text, panels);
}
