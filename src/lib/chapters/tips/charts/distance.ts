import { percent } from '../../../core/format.js';
import { byService, sumOf } from '../../../trips/groups.js';
import { ENOUGH_TRIPS } from '../questions/generosity.js';
import { MILE_EDGES } from '../questions/gold.js';
import type { TipsByDistance } from '../questions/tipping.js';
import { categoryTip, dataOf, measureAxis, measureTip, seriesColor, type Measure } from '../../../charts/channels.js';
import type { Chart } from '../../../charts/chart.js';
import { defineChart } from '../../../charts/define-chart.js';
import { named, SERVICE } from '../../../charts/panels.js';
import { PLOT } from '../../../charts/theme.js';
import { coverage, wellFilled, withShares, type Base } from './coverage.js';

/** `4–6`, or `20+` for the last bin. */
export function milesLabel(from: number): string {
  const to = MILE_EDGES.find((edge) => edge > from);
  return to === undefined ? `${from}+` : `${from}–${to}`;
}

export function tipByDistanceChart(groups: readonly TipsByDistance[], base: Base = 'fare'): Chart {
  const { rows: drawn, note } = wellFilled(withShares(groups, base));
  const rows = named(drawn).map((row) => ({ ...row, miles: milesLabel(row.miles_from) }));
  const miles = { field: 'miles', title: 'Distance (miles)' } as const;
  const domain = MILE_EDGES.filter((edge) => rows.some((row) => row.miles_from === edge)).map(milesLabel);
  const measures: Measure<(typeof rows)[number]>[] = [
    { field: 'share', title: `Share of the ${base}`, format: 'percent' },
    { field: 'mean_fare', title: 'Mean fare', format: 'money' },
  ];
  // The longest trips are few and odd, so the title speaks of bins that hold at least 1% of the trips.
  const large = rows.filter(({ trips }) => trips >= Math.max(ENOUGH_TRIPS, sumOf(rows, (row) => row.trips) / 100));
  const [first, last] = [large[0], large[large.length - 1]];
  const tells = large.length > 1 && byService(rows).length === 1;
  const text = {
    title: tells
      ? `Tips are ${percent(first.share, 0)} of the ${base} at ${first.miles} miles, and ${percent(last.share, 0)} at ${last.miles}`
      : 'Tips and fares by the length of the trip',
    subtitle: coverage(groups) + note,
    alt: `Two line charts over distance: tips as a share of the ${base}, and the mean fare.`,
  };
  return defineChart(text, {
    data: dataOf(rows, miles, SERVICE, ...measures),
    vconcat: measures.map((measure, at) => ({
      width: PLOT.width,
      height: 120,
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
