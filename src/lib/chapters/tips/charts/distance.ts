import { MILE_EDGES } from '../questions/gold.js';
import type { TipsByDistance } from '../questions/tipping.js';
import { categoryTip, dataOf, measureAxis, measureTip, seriesColor, type Measure } from '../../../charts/channels.js';
import type { Chart } from '../../../charts/chart.js';
import { defineChart } from '../../../charts/define-chart.js';
import { named, SERVICE } from '../../../charts/panels.js';
import { PLOT } from '../../../charts/theme.js';
import { coverage, wellFilled } from './coverage.js';

/** `4–6`, or `20+` for the last bin. */
export function milesLabel(from: number): string {
  const to = MILE_EDGES.find((edge) => edge > from);
  return to === undefined ? `${from}+` : `${from}–${to}`;
}

export function tipByDistanceChart(groups: readonly TipsByDistance[]): Chart {
  const { rows: drawn, note } = wellFilled(groups);
  const rows = named(drawn).map((row) => ({ ...row, miles: milesLabel(row.miles_from) }));
  const miles = { field: 'miles', title: 'Distance (miles)' } as const;
  const domain = MILE_EDGES.filter((edge) => rows.some((row) => row.miles_from === edge)).map(milesLabel);
  const measures: Measure<(typeof rows)[number]>[] = [
    { field: 'tip_share', title: 'Tips as a share of fares', format: 'percent' },
    { field: 'mean_fare', title: 'Mean fare', format: 'money' },
  ];
  const text = {
    title: 'Tips and fares by the length of the trip',
    subtitle: coverage(groups) + note,
    alt: 'Two line charts over distance, with a line for each service: tips as a share of fares, and the mean fare.',
  };
  return defineChart(text, {
    data: dataOf(rows, miles, SERVICE, ...measures),
    vconcat: measures.map((measure, at) => ({
      width: PLOT.width,
      height: 170,
      mark: { type: 'line', point: true },
      encoding: {
        x: { field: 'miles', type: 'ordinal', sort: domain, title: at === 0 ? null : miles.title, scale: { domain } },
        y: measureAxis(measure),
        color: seriesColor(rows, SERVICE),
        tooltip: [categoryTip(SERVICE), categoryTip(miles), measureTip(measure)],
      },
    })),
  });
}
