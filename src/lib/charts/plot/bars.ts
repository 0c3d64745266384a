import { inSentence } from '../../core/format.js';
import { barChart } from '../bar-chart.js';
import { widestOf } from '../channels.js';
import { columnChart } from '../column-chart.js';
import { PLOT } from '../theme.js';
import { bandAxis, type Drawn, numberAxis, valueReading } from './axes.js';
import { type Drawing, extremes, seriesOf, titleBy } from './drawing.js';
import type { Gathered } from './gather.js';
import { isLog } from './options.js';
import type { Plan } from './plan.js';

/** More bars than these, side by side, are too thin to compare. */
const MOST_BARS = 50;

/** Upright bars over steps or a few short names, and otherwise bars on their side. */
export function drawBars(plan: Plan, gathered: Gathered): Drawing {
  const color = seriesOf(plan, gathered);
  const shareLabels = new Set(gathered.cells.map((cell) => cell.x)).size < gathered.cells.length;
  const series = color && shareLabels ? color.description.order.length : 1;
  const x = bandAxis(plan, gathered, 'x', plan.groups.x, Math.min(25, Math.floor(MOST_BARS / series)));
  const { cells } = gathered;
  const reading = valueReading(plan, gathered);
  const y = numberAxis(
    plan,
    'y',
    reading,
    cells.map(({ value }) => value),
    'zero',
  );

  const { order, steps } = x.description;
  const sideways = plan.sideways || (!steps && widestOf(order) + 8 > PLOT.width / Math.max(8, order.length));
  const rows: Drawn[] = cells.map((cell) => ({ x: x.place(cell.x), y: cell.value, color: color?.place(cell.color) }));
  // An empty step keeps its place on the axis.
  const drawn = new Set(rows.map((row) => row.x));
  if (steps)
    rows.push(...order.filter((label) => !drawn.has(label)).map((label) => ({ ...rows[0], x: label, y: null })));
  // Counts add up, so they can be piled; means can't.
  const isPiled = !plan.value && series * order.length > MOST_BARS;
  const stacked = (series === 1 || isPiled) && !isLog(plan.options, 'y');
  const title = titleBy(reading, plan);
  return {
    title,
    alt: `A bar chart of ${inSentence(title)}. ${extremes(cells, y, { x, color })}`,
    axes: { x, y },
    sideways,
    draw: (text) =>
      sideways
        ? barChart(rows, { ...text, label: x.description, value: y.description, series: color?.description })
        : columnChart(rows, { ...text, x: x.description, y: y.description, series: color?.description, stacked }),
  };
}
