import type { TipsByHour } from '../questions/tipping.js';
import { WEEKDAYS } from '../../../core/format.js';
import { categoryTip, dataOf, labelsOf, measureTip } from '../../../charts/channels.js';
import type { Chart } from '../../../charts/chart.js';
import { defineChart } from '../../../charts/define-chart.js';
import { named, SERVICE } from '../../../charts/panels.js';
import { TYPE } from '../../../charts/theme.js';
import { coverage, wellFilled, withShares, type Base } from './coverage.js';

const DAYS = WEEKDAYS.map((day) => day.slice(0, 3));
const HOURS = Array.from({ length: 24 }, (_, hour) => hour);

export function tipByHourChart(groups: readonly TipsByHour[], base: Base = 'fare'): Chart {
  const { rows: drawn, note } = wellFilled(withShares(groups, base));
  const rows = named(drawn).map((row) => ({ ...row, day: DAYS[row.weekday - 1] }));
  const day = { field: 'day', title: 'Weekday' } as const;
  const hour = { field: 'pickup_hour', title: 'Hour of pickup' } as const;
  const share = { field: 'share', title: `Of the ${base}`, format: 'percent' } as const;
  const plain = { ticks: false, domain: false, labelPadding: 5 };
  const services = labelsOf(rows, SERVICE).map(String);
  const text = {
    title: `Tips as a share of the ${base}, by weekday and hour`,
    subtitle: coverage(groups) + (services.length > 1 ? ' Each service has its own colour scale.' : '') + note,
    alt: `A heatmap of tips as a share of the ${base} in each hour of each weekday.`,
  };
  return defineChart(text, {
    vconcat: services.map((name) => {
      const own = rows.filter((row) => row.name === name);
      return {
        ...(services.length > 1 && { title: { text: name, fontSize: TYPE.label, offset: 4, frame: 'group' } }),
        data: dataOf(own, day, hour, share),
        width: 500,
        height: 140,
        mark: { type: 'rect', stroke: 'white', strokeWidth: 1 },
        encoding: {
          x: { ...categoryTip(hour), scale: { domain: HOURS }, axis: plain },
          y: { ...categoryTip(day), scale: { domain: DAYS }, axis: { ...plain, title: null } },
          color: {
            field: share.field,
            type: 'quantitative',
            title: share.title,
            legend: { format: '.1~%', gradientLength: 115 },
          },
          tooltip: [categoryTip(day), categoryTip(hour), measureTip(share)],
        },
      };
    }),
    resolve: { scale: { color: 'independent' } },
  });
}
