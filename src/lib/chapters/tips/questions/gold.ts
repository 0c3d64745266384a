import { SILVER_SCHEMA } from '../../../lake/silver-schema.js';
import type { GoldTable } from '../../../lake/workspace.js';
import { billOf, type Served, tipIsRecorded } from '../../../trips/measures.js';

/** Tips of this percentage of the bill or more share one bin. */
export const TOP_PERCENT = 40;

/** Tips above this many dollars share one bin. */
export const TOP_TIP = 20;

/** So do sales taxes of this many dollars or more. */
export const TOP_SALES_TAX = 10;

/** The columns whose correlation with the tip is measured, with their names for a reader. */
export const TIP_CORRELATES = {
  fare: 'Fare',
  distance_miles: 'Distance',
  duration_min: 'Duration',
  tolls: 'Tolls',
  sales_tax: 'Sales tax',
  airport_fee: 'Airport fee',
  congestion_surcharge: 'Congestion surcharge',
  passengers: 'Passengers',
  pickup_hour: 'Hour of pickup',
} as const;

/** A longer trip is a meter left running, and a few of those would hide any correlation with duration. */
export const LONGEST_MINUTES = 180;

/** The lower edges of the distance bins, in miles. They widen as trips thin out. */
export const MILE_EDGES: readonly number[] = [0, 1, 2, 3, 4, 6, 8, 10, 15, 20];

const MEASURES = `count(*) AS trips, count(CASE WHEN tip > 0 THEN 1 END) AS tipped_trips, avg(tip) AS mean_tip,
  avg(fare) AS mean_fare, sum(tip) / sum(fare) AS tip_share, sum(bill) AS bills, sum(CASE WHEN bill > 0 THEN tip END) / sum(bill) AS bill_share`;

/** The trips that have a tip and a fare, with `is_recorded`, and their `bill` if it is above zero. */
export function tipsOf(trips: Served): string {
  // Not `*`: a selection may have a `bill` of its own.
  const columns = Object.keys(SILVER_SCHEMA).join(', ');
  return `(SELECT ${columns}, CASE WHEN ${billOf(trips)} > 0 THEN ${billOf(trips)} END AS bill, ${tipIsRecorded(trips)} AS is_recorded
    FROM silver WHERE tip >= 0 AND fare > 0)`;
}

function grouped(keys: string[], where: string, measures = MEASURES): GoldTable['sql'] {
  return (trips) =>
    `SELECT ${['service', ...keys].join(', ')}, ${measures} FROM ${tipsOf(trips)} WHERE ${where} GROUP BY ALL`;
}

const floorTo = (column: string, width: number) => `CAST(floor(${column} / ${width}) * ${width} AS INTEGER)`;

const tipUpTo = (most: number) => `CAST(ceil(least(tip, ${most})) AS INTEGER)`;

const milesFrom = `CASE ${MILE_EDGES.toReversed()
  .map((edge) => `WHEN distance_miles >= ${edge} THEN ${edge}`)
  .join(' ')} END`;

export const TIPS_BY_PAYMENT: GoldTable = {
  name: 'tips_by_payment',
  about: 'Trips, tipped trips, mean tip and tips as a share of fares and of bills, by service and payment type.',
  sql: grouped(['payment_type', 'coalesce(is_recorded, false) AS tip_is_recorded'], 'true'),
};

export const TIPS_BY_AMOUNT: GoldTable = {
  name: 'tips_by_amount',
  about: `Card and for-hire trips by tip, rounded up to a dollar; ${TOP_TIP + 1} stands for all above $${TOP_TIP}.`,
  sql: grouped([`${tipUpTo(TOP_TIP + 1)} AS tip_up_to`], 'is_recorded'),
};

/** The slight excess makes both engines round a half alike. Any tip at all counts as 1% or more. */
const PERCENT = `CASE WHEN tip = 0 THEN 0 ELSE CAST(greatest(1, least(floor(100 * tip / bill + 0.500001e0), ${TOP_PERCENT})) AS INTEGER) END`;

const within = (dollars: number) =>
  `count(CASE WHEN abs(tip - bill * tip_percent / 100) < ${dollars} + 1e-6 THEN 1 END)`;

export const TIPS_BY_PERCENT: GoldTable = {
  name: 'tips_by_percent',
  about:
    'Card and for-hire trips by tip as a whole percentage of the bill, and how many are within one cent and five of it.',
  sql(trips) {
    const rows = `SELECT service, tip, bill, ${PERCENT} AS tip_percent FROM ${tipsOf(trips)} WHERE is_recorded AND bill > 0`;
    return `SELECT service, tip_percent, count(*) AS trips, ${within(0.01)} AS exact_trips, ${within(0.05)} AS near_trips
      FROM (${rows}) GROUP BY ALL`;
  },
};

export const TIPS_BY_DISTANCE: GoldTable = {
  name: 'tips_by_distance',
  about: 'Tips and fares of card and for-hire trips, by distance.',
  sql: grouped([`${milesFrom} AS miles_from`], 'is_recorded AND distance_miles >= 0'),
};

export const TIPS_BY_HOUR: GoldTable = {
  name: 'tips_by_hour',
  about: 'Tips and fares of card and for-hire trips, by weekday and hour of pickup.',
  sql: grouped(['weekday', 'pickup_hour'], 'is_recorded AND pickup_hour IS NOT NULL'),
};

export const TIPS_BY_FARE: GoldTable = {
  name: 'tips_by_fare',
  about: 'Card and for-hire trips and their mean distance, by fare in steps of $5 and tip rounded up to a dollar.',
  sql: grouped(
    [`${floorTo('least(fare, 1000)', 5)} AS fare_from`, `${tipUpTo(1000)} AS tip_up_to`],
    'is_recorded',
    `${MEASURES}, avg(distance_miles) AS mean_miles`,
  ),
};

export const TIPS_BY_SALES_TAX: GoldTable = {
  name: 'tips_by_sales_tax',
  about: `Tips and fares of for-hire trips, by sales tax in steps of $1, up to $${TOP_SALES_TAX} or more.`,
  sql: grouped(
    [`${floorTo(`least(sales_tax, ${TOP_SALES_TAX})`, 1)} AS tax_from`],
    "service = 'fhvhv' AND sales_tax >= 0",
  ),
};

export const TIP_CORRELATIONS: GoldTable = {
  name: 'tip_correlations',
  about: 'Pearson’s correlation of the tip with other columns, over card and for-hire trips of up to three hours.',
  sql: grouped(
    [],
    `is_recorded AND coalesce(duration_min, 0) <= ${LONGEST_MINUTES}`,
    // Where a column is constant, rounding can leave `corr` a meaningless number.
    Object.keys(TIP_CORRELATES)
      .map(
        (name) =>
          `CASE WHEN min(${name}) < max(${name}) AND min(tip) < max(tip) THEN corr(tip, ${name}) END AS ${name}`,
      )
      .join(', '),
  ),
};

export const TIP_GOLD: readonly GoldTable[] = [
  TIPS_BY_PAYMENT,
  TIPS_BY_AMOUNT,
  TIPS_BY_PERCENT,
  TIPS_BY_DISTANCE,
  TIPS_BY_HOUR,
  TIPS_BY_FARE,
  TIPS_BY_SALES_TAX,
  TIP_CORRELATIONS,
];
