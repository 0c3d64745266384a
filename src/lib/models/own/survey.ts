// What the trips say of the columns of a model of one's own.

import { LacksData } from '../../core/errors.js';
import { count, plural } from '../../core/format.js';
import type { Workspace } from '../../lake/workspace.js';
import { PAYMENT } from '../../tlc/codes.js';
import type { Column } from '../../trips/columns.js';
import { ownSql, type OwnColumn } from '../features/own-columns.js';
import { Lineage } from './lineage.js';

/** A column of text keeps this many of its commonest values, which is more than there are zones. */
const MOST_LEVELS = 300;

export async function withLevels(
  workspace: Workspace,
  column: Column,
  warnings: string[],
  most = MOST_LEVELS,
): Promise<OwnColumn> {
  const name = workspace.engine.dialect.identifier(column.name);
  const rows = await workspace.query<{ level: string }>(
    `SELECT CAST(${name} AS STRING) AS level FROM silver WHERE ${name} IS NOT NULL
     GROUP BY 1 ORDER BY count(*) DESC, 1 LIMIT ${most + 1}`,
  );
  if (rows.length > most) warnings.push(`Only the ${most} commonest values of ${column.name} are told apart.`);
  return { ...column, levels: rows.slice(0, most).map(({ level }) => level) };
}

export async function withRange(workspace: Workspace, column: Column): Promise<OwnColumn> {
  if (column.type !== 'number') return column;
  const value = ownSql(column, workspace.engine.dialect);
  const [{ least, most }] = await workspace.query<Record<'least' | 'most', number | null>>(
    `SELECT min(${value}) AS least, max(${value}) AS most FROM silver`,
  );
  return least === null || most === null ? column : { ...column, range: [least, most] };
}

/** The target's least value and spread, and a sentence for the trips that can't be learnt from. */
export async function survey(workspace: Workspace, column: Column, where = 'true') {
  const value = ownSql(column, workspace.engine.dialect);
  const [found] = await workspace.query<Record<'known' | 'used' | 'least' | 'most' | 'spread', number>>(
    `SELECT count(known) AS known, count(used) AS used, min(used) AS least, max(used) AS most, stddev_pop(used) AS spread
     FROM (SELECT ${value} AS known, CASE WHEN ${where} THEN ${value} END AS used FROM silver)`,
  );
  const { known, used, least, most, spread } = found;
  if (used === 0 || least === most) {
    const fault = used === 0 ? `have no ${column.name}` : `all have the same ${column.name}`;
    throw new LacksData(
      `These trips ${fault}, so there is nothing to predict.`,
      'Choose another target, or other trips.',
    );
  }
  const leftOut = (trips: number, why: string) =>
    trips === 0 ? [] : [`It leaves out ${plural(trips, 'trip')} of ${count(workspace.trips)}, ${why}.`];
  const notes = [
    ...leftOut(workspace.trips - known, `with no ${column.name}`),
    ...leftOut(known - used, 'whose meter was left running'),
  ];
  // The last digits of a sum depend on the order of its terms.
  return { least, spread: Number(spread.toPrecision(3)), notes };
}

export async function cashWarning(
  workspace: Workspace,
  lineage: Lineage,
  { name }: Column,
  features: readonly string[],
) {
  if (name !== 'tip' && (name === 'total' || !lineage.partsOf(name).includes('tip'))) return [];
  const [{ cash }] = await workspace.query<{ cash: number }>(
    `SELECT count(*) AS cash FROM silver WHERE payment_type = ${PAYMENT.cash}`,
  );
  const effect = features.includes('payment_type') ? 'payment_type gives theirs away' : 'they count as not tipping';
  const advice = `Select where('payment_type = ${PAYMENT.card}') first.`;
  return cash === 0
    ? []
    : [`${plural(cash, 'trip was', 'trips were')} paid in cash, whose tips are not recorded, so ${effect}. ${advice}`];
}
