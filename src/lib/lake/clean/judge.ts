import { fingerprint } from '../../core/fingerprint.js';
import { inside } from '../../core/location.js';
import { step, type TaskOptions } from '../../core/progress.js';
import type { Dialect } from '../../engine/dialect.js';
import type { Engine, WriteOptions } from '../../engine/engine.js';
import type { Service } from '../../tlc/services.js';
import { BRONZE_COLUMNS } from '../bronze-schema.js';
import { bronzeRows, constantsOf } from '../constants.js';
import { eachFile, type Parallelism } from '../in-parallel.js';
import { withSilverColumns } from './derive.js';
import { fareSumsSql } from './fare-sums.js';
import { findFences, type Fence } from './fences.js';
import { REASONS, type ActiveRules, type Reason } from './rules.js';
import { findStandIns, type StandIn, type StandInFares } from './stand-in-fares.js';
import { tallySql, type Sifted } from './tally.js';
import { findSuspects, findTwins } from './twins.js';
import { bearsOn, beyond, doubtfulRows, SIDES, withoutStandIns, withReasons } from './verdict.js';
import type { BronzePart, Evidence } from './verdict.js';

/** Rows for each reason that rejected any. */
export type ReasonCounts = Partial<Record<Reason, number>>;

/** What becomes of one part's rows. */
export interface Judgement {
  kept: number;
  rejected: ReasonCounts;
  /** The services of the kept rows. */
  services: Service[];
  /** For the same part and rules, equal digests mean the same verdict on every row. */
  digest: string;
  silverSql: string;
  rejectedSql: string;
}

interface Count {
  service: Service;
  verdict: Reason | 'kept' | 'below' | 'above';
  rows: number;
  checksum: number | string;
}

/** Only in a part with these can a fare be told from what stands in for one. */
const PRICED = ['fare', 'total', 'distance_miles'] as const;

/**
 * Decides on every row of bronze. One pass sets apart the few rows that may be rejected, and one sums the fares. All
 * else is worked out from those two small results.
 */
export async function judge(
  engine: Engine,
  parts: readonly BronzePart[],
  rules: ActiveRules,
  { scratch, task, ...parallelism }: Parallelism & { scratch: string; task: TaskOptions },
): Promise<{ judgements: Judgement[]; fences: Fence[]; standInFares: StandInFares[] }> {
  const { dialect } = engine;
  const write = async (name: string, sql: string, options?: WriteOptions) => {
    const path = inside(scratch, `${name}.parquet`);
    await engine.writeParquet(sql, path, options);
    return path;
  };
  step(task, 'Looking for duplicates and refunds');
  const suspects = await findSuspects(engine, parts, rules, scratch);
  const sizeOf = ({ rows }: BronzePart) => rows;
  const sifted = await eachFile(engine, parts, { ...parallelism, sizeOf }, async (part, at): Promise<Sifted> => {
    step(task, 'Checking trips', at, parts.length);
    const constants = constantsOf(part, BRONZE_COLUMNS);
    const path = await write(`doubtful-${at}`, doubtfulRows(dialect, part, rules, suspects), { constants });
    return { part, doubtful: { ...part, path } };
  });
  const doubtful = sifted.map((each) => each.doubtful);
  const twins = suspects && (await findTwins(engine, doubtful, rules, { suspects, scratch }));

  const priced = [...parts.keys()].filter((at) => PRICED.every((field) => parts[at].fields.includes(field)));
  let [sums, standIns] = ['', [] as StandIn[]];
  if (priced.length > 0) {
    const rows = priced.map((at) => `SELECT *, ${at} AS part FROM (${bronzeRows(dialect, parts[at])})`);
    sums = dialect.parquet([await write('fare-sums', fareSumsSql(dialect, rows.join(' UNION ALL ')))]);
    standIns = await findStandIns(
      engine,
      priced.map((at) => parts[at].path),
      sums,
    );
  }

  const counted = tallySql(dialect, sifted, rules, { twins, standIns }, { relation: sums, parts: priced });
  const tally = dialect.parquet([await write('tally', counted)]);
  const passing = `(SELECT * FROM ${tally} WHERE reason IS NULL)`;
  const fences = rules.fare_outlier === undefined ? [] : await findFences(engine, passing, rules.fare_outlier);
  const clipped = fences.flatMap((fence) => SIDES.map((side) => `WHEN ${beyond(dialect, fence, side)} THEN '${side}'`));
  const counts = await engine.query<Count & { part: number }>(
    `SELECT part, service, CASE WHEN reason IS NOT NULL THEN reason ${clipped.join(' ')} ELSE 'kept' END AS verdict,
        sum(trips) AS rows, sum(checksum) AS checksum
      FROM ${tally} GROUP BY 1, 2, 3 ORDER BY 1, 2, 3`,
  );
  const judgements = sifted.map((each, at) => {
    const own = counts.flatMap(({ part, ...count }) => (part === at ? { source_file: each.part.name, ...count } : []));
    const ownStandIns = standIns
      .filter((standIn) => bearsOn(standIn, each.part))
      .map(({ where, found }) => [where, found.wholeHours]);
    const outliers = fences.flatMap((fence) =>
      SIDES.filter((side) => own.some(({ service, verdict }) => service === fence.service && verdict === side)).map(
        (side) => beyond(dialect, fence, side),
      ),
    );
    return { ...summarise(own, ownStandIns), ...tiersSql(dialect, each, rules, { twins, fences, standIns }, outliers) };
  });
  const unpriced =
    standIns.length === 0
      ? []
      : await engine.query<{ stand_in: number; trips: number }>(
          `SELECT stand_in, sum(trips) AS trips FROM ${passing} WHERE stand_in IS NOT NULL GROUP BY stand_in ORDER BY stand_in`,
        );
  const standInFares = unpriced.map(({ stand_in, trips }) => ({ ...standIns[stand_in].found, trips }));
  return { judgements, fences, standInFares };
}

/** @param outliers SQL for each side of the fences on which the part has rows. Apart, each lets most rows go unread. */
function tiersSql(
  dialect: Dialect,
  { part, doubtful }: Sifted,
  rules: ActiveRules,
  evidence: Evidence,
  outliers: readonly string[],
): Pick<Judgement, 'silverSql' | 'rejectedSql'> {
  const columns = BRONZE_COLUMNS.join(', ');
  const rejected = `FROM (${withReasons(dialect, doubtful, rules, evidence)}) WHERE reason IS NOT NULL`;
  const others = `FROM (${withoutStandIns(dialect, part, evidence.standIns ?? [])})
    ANTI JOIN (SELECT source_row ${rejected}) USING (source_row)`;
  const kept = `SELECT * ${others} WHERE NOT coalesce(${outliers.join(' OR ') || 'false'}, false)`;
  const lost = [
    `SELECT ${columns}, reason ${rejected}`,
    ...outliers.map((isBeyond) => `SELECT ${columns}, 'fare_outlier' AS reason ${others} WHERE ${isBeyond}`),
  ];
  return {
    silverSql: withSilverColumns(dialect, kept, [part]),
    rejectedSql: withSilverColumns(dialect, lost.join(' UNION ALL '), [part], ['reason', 'source_row', 'malformed']),
  };
}

function summarise(counts: Count[], standIns: unknown): Omit<Judgement, 'silverSql' | 'rejectedSql'> {
  const kept = counts.filter(({ verdict }) => verdict === 'kept');
  const rejected = counts.map(({ verdict, rows }): ReasonCounts => {
    if (verdict === 'kept') return {};
    return { [verdict === 'below' || verdict === 'above' ? 'fare_outlier' : verdict]: rows };
  });
  return {
    kept: kept.reduce((sum, { rows }) => sum + rows, 0),
    rejected: addCounts(rejected),
    services: kept.map(({ service }) => service),
    digest: fingerprint([counts, standIns]),
  };
}

/** The sum of several counts, in the order of the rules. */
export function addCounts(counts: readonly ReasonCounts[]): ReasonCounts {
  const sums = REASONS.map((reason) => [reason, counts.reduce((sum, each) => sum + (each[reason] ?? 0), 0)] as const);
  return Object.fromEntries(sums.filter(([, rows]) => rows > 0));
}
