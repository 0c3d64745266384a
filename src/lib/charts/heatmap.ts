import { decimal } from '../core/format.js';
import { categoryAxis, categoryTip, dataOf, measureAxis, measureTip, widestOf } from './channels.js';
import type { Category, Measure } from './channels.js';
import type { Chart, ChartText } from './chart.js';
import { defineChart } from './define-chart.js';
import { COLORS, PLOT, RAMP } from './theme.js';

export interface HeatmapOptions<Row> extends ChartText {
  x: Category<Row>;
  y: Category<Row>;
  value: Measure<Row>;
  /** Colours from −1 through white to 1, and writes each value in its cell. */
  correlation?: boolean;
}

/** About how many pixels the longest value needs. */
function roomFor<Row>(rows: readonly Row[], { field, format, digits = 2 }: Measure<Row>): number {
  const largest = rows.reduce((most, row) => Math.max(most, Math.abs(Number(row[field]))), 0);
  return 14 + widestOf([decimal(format === 'percent' ? largest * 100 : largest, digits)]);
}

/** The colours of a value, with their key above the plot. Values of both signs part at zero. */
export function valueColor<Row>(rows: readonly Row[], value: Measure<Row>) {
  const values = rows.map((row) => Number(row[value.field])).sort((a, b) => a - b);
  const [least, most] = value.domain ?? [values[0], values[values.length - 1]];
  const size = Math.max(-least, most);
  const isLog = value.scale === 'log';
  const field = `datum[${JSON.stringify(value.field)}]`;
  const [scale, isDark] =
    least < 0 && most > 0
      ? [{ scheme: 'blueorange' as const, domain: [-size, size] }, `abs(${field}) > ${0.65 * size}`]
      : [
          { type: isLog ? ('log' as const) : ('linear' as const), range: RAMP, domain: [least, most] },
          `${field} > ${isLog ? least * (most / least) ** 0.55 : least + 0.55 * (most - least)}`,
        ];
  const { format, labelExpr, values: ticks } = { labelExpr: undefined, values: undefined, ...measureAxis(value).axis };
  const key = { orient: 'top' as const, gradientLength: 320, gradientThickness: 10, tickCount: 4, titleLimit: 400 };
  const legend =
    least < most ? { ...key, format, labelExpr, values: ticks?.filter((tick) => tick >= least && tick <= most) } : null;
  return { color: { field: value.field, type: 'quantitative' as const, title: value.title, scale, legend }, isDark };
}

/** A grid of cells, coloured by a value, which is also written where there is room. */
export function heatmap<Row>(rows: readonly Row[], options: HeatmapOptions<Row>): Chart {
  const { x, y, value, correlation = false } = options;
  const [across, down] = [categoryAxis(rows, x), categoryAxis(rows, y)];
  const labels = across.scale.domain;
  const width = Math.min(Math.max(340, PLOT.width + 20 - widestOf(down.scale.domain)), labels.length * 76);
  const cell = width / labels.length;
  const isSteps = x.steps ?? typeof labels[0] === 'number';
  const room = Math.ceil((widestOf(labels) + (isSteps ? 8 : 1)) / cell);
  const every = [1, 2, 3, 4, 6].find((step) => step >= room) ?? room;
  const thinned = isSteps
    ? { values: labels.filter((_label, at) => at % every === 0) as string[] }
    : { labelAngle: -45 };
  const plain = { ticks: false, domain: false, labelPadding: 5 };
  const { color, isDark } = valueColor(rows, correlation ? { ...value, domain: [-1, 1] } : value);
  const written = {
    mark: 'text' as const,
    encoding: {
      text: measureTip(correlation ? { ...value, format: 'decimal', digits: 2 } : value),
      color: { condition: { test: isDark, value: 'white' }, value: COLORS.ink },
    },
  };
  return defineChart(options, {
    data: dataOf(rows, x, y, value),
    width,
    height: { step: correlation ? 32 : down.scale.domain.length > 16 ? 17 : 28 },
    encoding: {
      x: { ...across, axis: { ...plain, ...(room > 1 && thinned) } },
      y: { ...down, axis: plain },
      tooltip: [categoryTip(y), categoryTip(x), measureTip(value)],
    },
    layer: [
      { mark: { type: 'rect', stroke: 'white', strokeWidth: cell > 6 ? 1 : 0 }, encoding: { color } },
      ...(correlation || cell >= Math.max(40, roomFor(rows, value)) ? [written] : []),
    ],
  });
}
