import { plural } from '../../core/format.js';
import type { Selection } from '../../lake/workspace.js';
import { contributionsOf } from '../contributions.js';
import { featureLabel, featureText } from '../features/features.js';
import type { TripColumns } from '../features/trip-columns.js';
import { describeTrip } from '../serving/describe-trip.js';
import type { Trip } from '../serving/trip.js';
import { featuresOf, type TripModel } from '../trip-model.js';
import { fareModel } from './explain-model.js';
import type { Waterfall } from './explanation.js';

/** Exact Shapley values of the boosted fare model for a trip that is described, not recorded. */
export async function explainTrip(selection: Selection, trip: Trip): Promise<Waterfall> {
  const workspace = await selection.resolve();
  const model = await fareModel(workspace);
  const { trips, assumed } = describeTrip(model, trip);
  const data = featuresOf(model, trips);
  const { base, values } = await contributionsOf(model.predictors.gbt, data, { ...workspace.task, threads: 1 });
  const steps = data.features.map(({ name }, at) => ({
    label: featureLabel(name),
    text: featureText(name, data.columns[at][0], model.zones),
    contribution: values[at][0],
  }));
  return {
    label: model.target.label,
    column: 'fare',
    yesNo: false,
    trip: inWords(model, trips),
    assumed,
    base,
    prediction: steps.reduce((sum, { contribution }) => sum + contribution, base),
    steps: steps.sort((a, b) => Math.abs(b.contribution) - Math.abs(a.contribution)),
  };
}

/** "6.0 miles, 25.0 minutes, 4 passengers, from Astoria to JFK Airport" */
export function inWords({ zones }: TripModel, { columns }: TripColumns): string {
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
