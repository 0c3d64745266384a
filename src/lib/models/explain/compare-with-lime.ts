import type { Selection } from '../../lake/workspace.js';
import type { Dataset } from '../../ml/dataset.js';
import type { KernelOptions } from '../../ml/kernels/options.js';
import type { BlackBox } from '../../shap-ts/black-box.js';
import type { Condition } from '../../shap-ts/lime-condition.js';
import { lime } from '../../shap-ts/lime.js';
import { sampledShap } from '../../shap-ts/sampled-shap.js';
import { dateOf } from '../features/calendar.js';
import { featureLabel, featureText, inputsOf, isFeatureName, tripFeature } from '../features/features.js';
import { tripsOf, type Input, type TripColumns } from '../features/trip-columns.js';
import { predictWith } from '../predictor.js';
import { describeTrip } from '../serving/describe-trip.js';
import type { Trip } from '../serving/trip.js';
import { sampleTrips } from '../training/sample.js';
import { featuresOf, type TripModel } from '../trip-model.js';
import { fareModel, fitKey } from './explain-model.js';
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
 * LIME and sampled Shapley values of the boosted fare model for one trip. Both alter the trip's inputs rather than
 * the model's features, so that a derived feature such as the tariff estimate always agrees with its sources.
 */
export async function compareWithLime(
  selection: Selection,
  trip: Trip,
  { samples = 5000, seeds = 10 }: LimeComparisonOptions = {},
): Promise<LimeComparison> {
  const workspace = await selection.resolve();
  const model = await fareModel(workspace);
  const { trips, assumed } = describeTrip(model, trip);
  return workspace.cached('lime-and-shapley', { fit: fitKey(model), trip, samples, seeds }, async () => {
    const task = { ...workspace.task, threads: workspace.threads };
    const background = (await sampleTrips(workspace, model, BACKGROUND_TRIPS, 'training')).trips;
    const inputs = inputsOf(model.features.map(({ name }) => name));
    const box = overInputs(model, inputs, background, task);
    const row = inputs.map((input) => trips.columns[input][0]);
    const local = await lime(box, row, { ...task, samples, repeats: seeds });
    const shapley = await sampledShap(box, row, { ...task, samples: BACKGROUND_TRIPS });

    const compared = inputs.map((input, at) => {
      const { condition, weight, spread } = local.weights[at];
      const text = (value: number) =>
        input === 'pickup_at' && value >= 0 ? dateOf(value) : featureText(input, value, model.zones);
      return {
        label: input === 'pickup_at' ? 'Date' : featureLabel(input),
        text: text(row[at]),
        condition: conditionText(condition, text),
        weight,
        spread: spread ?? 0,
        shapley: shapley.contributions[at],
        error: shapley.standardErrors[at],
      };
    });
    return {
      label: model.target.label,
      column: 'fare',
      yesNo: false,
      trip: inWords(model, trips),
      assumed,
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
}

/** The boosted model as a function of a trip's inputs. */
function overInputs(
  model: TripModel,
  inputs: Input[],
  background: TripColumns,
  { signal, threads }: KernelOptions,
): BlackBox {
  const features = inputs.map((name) => (isFeatureName(name) ? tripFeature(name) : { name, kind: 'numeric' as const }));
  const predict = ({ rows, columns }: Dataset) => {
    const altered = tripsOf(rows, Object.fromEntries(inputs.map((input, at) => [input, columns[at].slice()])));
    return predictWith(model.predictors.gbt, featuresOf(model, altered), { signal, threads });
  };
  return {
    predict,
    background: { rows: background.rows, features, columns: inputs.map((name) => background.columns[name]) },
  };
}

function conditionText(condition: Condition, text: (value: number) => string): string {
  if (condition.kind === 'missing') return text(NaN);
  if (condition.kind === 'category') return text(condition.code);
  const { above, upTo } = condition;
  const bounds = [above !== null && `over ${text(above)}`, upTo !== null && `up to ${text(upTo)}`];
  return bounds.filter(Boolean).join(', ') || 'known';
}
