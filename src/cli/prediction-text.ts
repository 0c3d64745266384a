// One trip's prediction, as a few lines for a person.
import { listOf, plural } from '../lib/core/format.js';
import type { TripExplanation, TripPrediction } from '../lib/models/serving/predict-trip.js';
import { isYesNo } from '../lib/models/targets.js';
import { wordsOf, type TripModel } from '../lib/models/trip-model.js';
import { amountOf } from './model-options.js';

/** More reasons than this are summed up in one line. */
const MOST_REASONS = 6;

export function predictionText(model: TripModel, result: TripPrediction): string[] {
  const { name: target, label } = model.target;
  const { prediction, low, high, persona, minutes, pickup, dropoff, assumed, base, contributions, inputs } = result;
  const amount = amountOf(model.target);
  const range =
    low === null || high === null || isYesNo(model.target)
      ? ''
      : ` (9 in 10 such trips: ${amount(low)} to ${amount(high)})`;
  const extras = target === 'fare' ? ', before tip, tolls and surcharges' : '';
  const heading = model.target.own ? label : target;
  return [
    ...(pickup && dropoff ? [`${pickup} to ${dropoff}`] : []),
    `${heading[0].toUpperCase()}${heading.slice(1)}: ${amount(prediction)}${range}${extras}`,
    ...(minutes != null && target !== 'duration' ? [`Time: about ${plural(Math.round(minutes), 'minute')}`] : []),
    ...(persona ? [`Persona: ${persona}`] : []),
    ...(result.understood ? [`Understood: ${result.understood.join('; ')}`] : []),
    ...(assumed.length > 0 ? [`Assumed: ${listOf(assumed)}`] : []),
    ...(base !== undefined && contributions && inputs
      ? reasons(model, prediction, { base, contributions, inputs })
      : []),
  ];
}

function reasons(model: TripModel, prediction: number, explanation: TripExplanation): string[] {
  const [amount, { label }] = [amountOf(model.target), wordsOf(model)];
  const { base, contributions, inputs } = explanation;
  const sorted = Object.entries(contributions).sort(([, a], [, b]) => Math.abs(b) - Math.abs(a));
  const shown = sorted.slice(0, MOST_REASONS).filter(([, value]) => amount(value) !== amount(0));
  const rest = sorted.slice(shown.length);
  const change = (value: number) => (value > 0 ? '+' : '') + amount(value);
  const why = (name: string) =>
    name in inputs ? `${label(name)}: ${inputs[name]}` : name === 'floor' ? 'Raised to zero' : 'Lowered to certainty';
  const lines = [
    [amount(base), 'An average trip'],
    ...shown.map(([name, value]) => [change(value), why(name)]),
    ...(rest.length > 0
      ? [[change(rest.reduce((sum, [, value]) => sum + value, 0)), plural(rest.length, 'smaller effect')]]
      : []),
    [amount(prediction), 'This trip'],
  ];
  const width = Math.max(...lines.map(([figure]) => figure.length));
  return ['', ...lines.map(([figure, reason]) => `  ${figure.padStart(width)}  ${reason}`)];
}
