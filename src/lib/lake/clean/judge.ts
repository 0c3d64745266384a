import { fingerprint } from '../../core/fingerprint.js';
import { inside } from '../../core/location.js';
import { step, type TaskOptions } from '../../core/progress.js';
import { sqlNumber } from '../../engine/dialect.js';
import type { Engine } from '../../engine/engine.js';
import type { Service } from '../../tlc/services.js';
import { inParallel } from '../in-parallel.js';
import { withSilverColumns } from './derive.js';
import { findFences, type Fence } from './fences.js';
import { REASONS, type ActiveRules, type Reason } from './rules.js';
import { findStandIns, type StandInFares } from './stand-in-fares.js';
import { findTwins } from './twins.js';
import { bearsOn, withReasons, type BronzePart } from './verdict.js';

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
  source_file: string;
  service: Service;
  verdict: Reason | 'kept' | 'below' | 'above';
  rows: number;
  checksum: number | string;
}

/**
 * Decides on every row of bronze. One narrow pass counts the rows by reason and fare, which gives both the fences
 * and every count before anything large is written.
 */
export async function judge(
  engine: Engine,
  parts: readonly BronzePart[],
  rules: ActiveRules,
  { scratch, concurrency, task }: { scratch: string; concurrency: number; task: TaskOptions },
): Promise<{ judgements: Judgement[]; fences: Fence[]; standInFares: StandInFares[] }> {
  const { dialect } = engine;
  step(task, 'Looking for duplicates and refunds');
  const twins = await findTwins(engine, parts, rules, scratch);
  const priced = parts.filter(({ fields }) =>
    (['fare', 'total', 'distance_miles'] as const).every((each) => fields.includes(each)),
  );
  const standIns = await findStandIns(
    engine,
    priced.map(({ path }) => path),
  );

  const paths = parts.map((_, at) => inside(scratch, `tally-${at}.parquet`));
  await inParallel(parts, concurrency, async (part, at) => {
    step(task, 'Checking trips', at, parts.length);
    await engine.writeParquet(
      `SELECT ${dialect.text(part.name)} AS source_file, service, reason, fare, stand_in, count(*) AS trips,
          CAST(sum(CASE WHEN reason IS NOT NULL THEN source_row + trip_hash END) AS BIGINT) AS checksum
        FROM (${withReasons(dialect, part, rules, { twins, standIns })}) GROUP BY service, reason, fare, stand_in`,
      paths[at],
    );
  });
  const tally = dialect.parquet(paths);
  const passing = `(SELECT * FROM ${tally} WHERE reason IS NULL)`;
  const fences = rules.fare_outlier === undefined ? [] : await findFences(engine, passing, rules.fare_outlier);

  const clipped = fences.flatMap(({ service, low, high }) => [
    `WHEN service = ${dialect.text(service)} AND fare < ${sqlNumber(low)} THEN 'below'`,
    `WHEN service = ${dialect.text(service)} AND fare > ${sqlNumber(high)} THEN 'above'`,
  ]);
  const counts = await engine.query<Count>(
    `SELECT source_file, service, CASE WHEN reason IS NOT NULL THEN reason ${clipped.join(' ')} ELSE 'kept' END AS verdict,
        sum(trips) AS rows, sum(checksum) AS checksum
      FROM ${tally} GROUP BY 1, 2, 3 ORDER BY 1, 2, 3`,
  );
  const judgements = parts.map((part) => {
    const rows = `SELECT * FROM (${withReasons(dialect, part, rules, { twins, fences, standIns })})`;
    const ownStandIns = standIns
      .filter((each) => bearsOn(each, part))
      .map(({ where, found }) => [where, found.wholeHours]);
    return {
      ...summarise(
        counts.filter((count) => count.source_file === part.name),
        ownStandIns,
      ),
      silverSql: withSilverColumns(dialect, `${rows} WHERE reason IS NULL`, [part]),
      rejectedSql: withSilverColumns(
        dialect,
        `${rows} WHERE reason IS NOT NULL`,
        [part],
        ['reason', 'source_row', 'malformed'],
      ),
    };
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
