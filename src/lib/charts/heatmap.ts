import { categoryAxis, categoryTip, dataOf, measureAxis, measureTip } from './channels.js';
import type { Category, Measure } from './channels.js';
import type { Chart, ChartText } from './chart.js';
import { defineChart } from './define-chart.js';
import { COLORS } from './theme.js';

export interface HeatmapOptions<Row> extends ChartText {
  x: Category<Row>;
  y: Category<Row>;
  value: Measure<Row>;
  /** Colours from −1 through white to 1, and writes each value in its cell. */
  correlation?: boolean;
}

/** A grid of cells, coloured by a value. */
export function heatmap<Row>(rows: readonly Row[], options: HeatmapOptions<Row>): Chart {
  const { x, y, value, correlation = false } = options;
  const across = categoryAxis(rows, x);
  const width = Math.min(500, across.scale.domain.length * 64);
  const longest = Math.max(...across.scale.domain.map((label) => String(label).length));
  const crowded = longest * 6.5 > width / across.scale.domain.length;
  const plain = { ticks: false, domain: false, labelPadding: 5 };
  const scale = correlation
    ? { scheme: 'blueorange' as const, domain: [-1, 1] }
    : { type: value.scale === 'log' ? ('log' as const) : ('linear' as const), domain: value.domain };
  const strong = `abs(datum[${JSON.stringify(value.field)}]) > 0.65`;
  const written = {
    mark: 'text' as const,
    encoding: {
      text: { field: value.field, format: '.2f' },
      color: { condition: { test: strong, value: 'white' }, value: COLORS.ink },
    },
  };
  return defineChart(options, {
    data: dataOf(rows, x, y, value),
    width,
    height: { step: correlation ? 32 : 24 },
    encoding: {
      x: { ...across, axis: { ...plain, labelAngle: crowded ? -40 : 0 } },
      y: { ...categoryAxis(rows, y), axis: plain },
      tooltip: [categoryTip(y), categoryTip(x), measureTip(value)],
    },
    layer: [
      {
        mark: { type: 'rect', stroke: 'white', strokeWidth: 1 },
        encoding: {
          color: {
            field: value.field,
            type: 'quantitative',
            title: value.title,
            scale,
            legend: { format: measureAxis(value).axis.format, gradientLength: 130 },
          },
        },
      },
      ...(correlation ? [written] : []),
    ],
  });
}
