import { DAY_MS } from '../core/days.js';
import { MANHATTAN_ZONES, RATE, ZONE } from './codes.js';

/** What yellow and green cabs charge, in dollars. */
export interface Tariff {
  /** The first day in force. */
  from: string;
  initialCharge: number;
  /** For each fifth of a mile at 12 mph or more, and each minute at less. */
  unitCharge: number;
  /** Between JFK and Manhattan. */
  jfkFlatFare: number;
  jfkRushExtra: number;
  /** 20:00 to 06:00. */
  nightExtra: number;
  /** Weekdays, 16:00 to 20:00. */
  rushExtra: number;
  /** The records count it in the fare. */
  newarkSurcharge: number;
  laGuardiaSurcharge: number;
}

/** Oldest first. */
export const TARIFFS: readonly Tariff[] = [
  {
    from: '2009-01-01',
    initialCharge: 2.5,
    unitCharge: 0.4,
    jfkFlatFare: 45,
    jfkRushExtra: 0,
    nightExtra: 0.5,
    rushExtra: 1,
    newarkSurcharge: 15,
    laGuardiaSurcharge: 0,
  },
  {
    from: '2012-09-04',
    initialCharge: 2.5,
    unitCharge: 0.5,
    jfkFlatFare: 52,
    jfkRushExtra: 4.5,
    nightExtra: 0.5,
    rushExtra: 1,
    newarkSurcharge: 17.5,
    laGuardiaSurcharge: 0,
  },
  {
    from: '2022-12-19',
    initialCharge: 3,
    unitCharge: 0.7,
    jfkFlatFare: 70,
    jfkRushExtra: 5,
    nightExtra: 1,
    rushExtra: 2.5,
    newarkSurcharge: 20,
    laGuardiaSurcharge: 5,
  },
];

const FIRST_DAYS = TARIFFS.map((tariff) => Date.parse(tariff.from) / DAY_MS);

/** The tariff in force on a day counted from 1970-01-01. On NaN, the latest. */
export function tariffOnDay(epochDay: number): Tariff {
  let at = TARIFFS.length - 1;
  while (at > 0 && epochDay < FIRST_DAYS[at]) at--;
  return TARIFFS[at];
}

/** The tariff in force at a wall-clock time such as `2023-01-31 17:05:00`. With no time, the latest. */
export function tariffAt(time?: string | null): Tariff {
  return tariffOnDay(Date.parse(time?.slice(0, 10) ?? '') / DAY_MS);
}

/** The rate code that the rules prescribe between two zones. */
export function rateBetween(pickupZone: number, dropoffZone: number): number {
  if (dropoffZone === ZONE.newark) return RATE.newark;
  const otherEnd = pickupZone === ZONE.jfk ? dropoffZone : dropoffZone === ZONE.jfk ? pickupZone : NaN;
  return MANHATTAN_ZONES.has(otherEnd) ? RATE.jfk : RATE.standard;
}

/** SQL for one figure of the tariff in force at the timestamp `time`. */
export function tariffSql(figure: Exclude<keyof Tariff, 'from'>, time = 'pickup_at'): string {
  const earlier = TARIFFS.slice(1).map(
    (next, at) => `WHEN ${time} < CAST('${next.from}' AS TIMESTAMP) THEN ${TARIFFS[at][figure]}e0`,
  );
  return `(CASE ${earlier.join(' ')} ELSE ${tariffAt()[figure]}e0 END)`;
}

/** What the meter's estimate reads of a trip. */
export interface MeteredTrip {
  miles: number;
  /** Where unknown (null or NaN), the trip is taken to average 12 mph. */
  minutes?: number | null;
  rateCode?: number | null;
  pickupAt?: string | null;
}

const UNITS_PER_MILE = 5;

/**
 * The fare that the meter should show, before extras. The meter counts miles when the cab is fast and minutes when it
 * is slow, and the records don't say how a trip divides. If speed within a trip is exponentially distributed, a trip of
 * m minutes and f fifths of a mile counts m + f·exp(−m / f) units. The last unit is on average half complete, and free.
 */
export function meterFare(trip: MeteredTrip, tariff: Tariff = tariffAt(trip.pickupAt)): number {
  if (trip.rateCode === RATE.jfk) return tariff.jfkFlatFare;
  const fifths = trip.miles * UNITS_PER_MILE;
  const minutes = Math.max(0, trip.minutes == null || Number.isNaN(trip.minutes) ? fifths : trip.minutes);
  const units = minutes + (fifths <= 0 ? 0 : fifths * Math.exp(-minutes / fifths));
  const surcharge = trip.rateCode === RATE.newark ? tariff.newarkSurcharge : 0;
  return tariff.initialCharge + tariff.unitCharge * Math.max(0, units - 0.5) + surcharge;
}

/** The least that the meter can show after these miles, however fast. The last unit is free. */
export function leastMeterFare({ miles, rateCode }: MeteredTrip, tariff: Tariff): number {
  const surcharge = rateCode === RATE.newark ? tariff.newarkSurcharge : 0;
  return tariff.initialCharge + tariff.unitCharge * Math.max(0, miles * UNITS_PER_MILE - 1) + surcharge;
}

/** `meterFare` as portable SQL over these expressions, by default silver's columns. Null where miles are needed and null. */
export function meterFareSql({
  miles = 'distance_miles',
  minutes = 'duration_min',
  rateCode = 'rate_code',
  pickupAt = 'pickup_at',
}: Partial<Record<keyof MeteredTrip, string>> = {}): string {
  const charge = (figure: Exclude<keyof Tariff, 'from'>) => tariffSql(figure, pickupAt);
  const fifths = `((${miles}) * ${UNITS_PER_MILE}e0)`;
  const time = `greatest(0e0, coalesce(${minutes}, ${fifths}))`;
  const units = `${time} + CASE WHEN ${fifths} <= 0 THEN 0e0 ELSE ${fifths} * exp(-${time} / ${fifths}) END`;
  return `(CASE WHEN ${rateCode} = ${RATE.jfk} THEN ${charge('jfkFlatFare')}
    WHEN ${fifths} IS NOT NULL THEN ${charge('initialCharge')} + ${charge('unitCharge')} * greatest(0e0, ${units} - 0.5e0)
      + CASE WHEN ${rateCode} = ${RATE.newark} THEN ${charge('newarkSurcharge')} ELSE 0e0 END END)`;
}
