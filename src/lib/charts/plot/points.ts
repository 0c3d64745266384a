import { count, inSentence, plural } from '../../core/format.js';
import { categoryTip, dateAxis, dateTip, measureAxis, measureTip, seriesColor } from '../channels.js';
import { defineChart } from '../define-chart.js';
import { PLOT } from '../theme.js';
import { continuousAxis } from './continuous-axis.js';
import { type Drawing, seriesOf } from './drawing.js';
import { type Gathered, omit, whyOmitted } from './gather.js';
import { binned, type Grouping, groupOf } from './grouping.js';
import { type Channel, CHANNELS, isLog } from './options.js';
import { MOST_POINTS, type Plan } from './plan.js';

/** A cell for each row, or for each of a sample. Trips and samples lose their long tails, as they do in bins. */
export function gatherPoints({ groups, options, profile }: Plan): Gathered {
  const gathered: Gathered = { cells: [], omitted: new Map() };
  const isSample = profile.complete > MOST_POINTS;
  if (!isSample) omit(gathered, 'with a missing value', profile.size - profile.complete);
  const read = (channel: Channel, row: number) =>
    profile.sample.get(groups[channel]?.variable.name ?? '')?.[row] ?? null;
  const limits = CHANNELS.flatMap((channel) => {
    const grouping = groups[channel];
    if (!grouping) return [];
    const log = isLog(options, channel);
    const isCut = channel !== 'color' && grouping.variable.type === 'number' && (isSample || profile.noun === 'trip');
    return { channel, log, grouping: isCut ? binned(grouping.variable, 20, log) : grouping };
  });
  for (let row = 0; row < Math.min(MOST_POINTS, profile.complete); row++) {
    const reasons = limits.map(({ channel, grouping, log }) =>
      whyOmitted(grouping, groupOf(grouping, read(channel, row)), log),
    );
    const reason = reasons.find(Boolean);
    const [x, y] = [read('x', row), read('y', row)];
    const color = groups.color ? groupOf(groups.color, read('color', row)) : null;
    if (reason) omit(gathered, reason, 1);
    else
      gathered.cells.push({ x, y, color, rows: 1, value: typeof y === 'number' ? y : typeof x === 'number' ? x : 0 });
  }
  return gathered;
}

export function drawPoints(plan: Plan, gathered: Gathered, down: Grouping): Drawing {
  const { profile, groups } = plan;
  const color = seriesOf(plan, gathered);
  const [x, y] = [continuousAxis(plan, gathered, 'x', groups.x), continuousAxis(plan, gathered, 'y', down)];
  const rows = gathered.cells.map((cell) => ({
    x: x.place(cell.x),
    y: y.place(cell.y),
    color: color?.place(cell.color),
  }));
  // The rarer groups lie on top.
  const order = color?.description.order ?? [];
  rows.sort((a, b) => order.indexOf(String(a.color)) - order.indexOf(String(b.color)));
  const [across, up] = [x, y].map(({ description }) =>
    'dates' in description ? dateAxis(rows, description) : measureAxis(description),
  );
  const tips = [x, y]
    .filter(({ description }) => !('words' in description))
    .map(({ description }) => ('dates' in description ? dateTip(description) : measureTip(description)));
  const [size, opacity] = rows.length > 1000 ? [20, 0.55] : rows.length > 100 ? [32, 0.65] : [70, 0.9];
  const series = color && seriesColor(rows, color.description);
  const title = `${down.variable.label} against ${inSentence(groups.x.variable.label)}`;
  const [highest] = gathered.cells.toSorted((a, b) => b.value - a.value);
  return {
    title,
    alt: `${plural(rows.length, 'point')} of ${inSentence(title)}. The highest is at ${x.text(highest.x)} and ${y.text(highest.y)}.`,
    note:
      profile.complete > MOST_POINTS
        ? `A sample of ${count(MOST_POINTS)} of the ${count(profile.complete)} with these values.`
        : undefined,
    axes: { x, y },
    draw: (text) =>
      defineChart(text, {
        data: { values: rows },
        width: PLOT.width,
        height: PLOT.height + 50,
        mark: { type: 'circle', size, opacity },
        encoding: {
          x: across,
          y: up,
          color: series && {
            ...series,
            legend: series.legend && { ...series.legend, symbolOpacity: 1, symbolSize: 90 },
          },
          tooltip: [...tips, ...(color ? [categoryTip(color.description)] : [])],
        },
      }),
  };
}
