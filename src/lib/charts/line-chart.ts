import { categoryTip, dataOf, dateAxis, dateTip, measureAxis, measureTip, seriesColor } from './channels.js';
import type { Dates, Measure, Series } from './channels.js';
import type { Chart, ChartText } from './chart.js';
import { defineChart } from './define-chart.js';
import { withLineLabels } from './line-labels.js';
import { PLOT } from './theme.js';

export interface LineChartOptions<Row> extends ChartText {
  x: Measure<Row> | Dates<Row>;
  y: Measure<Row>;
  series?: Series<Row>;
}

/** Lines over a number or a date. Short ones have their points marked, and each is named at its end where that fits. */
export function lineChart<Row>(rows: readonly Row[], options: LineChartOptions<Row>): Chart {
  const { x, y, series } = options;
  const positions = new Set(rows.map((row) => row[x.field])).size;
  const chart = defineChart(options, {
    data: dataOf(rows, x, y, series),
    ...PLOT,
    mark: { type: 'line', point: positions <= 36 && { size: 28 }, strokeWidth: positions > 150 ? 1.3 : 2 },
    encoding: {
      x: 'dates' in x ? dateAxis(rows, x) : measureAxis({ scale: 'fit', ...x }),
      y: measureAxis(y),
      color: series && seriesColor(rows, series),
      tooltip: ['dates' in x ? dateTip(x) : measureTip(x), ...(series ? [categoryTip(series)] : []), measureTip(y)],
    },
  });
  return series ? withLineLabels(chart, rows, { x, y, series }) : chart;
}
