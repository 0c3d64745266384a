import { plural } from '../../../core/format.js';
import { FEWEST_TRIPS_A_WEIGHT, type LinearPart } from '../studies/linear-part.js';
import type { TipStudy } from '../studies/study.js';
import type { Chart } from '../../../charts/chart.js';
import { defineChart } from '../../../charts/define-chart.js';
import { COLORS, TYPE } from '../../../charts/theme.js';

/** The largest standardised weights, in a panel for each part of the linear model. */
export function coefficientChart({ label, parts }: TipStudy): Chart {
  const text = {
    title: `What the linear ${label} model weighs most`,
    subtitle: `Orange raises the prediction and blue lowers it, with the other columns held still. Weights that rest on fewer than ${FEWEST_TRIPS_A_WEIGHT} trips are not shown.`,
    alt: 'Bars of the largest standardised weights, ranked by size, each named for its column.',
  };
  return defineChart(text, { vconcat: parts.map((part) => panel(part, parts.length > 1 ? 6 : 10)), spacing: 28 });
}

function panel({ name, link, coefficients, kept }: LinearPart, most: number) {
  const rows = coefficients.slice(0, most).map((row) => ({ ...row, right: Math.max(0, row.standardised) }));
  const title = `${link === 'logit' ? 'Log-odds' : 'Dollars'} for one standard deviation`;
  const sizes = rows.map(({ standardised }) => standardised);
  const scale = { domain: [Math.min(0, ...sizes), Math.max(0.01, ...sizes)], nice: true };
  const x = (field: string) => ({ field, type: 'quantitative' as const, title, scale, axis: { tickCount: 4 } });
  return {
    title: {
      text: `${name}: ${rows.length} of ${plural(kept, 'weight')}`,
      fontSize: TYPE.label,
      offset: 6,
      frame: 'group' as const,
    },
    data: { values: rows },
    width: 260,
    height: { step: 21 },
    encoding: {
      y: {
        field: 'name',
        scale: { domain: rows.map((row) => row.name) },
        axis: { title: null, ticks: false, domain: false, labelPadding: 8, labelLimit: 330 },
      },
      tooltip: [{ field: 'weight', title: 'For one unit', format: '+.3f' }],
    },
    layer: [
      {
        mark: 'bar' as const,
        encoding: {
          x: x('standardised'),
          color: { condition: { test: 'datum.standardised > 0', value: COLORS.accent }, value: COLORS.main },
        },
      },
      {
        mark: { type: 'text' as const, align: 'left' as const, dx: 4, color: COLORS.ink },
        encoding: { x: x('right'), text: { field: 'standardised', format: '+.3f' } },
      },
    ],
  };
}
