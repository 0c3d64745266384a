// How a selection is made from silver: a list of steps, as plain JSON.

import { basename, resolve } from 'node:path';
import { checkName, checkOptionNames } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { listOf } from '../core/format.js';
import type { Row } from '../engine/engine.js';
import { DATE_ORDERS, DECIMAL_MARKS, type ReadSettings } from '../lake/options.js';
import { periodOf } from './period.js';

export interface JoinOptions extends Pick<ReadSettings, 'dateOrder' | 'decimal'> {
  /** SQL that pairs a trip with a row, in which the two are `trips` and `joined`; or names of columns that both have. */
  on: string;
}

export interface JoinStep extends JoinOptions {
  kind: 'join';
  /** A file's absolute path, or rows. */
  source: string | Row[];
  /** Of taxilab's own tables: the columns that tell rows apart. They aren't added, and no trip is read for a check. */
  keyedBy?: string[];
}

export type Step =
  | { kind: 'where'; sql: string }
  | { kind: 'between'; from?: string; to?: string }
  | { kind: 'known'; columns: string[] }
  | { kind: 'derive'; name: string; sql: string }
  | JoinStep;

/** A selection as the command line gives it. */
export interface SelectionOptions {
  /** The first year, month or day of pickup: `2023`, `2023-06` or `2023-06-15`. */
  from?: string;
  /** The last one, which is included. */
  to?: string;
  /** SQL over silver's columns that holds for the trips wanted. */
  where?: string;
}

export const SELECTION_OPTIONS = ['from', 'to', 'where'] as const;

export function stepsOf({ from, to, where }: SelectionOptions): Step[] {
  return [
    ...((from ?? to) === undefined ? [] : [betweenStep(from, to)]),
    ...(where === undefined ? [] : [whereStep(where)]),
  ];
}

function checkSql(what: string, sql: unknown, example: string): string {
  if (typeof sql === 'string' && sql.trim() !== '') return sql.trim();
  throw new InputError(`${what} takes SQL, as text.`, `Write it like "${example}".`);
}

export function whereStep(sql: unknown): Step {
  return { kind: 'where', sql: checkSql('where', sql, "pickup_borough = 'Queens'") };
}

export function betweenStep(first: unknown, last: unknown): Step {
  const [from, to] = [first, last].map((end) => (end === undefined ? undefined : periodOf(end)));
  if (from && to && from.start >= to.end) {
    throw new InputError(`The period from ${from.text} to ${to.text} ends before it starts.`, 'Swap its ends.');
  }
  return { kind: 'between', from: from?.text, to: to?.text };
}

export function deriveSteps(columns: unknown): Step[] {
  if (typeof columns !== 'object' || columns === null || Array.isArray(columns)) {
    throw new InputError(
      'derive takes a name and SQL for each column.',
      "Write it like { late: 'pickup_hour >= 22' }.",
    );
  }
  return Object.entries(columns).map(([name, sql]) => ({
    kind: 'derive',
    name,
    sql: checkSql(`The column ${name}`, sql, 'pickup_hour >= 22'),
  }));
}

export function joinStep(source: unknown, options: Partial<JoinOptions> = {}): Step {
  checkOptionNames('join', options, ['on', 'dateOrder', 'decimal']);
  const { dateOrder, decimal } = options;
  if (dateOrder !== undefined) checkName('dateOrder', dateOrder, DATE_ORDERS);
  if (decimal !== undefined) checkName('decimal', decimal, DECIMAL_MARKS);
  const on = checkSql('A join needs the option `on`, which', options.on, 'CAST(pickup_at AS DATE) = day');
  return {
    kind: 'join',
    source: typeof source === 'string' ? resolve(source) : rowsOf(source),
    on,
    dateOrder,
    decimal,
  };
}

/** A copy of some rows, or of an Arquero table's, as JSON holds them. */
export function rowsOf(source: unknown): Row[] {
  const table = source as { objects?: () => unknown } | null | undefined;
  const rows = typeof table?.objects === 'function' ? table.objects() : source;
  if (!Array.isArray(rows) || rows.length === 0 || !rows.every((row) => typeof row === 'object' && row !== null)) {
    throw new InputError('There are no rows here.', 'Give a list of objects, or an Arquero table, with at least one.');
  }
  const plain = (_key: string, value: unknown) => (typeof value === 'bigint' ? Number(value) : value);
  return JSON.parse(JSON.stringify(rows, plain)) as Row[];
}

/** True of a step that adds columns, and keeps every trip. */
export function addsColumns(step: Step): boolean {
  return step.kind === 'derive' || step.kind === 'join';
}

/** For use after "trips": "where is_airport". */
export function describeStep(step: Step): string {
  switch (step.kind) {
    case 'where':
      return `where ${step.sql.replace(/\s+/g, ' ')}`;
    case 'between':
      if (step.from === step.to) return `of ${step.from ?? ''}`;
      return [step.from && `from ${step.from}`, step.to && `${step.from ? 'to' : 'up to'} ${step.to}`]
        .filter(Boolean)
        .join(' ');
    case 'known':
      return `with a known ${listOf(step.columns)}`;
    case 'derive':
      return `with the column ${step.name}`;
    case 'join':
      return `joined to ${typeof step.source === 'string' ? basename(step.source) : 'a table'}`;
  }
}
