import { InputError, messageOf } from '../core/errors.js';
import { nearest } from '../core/nearest.js';
import type { TaskOptions } from '../core/progress.js';
import { DAY_VALUES, HOUR_VALUES } from '../tlc/weather/weather.js';

/** How DuckDB and Spark say that a name is unknown. */
const UNKNOWN = {
  columns:
    /[Cc]olumn (?:named )?"([^"]+)"(?: not found| does not exist|\n|$)|UNRESOLVED_COLUMN.*?name (?:`[^`]+`\.)?`([^`]+)`/,
  tables: /Table with name (\S+) does not exist|TABLE_OR_VIEW_NOT_FOUND.*?`([^`]+)`/,
};

const BY_DAY = 'day = CAST(pickup_at AS DATE)';

/** Where the columns are that trips have only with their context. */
const CONTEXT_JOINS: [columns: readonly string[], join: string][] = [
  [['holiday', 'holiday_kind'], `holidays ON ${BY_DAY}`],
  [DAY_VALUES, `weather ON ${BY_DAY}`],
  [HOUR_VALUES, "hourly_weather ON hour = date_trunc('hour', pickup_at)"],
];

export interface SqlContext {
  /** What was run, as the start of a sentence: "The query". */
  what: string;
  task: TaskOptions;
  /** The names that the SQL could have meant. */
  columns: readonly { name: string }[];
  tables?: readonly { name: string }[];
}

/** Runs a user's SQL, and turns the engine's complaint into an `InputError` that suggests the nearest name. */
export async function explainingSql<Result>(context: SqlContext, run: () => Promise<Result>): Promise<Result> {
  try {
    return await run();
  } catch (error) {
    context.task.signal?.throwIfAborted();
    if (error instanceof InputError || (error instanceof Error && 'syscall' in error)) throw error;
    // The engine quotes the SQL that it was sent, which is not quite what the user wrote.
    const said = messageOf(error).replace(
      /\n+(LINE \d+|Possible solutions):[^]*|\nCandidate bindings:.*|\nDid you mean.*|\s*Did you mean one[^]*/g,
      '',
    );
    const problem = `${context.what} failed: ${said.trim().replace(/[.!]?$/, '.')}`;
    throw new InputError(problem, remedyFor(messageOf(error), context), { cause: error });
  }
}

function remedyFor(message: string, { columns, tables = [] }: SqlContext): string {
  const [column, table] = [UNKNOWN.columns, UNKNOWN.tables].map((pattern) => pattern.exec(message)?.slice(1).join(''));
  const names = (list: SqlContext['columns']) => list.map(({ name }) => name);
  const offered =
    /(?:Candidate bindings|one of the following\?)(.*)/.exec(message)?.[1].match(/\w+(?=["`](?!\.))/g) ?? [];
  const others = [...offered, ...names(columns)].filter((name) => name !== column);
  const near = column === undefined ? table && nearest(table, names(tables)) : nearest(column, others);
  if (message.includes('Out of Memory'))
    return 'Raise --memory. An exact median or quantile holds all its values; approx_quantile does not.';
  const join = CONTEXT_JOINS.find(([own]) => own.includes(column ?? ''))?.[1];
  if (join && names(columns).includes('pickup_at'))
    return `In a query, write "FROM trips LEFT JOIN ${join}". In code, use trips.withContext().`;
  if (near) return `Did you mean ${near}?`;
  if (column !== undefined) return `Text goes in single quotes. The trips’ columns are ${names(columns).join(', ')}.`;
  return '`taxilab query --tables` lists the tables, and "DESCRIBE trips" gives a table’s columns.';
}
