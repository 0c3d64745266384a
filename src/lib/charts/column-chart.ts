import { categoryAxis, categoryTip, dataOf, labelsOf, measureAxis, measureTip, seriesColor } from './channels.js';
import type { Category, Measure, Series } from './channels.js';
import type { Chart, ChartText } from './chart.js';
import { defineChart } from './define-chart.js';
import { withLayers } from './layers.js';
import { PLOT } from './theme.js';

/** Up to this many bars have room for their values. */
const MOST_WRITTEN = 10;

export interface ColumnChartOptions<Row> extends ChartText {
  x: Category<Row>;
  y: Measure<Row>;
  series?: Series<Row>;
  /** Piles the series up, for parts of a whole. Default: side by side. */
  stacked?: boolean;
}

/** Upright bars over short, ordered labels: hours, weekdays, months, bins. */
export function columnChart<Row>(rows: readonly Row[], options: ColumnChartOptions<Row>): Chart {
  const { x, y, series, stacked = false } = options;
  const color = series && seriesColor(rows, series);
  const chart = defineChart(options, {
    data: dataOf(rows, x, y, series),
    ...PLOT,
    mark: 'bar',
    // A few labels keep the width that each of eight would have.
    config: { scale: { bandPaddingOuter: Math.max(0.1, (8 - labelsOf(rows, x).length) / 2) } },
    encoding: {
      x: { ...categoryAxis(rows, x), axis: { ticks: false, labelPadding: 6, labelOverlap: true, labelSeparation: 6 } },
      ...(color && !stacked ? { xOffset: { field: color.field, scale: { domain: color.scale.domain } } } : {}),
      y: { ...measureAxis(y), stack: stacked ? 'zero' : null },
      color,
      tooltip: [categoryTip(x), ...(series ? [categoryTip(series)] : []), measureTip(y)],
    },
  });
  const bars = labelsOf(rows, x).length * (color && !stacked ? color.scale.domain.length : 1);
  if (
    bars > MOST_WRITTEN ||
    rows.some((row) => Math.abs(Number(row[y.field])) >= 1e7) ||
    (stacked && bars < rows.length)
  )
    return chart;
  const { encoding } = chart.spec as { encoding: { x: object; xOffset?: object } };
  const values = {
    // A negative bar's value stands above zero, where nothing else is.
    transform: [
      { filter: { field: y.field, valid: true } },
      { calculate: `max(0, datum[${JSON.stringify(y.field)}])`, as: 'labelAt' },
    ],
    mark: { type: 'text', baseline: 'bottom', dy: -3 },
    encoding: {
      x: encoding.x,
      xOffset: encoding.xOffset,
      y: { ...measureAxis(y), field: 'labelAt' },
      text: measureTip(y),
    },
  };
  return withLayers(chart, [values]);
}
