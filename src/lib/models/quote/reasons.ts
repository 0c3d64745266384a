import type { TripColumns } from '../features/trip-columns.js';
import { fixedFares } from '../meter.js';
import { featuresOf, wordsOf, type TripModel } from '../trip-model.js';

/** `base` plus all of `contributions` is the prediction. */
export interface TripExplanation {
  /** The prediction for an average training trip. */
  base: number;
  /** What each feature adds, and any of `LIMIT_LABELS` that changed their sum. */
  contributions: Record<string, number>;
  /** Each feature's value, in words. */
  inputs: Record<string, string>;
}

/** The contributions that are no feature, for a reader. */
export const LIMIT_LABELS: Record<string, string> = {
  floor: 'Raised to zero',
  ceiling: 'Lowered to certainty',
  flat_fare: 'The flat fare',
  meter: "Held to the meter's tariff",
};

/** Less than this is the rounding of sums. */
const NOTHING = 1e-9;

/** What raised and lowered one trip's prediction. */
export async function reasonsFor(model: TripModel, trip: TripColumns, prediction: number): Promise<TripExplanation> {
  const { contributionsOf } = await import('../contributions.js');
  const data = featuresOf(model, trip);
  const { base, values } = await contributionsOf(model.predictors[model.best], data, { threads: 1 });
  const byFeature = <Value>(valueOf: (name: string, at: number) => Value) =>
    Object.fromEntries(data.features.map(({ name }, at) => [name, valueOf(name, at)]));
  const isFixed = fixedFares(model, trip)(0);
  const contributions = byFeature((_, at) => (isFixed ? 0 : values[at][0]));
  const cut = prediction - Object.values(contributions).reduce((sum, value) => sum + value, base);
  const [least, most] = model.target.own?.range ?? [0, null];
  if (prediction === least || prediction === most) contributions[prediction === least ? 'floor' : 'ceiling'] = cut;
  else if (!model.target.own && Math.abs(cut) > NOTHING) contributions[isFixed ? 'flat_fare' : 'meter'] = cut;
  return { base, contributions, inputs: byFeature((name, at) => wordsOf(model).text(name, data.columns[at][0])) };
}
