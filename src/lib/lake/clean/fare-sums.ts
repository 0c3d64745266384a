// The sums that show whether fares, and totals, follow the distance. One pass gives them for every vendor and month.

import { byMonth, type Dialect } from '../../engine/dialect.js';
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
const isOff = (price: string) =>
  `(total < fare - 1 OR ${price} - fare > 5.005e0 + CASE WHEN tip IS NULL THEN abs(fare) / 2 ELSE 0 END)`;

export const IS_OFF = isOff(PRICE);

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

/** What is summed, by the name of the sum. */
const TERMS = {
  total: 'total',
  miles: 'distance_miles',
  miles2: 'distance_miles * distance_miles',
  price: 'price',
  price2: 'price * price',
  product: 'distance_miles * price',
};

/**
 * Every row counted and summed by `part`, service, vendor, month, fare and `off`, which is null for a row too wild to
 * judge by.
 * @param rows A query of bronze's columns and `part`.
 */
export function fareSumsSql(dialect: Dialect, rows: string): string {
  const isUsable = 'total > 0 AND total < 1000 AND distance_miles > 0 AND distance_miles < 100 AND abs(price) < 1e6';
  const keyed = `SELECT *, CASE WHEN ${isUsable} THEN ${isOff('price')} END AS off
    FROM (SELECT *, ${PRICE} AS price FROM (${rows}))`;
  const [keys, month] = ['part, service, vendor, fare, off', byMonth(dialect, 'pickup_at')];
  const sums = Object.entries(TERMS).map(([name, term]) => `sum(${term}) AS ${name}`);
  return `SELECT ${keys}, ${month.firstDay} AS first_day, count(*) AS trips, ${sums.join(', ')}
    FROM (${keyed}) GROUP BY ${keys}, ${month.keys}`;
}

/** @param fareSums A relation of what `fareSumsSql` gives. */
export function oddCellsSql(dialect: Dialect, fareSums: string): string {
  const added = ['trips', ...Object.keys(TERMS)].map((name) => `sum(${name}) AS ${name}`);
  const sums = `SELECT service, vendor, first_day, fare, off, ${added.join(', ')}
    FROM ${fareSums} WHERE off IS NOT NULL AND abs(fare) < 1e6 GROUP BY service, vendor, first_day, fare, off`;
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
