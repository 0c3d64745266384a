import { basename } from 'node:path';
import { InputError } from '../../core/errors.js';
import { fingerprint } from '../../core/fingerprint.js';
import { count, listOf, plural } from '../../core/format.js';
import { warn } from '../../core/progress.js';
import type { LocalTable } from '../../engine/engine.js';
import { findColumn } from '../columns.js';
import type { JoinStep } from '../steps.js';
import type { PreparedStep, Session, View } from '../view-types.js';
import { readJoined } from './read-joined.js';

const LINE = 'taxilab_line';
/** Under this share of the trips, which is less than a day in two years, the condition is likely a slip. */
const FEW_MATCHES = 0.001;

/** Reads what is to be joined. Defining the step sends it to the engine, and checks that no trip matches two rows. */
export async function prepareJoin(session: Session, from: View, step: JoinStep): Promise<PreparedStep> {
  const { engine, task } = session;
  const quoted = (name: string) => engine.dialect.identifier(name);
  const what = typeof step.source === 'string' ? basename(step.source) : 'the table';
  const { table, lines } = await readJoined(step, task);
  const { columns, rows } = table;
  const digest = fingerprint(table);
  const joined = `joined_${digest}`;

  const listed = step.on.split(',').map((name) => name.trim());
  const keys = listed.every((name) => findColumn(columns, name) && findColumn(from.columns, name)) ? listed : [];
  const isList = listed.every((name) => findColumn(columns, name));
  const lone = isList && listed.find((name) => !findColumn(from.columns, name));
  if (lone) {
    throw new InputError(
      `The trips have no column ${lone}, as ${what} does.`,
      `Give \`on\` a condition, such as "CAST(pickup_at AS DATE) = ${lone}".`,
    );
  }
  const on = keys.map((name) => `trips.${quoted(name)} = joined.${quoted(name)}`).join(' AND ') || step.on;
  const pairs = (relation: string) => `${relation} AS trips LEFT JOIN ${joined} AS joined ON (${on}\n)`;
  const added = columns
    .filter(({ name }) => ![...keys, ...(step.keyedBy ?? [])].some((key) => key.toLowerCase() === name.toLowerCase()))
    .map(({ name }) => ({ name, as: freeName(name, from.columns, columns) }));
  const select = ['trips.*', ...added.map(({ name, as }) => `joined.${quoted(name)} AS ${quoted(as)}`)];

  async function define(): Promise<void> {
    await engine.defineTable(joined, {
      columns: [...columns, { name: LINE, type: 'BIGINT' }],
      rows: rows.map((row, at) => [...row, lines[at]]),
    });
    if (!step.keyedBy) await checkMatches();
    const renamed = added.filter(({ name, as }) => name !== as).map(({ name, as }) => `${name} is ${as}`);
    if (renamed.length > 0) warn(task, `The trips have columns of the same names, so in ${what} ${listOf(renamed)}.`);
  }

  async function checkMatches(): Promise<void> {
    const [found] = await engine.query<Record<'pairs' | 'matched' | 'trips', number>>(
      `SELECT count(*) AS pairs, count(${LINE}) AS matched, (SELECT count(*) FROM ${from.name}) AS trips
       FROM ${pairs(from.name)}`,
    );
    if (found.pairs > found.trips) throw await matchedTwice();
    if (found.matched < FEW_MATCHES * found.trips) {
      const few = found.matched === 0 ? 'None' : `Only ${count(found.matched)}`;
      const hint = columns.some(({ type }) => type === 'DATE')
        ? ' A time equals a date only at midnight: write CAST(pickup_at AS DATE).'
        : '';
      warn(task, `${few} of ${plural(found.trips, 'trip')} match a row of ${what} on ${step.on}.${hint}`);
    }
  }

  async function matchedTwice(): Promise<InputError> {
    const example = await engine.query<{ low: number; high: number }>(
      `SELECT min(${LINE}) AS low, max(${LINE}) AS high FROM ${pairs(from.name)}
       GROUP BY trips.trip_hash, trips.pickup_at, trips.fare, trips.distance_miles
       HAVING min(${LINE}) < max(${LINE}) ORDER BY 1, 2 LIMIT 1`,
    );
    const unit = typeof step.source === 'string' ? 'lines' : 'rows';
    const where = example.map(({ low, high }) => `, such as ${unit} ${count(low)} and ${count(high)}`).join('');
    return new InputError(
      `A trip matches two rows of ${what} on ${step.on}${where}.`,
      'Merge those rows, or narrow `on` so that a trip matches one at most.',
    );
  }

  const over = (relation: string) => `SELECT ${select.join(', ')} FROM ${pairs(relation)}`;
  return { key: [digest, step.on], columns, over, define };
}

/** A column that the trips have already becomes `joined_fare`. */
function freeName(name: string, taken: View['columns'], own: LocalTable['columns']): string {
  let free = name;
  while (findColumn(taken, free) ?? (free === name ? undefined : findColumn(own, free))) free = `joined_${free}`;
  return free;
}
