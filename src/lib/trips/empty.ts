import { InputError, LacksData } from '../core/errors.js';
import { listOf } from '../core/format.js';
import { nearest } from '../core/nearest.js';
import { isWeatherColumn, NAME_WEATHER } from '../tlc/weather/weather.js';
import { wordsIn } from './columns.js';
import { explainingSql } from './sql-faults.js';
import { addsColumns, describeStep, type Step } from './steps.js';
import type { Session, View } from './view-types.js';
import { historyOf } from './view.js';

const MOST_VALUES = 1000;
const hasTrips = new WeakSet<View>();

/** Throws if a view has no trips, and says which step left none, and what would have left some. */
export async function requireTrips(session: Session, view: View): Promise<void> {
  if (hasTrips.has(view)) return;
  const history = historyOf(view);
  const isEmpty = async ({ step, view: { name, columns } }: (typeof history)[number]) => {
    const context = { what: `Selecting the trips ${describeStep(step)}`, task: session.task, columns };
    return (await explainingSql(context, () => session.engine.query(`SELECT 1 FROM ${name} LIMIT 1`))).length === 0;
  };
  const filters = history.filter(({ step }) => !addsColumns(step));
  if (filters.length > 0 && (await isEmpty(filters[filters.length - 1]))) {
    for (const [at, filter] of filters.entries()) {
      if (!(await isEmpty(filter))) continue;
      const { step, from } = filter;
      if (step.kind === 'known') {
        const remedy = step.columns.some(isWeatherColumn) ? NAME_WEATHER : 'Name files that do with --data.';
        throw new LacksData(`These trips have no ${listOf(step.columns)}.`, remedy);
      }
      const about = filters.slice(0, at + 1).map((each) => describeStep(each.step));
      throw new InputError(`There are no trips ${about.join(', ')}.`, await remedyFor(session, from, step));
    }
  }
  hasTrips.add(view);
}

async function remedyFor({ engine }: Session, from: View, step: Step): Promise<string> {
  const sql = step.kind === 'where' ? step.sql : 'pickup_at';
  const words = wordsIn(sql);
  const literals = [...sql.matchAll(/'((?:[^']|'')*)'/g)].map(([, text]) => text.replaceAll("''", "'"));
  const hints: string[] = [];
  for (const { name, type } of from.columns.filter((column) => words.includes(column.name.toLowerCase()))) {
    const column = engine.dialect.identifier(name);
    const rows = await engine.query<{ value: string | number | boolean | null }>(
      type === 'text'
        ? `SELECT ${column} AS value FROM ${from.name} GROUP BY 1 ORDER BY count(*) DESC, 1 LIMIT ${MOST_VALUES}`
        : `SELECT min(${column}) AS value FROM ${from.name} UNION ALL SELECT max(${column}) FROM ${from.name} ORDER BY 1`,
    );
    const values = rows.flatMap(({ value }) => (value === null ? [] : [String(value)]));
    if (values.length === 0) hints.push(`no trip has a value of ${name}`);
    else if (type !== 'text') hints.push(`${name} runs from ${values.join(' to ')}`);
    else {
      const near = literals.filter((text) => !values.includes(text)).flatMap((text) => nearest(text, values) ?? []);
      if (near.length > 0) return `Did you mean '${near[0]}'?`;
      hints.push(`the commonest values of ${name} are ${listOf(values.slice(0, 6).map((value) => `'${value}'`))}`);
    }
  }
  return hints.length === 0 ? 'Select more widely.' : `Select more widely: ${hints.join('; ')}.`;
}
