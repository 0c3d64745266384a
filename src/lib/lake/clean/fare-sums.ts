// The sums that show whether fares, and totals, follow the distance. One pass gives them for every vendor and month.

import type { Dialect } from '../../engine/dialect.js';
import type { Service } from '../../tlc/services.js';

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
export const IS_OFF = `(total < fare - 1 OR ${PRICE} - fare > 5.005e0 + CASE WHEN tip IS NULL THEN abs(fare) / 2 ELSE 0 END)`;

/** A fare, or a month, is looked into if one in this many of its trips is off. */
const ONE_IN = 3;

/** Sums over the trips of one vendor, month and fare that are off, or that are not. */
export interface Cell {
  service: Service;
  vendor: number | null;
  month: string | null;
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

export function oddCellsSql(dialect: Dialect, paths: readonly string[]): string {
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

const sumOf = (cells: Cell[], term: (cell: Cell) => number) => cells.reduce((sum, cell) => sum + term(cell), 0);
export const tripsIn = (cells: Cell[]) => sumOf(cells, (cell) => cell.trips);

/** What doesn't vary has a correlation of 0. */
export function figuresOf(cells: Cell[]) {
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
