import { binLabel } from '../questions/duration-bins.js';
import { dollarsPerHour, FEWEST_TRIPS, type DriverEarnings, type Work } from '../questions/earnings.js';
import { someOf } from '../questions/shared.js';
import { plural } from '../../../core/format.js';
import type { Chart } from '../../../charts/chart.js';
import { columnChart } from '../../../charts/column-chart.js';
import { lineChart } from '../../../charts/line-chart.js';
import { named, SERVICE, servicePanels } from '../../../charts/panels.js';
import { COLORS } from '../../../charts/theme.js';
import { HOUR_AXIS } from './hours.js';

const RATE = { field: 'rate', title: 'Earned per hour', format: 'money' } as const;

function withRates<Group extends Work>(groups: readonly Group[], idleMinutes: number) {
  const enough = groups.filter(({ trips }) => trips >= FEWEST_TRIPS);
  return someOf(enough, `The chart of earnings needs groups of ${FEWEST_TRIPS} trips.`).map((group) => ({
    ...group,
    rate: dollarsPerHour(group, idleMinutes),
  }));
}

const assumptions = (idleMinutes: number) =>
  `Before costs, with ${plural(idleMinutes, 'idle minute')} for each trip. Groups of under ${FEWEST_TRIPS} trips are left out.`;

export function binEarningsChart({ bins, idleMinutes }: DriverEarnings): Chart {
  const rows = named(withRates(bins, idleMinutes)).map((bin) => ({ ...bin, label: binLabel(bin.minutes_from) }));
  const order = [...new Set(rows.toSorted((a, b) => a.minutes_from - b.minutes_from).map((bin) => bin.label))];
  return columnChart(rows, {
    title: 'What a driver earns per hour, by the length of the trip',
    subtitle: assumptions(idleMinutes),
    alt: 'Columns of dollars earned per hour for each duration bin and service.',
    x: { field: 'label', title: 'Duration (minutes)', order },
    y: RATE,
    series: SERVICE,
  });
}

export function hourEarningsChart({ hours, idleMinutes }: DriverEarnings): Chart {
  const text = {
    title: 'What a driver earns per hour, through the day',
    subtitle: assumptions(idleMinutes),
    alt: 'For each service, lines of dollars earned per hour by hour of pickup, for weekdays and weekends.',
  };
  const rows = withRates(hours, idleMinutes).map((hour) => ({
    ...hour,
    days: hour.is_weekend ? 'Weekends' : 'Weekdays',
  }));
  const series = { field: 'days', title: 'Days', colors: { Weekdays: COLORS.main, Weekends: COLORS.accent } } as const;
  const top = 10 * Math.ceil(Math.max(...rows.map((row) => row.rate)) / 10);
  return servicePanels(rows, text, {
    beside: true,
    draw: (own) => lineChart(own, { ...text, x: HOUR_AXIS, y: { ...RATE, domain: [0, top] }, series }),
  });
}
