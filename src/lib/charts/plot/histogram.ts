import { inSentence } from '../../core/format.js';
import { groupsOf, ranked, sumOf } from '../../trips/groups.js';
import { categoryTip, measureAxis, measureTip, seriesColor } from '../channels.js';
import type { ChartText } from '../chart.js';
import { defineChart } from '../define-chart.js';
import { withUnit } from '../numbers.js';
import { PLOT } from '../theme.js';
import { numberAxis, valueReading } from './axes.js';
import { type Drawing, seriesOf } from './drawing.js';
import type { Gathered } from './gather.js';
import { type Bins, edgeOf, groupText } from './grouping.js';
import { type Channel, isLog } from './options.js';
import type { Plan } from './plan.js';
import type { Variable } from './variable.js';

/** An axis that ends where its bins do. */
export function binAxis(plan: Plan, channel: Channel, variable: Variable, bins: Bins) {
  const ends = [edgeOf(bins, 0), edgeOf(bins, bins.count)];
  const axis = numberAxis(plan, channel, variable, variable.isWhole && !bins.log ? ends.map(Math.ceil) : ends, 'fit');
  const encoding = measureAxis({ ...axis.description, domain: undefined });
  return {
    ...axis,
    encoding: { ...encoding, scale: { ...encoding.scale, nice: false }, axis: { ...encoding.axis, grid: false } },
  };
}

/** Bars of counts. Several groups are outlines of their own shares, which compare whatever the groups' sizes. */
export function drawHistogram(plan: Plan, gathered: Gathered, bins: Bins): Drawing {
  const { variable } = plan.groups.x;
  const color = seriesOf(plan, gathered);
  const groups = groupsOf(gathered.cells, (cell) => cell.color);
  const isShares = groups.length > 1;
  const log = isLog(plan.options, 'y');
  const rows = groups.flatMap((cells) => {
    const whole = isShares ? sumOf(cells, ({ rows }) => rows) : 1;
    const counts = new Map(cells.map((cell) => [cell.x, cell.rows / whole]));
    // An outline needs a point at the last bin's end.
    return Array.from({ length: bins.count + Number(isShares) }, (_, at) => {
      const bin = Math.min(at, bins.count - 1);
      const place = { x: edgeOf(bins, at), end: edgeOf(bins, at + 1), bin: groupText(plan.groups.x, bin) };
      return { ...place, y: counts.get(bin) ?? (log ? null : 0), color: color?.place(cells[0].color) };
    });
  });
  const share = { label: `Share of the group’s ${plan.profile.noun}s`, unit: '', format: 'percent' } as const;
  const x = binAxis(plan, 'x', variable, bins);
  const y = numberAxis(
    plan,
    'y',
    isShares ? share : valueReading(plan, gathered),
    rows.flatMap((row) => row.y ?? []),
    'zero',
  );
  const tooltip = [categoryTip({ field: 'bin', title: x.description.title }), measureTip(y.description)];
  const encoding = { x: x.encoding, y: measureAxis(y.description), tooltip };
  const draw = (text: ChartText) =>
    defineChart(text, {
      data: { values: rows },
      ...PLOT,
      ...(color && isShares
        ? {
            mark: { type: 'line', interpolate: 'step-after' },
            encoding: { ...encoding, color: seriesColor(rows, color.description) },
          }
        : {
            mark: { type: 'rect', stroke: 'white', strokeWidth: 0.75 },
            encoding: { ...encoding, x2: { field: 'end' }, y2: { datum: y.description.domain?.[0] ?? 0 } },
          }),
    });
  const [fullest] = ranked(
    groupsOf(gathered.cells, (cell) => cell.x),
    (cells) => sumOf(cells, ({ rows }) => rows),
  );
  const subject =
    inSentence(variable.label) + (plan.groups.color ? ` by ${inSentence(plan.groups.color.variable.label)}` : '');
  return {
    title: `Distribution of ${subject}`,
    alt: `A histogram of ${subject}. The fullest bin is ${withUnit(groupText(plan.groups.x, fullest[0].x), variable.unit)}.`,
    axes: { x, y },
    draw,
  };
}
