import { cachedQuery } from '../../../lake/cached-query.js';
import type { Reason } from '../../../lake/clean/rules.js';
import { TOOK_PLACE } from '../../../lake/views.js';
import type { Selection, Workspace } from '../../../lake/workspace.js';
import { NO_BOROUGH } from '../../../tlc/codes.js';
import type { Service } from '../../../tlc/services.js';
import { byService, groupsOf, ranked, sumOf } from '../../../trips/groups.js';
import { resampleDays, type Estimate } from '../../../trips/resample.js';

/** The share that a borough with fewer rows loses is mostly chance. */
export const FEWEST_ROWS = 200;

export interface RemovedCount {
  service: Service;
  /** Of pickup. */
  borough: string | null;
  vendor: number | null;
  /** Null for the rows kept. */
  reason: Reason | null;
  rows: number;
  /** Those of the rejected rows that were trips all the same, and count as demand. */
  paid: number;
}

/** One service's rows in one borough. */
export interface BoroughLoss {
  service: Service;
  borough: string;
  rows: number;
  /** The share that cleaning removes. */
  share: number;
  removed: RemovedCount[];
}

export interface Removed {
  counts: RemovedCount[];
  /** What each rule rejects, in words. */
  rules: Partial<Record<Reason, string>>;
  /** Within each service, the hardest hit first. */
  boroughs: BoroughLoss[];
  /** A service's hardest hit borough against the busiest of its others; of several services, the surest gap. */
  gap?: { worst: BoroughLoss; busiest: BoroughLoss; difference: Estimate };
}

const COLUMNS = 'service, pickup_borough AS borough, vendor, pickup_at';

const ALL_ROWS = `(
  SELECT ${COLUMNS}, CAST(NULL AS STRING) AS reason, false AS paid FROM silver
  UNION ALL SELECT ${COLUMNS}, reason, ${TOOK_PLACE} FROM rejected)`;

/** Every row read, by where it starts and what became of it. */
export async function countRemoved(selection: Selection): Promise<Removed> {
  const workspace = await selection.resolve();
  const rules = Object.fromEntries(workspace.intake.rules.map(({ reason, about }) => [reason, about]));
  const counts = await cachedQuery<RemovedCount>(
    workspace,
    'removed',
    `SELECT service, borough, vendor, reason, count(*) AS rows, count(*) FILTER (WHERE paid) AS paid
      FROM ${ALL_ROWS} GROUP BY 1, 2, 3, 4 ORDER BY 1, 2 NULLS LAST, 3 NULLS LAST, 4 NULLS FIRST`,
  );
  // Services differ both in where they run and in how they record, so boroughs are compared within one.
  const services = byService(counts).map(lossesOf);
  const gaps: NonNullable<Removed['gap']>[] = [];
  for (const [worst, ...others] of services.filter((own) => own.length > 1 && own[0].share > 0)) {
    const [busiest] = ranked(others, ({ rows }) => rows);
    gaps.push({ worst, busiest, difference: await differenceOf(workspace, worst, busiest) });
  }
  const gap = ranked(gaps, ({ difference }) => Math.max(-1, difference.low)).at(0);
  return { counts, rules, boroughs: services.flat(), gap };
}

function lossesOf(counts: readonly RemovedCount[]): BoroughLoss[] {
  const losses = groupsOf(counts, ({ borough }) => borough).flatMap((own) => {
    const [{ service, borough }, rows] = [own[0], sumOf(own, (row) => row.rows)];
    if (borough === null || NO_BOROUGH.includes(borough) || rows < FEWEST_ROWS) return [];
    const removed = own.filter(({ reason }) => reason !== null);
    return { service, borough, rows, share: sumOf(removed, (row) => row.rows) / rows, removed };
  });
  return ranked(losses, ({ share }) => share);
}

async function differenceOf(workspace: Workspace, worst: BoroughLoss, busiest: BoroughLoss): Promise<Estimate> {
  const [inWorst, inBusiest] = [worst, busiest].map(
    ({ borough }) => `FILTER (WHERE borough = ${workspace.engine.dialect.text(borough)})`,
  );
  const days = await cachedQuery<Record<'lost' | 'total' | 'otherLost' | 'otherTotal', number>>(
    workspace,
    'removed',
    `SELECT count(reason) ${inWorst} AS lost, count(*) ${inWorst} AS total,
        count(reason) ${inBusiest} AS otherLost, count(*) ${inBusiest} AS otherTotal
      FROM (SELECT *, CAST(pickup_at AS DATE) AS day FROM ${ALL_ROWS}) WHERE service = '${worst.service}'
      GROUP BY day ORDER BY day NULLS LAST`,
  );
  return resampleDays(days, (sum) => sum.lost / sum.total - sum.otherLost / sum.otherTotal);
}
