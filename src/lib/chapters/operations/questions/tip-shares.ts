// Questions 4 and 5: how many trips have a tip, and a large one.
import type { GoldTable, Workspace, Selection } from '../../../lake/workspace.js';
import { PAYMENT } from '../../../tlc/codes.js';
import { queryGold, type TripGroup } from './shared.js';

export const LARGE_TIP = 5;

export interface TipShare extends TripGroup {
  share_of_all: number;
  card_trips: number;
  /** Cash tips aren't recorded, so this is the share that says what riders do. Null where none paid by card. */
  share_of_card: number | null;
}

export interface LargeTipShare extends TipShare {
  share_of_tipped: number | null;
}

const CARD = `payment_type = ${PAYMENT.card}`;

const share = (part: string, whole: string) =>
  `count(*) FILTER (WHERE ${part} AND ${whole}) / nullif(count(*) FILTER (WHERE ${whole}), 0)`;

function sharesSql(counts: string, ...more: string[]): string {
  const columns = [`${share(counts, 'true')} AS share_of_all`, `${share(counts, CARD)} AS share_of_card`, ...more];
  return `SELECT service, count(*) AS trips, count(*) FILTER (WHERE ${CARD}) AS card_trips, ${columns.join()}
    FROM silver WHERE tip IS NOT NULL GROUP BY service`;
}

export const TIP_SHARES: GoldTable = {
  name: 'tip_shares',
  about: 'The share of all trips, and of card trips, that have a tip, by service.',
  sql: () => sharesSql('tip > 0'),
};

export const LARGE_TIP_SHARES: GoldTable = {
  name: 'large_tip_shares',
  about: `The share of all trips, of card trips and of tipped trips that have a tip of $${LARGE_TIP} or more, by service.`,
  sql: () => sharesSql(`tip >= ${LARGE_TIP}`, `${share(`tip >= ${LARGE_TIP}`, 'tip > 0')} AS share_of_tipped`),
};

export async function tipShares(selection: Selection): Promise<TipShare[]> {
  const workspace = await selection.resolve();
  return read(workspace, TIP_SHARES);
}

export async function largeTipShares(selection: Selection): Promise<LargeTipShare[]> {
  const workspace = await selection.resolve();
  return read(workspace, LARGE_TIP_SHARES);
}

function read<Row extends TipShare>(workspace: Workspace, table: GoldTable): Promise<Row[]> {
  return queryGold(workspace, {
    what: 'The share of tipped trips',
    needs: ['tip'],
    table,
    sql: `SELECT * FROM ${table.name}`,
  });
}
