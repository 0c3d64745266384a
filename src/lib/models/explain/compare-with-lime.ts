import { dateOf } from '../../core/days.js';
import { checkOptionNames } from '../../core/checks.js';
import type { Dataset, Feature } from '../../ml/dataset.js';
import type { BlackBox } from '../../shap-ts/black-box.js';
import type { Condition } from '../../shap-ts/lime-condition.js';
import { lime } from '../../shap-ts/lime.js';
import { sampledShap } from '../../shap-ts/sampled-shap.js';
import { inputsOf, isFeatureName, tripFeature, featureColumn } from '../features/features.js';
import { INPUT_NAMES, tripsOf, type TripColumns } from '../features/trip-columns.js';
import { kernelOptions } from '../kernel-options.js';
import { fixedFares, heldToTariff } from '../meter.js';
import { predictWith } from '../predictor.js';
import { describeTrip } from '../serving/describe-own.js';
import type { Trip } from '../serving/trip.js';
import { sampleTrips } from '../training/sample.js';
import { featuresOf, type TripModel, wordsOf } from '../trip-model.js';
import { fitKey, predictedBy, type Explained } from './explain-model.js';
import { inWords } from './explain-trip.js';
import type { LimeComparison } from './explanation.js';

export interface LimeComparisonOptions {
  /** Altered trips for each seed. Default 5,000. */
  samples?: number;
  /** Default 10. */
  seeds?: number;
}

const BACKGROUND_TRIPS = 1000;

/**
 * LIME and sampled Shapley values for one trip. Both alter the trip's inputs rather than the model's features, so that
 * a feature that taxilab derives, such as the tariff estimate, always agrees with its sources.
 */
export async function limeOfTrip(
  explained: Explained,
  trip: Trip,
  options: LimeComparisonOptions = {},
): Promise<LimeComparison> {
  checkOptionNames('LIME', options, ['samples', 'seeds']);
  const { samples = 5000, seeds = 10 } = options;
  const { workspace, model, kind } = explained;
  const { trips, assumed } = await describeTrip(model, trip);
  const inputs = alteredInputs(model, trips);
  const row = inputs.map((input) => input.of(trips)[0]);
  const settings = {
    fit: fitKey(model),
    kind,
    names: inputs.map(({ name }) => name),
    row,
    kept: INPUT_NAMES.map((name) => trips.columns[name][0]),
    samples,
    seeds,
  };
  const found = await workspace.cached('lime-and-shapley', settings, async () => {
    const task = kernelOptions(workspace);
    const background = (await sampleTrips(explained, BACKGROUND_TRIPS, 'training')).trips;
    const box = overInputs(explained, inputs, trips, background);
    const local = await lime(box, row, { ...task, samples, repeats: seeds });
    const shapley = await sampledShap(box, row, { ...task, samples: BACKGROUND_TRIPS });
    const words = wordsOf(model);

    const compared = inputs.map(({ name: input }, at) => {
      const { condition, weight, spread } = local.weights[at];
      const text = (value: number) => (input === 'pickup_at' && value >= 0 ? dateOf(value) : words.text(input, value));
      return {
        label: input === 'pickup_at' ? 'Date' : words.label(input),
        text: text(row[at]),
        condition: conditionText(condition, text),
        weight,
        spread: spread ?? 0,
        shapley: shapley.contributions[at],
        error: shapley.standardErrors[at],
      };
    });
    return {
      samples,
      seeds,
      backgroundTrips: background.rows,
      base: shapley.base,
      prediction: local.prediction,
      localPrediction: local.localPrediction,
      r2: local.r2,
      // An input that is the same on this trip as on all the others was never altered.
      inputs: compared
        .filter((_, at) => box.background.columns[at].some((value) => !Object.is(value, row[at])))
        .sort((a, b) => Math.abs(b.shapley) - Math.abs(a.shapley)),
    };
  });
  return { ...predictedBy(explained), trip: inWords(model, trips), assumed, ...found };
}

/** What is altered: an input, or a column that takes the place of a feature. */
interface Altered extends Feature {
  isOwn: boolean;
  of: (trips: TripColumns) => Float32Array;
}

function alteredInputs(model: TripModel, trip: TripColumns): Altered[] {
  const given = model.features.filter(({ name }) => trip.own.has(name));
  const inputs = inputsOf(model.features.filter((feature) => !given.includes(feature)).map(({ name }) => name));
  return [
    ...inputs.map((name) => ({
      ...(isFeatureName(name) ? tripFeature(name) : { name, kind: 'numeric' as const }),
      isOwn: false,
      of: (trips: TripColumns) => trips.columns[name],
    })),
    ...given.map((feature) => ({
      ...feature,
      isOwn: true,
      of: (trips: TripColumns) => featureColumn(feature.name, trips),
    })),
  ];
}

/**
 * The model as a function of a trip's inputs, with a flat fare as it is charged. The tariff's other rules would only
 * act on the impossible speeds of altered trips, and pass for an effect of the duration.
 */
function overInputs(
  { workspace, model, kind }: Explained,
  inputs: Altered[],
  trip: TripColumns,
  background: TripColumns,
): BlackBox {
  const predict = async ({ rows, columns }: Dataset) => {
    const named = (own: boolean) =>
      inputs.flatMap(({ name, isOwn }, at) => (isOwn === own ? [[name, columns[at].slice()] as const] : []));
    const kept = INPUT_NAMES.map((name) => [name, new Float32Array(rows).fill(trip.columns[name][0])] as const);
    const altered = tripsOf(rows, Object.fromEntries([...kept, ...named(false)]), new Map(named(true)));
    const options = { signal: workspace.task.signal, threads: workspace.threads };
    const predictions = await predictWith(model.predictors[kind], featuresOf(model, altered), options);
    const [held, isFlat] = [heldToTariff(model, altered, predictions), fixedFares(model, altered)];
    return predictions.map((prediction, row) => (isFlat(row) ? held[row] : prediction));
  };
  const features = inputs.map(({ name, kind: own }) => ({ name, kind: own }));
  return { predict, background: { rows: background.rows, features, columns: inputs.map(({ of }) => of(background)) } };
}

function conditionText(condition: Condition, text: (value: number) => string): string {
  if (condition.kind === 'missing') return text(NaN);
  if (condition.kind === 'category') return text(condition.code);
  const { above, upTo } = condition;
  const bounds = [above !== null && `over ${text(above)}`, upTo !== null && `up to ${text(upTo)}`];
  return bounds.filter(Boolean).join(', ') || 'known';
}
