import {
  categoryAxis,
  categoryTip,
  dataOf,
  labelsOf,
  measureAxis,
  measureTip,
  seriesColor,
  widestOf,
} from './channels.js';
import type { Category, Measure, Series } from './channels.js';
import type { Chart, ChartText } from './chart.js';
import { defineChart } from './define-chart.js';
import { COLORS, PAGE_WIDTH } from './theme.js';

export interface BarChartOptions<Row> extends ChartText {
  label: Category<Row>;
  value: Measure<Row>;
  /** Sets bars side by side under each label. */
  series?: Series<Row>;
}

/** Horizontal bars, each with its value written beside it: for comparing named things. */
export function barChart<Row>(rows: readonly Row[], options: BarChartOptions<Row>): Chart {
  const { label, value, series } = options;
  const color = series && seriesColor(rows, series);
  const grouped = series !== undefined && new Set(rows.map((row) => row[label.field])).size < rows.length;
  return defineChart(options, {
    data: dataOf(rows, label, value, series),
    // With its labels on one side and its values on the other, it is as wide as any other chart.
    width: Math.max(280, PAGE_WIDTH - widestOf(labelsOf(rows, label)) - 40),
    height: { step: grouped ? 17 : 25 },
    config: { scale: { bandPaddingInner: 0.2, offsetBandPaddingInner: 0.1 } },
    encoding: {
      y: { ...categoryAxis(rows, label), axis: { title: null, ticks: false, domain: false, labelPadding: 8 } },
      ...(grouped ? { yOffset: { field: series.field, scale: { domain: color?.scale.domain } } } : {}),
      tooltip: [categoryTip(label), ...(series ? [categoryTip(series)] : []), measureTip(value)],
    },
    layer: [
      { mark: 'bar', encoding: { x: { ...measureAxis(value), stack: null }, color } },
      {
        // A negative bar's value stands right of zero, where nothing else is.
        transform: [{ calculate: `max(0, datum[${JSON.stringify(value.field)}])`, as: 'labelAt' }],
        mark: { type: 'text', align: 'left', dx: 4, color: COLORS.ink },
        encoding: { x: { field: 'labelAt', type: 'quantitative', title: value.title }, text: measureTip(value) },
      },
    ],
  });
}
