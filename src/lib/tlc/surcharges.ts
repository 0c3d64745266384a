// What is owed on top of the fare, by the rules in force on a day.

import { DAY_MS, dayOf } from '../core/days.js';
import { AIRPORT_ZONES, RATE, ZONE } from './codes.js';
import { CONGESTION_PRICING, CONGESTION_ZONES } from './congestion.js';
import { holidaysBetween } from './holidays.js';
import type { Service } from './services.js';
import { rateBetween, tariffOnDay } from './tariff.js';

/** The last day on which the charges here and in `TARIFFS` were checked against trip records. */
export const TARIFF_KNOWN_UNTIL = '2025-04-30';

/** An amount by the first day on which it held, oldest first. Before the first there was none. */
function since(amounts: Record<string, number>): (day: number) => number {
  const steps = Object.entries(amounts).map(([from, amount]) => ({ from: dayOf(from), amount }));
  return (day) => steps.findLast(({ from }) => day >= from)?.amount ?? 0;
}

/** The charges for entering a part of Manhattan, each with its first day. A trip that only passes through pays too. */
export const ZONE_CHARGES = { congestion_surcharge: '2019-02-02', cbd_congestion_fee: CONGESTION_PRICING.from };

export type ZoneCharge = keyof typeof ZONE_CHARGES;

const stateTax = since({ '2009-11-01': 0.5 });
const improvement = since({ '2015-01-01': 0.3, '2022-12-19': 1 });
const yellowAirportFee = since({ '2021-04-01': 1.25, '2023-04-05': 1.75 });
const forHireAirportFee = since({ '2021-04-01': 2.5 });
const blackCarShare = since({ '2009-01-01': 0.025, '2020-11-01': 0.03, '2023-07-01': 0.0275 });
const hasJfkRushExtra = since({ '2015-07-01': 1 });
const congestionBegun = since({ [ZONE_CHARGES.congestion_surcharge]: 1 });
const pricingBegun = since({ [ZONE_CHARGES.cbd_congestion_fee]: 1 });
const SALES_TAX = 0.08875;

/** The zones between 60th and 96th Street, and those that 96th Street runs through. */
const BELOW_96TH = new Set([140, 141, 142, 143, 237, 239]);
const ACROSS_96TH = new Set([43, 236, 238, 262, 263]);

/** Whether an end of a trip lies in a charge's area: surely, in a zone that is partly inside, or not at all. */
export function endInArea(charge: ZoneCharge, service: Service, pickup: number, dropoff: number) {
  if (CONGESTION_ZONES.has(pickup) || CONGESTION_ZONES.has(dropoff)) return 'surely';
  if (charge === 'cbd_congestion_fee') return 'no';
  if (BELOW_96TH.has(pickup) || BELOW_96TH.has(dropoff)) return 'surely';
  // A green cab may be hailed only to the north of the line.
  return ACROSS_96TH.has(dropoff) || (service !== 'green' && ACROSS_96TH.has(pickup)) ? 'partly' : 'no';
}

/** What the surcharges depend on. */
export interface ChargedTrip {
  service: Service;
  /** Days since 1970. */
  day: number;
  hour: number;
  pickup: number;
  dropoff: number;
  /** Whether it enters each charge's area. */
  enters: Record<ZoneCharge, boolean>;
  /** The fare and tolls, on which a for-hire trip is taxed. */
  taxable: number;
}

/** For a reader, in the order of a bill. Where silver has the charge as a column, that is its name. */
export const SURCHARGE_LABELS = {
  rush_hour_surcharge: 'Rush-hour surcharge',
  night_surcharge: 'Night surcharge',
  laguardia_surcharge: 'LaGuardia surcharge',
  airport_fee: 'Airport fee',
  mta_tax: 'State tax for the MTA',
  improvement_surcharge: 'Improvement surcharge',
  congestion_surcharge: 'Congestion surcharge',
  cbd_congestion_fee: 'Congestion pricing fee',
  sales_tax: 'Sales tax',
  black_car_fund: 'Black Car Fund',
};

export type Surcharges = Partial<Record<keyof typeof SURCHARGE_LABELS, number>>;

/** Every surcharge, tax and fee of a trip's service, in dollars; 0 where it isn't due. Newark's is in the fare. */
export function surchargesOf(trip: ChargedTrip): Surcharges {
  const { service, day, hour, pickup, dropoff, enters } = trip;
  // The state taxes only trips that end within it.
  const inState = Number(dropoff !== ZONE.newark);
  const congestion = Number(enters.congestion_surcharge) * inState * congestionBegun(day);
  const pricing = Number(enters.cbd_congestion_fee) * pricingBegun(day);
  const fromAirport = pickup === ZONE.jfk || pickup === ZONE.laGuardia;
  if (service === 'fhvhv') {
    const airportFee = forHireAirportFee(day) * (Number(fromAirport) + Number(AIRPORT_ZONES.includes(dropoff)));
    return {
      airport_fee: airportFee,
      congestion_surcharge: congestion * 2.75,
      cbd_congestion_fee: pricing * CONGESTION_PRICING.forHireFee,
      sales_tax: inState * SALES_TAX * (trip.taxable + airportFee),
      black_car_fund: blackCarShare(day) * (trip.taxable + airportFee),
    };
  }
  const tariff = tariffOnDay(day);
  const isFlat = rateBetween(pickup, dropoff) === RATE.jfk;
  const rushExtra = isFlat ? tariff.jfkRushExtra * hasJfkRushExtra(day) : tariff.rushExtra;
  return {
    rush_hour_surcharge: hour >= 16 && hour < 20 && isWorkingDay(day) ? rushExtra : 0,
    night_surcharge: (hour >= 20 || hour < 6) && !isFlat ? tariff.nightExtra : 0,
    laguardia_surcharge: pickup === ZONE.laGuardia || dropoff === ZONE.laGuardia ? tariff.laGuardiaSurcharge : 0,
    airport_fee: service === 'yellow' && fromAirport ? yellowAirportFee(day) : 0,
    mta_tax: inState * stateTax(day),
    improvement_surcharge: improvement(day),
    congestion_surcharge: congestion * (service === 'yellow' ? 2.5 : 2.75),
    cbd_congestion_fee: pricing * CONGESTION_PRICING.taxiFee,
  };
}

const workingDays = new Map<number, boolean>();

/** By the meters' calendar, as the records show it: Election Day is a holiday, and Juneteenth is not. */
export function isWorkingDay(day: number): boolean {
  let works = workingDays.get(day);
  if (works === undefined) {
    const date = new Date(day * DAY_MS);
    const [weekday, text] = [date.getUTCDay(), date.toISOString().slice(0, 10)];
    const isElection = weekday === 2 && /-11-0[2-8]$/.test(text);
    const isHoliday = holidaysBetween(text, text).some(
      ({ kind, name }) => kind === 'federal' && !name.startsWith('Juneteenth'),
    );
    workingDays.set(day, (works = weekday % 6 !== 0 && !isElection && !isHoliday));
  }
  return works;
}
