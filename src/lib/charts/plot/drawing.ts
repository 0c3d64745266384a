// What each way of drawing gives back, and the parts that they share.
import { inSentence } from '../../core/format.js';
import type { Reading } from '../../trips/column-names.js';
import type { Chart, ChartText } from '../chart.js';
import { PALETTE } from '../theme.js';
import { type Axis, bandAxis } from './axes.js';
import type { Cell, Gathered } from './gather.js';
import type { Plan } from './plan.js';

export interface Drawing {
  /** The title and alt text, unless the user gave them. */
  title: string;
  alt: string;
  /** How to read it, where that isn't plain. */
  note?: string;
  axes: { x: Axis; y: Axis };
  /** True if `x` runs down the page. */
  sideways?: boolean;
  draw(text: ChartText): Chart;
}

/** The colours of the plot, if it has any. There are no more series than can be told apart. */
export function seriesOf(plan: Plan, gathered: Gathered) {
  return plan.groups.color && bandAxis(plan, gathered, 'color', plan.groups.color, PALETTE.length);
}

/** `Mean fare by day and borough` */
export function titleBy(value: Reading, { groups }: Plan): string {
  const names = [groups.x, groups.y, groups.color].flatMap((each) =>
    each ? (each.period ?? inSentence(each.variable.label)) : [],
  );
  return `${value.label} by ${[...new Set(names)].join(' and ')}`;
}

/** The highest and the lowest group, in a sentence. */
export function extremes(cells: readonly Cell[], value: Axis, axes: { x: Axis; y?: Axis; color?: Axis }): string {
  const sorted = cells.toSorted((a, b) => b.value - a.value);
  const [highest, lowest] = [sorted[0], sorted[sorted.length - 1]].map((cell) => {
    const where = [axes.x.text(cell.x), axes.y?.text(cell.y), axes.color?.text(cell.color)].filter(Boolean);
    return `${value.text(cell.value)} (${where.join(', ')})`;
  });
  return cells.length === 1 ? `The one value is ${highest}.` : `The highest is ${highest}, and the lowest ${lowest}.`;
}
