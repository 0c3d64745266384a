// One trip's prediction, as a few lines for a person.
import { listOf, money, plural } from '../lib/core/format.js';
import { BILL_LABELS, type Bill } from '../lib/models/quote/bill.js';
import type { TripPrediction } from '../lib/models/quote/quote-trip.js';
import { LIMIT_LABELS, type TripExplanation } from '../lib/models/quote/reasons.js';
import { isYesNo } from '../lib/models/targets.js';
import { wordsOf, type TripModel } from '../lib/models/trip-model.js';
import { amountOf } from './model-options.js';

/** More reasons than this are summed up in one line. */
const MOST_REASONS = 6;

export function predictionText(model: TripModel, result: TripPrediction): string[] {
  const { name: target, label } = model.target;
  const { prediction, low, high, bill, persona, pickup, dropoff, assumed, base, contributions, inputs } = result;
  const amount = amountOf(model.target);
  const range = isYesNo(model.target) ? '' : rangeText(low, high, amount);
  const extras = target === 'fare' ? ', before tip, tolls and surcharges' : '';
  const heading = model.target.own ? label : target;
  return [
    ...(pickup && dropoff ? [`${pickup} to ${dropoff}`] : []),
    `${heading[0].toUpperCase()}${heading.slice(1)}: ${amount(prediction)}${range}${extras}`,
    ...(bill ? billLines(bill) : []),
    ...timeLines(result, target !== 'duration'),
    ...(persona ? [`Persona: ${persona}`] : []),
    ...(result.understood ? [`Understood: ${result.understood.join('; ')}`] : []),
    ...(assumed.length > 0 ? [`Assumed: ${listOf(assumed)}`] : []),
    ...(base !== undefined && contributions && inputs
      ? reasons(model, prediction, { base, contributions, inputs })
      : []),
  ];
}

function rangeText(low: number | null, high: number | null, amount: (value: number) => string): string {
  if (low === null || high === null) return '';
  return low === high ? ' (fixed)' : ` (9 in 10 such trips: ${amount(low)} to ${amount(high)})`;
}

function billLines({ items, total, low, high, averageTolls }: Bill): string[] {
  const amounts: Partial<Record<string, number>> = items;
  const due = Object.entries({
    ...BILL_LABELS,
    ...(averageTolls && { tolls: 'Tolls, on average: not all trips pay the same' }),
  }).filter(([name]) => name in items);
  // No tariff binds the driver's way.
  const range = items.tolls && low !== null && low === high ? ' (9 in 10 such trips)' : rangeText(low, high, money);
  return [
    `Bill: ${money(total)}${range}, before any tip`,
    ...aligned(due.map(([name, label]) => [money(amounts[name]), label])),
  ];
}

function timeLines({ minutes, minutesToAllow, leaveAt }: TripPrediction, withUsual: boolean): string[] {
  if (minutes == null) return [];
  const parts = [
    ...(withUsual ? [`about ${plural(Math.round(minutes), 'minute')}`] : []),
    ...(minutesToAllow == null
      ? []
      : [`allow ${plural(Math.ceil(minutesToAllow), 'minute')} to be on time 9 times in 10`]),
  ];
  return [...(parts.length > 0 ? [`Time: ${parts.join('; ')}`] : []), ...(leaveAt ? [`Leave by: ${leaveAt}`] : [])];
}

function aligned(lines: string[][]): string[] {
  const width = Math.max(...lines.map(([figure]) => figure.length));
  return lines.map(([figure, text]) => `  ${figure.padStart(width)}  ${text}`);
}

function reasons(model: TripModel, prediction: number, explanation: TripExplanation): string[] {
  const [amount, { label }] = [amountOf(model.target), wordsOf(model)];
  const { base, contributions, inputs } = explanation;
  const sorted = Object.entries(contributions).sort(([, a], [, b]) => Math.abs(b) - Math.abs(a));
  const shown = sorted.slice(0, MOST_REASONS).filter(([, value]) => amount(value) !== amount(0));
  const rest = sorted.slice(shown.length).filter(([, value]) => value !== 0);
  const change = (value: number) => (value > 0 ? '+' : '') + amount(value);
  const why = (name: string) => (name in inputs ? `${label(name)}: ${inputs[name]}` : LIMIT_LABELS[name]);
  const lines = [
    [amount(base), 'An average trip'],
    ...shown.map(([name, value]) => [change(value), why(name)]),
    ...(rest.length > 0
      ? [[change(rest.reduce((sum, [, value]) => sum + value, 0)), plural(rest.length, 'smaller effect')]]
      : []),
    [amount(prediction), 'This trip'],
  ];
  return ['', ...aligned(lines)];
}
