import { sqlNumber, type Dialect } from '../../engine/dialect.js';
import { BRONZE_COLUMNS } from '../bronze-schema.js';
import { bronzeRows, type KnownSource } from '../constants.js';
import { AT_MIDNIGHT } from './derive.js';
import { monthStart, timeLiteral, type Period } from './period.js';
import { CLEANING_RULES, REASONS, type ActiveRules, type RuleContext } from './rules.js';
import type { StandIn } from './stand-in-fares.js';

/** One source file's rows in bronze, with what the rules need to know of it. */
export interface BronzePart extends KnownSource {
  path: string;
  rows: number;
  period: Period;
  /** Rows for each month of pickup. */
  months: Record<string, number>;
  datesOnly?: true;
}

interface Fenced {
  service: string;
  low: number;
  high: number;
}

/** What is known beyond the row itself. A rule whose evidence isn't in yet rejects nothing. */
export interface Evidence {
  /** A relation of `source_file`, `source_row` and `twin`, the reason. */
  twins?: string;
  fences?: readonly Fenced[];
  standIns?: readonly StandIn[];
}

/**
 * A part's rows with their `reason`, which is null for those that are kept. A fare that only stands in for one is null,
 * and `stand_in` is the place of its finding in the evidence.
 */
export function withReasons(dialect: Dialect, part: BronzePart, rules: ActiveRules, evidence: Evidence): string {
  const { twins, standIns = [] } = evidence;
  const cases = testsOf(dialect, part, rules, evidence).map(
    ({ reason, rejects }) => `WHEN ${rejects} THEN '${reason}'`,
  );
  const marks = `(SELECT source_row, twin FROM ${twins ?? ''} WHERE source_file = ${dialect.text(part.name)})`;
  return `SELECT *, CASE ${cases.join(' ')} END AS reason
    FROM (${withoutStandIns(dialect, part, standIns)}) ${twins === undefined ? '' : `LEFT JOIN ${marks} USING (source_row)`}`;
}

/**
 * The rows of bronze that anything but the fences may reject. A stand-in only ever saves a row, so they are judged
 * as they were written.
 * @param suspects A relation of every `trip_hash` that may have a twin.
 */
export function doubtfulRows(dialect: Dialect, part: BronzePart, rules: ActiveRules, suspects?: string): string {
  const tests = testsOf(dialect, part, rules, {}).map(({ rejects }) => `(${rejects})`);
  if (suspects !== undefined) tests.push(`trip_hash IN (SELECT trip_hash FROM ${suspects})`);
  return `SELECT ${BRONZE_COLUMNS.join(', ')} FROM (${withoutStandIns(dialect, part, [])}) WHERE ${tests.join(' OR ')}`;
}

/** SQL for each rule that applies to a part, in the order of the rules. */
function testsOf(dialect: Dialect, part: BronzePart, rules: ActiveRules, { twins, fences = [] }: Evidence) {
  const context: RuleContext = {
    has: (field) => part.fields.includes(field),
    isTimed: part.datesOnly ? `NOT ${AT_MIDNIGHT}` : 'true',
    outsidePeriod(time, days) {
      const margin = days * 86400;
      const [from, to] = [monthStart(part.period.from) - margin, monthStart(part.period.to, 1) + margin];
      return `${time} < ${timeLiteral(from)} OR ${time} >= ${timeLiteral(to)}`;
    },
    markedAs: (reason) => (twins === undefined ? 'false' : `twin = '${reason}'`),
    outsideFences: fences.flatMap((fence) => SIDES.map((side) => beyond(dialect, fence, side))).join(' OR ') || 'false',
  };
  return REASONS.flatMap((reason) => {
    const [rule, limit] = [CLEANING_RULES[reason], rules[reason]];
    if (limit === undefined || !rule.needs.every((field) => context.has(field))) return [];
    return { reason, rejects: rule.rejects(limit, context) };
  });
}

export const SIDES = ['below', 'above'] as const;

/** Holds for the fares on one side of a service's fences. */
export function beyond(dialect: Dialect, { service, low, high }: Fenced, side: (typeof SIDES)[number]): string {
  const isBeyond = side === 'below' ? `fare < ${sqlNumber(low)}` : `fare > ${sqlNumber(high)}`;
  return `(${isBeyond} AND service = ${dialect.text(service)})`;
}

/** True if a part may have rows of this finding. */
export function bearsOn({ found: { month } }: StandIn, part: BronzePart): boolean {
  return part.fields.includes('total') && (month === null || month in part.months);
}

/** A part's rows, and `stand_in`, as `withReasons` has them. */
export function withoutStandIns(dialect: Dialect, part: BronzePart, standIns: readonly StandIn[]): string {
  const rows = `(${bronzeRows(dialect, part)})`;
  const cases = standIns.flatMap((each, at) => (bearsOn(each, part) ? `WHEN ${each.where} THEN ${at}` : []));
  if (cases.length === 0) return `SELECT *, NULL::INTEGER AS stand_in FROM ${rows}`;
  const untimed = standIns.flatMap(({ found }, at) => (found.wholeHours ? at : []));
  const columns = BRONZE_COLUMNS.filter((name) => name !== 'fare' && name !== 'duration_min');
  return `SELECT ${columns.join(', ')}, CASE WHEN stand_in IS NULL THEN fare END AS fare, stand_in,
      CASE WHEN stand_in IN (${[-1, ...untimed].join(', ')}) THEN NULL ELSE duration_min END AS duration_min
    FROM (SELECT *, CASE ${cases.join(' ')} END AS stand_in FROM ${rows})`;
}
