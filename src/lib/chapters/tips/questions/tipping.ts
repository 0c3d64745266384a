import { LacksData } from '../../../core/errors.js';
import { requireColumns } from '../../../lake/require-columns.js';
import type { GoldTable, Workspace, Selection } from '../../../lake/workspace.js';
import type { Service } from '../../../tlc/services.js';
import { byService, sumOf } from '../../../trips/groups.js';
import * as gold from './gold.js';

/** The tips of a group of one service's trips. */
export interface TipGroup {
  service: Service;
  trips: number;
  tipped_trips: number;
  mean_tip: number;
  mean_fare: number;
  /** All the group's tips over all its fares. Unlike a mean of ratios, a few tiny fares can't move it. */
  tip_share: number;
  /** The sum of the bills before the tip, where they are known. */
  bills?: number | null;
  /** Those trips' tips over their bills. This measures generosity: a surcharge lifts the share of the fare. */
  bill_share?: number | null;
}

/** The trips whose tip is nearest to a whole percentage of the bill, and how many are within one cent and five of it. */
export interface TipsByPercent {
  service: Service;
  tip_percent: number;
  trips: number;
  exact_trips: number;
  near_trips: number;
}

export type TipsByPayment = TipGroup & { payment_type: number | null; tip_is_recorded: boolean };
export type TipsByAmount = TipGroup & { tip_up_to: number };
export type TipsByDistance = TipGroup & { miles_from: number };
export type TipsByHour = TipGroup & { weekday: number; pickup_hour: number };
export type TipsByFare = TipGroup & { fare_from: number; tip_up_to: number; mean_miles: number | null };
export type TipsBySalesTax = TipGroup & { tax_from: number };

export interface TipCorrelation {
  service: Service;
  label: string;
  correlation: number;
}

/** The rows of a gold table, by service and then by `order`. */
async function read<Row extends { service: Service }>(workspace: Workspace, table: GoldTable, order: string) {
  requireColumns(workspace, 'The study of tips', 'tip', 'fare');
  await workspace.gold(table);
  const rows = await workspace.query<Row>(`SELECT * FROM ${table.name} ORDER BY ${order}`);
  if (rows.length === 0) {
    throw new LacksData(
      'Tips are recorded only when paid by card or in an app, and no such trip has what this section needs.',
      'Name files that have such trips with --data.',
    );
  }
  return byService(rows).flat();
}

/** Every payment type, whether or not its tips are recorded. The other tables keep to those that are. */
export async function tipsByPayment(selection: Selection): Promise<TipsByPayment[]> {
  const workspace = await selection.resolve();
  return read(workspace, gold.TIPS_BY_PAYMENT, 'trips DESC, payment_type NULLS LAST');
}

export async function tipsByAmount(selection: Selection): Promise<TipsByAmount[]> {
  const workspace = await selection.resolve();
  return read(workspace, gold.TIPS_BY_AMOUNT, 'tip_up_to');
}

export async function tipsByPercent(selection: Selection): Promise<TipsByPercent[]> {
  const workspace = await selection.resolve();
  if (!workspace.services.includes('fhvhv')) requireColumns(workspace, 'A tip’s share of the bill', 'tip', 'total');
  return read(workspace, gold.TIPS_BY_PERCENT, 'tip_percent');
}

export async function tipsByDistance(selection: Selection): Promise<TipsByDistance[]> {
  const workspace = await selection.resolve();
  requireColumns(workspace, 'The view of tips by distance', 'tip', 'distance_miles');
  return read(workspace, gold.TIPS_BY_DISTANCE, 'miles_from');
}

export async function tipsByHour(selection: Selection): Promise<TipsByHour[]> {
  const workspace = await selection.resolve();
  return read(workspace, gold.TIPS_BY_HOUR, 'weekday, pickup_hour');
}

export async function tipsByFare(selection: Selection): Promise<TipsByFare[]> {
  const workspace = await selection.resolve();
  requireColumns(workspace, 'The view of tips by fare and distance', 'tip', 'distance_miles');
  return read(workspace, gold.TIPS_BY_FARE, 'fare_from, tip_up_to');
}

export async function tipsBySalesTax(selection: Selection): Promise<TipsBySalesTax[]> {
  const workspace = await selection.resolve();
  requireColumns(workspace, 'The view of for-hire tips by sales tax', 'sales_tax');
  return read(workspace, gold.TIPS_BY_SALES_TAX, 'tax_from');
}

/** One row for each service and column, but for columns that are empty or constant. */
export async function tipCorrelations(selection: Selection): Promise<TipCorrelation[]> {
  const workspace = await selection.resolve();
  type Wide = { service: Service } & Record<string, unknown>;
  const rows = await read<Wide>(workspace, gold.TIP_CORRELATIONS, 'service');
  const found = Object.entries(gold.TIP_CORRELATES).flatMap(([column, label]) =>
    rows.flatMap(({ service, [column]: correlation }) =>
      typeof correlation === 'number' && Number.isFinite(correlation) ? [{ service, label, correlation }] : [],
    ),
  );
  if (found.length > 0) return found;
  throw new LacksData('The recorded tips don’t vary, so nothing correlates with them.', 'Name more trips with --data.');
}

/** Several groups of one service as one. */
export function pooled(groups: readonly TipGroup[]): TipGroup {
  const trips = sumOf(groups, (group) => group.trips);
  const tips = sumOf(groups, (group) => group.mean_tip * group.trips);
  const fares = sumOf(groups, (group) => group.mean_fare * group.trips);
  const bills = sumOf(groups, (group) => group.bills ?? 0);
  return {
    service: groups[0].service,
    trips,
    tipped_trips: sumOf(groups, (group) => group.tipped_trips),
    mean_tip: tips / trips,
    mean_fare: fares / trips,
    tip_share: tips / fares,
    bills,
    bill_share: bills > 0 ? sumOf(groups, (group) => (group.bills ?? 0) * (group.bill_share ?? 0)) / bills : null,
  };
}
