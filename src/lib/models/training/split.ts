import { LacksData } from '../../core/errors.js';
import { listOf, plural } from '../../core/format.js';
import { byMonth } from '../../engine/dialect.js';
import { cachedQuery } from '../../lake/cached-query.js';
import { monthStart, timeLiteral } from '../../lake/clean/period.js';
import { requireColumns } from '../../lake/require-columns.js';
import { hashRange } from '../../lake/sampling.js';
import type { Workspace } from '../../lake/workspace.js';
import { SERVICE_NAMES } from '../../tlc/services.js';
import { inputsOf } from '../features/features.js';
import { ownNamed, ownSql } from '../features/own-columns.js';
import { type Target, ownColumnsOf } from '../targets.js';

export const PARTS = ['training', 'validation', 'test'] as const;

export type PartName = (typeof PARTS)[number];

/** How a target's trips divide. */
export interface Split {
  /** SQL over silver that holds for the trips used in each part. */
  where: Record<PartName, string>;
  /** The trips used in each part. */
  rows: Record<PartName, number>;
  /** The trips that each part has before any cap. */
  available: Record<PartName, number>;
  /** The months that are the test set, as `2023-10`. Empty if the split is random. */
  testMonths: string[];
}

/** Each part's range of the trip hash. Where months are the test set, the other two parts share the whole range. */
const RANDOM = { training: [0, 0.7], validation: [0.7, 0.85], test: [0.85, 1] };
const BY_TIME = { training: [0, 0.85], validation: [0.85, 1], test: [0, 1] };

const FEWEST = { training: 20, validation: 2, test: 2 };

/** More held-out trips than this would cost time and tell nothing new. */
const MOST_HELD_OUT = 300_000;

const TEST_MONTHS = 3;

/** Divides a target's trips, and caps the training part at about `maxRows`. Throws `LacksData` if they are too few. */
export async function splitTrips(workspace: Workspace, target: Target, maxRows: number): Promise<Split> {
  const { countRows, ...split } = await planSplit(workspace, target, maxRows);
  return { ...split, rows: await countRows() };
}

/** The same, but that the capped parts are counted only on request. */
export async function planSplit(workspace: Workspace, target: Target, maxRows: number) {
  const eligible = eligibleTrips(workspace, target);
  const testMonths = target.split === 'latest-months' ? await latestMonths(workspace, eligible) : [];
  const byTime = testMonths.length > 0;
  const conditionsOf = (part: PartName, share: number) => {
    const [from, to] = (byTime ? BY_TIME : RANDOM)[part];
    const when = byTime ? [`pickup_at ${part === 'test' ? '>=' : '<'} ${timeLiteral(monthStart(testMonths[0]))}`] : [];
    return [hashRange(from, from + (to - from) * share), ...when].join(' AND ');
  };
  const countOf = async (shares: Record<PartName, number>) => {
    const counts = PARTS.map((part) => `count(CASE WHEN ${conditionsOf(part, shares[part])} THEN 1 END) AS ${part}`);
    return (
      await cachedQuery<Split['rows']>(workspace, 'split', `SELECT ${counts.join(', ')} FROM silver WHERE ${eligible}`)
    )[0];
  };
  const available = await countOf(byPart(() => 1));
  if (PARTS.some((part) => available[part] < FEWEST[part])) {
    const trips = plural(available.training + available.validation + available.test, 'trip');
    throw new LacksData(
      `The ${target.label} model has only ${trips} to learn from and be tested on, which is too few.`,
      workspace.selection ? 'Select more trips.' : 'Name more trips with --data.',
    );
  }
  const shares = byPart((part) => Math.min(1, (part === 'training' ? maxRows : MOST_HELD_OUT) / available[part]));
  const where = byPart((part) => `(${eligible} AND ${conditionsOf(part, shares[part])})`);
  return { where, available, testMonths, countRows: () => countOf(shares) };
}

export function byPart<Value>(valueOf: (part: PartName) => Value): Record<PartName, Value> {
  return { training: valueOf('training'), validation: valueOf('validation'), test: valueOf('test') };
}

/** SQL that holds for the trips that a target's model is about. */
function eligibleTrips(workspace: Workspace, target: Target): string {
  const what = `The ${target.label} model`;
  if (!target.services.some((service) => workspace.services.includes(service))) {
    const services = listOf(
      target.services.map((service) => SERVICE_NAMES[service]),
      'or',
    );
    throw new LacksData(`${what} needs ${services} trips, and there are none.`, 'Name some with --data.');
  }
  const needs = target.own ? target.needs : [...inputsOf([target.column]), ...target.needs];
  requireColumns(workspace, what, ...needs);
  if (target.where?.needs) requireColumns(workspace, what, target.where.needs);
  const truth = ownNamed(ownColumnsOf(target), target.column);
  const known = [...(truth ? [ownSql(truth, workspace.engine.dialect)] : []), ...needs].map(
    (column) => `${column} IS NOT NULL`,
  );
  const services = `service IN (${target.services.map((service) => `'${service}'`).join(', ')})`;
  const isForAll = known.length > 0 && workspace.services.every((service) => target.services.includes(service));
  return [...(isForAll ? [] : [services]), ...known, ...(target.where ? [`(${target.where.sql})`] : [])].join(' AND ');
}

/** The last three months, or fewer, so that at least as many are left to learn from. Stray trips make no month. */
async function latestMonths(workspace: Workspace, eligible: string): Promise<string[]> {
  const month = byMonth(workspace.engine.dialect, 'pickup_at');
  const counts = await cachedQuery<{ month: string; trips: number }>(
    workspace,
    'split',
    `SELECT ${month.text} AS month, count(*) AS trips FROM silver
     WHERE ${eligible} AND pickup_at IS NOT NULL GROUP BY ${month.keys} ORDER BY 1`,
  );
  const mean = counts.reduce((sum, { trips }) => sum + trips, 0) / counts.length;
  const months = counts.filter(({ trips }) => trips >= Math.max(30, mean / 50)).map((row) => row.month);
  return months.slice(months.length - Math.min(TEST_MONTHS, Math.floor(months.length / 2)));
}
