// The same trip at each hour of a day.
import { clock, money } from '../../../core/format.js';
import { quoteTrip, type QuoteRequest, type SavedModels } from '../../../models/quote/index.js';
import type { Quote } from './answer.js';
import { dayChart } from './day-chart.js';
import { hourOf, minutesText } from './words.js';

/** A quote for each hour. That of `leaving`, such as `2025-01-15 08:30`, is the rider's own. */
export async function throughTheDay(models: SavedModels, trip: QuoteRequest, leaving: string, own: Quote) {
  const chosen = Math.floor(hourOf(leaving));
  const quoteAt = (hour: number) => quoteTrip(models, { ...trip, at: `${leaving.slice(0, 10)} ${clock(hour)}` });
  const quotes: Quote[] = [];
  for (let hour = 0; hour < 24; hour++) quotes.push(hour === chosen ? own : ((await quoteAt(hour)) as Quote));
  return { quotes, chosen };
}

type Day = Awaited<ReturnType<typeof throughTheDay>>;

export function pricesChart({ quotes, chosen }: Day, choose: (hour: number) => void): HTMLElement[] {
  return dayChart({
    bars: quotes.map(({ bill }) => [bill.items.fare, bill.total]),
    keys: ['Fare', 'Surcharges, taxes and tolls'],
    extremes: ['Cheapest', 'priciest'],
    same: (amount) => `It costs ${amount} all day`,
    write: (amount) => money(amount),
    chosen,
    choose,
  });
}

export function minutesChart({ quotes, chosen }: Day, choose: (hour: number) => void): HTMLElement[] {
  if (quotes.some(({ minutesToAllow }) => minutesToAllow == null)) return [];
  return dayChart({
    bars: quotes.map(({ minutes, minutesToAllow }) => [minutes ?? 0, minutesToAllow ?? 0]),
    keys: ['Usual time', 'Extra to allow'],
    extremes: ['Allow least', 'most'],
    same: (amount) => `Allow ${amount} all day`,
    write: (amount) => minutesText(Math.ceil(amount)),
    chosen,
    choose,
  });
}
