// A vendor may write something else in the place of the fare, and the price only in the total. Such fares fall far from
// their totals, and don't rise with the distance while the totals do. A real flat fare adds up to its total.

import { sqlNumber, type Dialect } from '../../engine/dialect.js';
import type { Engine } from '../../engine/engine.js';
import type { Service } from '../../tlc/services.js';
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

const SURCHARGES = [
  'extra',
  'mta_tax',
  'improvement_surcharge',
  'congestion_surcharge',
  'airport_fee',
  'cbd_congestion_fee',
];
const PRICE = `(total - ${['tip', 'tolls', ...SURCHARGES].map((part) => `coalesce(${part}, 0)`).join(' - ')})`;

/** Holds if the total is below the fare, or further above it than surcharges and a tip that aren't listed explain. */
const IS_OFF = `(total < fare - 1 OR ${PRICE} - fare > 5.005e0 + CASE WHEN tip IS NULL THEN abs(fare) / 2 ELSE 0 END)`;

/** A fare, or a month, is looked into if one in this many of its trips is off. */
const ONE_IN = 3;
const FEWEST_TRIPS = 10;

/** The correlation with distance from which an amount follows the trip. Metered fares have about 0.9. */
const FOLLOWS = 0.5;

/** The prices of assorted trips have a standard deviation of at least this share of their mean. */
const LEAST_SPREAD = 0.15;

/** No cab is cheaper, in dollars a mile. Flex Fare rows with a negative fare have totals that are only a remainder. */
const LEAST_RATE = 1.5;

/** Sums over the trips of one vendor, month and fare that are off, or that are not. */
interface Cell extends Pick<StandInFares, 'service' | 'vendor' | 'month'> {
  fare: number;
  off: boolean;
  oddFare: boolean;
  oddMonth: boolean;
  trips: number;
  total: number;
  miles: number;
  miles2: number;
  price: number;
  price2: number;
  product: number;
}

/** @param paths Files of bronze. */
export async function findStandIns(engine: Engine, paths: readonly string[]): Promise<StandIn[]> {
  if (paths.length === 0) return [];
  const cells = await engine.query<Cell>(oddCellsSql(engine.dialect, paths));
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

function oddCellsSql(dialect: Dialect, paths: readonly string[]): string {
  const rows = `SELECT service, vendor, date_trunc('month', pickup_at) AS first_day, fare, total,
      distance_miles AS miles, ${PRICE} AS price, ${IS_OFF} AS off
    FROM ${dialect.parquet(paths)}
    WHERE abs(fare) < 1e6 AND total > 0 AND total < 1000 AND distance_miles > 0 AND distance_miles < 100 AND abs(${PRICE}) < 1e6`;
  const sums = `SELECT service, vendor, first_day, fare, off, count(*) AS trips, sum(total) AS total, sum(miles) AS miles,
      sum(miles * miles) AS miles2, sum(price) AS price, sum(price * price) AS price2, sum(miles * price) AS product
    FROM (${rows}) GROUP BY service, vendor, first_day, fare, off`;
  const isOdd = (more: string) =>
    `sum(CASE WHEN off THEN ${ONE_IN - 1} * trips ELSE -trips END) OVER (PARTITION BY service, vendor, first_day${more}) >= 0`;
  return `SELECT *, ${dialect.yearMonth('first_day')} AS month
    FROM (SELECT *, ${isOdd(', fare')} AS oddFare, ${isOdd('')} AS oddMonth FROM (${sums}))
    WHERE (oddFare OR oddMonth) AND coalesce(year(first_day), 2000) BETWEEN 1970 AND 9998
    ORDER BY service, vendor NULLS LAST, first_day NULLS LAST, fare, off`;
}

function standsIn(cells: Cell[]): boolean {
  if (tripsIn(cells.filter((cell) => cell.off)) < FEWEST_TRIPS) return false;
  const { fareCorrelation, totalCorrelation, spread, rate } = figuresOf(cells);
  const arePrices = totalCorrelation >= FOLLOWS && spread >= LEAST_SPREAD && rate >= LEAST_RATE;
  return arePrices && fareCorrelation < totalCorrelation / 2;
}

const sumOf = (cells: Cell[], term: (cell: Cell) => number) => cells.reduce((sum, cell) => sum + term(cell), 0);
const tripsIn = (cells: Cell[]) => sumOf(cells, (cell) => cell.trips);

/** What doesn't vary has a correlation of 0. */
function figuresOf(cells: Cell[]) {
  const mean = (term: (cell: Cell) => number) => sumOf(cells, term) / tripsIn(cells);
  const [miles, price, fare] = [mean((c) => c.miles), mean((c) => c.price), mean((c) => c.fare * c.trips)];
  const deviation = (meanSquare: number, centre: number) => Math.sqrt(Math.max(0, meanSquare - centre ** 2));
  const [milesSquare, priceSquare] = [mean((c) => c.miles2), mean((c) => c.price2)];
  const correlation = (centre: number, meanSquare: number, product: number) => {
    const [own, ofMiles] = [deviation(meanSquare, centre), deviation(milesSquare, miles)];
    return Math.min(own, ofMiles) < 1e-3 ? 0 : (product - centre * miles) / (own * ofMiles);
  };
  const [fareSquare, fareProduct] = [mean((c) => c.fare ** 2 * c.trips), mean((c) => c.fare * c.miles)];
  const priceProduct = mean((c) => c.product);
  return {
    meanFare: fare,
    meanTotal: mean((c) => c.total),
    fareCorrelation: correlation(fare, fareSquare, fareProduct),
    totalCorrelation: correlation(price, priceSquare, priceProduct),
    spread: deviation(priceSquare, price) / price,
    rate: price / miles,
  };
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

function groupsOf(cells: Cell[], keyOf: (cell: Cell) => unknown): Cell[][] {
  const groups = new Map<unknown, Cell[]>();
  for (const cell of cells) {
    const group = groups.get(keyOf(cell));
    if (group) group.push(cell);
    else groups.set(keyOf(cell), [cell]);
  }
  return [...groups.values()];
}
