import { plural } from '../../core/format.js';
import { contributionsOf } from '../contributions.js';
import { featureText } from '../features/features.js';
import type { TripColumns } from '../features/trip-columns.js';
import { heldToTariff } from '../meter.js';
import { within } from '../predictor.js';
import { describeTrip } from '../serving/describe-own.js';
import type { Trip } from '../serving/trip.js';
import { featuresOf, type TripModel, wordsOf } from '../trip-model.js';
import { predictedBy, type Explained } from './explain-model.js';
import type { Waterfall } from './explanation.js';

/** Exact Shapley values for a trip that is described, not recorded. */
export async function explainOneTrip(explained: Explained, trip: Trip): Promise<Waterfall> {
  const { workspace, model, kind } = explained;
  const { trips, assumed } = await describeTrip(model, trip);
  const data = featuresOf(model, trips);
  const words = wordsOf(model);
  const { base, values } = await contributionsOf(model.predictors[kind], data, { ...workspace.task, threads: 1 });
  const steps = data.features.map(({ name }, at) => ({
    label: words.label(name),
    text: words.text(name, data.columns[at][0]),
    contribution: values[at][0],
  }));
  const sum = steps.reduce((total, { contribution }) => total + contribution, base);
  const inRange = within(sum, model.predictors[kind].range);
  if (inRange !== sum) steps.push({ label: 'Limit', text: `held to ${inRange}`, contribution: inRange - sum });
  const [prediction] = heldToTariff(model, trips, Float64Array.of(inRange));
  if (Math.abs(prediction - inRange) > 1e-9)
    steps.push({ label: 'Meter', text: 'held to the tariff', contribution: prediction - inRange });
  return {
    ...predictedBy(explained),
    trip: inWords(model, trips),
    assumed,
    base,
    prediction,
    steps: steps.sort((a, b) => Math.abs(b.contribution) - Math.abs(a.contribution)),
  };
}

/** "6.0 miles, 25.0 minutes, 4 passengers, from Astoria to JFK Airport" */
export function inWords(model: TripModel, trips: TripColumns): string {
  const [{ zones }, { columns }] = [model, trips];
  if (model.target.own) {
    const { label, text } = wordsOf(model);
    const { features, columns: values } = featuresOf(model, trips);
    return features
      .slice(0, 5)
      .map(({ name }, at) => `${label(name).toLowerCase()} ${text(name, values[at][0])}`)
      .join(', ');
  }
  const phrase = (name: keyof typeof columns, write = (text: string) => text) =>
    Number.isNaN(columns[name][0]) ? [] : [write(featureText(name, columns[name][0], zones))];
  const ends = [
    ...phrase('pickup_zone_id', (zone) => `from ${zone}`),
    ...phrase('dropoff_zone_id', (zone) => `to ${zone}`),
  ];
  return [
    ...phrase('distance_miles'),
    ...phrase('duration_min'),
    ...phrase('passengers', () => plural(columns.passengers[0], 'passenger')),
    ...(ends.length > 0 ? [ends.join(' ')] : []),
  ].join(', ');
}
