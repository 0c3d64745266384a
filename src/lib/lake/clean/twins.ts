import { inside } from '../../core/location.js';
import type { Engine } from '../../engine/engine.js';
import { BRONZE_FIELDS } from '../bronze-schema.js';
import { inParallel, concurrencyOf } from '../in-parallel.js';
import { SILVER_SCHEMA } from '../silver-schema.js';
import { monthStart, timeLiteral } from './period.js';
import { REASONS, type ActiveRules } from './rules.js';
import { withReasons, type BronzePart } from './verdict.js';

/** Rows are compared in batches of whole months of at least this size. A small batch's table stays in the cache. */
const ROWS_PER_BATCH = 300_000;

const COORDINATES = ['pickup_longitude', 'pickup_latitude', 'dropoff_longitude', 'dropoff_latitude'];

/** What a refund has in common with the trip that it reverses. */
const SAME_TRIP = 'trip_hash, service, pickup_at, dropoff_at, distance_miles, pickup_zone_id, dropoff_zone_id';

const SAME_ROW = [...BRONZE_FIELDS.filter((field) => field in SILVER_SCHEMA), ...COORDINATES].join(', ');

/**
 * A refund or a duplicate shares a month and a hash with its twin, within a file or across files. So one pass over those
 * two columns leaves only a few rows to compare in full.
 * @returns A relation of `trip_hash`, or nothing if no row can have a twin.
 */
export async function findSuspects(
  engine: Engine,
  parts: readonly BronzePart[],
  rules: ActiveRules,
  scratch: string,
): Promise<string | undefined> {
  const { dialect } = engine;
  if (rules.refund === undefined && rules.duplicate === undefined) return undefined;
  // One machine takes a batch at a time.
  const suspects = await inParallel(batchesOfMonths(parts), concurrencyOf(engine, 1), async (months, at) => {
    const paths = parts.filter((part) => months.some((month) => month in part.months)).map((part) => part.path);
    const [from, to] = [monthStart(months[0]), monthStart(months[months.length - 1], 1)].map(timeLiteral);
    const path = inside(scratch, `suspects-${at}.parquet`);
    await engine.writeParquet(
      `SELECT trip_hash FROM ${dialect.parquet(paths)} WHERE pickup_at >= ${from} AND pickup_at < ${to}
        GROUP BY trip_hash HAVING count(*) > 1`,
      path,
    );
    return path;
  });
  return suspects.length === 0 ? undefined : dialect.parquet(suspects);
}

/**
 * Finds the refunds and the duplicates among the suspects.
 * @returns A relation of `source_file`, `source_row` and `twin`.
 */
export async function findTwins(
  engine: Engine,
  parts: readonly BronzePart[],
  rules: ActiveRules,
  { suspects, scratch }: { suspects: string; scratch: string },
): Promise<string> {
  const { dialect } = engine;
  const earlier = Object.fromEntries(REASONS.slice(0, REASONS.indexOf('refund')).map((name) => [name, rules[name]]));
  const rows = parts.map((part) => withReasons(dialect, part, earlier, {})).join(' UNION ALL ');
  const candidates = `SELECT * FROM (${rows})
    WHERE trip_hash IN (SELECT trip_hash FROM ${suspects}) AND pickup_at IS NOT NULL AND reason IS NULL`;
  const path = inside(scratch, 'twins.parquet');
  await engine.writeParquet(markTwins(candidates, rules), path);
  return dialect.parquet([path]);
}

/** Each negative fare cancels one positive one, first the one with the same total. Of what is left, one copy stays. */
function markTwins(candidates: string, rules: ActiveRules): string {
  const sameFare = `PARTITION BY ${SAME_TRIP}, abs(fare)`;
  const paired = `SELECT *,
      least(sum(CAST(fare < 0 AS INTEGER)) OVER (${sameFare}), sum(CAST(fare > 0 AS INTEGER)) OVER (${sameFare})) AS pairs,
      min(total) OVER (${sameFare}) AS refunded
    FROM (${candidates})`;
  const refunds = `SELECT *, ${rules.refund !== undefined} AND coalesce(pairs, 0) >= row_number() OVER (
      ${sameFare}, sign(fare) ORDER BY abs(total + refunded) NULLS LAST, source_file, source_row) AS is_refund
    FROM (${paired})`;
  const copies = `SELECT source_file, source_row, is_refund,
      row_number() OVER (PARTITION BY is_refund, ${SAME_ROW} ORDER BY source_file, source_row) AS copy_number
    FROM (${refunds})`;
  return `SELECT source_file, source_row, CASE WHEN is_refund THEN 'refund' ELSE 'duplicate' END AS twin
    FROM (${copies}) WHERE is_refund OR copy_number > 1`;
}

function batchesOfMonths(parts: readonly BronzePart[]): string[][] {
  const months = [...new Set(parts.flatMap((part) => Object.keys(part.months)))];
  const batches: string[][] = [];
  let filled = Infinity;
  for (const month of months.filter((name) => /^\d{4}-/.test(name)).sort()) {
    const rows = parts.reduce((sum, part) => sum + (month in part.months ? part.months[month] : 0), 0);
    if (filled >= ROWS_PER_BATCH) {
      batches.push([]);
      filled = 0;
    }
    batches[batches.length - 1].push(month);
    filled += rows;
  }
  return batches;
}
