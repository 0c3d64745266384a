// Who congestion pricing fell on.

import { cachedQuery } from '../../lake/cached-query.js';
import { finding } from '../../core/finding.js';
import { money, percent } from '../../core/format.js';
import { joinMarkdown, type Markdown, md } from '../../core/markdown.js';
import { MANHATTAN_ZONES, ZONE } from '../../tlc/codes.js';
import { CONGESTION_ZONES } from '../../tlc/congestion.js';
import { SERVICE_KINDS } from '../../tlc/services.js';
import { billOf } from '../../trips/measures.js';
import type { Around } from './events.js';

const ends = (test: (zone: string) => string, word: string) =>
  `(${['pickup_zone_id', 'dropoff_zone_id'].map(test).join(` ${word} `)})`;
const isIn = (zones: ReadonlySet<number>) => (zone: string) => `(${zone} IN (${[...zones].join(', ')}))`;

/** SQL for the trips that start or end in the priced zone. */
export const IN_ZONE = ends(isIn(CONGESTION_ZONES), 'OR');

/**
 * SQL for the trips that stay in upper Manhattan, or out of Manhattan, and so seldom pass through. The fee itself can't
 * choose them, since no earlier trip has it.
 */
export const CLEAR_OF_ZONE = [
  `NOT ${IN_ZONE}`,
  ends(isIn(MANHATTAN_ZONES), '='),
  ends((zone) => `${zone} > ${ZONE.newark} AND ${zone} < ${ZONE.unknown}`, 'AND'),
].join(' AND ');

interface Paid {
  kind: 'treated' | 'control' | 'neither';
  trips: number;
  paid: number | null;
  fee: number | null;
  bill: number | null;
}

/** What the fee alone adds to a bill, and how well the groups follow it as it was charged. Empty if it isn't recorded. */
export async function feePaid({ trips, at, service }: Around): Promise<{ cost: Markdown; groups: Markdown }> {
  const workspace = await trips.resolve();
  const sql = `SELECT CASE WHEN ${IN_ZONE} THEN 'treated' WHEN ${CLEAR_OF_ZONE} THEN 'control' ELSE 'neither' END AS kind,
      count(*) AS trips, avg(CASE WHEN cbd_congestion_fee > 0 THEN 1e0 WHEN cbd_congestion_fee = 0 THEN 0e0 END) AS paid,
      avg(cbd_congestion_fee) AS fee, avg(${billOf(workspace)}) AS bill
    FROM silver WHERE pickup_at >= TIMESTAMP '${at} 00:00:00' GROUP BY 1`;
  const rows = await cachedQuery<Paid>(workspace, 'congestion-fee', sql);
  const [treated, control, neither] = ['treated', 'control', 'neither'].map((kind) =>
    rows.find((row) => row.kind === kind),
  );
  const { paid = null, fee = null, bill = null } = treated ?? {};
  if (!paid || !fee || bill === null || bill <= fee) return { cost: md``, groups: md`` };
  const [added, kind] = [percent(fee / (bill - fee)), SERVICE_KINDS[service]];
  return {
    cost: finding(
      md`The congestion fee shows on ${percent(paid, 0)} of ${kind} trips to or from the zone. It averages ${money(fee)} over them all, which adds **${added}** to a bill of ${money(bill - fee)}.`,
      { headline: `The congestion fee adds ${added} to a ride to or from the zone`, interest: 0.5 },
    ),
    groups: joinMarkdown([
      control?.paid != null && md`The fee shows on ${percent(control.paid)} of the control’s trips.`,
      neither?.paid != null && md`It shows on ${percent(neither.paid, 0)} of those in neither group.`,
    ]),
  };
}
