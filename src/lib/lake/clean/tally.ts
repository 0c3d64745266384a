// Rows counted by reason and fare, from which come the fences and every count before anything large is written.

import type { Dialect } from '../../engine/dialect.js';
import type { ActiveRules } from './rules.js';
import { bearsOn, withoutStandIns, withReasons, type BronzePart, type Evidence } from './verdict.js';

/** A part, and the same part with only those rows that may be rejected before the fences are known. */
export interface Sifted {
  part: BronzePart;
  doubtful: BronzePart;
}

/**
 * A query of `trips` and a `checksum` of the rejected ones, by `part`, `service`, `reason`, `fare` and `stand_in`. Those
 * that pass are all the rows less the rejected ones, so no rule is tried on a whole part again.
 * @param summed The parts, by their places, whose rows a relation has counted already.
 */
export function tallySql(
  dialect: Dialect,
  parts: readonly Sifted[],
  rules: ActiveRules,
  evidence: Evidence,
  summed: { relation: string; parts: readonly number[] },
): string {
  const { standIns = [] } = evidence;
  const isCounted = (at: number) =>
    summed.parts.includes(at) && !standIns.some((each) => bearsOn(each, parts[at].part));
  const counted = [...parts.keys()].filter(isCounted);
  const passing = (part: string | number, standIn: string, trips: string) =>
    `SELECT ${part} AS part, service, NULL::STRING AS reason, fare, ${standIn} AS stand_in, ${trips} AS trips, NULL::BIGINT AS checksum`;
  const all = parts.flatMap(({ part }, at) =>
    isCounted(at) ? [] : `${passing(at, 'stand_in', '1')} FROM (${withoutStandIns(dialect, part, standIns)})`,
  );
  if (counted.length > 0) {
    all.push(
      `${passing('part', 'NULL::INTEGER', 'trips')} FROM ${summed.relation} WHERE part IN (${counted.join(', ')})`,
    );
  }
  const rejected = parts.map(
    ({ doubtful }, at) => `SELECT ${at} AS part, service, reason, fare, stand_in, source_row + trip_hash AS checksum
      FROM (${withReasons(dialect, doubtful, rules, evidence)}) WHERE reason IS NOT NULL`,
  );
  const moved = `SELECT part, service, CASE WHEN trips > 0 THEN reason END AS reason, fare, stand_in, trips,
      CASE WHEN trips > 0 THEN checksum END AS checksum
    FROM (${rejected.join(' UNION ALL ')}) CROSS JOIN (VALUES (1), (-1)) AS sides(trips)`;
  const keys = 'part, service, reason, fare, stand_in';
  return `SELECT * FROM (SELECT ${keys}, CAST(sum(trips) AS BIGINT) AS trips, CAST(sum(checksum) AS BIGINT) AS checksum
    FROM (${[...all, moved].join(' UNION ALL ')}) GROUP BY ${keys}) WHERE trips > 0`;
}
