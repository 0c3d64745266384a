import { basename } from 'node:path';
import { InputError } from '../../core/errors.js';
import { checkedOptions, FLAG, type Kinds, needed, oneOf, textOf, wholeFrom } from '../../core/kinds.js';
import type { TaskOptions } from '../../core/progress.js';
import { openDuckDb } from '../../engine/duckdb.js';
import { DATE_ORDERS, DECIMAL_MARKS } from '../../lake/options.js';
import { requireColumns } from '../../lake/require-columns.js';
import type { Selection } from '../../lake/workspace.js';
import { columnNamed, columnsOf, findColumn } from '../../trips/columns.js';
import { readJoined } from '../../trips/join/read-joined.js';
import { periodOf } from '../../trips/period.js';
import { explainingSql } from '../../trips/sql-faults.js';
import { joinStep, type JoinOptions, type JoinStep } from '../../trips/steps.js';
import { stepsFrom, viewOf } from '../../trips/trips.js';
import { study, type Study } from './study.js';
import { dailyTotals, type Measured, type Question } from './totals.js';

export interface CompareOptions extends TaskOptions, Pick<JoinOptions, 'dateOrder' | 'decimal'> {
  /** The first day of the change, such as `2025-01-05`. */
  at: string;
  /** SQL that holds for the trips that the change fell on, or would have before the date. */
  treated: string;
  /** SQL for those to set them against, or `none`. Default: all others. */
  control?: string;
  /** `trips` (the default), or SQL for a number that each trip has. An aggregate is taken over each day. */
  measure?: string;
  /** All days after against all days before, with no matching of routes, hours, weekdays or seasons. */
  plain?: boolean;
  /** How many weeks from the date on count. Default: all. Later ones still serve as placebos. */
  weeks?: number;
  /** A table's column of dates. Default: the first. */
  day?: string;
}

/** What changed at a date. `effect` is relative, 0.05 for 5%, and `low` and `high` are its 95% interval. */
export interface Comparison extends Study, Pick<Measured, 'matchedOn' | 'rows'> {
  measure: string;
  synthetic: boolean;
  /** The name of the table's file, or `a table`. Null for trips. */
  table: string | null;
}

/** A CSV or Parquet file, rows, or an Arquero table. */
type Table = string | readonly object[] | { objects(): unknown };

const KINDS: Kinds<Omit<CompareOptions, keyof TaskOptions>> = {
  at: needed(textOf('a day, such as "2025-01-05"')),
  treated: needed(textOf(`SQL, such as "pickup_borough = 'Queens'"`)),
  control: textOf('SQL, or "none"'),
  measure: textOf('"trips", or SQL such as "speed_mph"'),
  plain: FLAG,
  weeks: wholeFrom(1),
  day: textOf("a column's name"),
  dateOrder: oneOf(DATE_ORDERS),
  decimal: oneOf(DECIMAL_MARKS),
};

/** A before-and-after study of a treated group against a control, with its placebos. See docs/compare.md. */
export async function compare(data: Selection | Table, given: CompareOptions): Promise<Comparison> {
  const options = checkedOptions('compare', given, KINDS);
  const { treated, control = 'true', measure = 'trips', plain = false, weeks } = options;
  const at = periodOf(options.at).start;
  const hasControl = control.trim().toLowerCase() !== 'none';
  const question = { at, treated, control: hasControl ? control : 'false', measure: measure.trim(), plain };
  const { synthetic, table, ...totals } = await (isTable(data)
    ? ofTable(data, question, options)
    : ofTrips(data, question, options));
  const { matchedOn, rows } = totals;
  return {
    ...study(totals, { at, hasControl, plain, weeks }),
    measure: question.measure,
    matchedOn,
    rows,
    synthetic,
    table,
  };
}

export function isComparison(value: unknown): value is Comparison {
  return (
    typeof value === 'object' && value !== null && ['placebos', 'periods', 'changes'].every((name) => name in value)
  );
}

function isTable(data: unknown): data is Table {
  return (
    typeof data === 'string' || Array.isArray(data) || (typeof data === 'object' && data !== null && 'objects' in data)
  );
}

async function ofTrips(selection: Selection, question: Question, { day }: CompareOptions) {
  if (day !== undefined)
    throw new InputError('The option day is for a table.', 'Leave it out: trips go by their pickup.');
  const workspace = await stepsFrom(selection).resolve();
  requireColumns(workspace, 'A comparison', 'pickup_at');
  const { engine, task, synthetic } = workspace;
  const { columns } = await viewOf(selection);
  const source = { engine, counted: 'demand', measured: 'silver', time: 'pickup_at', trips: 'count(*)', isTrips: true };
  const totals = await workspace.cached('compare', question, () =>
    explainingSql({ what: 'The comparison', task, columns }, () => dailyTotals(source, question)),
  );
  return { ...totals, synthetic, table: null };
}

async function ofTable(data: Table, question: Question, { day, dateOrder, decimal, ...task }: CompareOptions) {
  // The reader finds the header by names in `on`, and this has none: it is the first line of several cells.
  const on = '1';
  const name = typeof data === 'string' ? data : 'a table';
  const { table } = await readJoined(joinStep(data, { on, dateOrder, decimal }) as JoinStep, task);
  const engine = await openDuckDb({ threads: 1, memoryBytes: 2 ** 29 });
  try {
    await engine.defineTable('given', table);
    const columns = await columnsOf(engine, 'given');
    const dated =
      day === undefined ? columns.find(({ type }) => type === 'date' || type === 'time') : columnNamed(columns, day);
    if (!dated)
      throw new InputError(`There is no column of dates in ${name}.`, 'Give it one, with days such as 2025-01-05.');
    const trips = findColumn(columns, 'trips') ? 'sum(trips)' : 'count(*)';
    const source = {
      engine,
      counted: 'given',
      measured: 'given',
      time: engine.dialect.identifier(dated.name),
      trips,
      isTrips: false,
    };
    const totals = await explainingSql({ what: `The comparison of ${name}`, task, columns }, () =>
      dailyTotals(source, question),
    );
    return { ...totals, synthetic: false, table: basename(name) };
  } finally {
    await engine.close();
  }
}
