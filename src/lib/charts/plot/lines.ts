import { inSentence } from '../../core/format.js';
import { groupsOf } from '../../trips/groups.js';
import { lineChart } from '../line-chart.js';
import { numberAxis, valueReading } from './axes.js';
import { continuousAxis } from './continuous-axis.js';
import { type Drawing, extremes, seriesOf, titleBy } from './drawing.js';
import type { Gathered } from './gather.js';
import { stepsOf } from './grouping.js';
import { isLog } from './options.js';
import type { Plan } from './plan.js';

/** A line for each colour. It breaks where a step has no rows, or for a count drops to zero. */
export function drawLines(plan: Plan, gathered: Gathered): Drawing {
  const { groups, options } = plan;
  const color = seriesOf(plan, gathered);
  const x = continuousAxis(plan, gathered, 'x', groups.x);
  const { cells } = gathered;
  const reading = valueReading(plan, gathered);
  const values = cells.map(({ value }) => value);
  const isFarFromZero = plan.value && Math.min(...values) > 0.5 * Math.max(...values);
  const y = numberAxis(plan, 'y', reading, values, isFarFromZero ? 'fit' : 'zero');

  // A day with no trips is more likely missing from the files than empty.
  const none = plan.value || groups.x.variable.type === 'date' || isLog(options, 'y') ? null : 0;
  const places = [...new Set(cells.map((cell) => Number(cell.x)))];
  const steps = groups.x.variable.type === 'category' ? undefined : stepsOf(groups.x, places);
  const rows = groupsOf(cells, (cell) => cell.color).flatMap((line) => {
    const known = new Map(line.map((cell) => [cell.x, cell.value]));
    return (steps ?? [...known.keys()]).map((key) => ({
      x: x.place(key),
      y: known.get(key) ?? none,
      color: color?.place(line[0].color),
    }));
  });
  const title = titleBy(reading, plan);
  return {
    title,
    alt: `A line chart of ${inSentence(title)}. ${extremes(cells, y, { x, color })}`,
    axes: { x, y },
    draw: (text) => lineChart(rows, { ...text, x: x.description, y: y.description, series: color?.description }),
  };
}
