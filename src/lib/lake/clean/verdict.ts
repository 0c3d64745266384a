import { sqlNumber, type Dialect } from '../../engine/dialect.js';
import type { BronzeField } from '../bronze-schema.js';
import { monthStart, type Period } from './period.js';
import { CLEANING_RULES, REASONS, type ActiveRules, type RuleContext } from './rules.js';

/** One source file's rows in bronze, with what the rules need to know of it. */
export interface BronzePart {
  /** Its `source_file`. */
  name: string;
  path: string;
  /** The columns that the source has. */
  fields: readonly BronzeField[];
  period: Period;
  /** Rows for each month of pickup. */
  months: Record<string, number>;
}

/** What is known beyond the row itself. A rule whose evidence isn't in yet rejects nothing. */
export interface Evidence {
  /** A relation of `source_file`, `source_row` and `twin`, the reason. */
  twins?: string;
  fences?: readonly { service: string; low: number; high: number }[];
}

/** A part's rows with their `reason`, which is null for those that are kept. */
export function withReasons(dialect: Dialect, part: BronzePart, rules: ActiveRules, evidence: Evidence): string {
  const { twins, fences = [] } = evidence;
  const outside = fences.map(
    ({ service, low, high }) =>
      `(fare NOT BETWEEN ${sqlNumber(low)} AND ${sqlNumber(high)} AND service = ${dialect.text(service)})`,
  );
  const context: RuleContext = {
    has: (field) => part.fields.includes(field),
    outsidePeriod(time, days) {
      const margin = days * 86400;
      const [from, to] = [monthStart(part.period.from) - margin, monthStart(part.period.to, 1) + margin];
      return `${time} < ${timeLiteral(from)} OR ${time} >= ${timeLiteral(to)}`;
    },
    markedAs: (reason) => (twins === undefined ? 'false' : `twin = '${reason}'`),
    outsideFences: outside.join(' OR ') || 'false',
  };
  const cases = REASONS.flatMap((reason) => {
    const [rule, limit] = [CLEANING_RULES[reason], rules[reason]];
    if (limit === undefined || !rule.needs.every((field) => context.has(field))) return [];
    return `WHEN ${rule.rejects(limit, context)} THEN '${reason}'`;
  });
  const marks = `(SELECT source_row, twin FROM ${twins ?? ''} WHERE source_file = ${dialect.text(part.name)})`;
  return `SELECT *, CASE ${cases.join(' ')} END AS reason
    FROM ${dialect.parquet([part.path])} ${twins === undefined ? '' : `LEFT JOIN ${marks} USING (source_row)`}`;
}

const [EARLIEST, LATEST] = [monthStart('0001-01'), monthStart('9999-12')];

/** Seconds since 1970 as a SQL timestamp. */
export function timeLiteral(seconds: number): string {
  const time = new Date(Math.min(LATEST, Math.max(EARLIEST, seconds)) * 1000);
  return `TIMESTAMP '${time.toISOString().slice(0, 19).replace('T', ' ')}'`;
}
