// A plot of trips. The engine does the gathering, so only a sample and the groups ever come out of it.
import { plural } from '../../core/format.js';
import { type Dialect, sqlNumber } from '../../engine/dialect.js';
import type { Selection } from '../../lake/workspace.js';
import { type Column, columnNamed } from '../../trips/columns.js';
import { sumOf } from '../../trips/groups.js';
import { describeColumn } from '../../trips/measures.js';
import { addsColumns, describeStep } from '../../trips/steps.js';
import { stepsFrom, type Trips, viewOf } from '../../trips/trips.js';
import type { Chart } from '../chart.js';
import { sourceOf } from '../source-line.js';
import { draw } from './draw.js';
import { gather, omit, type Tally } from './gather.js';
import { edgeOf, type Grouping, NUDGE } from './grouping.js';
import { CHANNELS, type PlotOptions } from './options.js';
import { type Plan, planOf, type Profile } from './plan.js';
import { gatherPoints } from './points.js';
import { type Key, keyOf, type Variable, variableOf } from './variable.js';

/** Enough trips to tell what a column holds and where its tails start. */
const SAMPLE = 10_000;

/** Far more groups than a chart draws: a bound for a column of text that differs from trip to trip. */
const MOST_GROUPS = 100_000;

/** A column, with SQL for its value. NaN and infinity are null, as both engines take NaN for the largest number. */
interface Source extends Column {
  sql: string;
}

function sourceFor(dialect: Dialect, column: Column): Source {
  const name = dialect.identifier(column.name);
  return {
    ...column,
    sql: column.type === 'number' ? `(CASE WHEN abs(CAST(${name} AS DOUBLE)) < 1e308 THEN ${name} END)` : name,
  };
}

async function profileOf(trips: Trips, sources: Source[], options: PlotOptions): Promise<Profile> {
  const needed = sources.filter(
    ({ type, name }) => type !== 'text' && type !== 'boolean' && !describeColumn(name).isCode,
  );
  const complete = ['true', ...needed.map(({ sql }) => `${sql} IS NOT NULL`)].join(' AND ');
  const ends = sources.map(({ sql }, at) => `min(${sql}) AS min${at}, max(${sql}) AS max${at}`);
  const whole = await trips.sql(
    `SELECT count(*) AS trips, count(*) FILTER (WHERE ${complete}) AS complete, ${ends.join(', ')} FROM trips`,
  );
  const first = await trips.sql(
    `SELECT ${sources.map(({ sql }, at) => `${sql} AS c${at}`).join(', ')} FROM trips
     WHERE ${complete} ORDER BY trip_hash LIMIT ${SAMPLE}`,
  );
  const totals: Record<string, unknown> = whole.object();
  const sample = new Map<string, Key[]>();
  const found = sources.map(({ name }, at): Variable => {
    const values: unknown[] = first.array(`c${at}`);
    const variable = variableOf(name, values);
    sample.set(
      name,
      values.map((value) => keyOf(variable, value)),
    );
    const [min, max] = [`min${at}`, `max${at}`].map((end) => keyOf(variable, totals[end]));
    return typeof min === 'number' && typeof max === 'number' ? { ...variable, min, max } : variable;
  });
  const named = (name?: string) => found.find((variable) => variable.name === name);
  const variables = { x: found[0], y: named(options.y), color: named(options.color) };
  return { noun: 'trip', variables, size: Number(totals.trips), complete: Number(totals.complete), sample };
}

/** SQL for groups as fine as the grouping's, or finer. */
function groupSql({ bins, period }: Grouping, { sql, type }: Source): string {
  if (period && type === 'time') return `date_trunc('${period}', ${sql})`;
  if (!bins) return sql;
  const bin = `floor((${bins.log ? `log10(${sql})` : sql} - ${sqlNumber(bins.from)}) / ${sqlNumber(bins.width)} + ${sqlNumber(NUDGE)})`;
  const outside = `WHEN ${sql} IS NULL THEN NULL${bins.log ? ` WHEN ${sql} <= 0 THEN -1` : ''}`;
  return `CASE ${outside} ELSE least(${bins.count}, greatest(-1, ${bin})) END`;
}

async function talliesOf(trips: Trips, sources: Source[], { groups, value }: Plan): Promise<Tally[]> {
  const sourceNamed = ({ name }: Variable) => sources[sources.findIndex((source) => source.name === name)];
  const used = CHANNELS.flatMap((channel) => (groups[channel] ? { channel, grouping: groups[channel] } : []));
  const keys = used.map(
    ({ channel, grouping }) => `${groupSql(grouping, sourceNamed(grouping.variable))} AS ${channel}`,
  );
  const amount = value ? `CAST(${sourceNamed(value).sql} AS DOUBLE)` : '0e0';
  const names = used.map(({ channel }) => channel).join(', ');
  const result = await trips.sql(
    `SELECT ${names}, count(*) AS n, sum(amount) AS total FROM (SELECT ${keys.join(', ')}, ${amount} AS amount FROM trips) AS keyed
     GROUP BY ${names}, amount IS NULL ORDER BY n DESC, ${used.map(({ channel }) => `${channel} NULLS LAST`).join(', ')} LIMIT ${MOST_GROUPS}`,
  );
  return result.objects().map((row: Record<string, unknown>) => {
    const tally: Tally = {
      x: null,
      y: null,
      color: null,
      rows: Number(row.n),
      sum: row.total === null ? null : Number(row.total),
    };
    for (const { channel, grouping } of used) {
      const key = keyOf(grouping.variable, row[channel]);
      // A bin's middle stands for its trips.
      tally[channel] = grouping.bins && key !== null ? edgeOf(grouping.bins, Number(key) + 0.5) : key;
    }
    return tally;
  });
}

export async function plotTrips(selection: Selection, given: PlotOptions): Promise<Chart> {
  const trips = stepsFrom(selection);
  const { workspace, columns } = await viewOf(trips);
  // An added column says nothing of which trips these are.
  const about = stepsFrom(trips)
    .steps.flatMap((step) => (addsColumns(step) ? [] : describeStep(step)))
    .join(', ');
  const [y, color] = [given.y, given.color].map((name) =>
    name === undefined ? name : columnNamed(columns, name).name,
  );
  const options = { source: sourceOf(workspace), ...given, x: columnNamed(columns, given.x).name, y, color };
  const names = new Set(CHANNELS.flatMap((channel) => options[channel] ?? []));
  const sources = [...names].map((name) => sourceFor(workspace.engine.dialect, columnNamed(columns, name)));

  const profile = await profileOf(trips, sources, options);
  const zones = new Map(workspace.zones.map(({ id, name }) => [id, name]));
  for (const variable of CHANNELS.map((channel) => profile.variables[channel])) {
    if (variable?.name.endsWith('zone_id')) variable.words = (id) => zones.get(Number(id)) ?? `Zone ${String(id)}`;
  }
  const plan = planOf(options, profile);
  const what = `${plural(profile.size, 'trip')}${about && ` ${about}`}.`;
  if (plan.drawing === 'points') return draw(plan, gatherPoints(plan), what);
  const tallies = await talliesOf(trips, sources, plan);
  const gathered = gather(plan, tallies);
  omit(gathered, 'in the rarest groups', profile.size - sumOf(tallies, ({ rows }) => rows));
  return draw(plan, gathered, what);
}
