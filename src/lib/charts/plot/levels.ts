// The labels of an axis or a legend that has a place for each group.
import { count, inSentence, WEEKDAYS } from '../../core/format.js';
import { groupsOf, sumOf } from '../../trips/groups.js';
import { type Cell, type Gathered, keep } from './gather.js';
import { type Grouping, groupText, stepsOf } from './grouping.js';
import type { Channel } from './options.js';
import type { Plan } from './plan.js';
import type { Key } from './variable.js';

export interface Levels {
  /** In the order of drawing. */
  labels: string[];
  labelOf(key: Key): string;
  /** True for numbers and dates, whose order is their own. */
  steps: boolean;
}

const CALENDAR = [
  ...WEEKDAYS,
  ...'January February March April May June July August September October November December'.split(' '),
];

/** The place of a weekday, a month or a label that starts with a number, such as `10–20 miles`. NaN for any other. */
function naturalPlace(key: Key): number {
  if (typeof key !== 'string') return key === null ? Infinity : NaN;
  const at = CALENDAR.findIndex((name) => name === key || name.slice(0, 3) === key);
  return at >= 0 ? at : Number(/^\$?(-?\d[\d,]*\.?\d*)/.exec(key)?.[1].replaceAll(',', ''));
}

/** The categories with the most rows, or among equals the largest, in the order in which to draw them. */
function categories(
  { options }: Plan,
  { variable }: Grouping,
  gathered: Gathered,
  channel: Channel,
  most: number,
): Key[] {
  const all = groupsOf(gathered.cells, (cell) => cell[channel]).map((cells: Cell[]) => ({
    key: cells[0][channel],
    rows: sumOf(cells, ({ rows }) => rows),
    value: sumOf(cells, ({ value }) => value) / cells.length,
  }));
  const byName = all.toSorted((a, b) => Number(String(a.key) > String(b.key)) - 0.5);
  const ranked =
    options.sort === false ? all : byName.toSorted((a, b) => b.rows - a.rows || Math.abs(b.value) - Math.abs(a.value));
  const shown = ranked.slice(0, most);
  const keys = new Set(shown.map(({ key }) => key));
  const leading =
    options.sort === false ? 'first' : ranked[0].rows > ranked[ranked.length - 1].rows ? 'commonest' : 'largest';
  const reason = `outside the ${most} ${leading} of ${count(all.length)} groups by ${inSentence(variable.label)}`;
  keep(gathered, reason, (cell) => keys.has(cell[channel]));
  if (options.sort === false) return [...keys];
  if (variable.isYesNo) return [0, 1, null].filter((key) => keys.has(key));
  if (shown.every(({ key }) => !Number.isNaN(naturalPlace(key)))) {
    return [...keys].sort((a, b) => naturalPlace(a) - naturalPlace(b));
  }
  // Colours go by size and not by value, so that a group keeps its colour from one chart to the next.
  return (channel === 'color' ? shown : shown.sort((a, b) => b.value - a.value)).map(({ key }) => key);
}

/** The levels of a channel. Beyond `most` categories, the rest are taken out of `gathered` and counted. */
export function levelsOf(plan: Plan, grouping: Grouping, gathered: Gathered, channel: Channel, most: number): Levels {
  const { variable } = grouping;
  const steps = variable.type !== 'category';
  const present = () => [...new Set(gathered.cells.map((cell) => Number(cell[channel])))];
  const keys = steps
    ? (stepsOf(grouping, present()) ?? present().sort((a, b) => a - b))
    : categories(plan, grouping, gathered, channel, most);
  const labels = new Map<Key, string>();
  const times = new Map<string, number>();
  for (const key of keys) {
    const whole = groupText(grouping, key);
    const own = channel === 'x' && steps && WEEKDAYS.includes(whole) ? whole.slice(0, 3) : whole;
    // A legend has no title, so a bare "Yes" or "2" needs its column's name.
    const isBare =
      channel === 'color' && key !== null && variable.words?.(key) === undefined && typeof key === 'number';
    const unit = isBare && variable.unit !== '' && variable.unit !== '$' ? ` ${variable.unit}` : '';
    const isClear = !isBare || unit !== '' || variable.type === 'date' || /year/i.test(variable.name);
    const text = isClear ? own + unit : `${variable.label}: ${inSentence(own)}`;
    // Two zones can have one name.
    const seen = (times.get(text) ?? 0) + 1;
    times.set(text, seen);
    labels.set(key, seen > 1 ? `${text} (${seen})` : text);
  }
  return { labels: [...labels.values()], labelOf: (key) => labels.get(key) ?? '', steps };
}
