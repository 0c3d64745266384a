import { categoryTip, dataOf, measureAxis, measureTip, seriesColor } from './channels.js';
import type { Category, Measure, Series } from './channels.js';
import type { Chart, ChartText } from './chart.js';
import { defineChart } from './define-chart.js';
import { PLOT } from './theme.js';

export interface ScatterChartOptions<Row> extends ChartText {
  x: Measure<Row>;
  y: Measure<Row>;
  /** Sizes each point, as by the trips in its bin. */
  size?: Measure<Row>;
  series?: Series<Row>;
  /** Writes a name above each point: for a handful of points. */
  label?: Category<Row>;
}

/** Points, one for each bin or named thing, never one for each trip. */
export function scatterChart<Row>(rows: readonly Row[], options: ScatterChartOptions<Row>): Chart {
  const { x, y, size, series, label } = options;
  const sizing = size && {
    field: size.field,
    type: 'quantitative' as const,
    title: size.title,
    scale: { type: 'sqrt' as const, range: [4, 180] },
    legend: { format: measureTip(size).format, tickCount: 4 },
  };
  const names = [label, series].flatMap((category) => (category ? [categoryTip(category)] : []));
  return defineChart(options, {
    data: dataOf(rows, x, y, size, series, label),
    width: PLOT.width - (size ? 70 : 0),
    height: 340,
    encoding: {
      x: measureAxis(x),
      y: measureAxis(y),
      tooltip: [...names, measureTip(x), measureTip(y), ...(size ? [measureTip(size)] : [])],
    },
    layer: [
      {
        mark: { type: 'circle', size: label ? 90 : 30, opacity: label ? 1 : 0.7 },
        encoding: { size: sizing, color: series && seriesColor(rows, series) },
      },
      ...(label ? [{ mark: { type: 'text' as const, dy: -12 }, encoding: { text: { field: label.field } } }] : []),
    ],
  });
}
