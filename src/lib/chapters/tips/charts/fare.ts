import { byService } from '../../../trips/groups.js';
import { pooled, type TipsByFare } from '../questions/tipping.js';
import { dataOf, labelsOf, measureAxis, measureTip } from '../../../charts/channels.js';
import type { Chart } from '../../../charts/chart.js';
import { defineChart } from '../../../charts/define-chart.js';
import { named, SERVICE } from '../../../charts/panels.js';
import { PLOT } from '../../../charts/theme.js';
import { coverage } from './coverage.js';

const TOP = { fare: 100, tip: 25 };

/** A cell with less of its service's trips than this is too small to see. */
const LEAST_SHARE = 1e-4;

export function tipByFareChart(cells: readonly TipsByFare[]): Chart {
  const rows = byService(named(cells)).flatMap((own) => {
    const { trips } = pooled(own);
    return own
      .map((cell) => ({
        ...cell,
        share: cell.trips / trips,
        fare: cell.fare_from + 2.5,
        tip: Math.max(0, cell.tip_up_to - 0.5),
      }))
      .filter(({ fare, tip, share, mean_miles }) => {
        return fare < TOP.fare && tip < TOP.tip && share >= LEAST_SHARE && mean_miles !== null;
      });
  });
  const fare = { field: 'fare', title: 'Fare', format: 'money' } as const;
  const tip = { field: 'tip', title: 'Tip', format: 'money' } as const;
  const miles = { field: 'mean_miles', title: 'Mean miles' } as const;
  const share = { field: 'share', title: 'Share of trips', format: 'percent' } as const;
  const services = labelsOf(rows, SERVICE).map(String);
  const text = {
    title: 'Tip against fare, coloured by distance',
    subtitle: `${coverage(cells)} A dot is a step of $5 in fare and $1 in tip, with at least 1 trip in 10,000. Fares over $${TOP.fare} and tips over $${TOP.tip} are off the chart.`,
    alt: 'Dots on a grid of fare and tip, sized by their share of trips and coloured by mean distance.',
  };
  return defineChart(text, {
    data: dataOf(rows, SERVICE, fare, tip, miles, share),
    facet: {
      row: {
        field: SERVICE.field,
        sort: services,
        header: services.length > 1 ? { labelOrient: 'top', labelAnchor: 'start' } : null,
      },
    },
    spec: {
      width: PLOT.width - 110,
      height: services.length > 1 ? 210 : PLOT.height,
      mark: { type: 'circle', opacity: 0.9 },
      encoding: {
        x: measureAxis({ ...fare, domain: [0, TOP.fare] }),
        y: measureAxis({ ...tip, domain: [0, TOP.tip] }),
        color: {
          field: miles.field,
          type: 'quantitative',
          title: miles.title,
          scale: { scheme: 'viridis', domain: [0, 20], clamp: true },
          legend: { gradientLength: 110, labelExpr: "datum.value < 20 ? datum.label : '20+'" },
        },
        size: {
          field: share.field,
          type: 'quantitative',
          title: share.title,
          scale: { type: 'sqrt', domain: [0, 0.2], range: [5, 260], clamp: true },
          legend: { format: '.1~%', values: [0.001, 0.01, 0.1] },
        },
        tooltip: [fare, tip, miles, share].map((measure) => measureTip<(typeof rows)[number]>(measure)),
      },
    },
  });
}
