// A vendor may write something else in the place of the fare, and the price only in the total. Such fares fall far from
// their totals, and don't rise with the distance while the totals do. A real flat fare adds up to its total.

import { groupsOf } from '../../core/grouped.js';
import { sqlNumber } from '../../engine/dialect.js';
import type { Engine } from '../../engine/engine.js';
import type { Service } from '../../tlc/services.js';
import { figuresOf, IS_OFF, oddCellsSql, tripsIn, type Cell } from './fare-sums.js';
import { monthStart, timeLiteral } from './period.js';

/** Trips of one vendor and month whose fare is not their price. They are in silver with a null fare. */
export interface StandInFares {
  service: Service;
  /** Null where the file doesn't tell. */
  vendor: number | null;
  /** Such as `2025-02`; null for trips without a date. */
  month: string | null;
  /** Those that are in silver. */
  trips: number;
  /** The fare that is written most often, and the share of such rows that have it. */
  commonestFare: number;
  commonestShare: number;
  /** The means of what is written. */
  meanFare: number;
  meanTotal: number;
  /** Correlations with the distance: of the written fare, and of the total without tips, tolls and surcharges. */
  fareCorrelation: number;
  totalCorrelation: number;
  /** Their times hold no real minutes either, so that their durations are null too. */
  wholeHours?: true;
}

/** What was found, and SQL that holds for its rows in bronze. */
export interface StandIn {
  found: Omit<StandInFares, 'trips'>;
  where: string;
}

const FEWEST_TRIPS = 10;

/** The correlation with distance from which an amount follows the trip. Metered fares have about 0.9. */
const FOLLOWS = 0.5;

/** The prices of assorted trips have a standard deviation of at least this share of their mean. */
const LEAST_SPREAD = 0.15;

/** No cab is cheaper, in dollars a mile. Flex Fare rows with a negative fare have totals that are only a remainder. */
const LEAST_RATE = 1.5;

/**
 * @param paths Files of bronze.
 * @param fareSums A relation of their sums.
 */
export async function findStandIns(engine: Engine, paths: readonly string[], fareSums: string): Promise<StandIn[]> {
  const cells = await engine.query<Cell>(oddCellsSql(engine.dialect, fareSums));
  const standIns = groupsOf(cells, ({ service, vendor }) => `${service} ${vendor}`).flatMap((ofVendor) => {
    const constants = groupsOf(
      ofVendor.filter((cell) => cell.oddFare),
      (cell) => cell.fare,
    );
    const constant = new Set(constants.filter(standsIn).flat());
    const allOff = ofVendor.filter((cell) => cell.oddMonth && cell.off);
    return groupsOf(ofVendor, (cell) => cell.month).flatMap((ofMonth) => {
      const off = ofMonth.filter((cell) => cell.off);
      // A month with few trips, such as the strays of the next one, is judged with the vendor's other odd months.
      const isGeneral = ofMonth[0].oddMonth && standsIn(tripsIn(off) >= FEWEST_TRIPS ? off : allOff);
      const rest = ofMonth.filter((cell) => !cell.off && !constant.has(cell));
      const isWhole = isGeneral && tripsIn(rest) > 2 && figuresOf(rest).fareCorrelation < FOLLOWS;
      const chosen = ofMonth.filter((cell) => isWhole || constant.has(cell) || (isGeneral && cell.off));
      if (chosen.length === 0) return [];
      const fares = new Set(ofMonth.filter((cell) => constant.has(cell)).map(({ fare }) => sqlNumber(fare)));
      const ways = [...[...fares].map((fare) => `fare = ${fare}`), ...(isGeneral ? [IS_OFF] : [])];
      return standInOf(chosen, isWhole ? 'fare IS NOT NULL' : ways.join(' OR '));
    });
  });
  return standIns.length === 0 ? [] : withWholeHours(engine, paths, standIns);
}

/** Vendor 6 also writes the month in the place of the minute, so that each trip seems to take no time, or whole hours. */
async function withWholeHours(engine: Engine, paths: readonly string[], standIns: StandIn[]): Promise<StandIn[]> {
  const cases = standIns.map(({ where }, at) => `WHEN ${where} THEN ${at}`);
  const found = await engine.query<{ finding: number | null }>(
    `SELECT finding FROM (SELECT CASE ${cases.join(' ')} END AS finding, duration_min FROM ${engine.dialect.parquet(paths)})
      GROUP BY finding HAVING count(*) FILTER (WHERE (abs(duration_min) + 1) % 60 < 2) > 0.9 * count(duration_min)`,
  );
  return standIns.map((each, at) =>
    found.some(({ finding }) => finding === at) ? { ...each, found: { ...each.found, wholeHours: true } } : each,
  );
}

function standsIn(cells: Cell[]): boolean {
  if (tripsIn(cells.filter((cell) => cell.off)) < FEWEST_TRIPS) return false;
  const { fareCorrelation, totalCorrelation, spread, rate } = figuresOf(cells);
  const arePrices = totalCorrelation >= FOLLOWS && spread >= LEAST_SPREAD && rate >= LEAST_RATE;
  return arePrices && fareCorrelation < totalCorrelation / 2;
}

function standInOf(cells: Cell[], fares: string): StandIn {
  const [{ service, vendor, month }] = cells;
  const commonest = groupsOf(cells, (cell) => cell.fare).reduce((a, b) => (tripsIn(b) > tripsIn(a) ? b : a));
  const figures = figuresOf(cells);
  // Engines add up in different orders.
  const rounded = (value: number) => Math.round(value * 1e4) / 1e4 + 0;
  const [from, to] = month === null ? [] : [0, 1].map((later) => timeLiteral(monthStart(month, later)));
  return {
    found: {
      service,
      vendor,
      month,
      commonestFare: commonest[0].fare,
      commonestShare: rounded(tripsIn(commonest) / tripsIn(cells)),
      meanFare: rounded(figures.meanFare),
      meanTotal: rounded(figures.meanTotal),
      fareCorrelation: rounded(figures.fareCorrelation),
      totalCorrelation: rounded(figures.totalCorrelation),
    },
    where: `service = '${service}' AND vendor ${vendor === null ? 'IS NULL' : `= ${vendor}`}
      AND ${month === null ? 'pickup_at IS NULL' : `pickup_at >= ${from} AND pickup_at < ${to}`} AND (${fares})`,
  };
}
