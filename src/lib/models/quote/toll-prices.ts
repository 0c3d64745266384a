// What the usual crossing costs now, and what it cost before it last rose.
import { dayOf } from '../../core/days.js';
import type { Workspace } from '../../lake/workspace.js';
import { groupsOf, ranked, sumOf } from '../../trips/groups.js';
import type { RouteCharges } from './route-charges.js';

/** The price is the commonest of so many of the latest tolls. */
const LATEST_TOLLS = 200;

/** A toll of at least this share of that price is the same crossing, at an older price. */
const OLDEST_PRICE = 0.8;

/** SQL that holds of a trip that paid for the usual crossing, at any of its prices. */
export const paidUsualSql = (usualToll: number) =>
  `round(tolls * 100) BETWEEN ${Math.max(1, Math.round(usualToll * OLDEST_PRICE * 100))} AND ${Math.round(usualToll * 100)}`;

/** @param trips A relation and its WHERE clause. */
export async function tollPrices(
  workspace: Workspace,
  trips: string,
): Promise<Pick<RouteCharges, 'usualToll' | 'earlier'>> {
  const commonest = await workspace.query<{ cents: number }>(
    `SELECT round(tolls * 100) AS cents
     FROM (SELECT tolls FROM ${trips} AND tolls > 0 ORDER BY pickup_at DESC, tolls LIMIT ${LATEST_TOLLS}) AS latest
     GROUP BY 1 ORDER BY count(*) DESC, 1 LIMIT 1`,
  );
  const usual = commonest.at(0)?.cents ?? 0;
  const usualToll = usual / 100;
  const days = await workspace.query<{ day: string; cents: number; paid: number }>(
    `SELECT CAST(pickup_at AS DATE) AS day, round(tolls * 100) AS cents, count(*) AS paid
     FROM ${trips} AND ${paidUsualSql(usualToll)} GROUP BY 1, 2 ORDER BY 1, 2`,
  );
  // The rise came when the older prices were furthest ahead in the count.
  let [lead, most, end] = [0, 0, 0];
  days.forEach(({ cents, paid }, at) => {
    lead += cents === usual ? -paid : paid;
    if (lead > most) [most, end] = [lead, at + 1];
  });
  const older = groupsOf(
    days.slice(0, end).filter(({ cents }) => cents !== usual),
    ({ cents }) => String(cents),
  );
  const longest = ranked(older, (own) => sumOf(own, ({ paid }) => paid)).at(0);
  if (!longest) return { usualToll };
  return { usualToll, earlier: { before: dayOf(days[end - 1].day) + 1, toll: longest[0].cents / 100 } };
}
