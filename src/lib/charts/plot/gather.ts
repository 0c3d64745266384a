// Sums rows, or the engine's sums of them, into the groups of a plan, and counts what can't be drawn.
import { inSentence, plural } from '../../core/format.js';
import { groupsOf, sumOf } from '../../trips/groups.js';
import { edgeOf, type Grouping, groupOf } from './grouping.js';
import { type Channel, CHANNELS, isLog } from './options.js';
import type { Plan } from './plan.js';
import { type Key, keyText, type Variable } from './variable.js';

/** Some rows with the same values. `sum` is null if they have no value to average. */
export interface Tally extends Record<Channel, Key> {
  rows: number;
  sum: number | null;
}

/** A group to draw. */
export interface Cell extends Record<Channel, Key> {
  rows: number;
  value: number;
}

export interface Gathered {
  cells: Cell[];
  /** How many rows are left out, for each reason: "with no tip". */
  omitted: Map<string, number>;
}

/** A first or last period with less than this share of the usual one's trips holds only strays. */
const STRAY = 0.02;

/** A mean of under so many rows, beside groups far larger, is chance, and would set the scale. */
const THIN = { fewest: 20, share: 0.02 };

const lacking = ({ label }: Variable) => `with no ${inSentence(label)}`;

/** Why a group has no place on its axis, if it hasn't. */
export function whyOmitted({ variable, bins }: Grouping, group: Key, log: boolean): string | undefined {
  if (variable.type === 'category') return undefined;
  if (typeof group !== 'number') return lacking(variable);
  const having = `with ${inSentence(variable.label)}`;
  if (!bins) return log && group <= 0 ? `${having} of zero or less` : undefined;
  const unit = variable.unit === '' || variable.unit === '$' ? '' : ` ${variable.unit}`;
  const edge = (bin: number) => keyText(variable, edgeOf(bins, bin)) + unit;
  if (group < 0) return `${having} under ${edge(0)}`;
  return group < bins.count ? undefined : `${having} of ${edge(bins.count)} or more`;
}

export function omit({ omitted }: Gathered, reason: string, rows: number): void {
  if (rows > 0) omitted.set(reason, (omitted.get(reason) ?? 0) + rows);
}

/** Takes out the cells that fail a test. */
export function keep(gathered: Gathered, reason: string, test: (cell: Cell) => boolean): void {
  omit(
    gathered,
    reason,
    sumOf(gathered.cells, (cell) => (test(cell) ? 0 : cell.rows)),
  );
  gathered.cells = gathered.cells.filter(test);
}

function dropStrays(gathered: Gathered): void {
  const periods = groupsOf(gathered.cells, ({ x }) => x)
    .map((cells) => ({ at: Number(cells[0].x), rows: sumOf(cells, ({ rows }) => rows) }))
    .sort((a, b) => a.at - b.at);
  const usual = sumOf(periods, ({ rows }) => rows) / periods.length;
  const full = periods.filter(({ rows }) => rows >= STRAY * usual).map(({ at }) => at);
  keep(gathered, 'on stray dates', ({ x }) => Number(x) >= full[0] && Number(x) <= full[full.length - 1]);
}

export function gather({ groups, value, options, profile, drawing }: Plan, tallies: Iterable<Tally>): Gathered {
  const gathered: Gathered = { cells: [], omitted: new Map() };
  const cells = new Map<string, Cell>();
  const group = (tally: Tally, channel: Channel) => (groups[channel] ? groupOf(groups[channel], tally[channel]) : null);
  for (const tally of tallies) {
    if (value && tally.sum === null) {
      omit(gathered, lacking(value), tally.rows);
      continue;
    }
    const [x, y, color] = [group(tally, 'x'), group(tally, 'y'), group(tally, 'color')];
    const name = `${x ?? '\0'}\0${y ?? '\0'}\0${color ?? '\0'}`;
    const cell = cells.get(name) ?? { x, y, color, rows: 0, value: 0 };
    if (cell.rows === 0) cells.set(name, cell);
    cell.rows += tally.rows;
    cell.value += tally.sum ?? 0;
  }
  for (const cell of cells.values()) {
    const reason = CHANNELS.map((channel) => {
      const grouping = groups[channel];
      return grouping && whyOmitted(grouping, cell[channel], isLog(options, channel));
    }).find(Boolean);
    if (reason) omit(gathered, reason, cell.rows);
    else gathered.cells.push({ ...cell, value: value ? cell.value / cell.rows : cell.rows });
  }
  if (groups.x.period && profile.noun === 'trip') dropStrays(gathered);
  if (value) {
    const usual = sumOf(gathered.cells, ({ rows }) => rows) / gathered.cells.length;
    const fewest = Math.min(THIN.fewest, Math.floor(usual * THIN.share));
    keep(gathered, `in groups of under ${fewest}`, ({ rows }) => rows >= fewest);
  }
  if (isLog(options, drawing === 'grid' ? 'color' : 'y')) {
    keep(gathered, 'at zero or less, which a log scale lacks', (cell) => cell.value > 0);
  }
  return gathered;
}

/** `Not shown: 12 trips with no tip; 3 trips with fare of $91 or more.` */
export function omittedNote({ omitted }: Gathered, noun: string): string {
  const parts = [...omitted]
    .sort(([a], [b]) => Number(a > b) - 0.5)
    .map(([reason, rows]) => `${plural(rows, noun)} ${reason}`);
  return parts.length === 0 ? '' : `Not shown: ${parts.join('; ')}.`;
}
