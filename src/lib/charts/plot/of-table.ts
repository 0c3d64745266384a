// A plot of a table in memory.
import { checkName } from '../../core/checks.js';
import { LacksData } from '../../core/errors.js';
import type { Chart } from '../chart.js';
import type { Tabular } from '../tabular.js';
import { draw } from './draw.js';
import { gather, type Tally } from './gather.js';
import { CHANNELS, type PlotOptions } from './options.js';
import { MOST_POINTS, type Plan, planOf, type Profile } from './plan.js';
import { gatherPoints } from './points.js';
import { type Key, keyOf, type Variable, variableOf } from './variable.js';

const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** `MOST_POINTS` of the rows. Steps of the golden ratio cover them evenly, and fall in with no rhythm of theirs. */
function sampleOf(rows: number[]): number[] {
  if (rows.length <= MOST_POINTS) return rows;
  const chosen = new Set<number>();
  for (let step = 0; chosen.size < MOST_POINTS; step++)
    chosen.add(rows[Math.floor(((step * GOLDEN) % 1) * rows.length)]);
  return [...chosen];
}

function* talliesOf({ groups, value, profile }: Plan, keys: Map<string, Key[]>): Iterable<Tally> {
  const [x, y, color, values] = [groups.x.variable, groups.y?.variable, groups.color?.variable, value].map(
    (variable) => variable && keys.get(variable.name),
  );
  for (let row = 0; row < profile.size; row++) {
    const sum = values?.[row];
    yield {
      x: x?.[row] ?? null,
      y: y?.[row] ?? null,
      color: color?.[row] ?? null,
      rows: 1,
      sum: typeof sum === 'number' ? sum : null,
    };
  }
}

export function plotTable(table: Tabular, options: PlotOptions): Chart {
  if (table.size === 0) throw new LacksData('There are no rows to plot.', 'Check the query that gave them.');
  const keys = new Map<string, Key[]>();
  const read = (name: string): Variable => {
    const values = table.column(checkName('column', name, table.names));
    const variable = variableOf(name, values);
    keys.set(
      name,
      values.map((value) => keyOf(variable, value)),
    );
    return variable;
  };
  const [y, color] = [options.y, options.color].map((name) => (name === undefined ? undefined : read(name)));
  const variables = { x: read(options.x), y, color };
  const needed = CHANNELS.flatMap((channel) => variables[channel] ?? [])
    .filter(({ type, distinct }) => type !== 'category' || distinct === 0)
    .map(({ name }) => keys.get(name) ?? []);
  const complete = [...Array(table.size).keys()].filter((row) => needed.every((column) => column[row] !== null));
  const chosen = sampleOf(complete);
  const sample = new Map([...keys].map(([name, column]) => [name, chosen.map((row) => column[row])]));
  const profile: Profile = { noun: 'row', variables, size: table.size, complete: complete.length, sample };
  const plan = planOf(options, profile);
  return draw(plan, plan.drawing === 'points' ? gatherPoints(plan) : gather(plan, talliesOf(plan, keys)));
}
