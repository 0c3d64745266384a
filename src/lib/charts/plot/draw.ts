// From gathered groups to a finished chart: the marks, the words and the rules.
import { DAY_MS } from '../../core/days.js';
import { LacksData } from '../../core/errors.js';
import { plural } from '../../core/format.js';
import type { Chart } from '../chart.js';
import { ruleLayers, withLayers } from '../layers.js';
import { drawBars } from './bars.js';
import { startOf } from './dates.js';
import type { Drawing } from './drawing.js';
import { type Gathered, omittedNote } from './gather.js';
import { drawGrid } from './grid.js';
import { drawHistogram } from './histogram.js';
import { drawLines } from './lines.js';
import { rulesOf } from './options.js';
import type { Plan } from './plan.js';
import { drawPoints } from './points.js';

function drawingOf(plan: Plan, gathered: Gathered): Drawing {
  const { x, y } = plan.groups;
  if (y) return (plan.drawing === 'points' ? drawPoints : drawGrid)(plan, gathered, y);
  if (plan.drawing === 'histogram' && x.bins) return drawHistogram(plan, gathered, x.bins);
  return (plan.drawing === 'line' ? drawLines : drawBars)(plan, gathered);
}

/** A count of part of a month or year would be taken for a fall. */
function partNote({ groups, value }: Plan, { cells }: Gathered): string {
  const { period, variable } = groups.x;
  if (value || (period !== 'month' && period !== 'year') || variable.period === 'month') return '';
  const has = (time: number) => cells.some(({ x }) => x === startOf(period, time));
  const ends = [
    has(variable.min) && variable.min >= startOf(period, variable.min) + DAY_MS && 'first',
    has(variable.max) && variable.max < startOf(period, variable.max, 1) - DAY_MS && 'last',
  ].filter(Boolean);
  return ends.length === 0 ? '' : `The data covers only part of the ${ends.join(' and ')} ${period}.`;
}

/** @param about What the data is, for trips: "764,000 trips where is_airport." */
export function draw(plan: Plan, gathered: Gathered, about?: string): Chart {
  const { options, profile, value } = plan;
  if (gathered.cells.length === 0) {
    throw new LacksData(`There is nothing to plot. ${omittedNote(gathered, profile.noun)}`, 'Plot other columns.');
  }
  const drawing = drawingOf(plan, gathered);
  const isAveraged = value && gathered.cells.some(({ rows }) => rows > 1);
  const notes = [
    options.subtitle?.replace(/[\p{L}\p{N})]$/u, '$&.'),
    about ?? (isAveraged && !options.subtitle && `Means of ${plural(profile.size, 'row')}.`),
    drawing.note,
    partNote(plan, gathered),
    omittedNote(gathered, profile.noun),
  ].filter(Boolean);
  const subtitle = notes.length === 1 && options.subtitle ? options.subtitle : notes.join(' ');
  const { title = drawing.title, alt = drawing.alt, source } = options;
  const chart = drawing.draw({ title, subtitle, alt, source });

  const rules = rulesOf(options).flatMap((rule) => {
    const channel = rule.x === undefined ? 'y' : 'x';
    const { at, text, encoding } = drawing.axes[channel].rule(rule[channel] ?? NaN);
    return ruleLayers((channel === 'x') === Boolean(drawing.sideways) ? 'y' : 'x', at, rule.label ?? text, encoding);
  });
  return rules.length > 0 ? withLayers(chart, rules) : chart;
}
