// A pickup's date travels as whole days since 1970, which a float32 holds exactly.

import { dateOf, DAY_MS, dayOf, weekdayOf } from '../../core/days.js';
import { sqlNumber } from '../../engine/dialect.js';
import { holidaysBetween } from '../../tlc/holidays.js';
import { meterFare, tariffOnDay, TARIFFS } from '../../tlc/tariff.js';

/** Prices are compared with those of this day, whatever tariffs come later. */
export const REFERENCE_DAY = dayOf('2023-01-01');

export const yearOf = oncePerDay((day) => new Date(day * DAY_MS).getUTCFullYear());

/** January is 1. */
export const monthOf = oncePerDay((day) => new Date(day * DAY_MS).getUTCMonth() + 1);

function federalHolidays(from: string, to: string): number[] {
  return holidaysBetween(from, to).flatMap(({ day, kind }) => (kind === 'federal' ? dayOf(day) : []));
}

/** 1 on a weekday that is no federal holiday, else 0. */
export const workingOn = oncePerDay((day) =>
  Number.isNaN(day) ? NaN : Number(weekdayOf(day) < 6 && federalHolidays(dateOf(day), dateOf(day)).length === 0),
);

/** `workingOn` from TLC's first records to well after its last, given SQL for the day and its weekday. */
export function workingSql(day: string, weekday: string): string {
  const holidays = federalHolidays('2009-01-01', '2040-12-31').join();
  return `CAST(${weekday} < 6 AND CAST(${day} AS INTEGER) NOT IN (${holidays}) AS INTEGER)`;
}

/** What a trip of 3 miles in 15 minutes costs on a day, as a share of its cost on the reference day. */
export const priceLevelOn = oncePerDay((day) => {
  const trip = { miles: 3, minutes: 15 };
  return meterFare(trip, tariffOnDay(day)) / meterFare(trip, tariffOnDay(REFERENCE_DAY));
});

/** SQL for what `valueOn` gives on the day of a timestamp, if that changes only with the tariff. */
export function byTariffSql(time: string, valueOn: (day: number) => number): string {
  const values = TARIFFS.map(({ from }) => sqlNumber(valueOn(dayOf(from))));
  const earlier = TARIFFS.slice(1).map(
    ({ from }, at) => `WHEN ${time} < TIMESTAMP '${from} 00:00:00' THEN ${values[at]}`,
  );
  return `(CASE ${earlier.join(' ')} ELSE ${values[values.length - 1]} END)`;
}

/** Millions of trips share a few hundred days. */
function oncePerDay<Value>(compute: (day: number) => Value): (day: number) => Value {
  const known = new Map<number, Value>();
  return (day) => {
    let value = known.get(day);
    if (value === undefined) known.set(day, (value = compute(day)));
    return value;
  };
}
