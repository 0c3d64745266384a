import { InputError } from '../../core/errors.js';
import { step } from '../../core/progress.js';
import type { Workspace, Selection } from '../../lake/workspace.js';
import { mean } from '../../ml/validation/metrics.js';
import { contributionsOf } from '../contributions.js';
import { featureLabel, featureText } from '../features/features.js';
import { TARGETS } from '../targets.js';
import { sampleTrips } from '../training/sample.js';
import { fitTarget } from '../training/train.js';
import type { TripModel } from '../trip-model.js';
import type { ExplainedKind, ModelExplanation } from './explanation.js';
import { dependenceOf, swarmOf } from './summaries.js';

export interface ExplainOptions {
  /** Explains the models that know only zones and the time of departure. Default false. */
  preTrip?: boolean;
  /** How many test trips are explained. Default 1,000. */
  sampleRows?: number;
}

/** The fare models. They are fitted only if no chapter or command has done so on these trips. */
export async function fareModel(workspace: Workspace, preTrip = false): Promise<TripModel> {
  return (await fitTarget(workspace, preTrip ? TARGETS['fare-pre-trip'] : TARGETS.fare)).model;
}

/** What tells one fit of a target from another on the same trips, for the key of a result that is made from it. */
export function fitKey({ target, features, settings, trainingRows }: TripModel): unknown {
  return { target, features, settings, trainingRows };
}

export function checkSampleRows(sampleRows: number): void {
  if (Number.isInteger(sampleRows) && sampleRows > 0) return;
  throw new InputError(`A sample can't have ${sampleRows} trips.`, 'Give sampleRows a whole number, such as 1000.');
}

/** Exact Shapley values of the boosted, forest and linear fare models over a sample of test trips, in summary. */
export async function explainModel(selection: Selection, options: ExplainOptions = {}): Promise<ModelExplanation> {
  const workspace = await selection.resolve();
  const { preTrip, sampleRows = 1000 } = options;
  checkSampleRows(sampleRows);
  const model = await fareModel(workspace, preTrip);
  return workspace.cached(`shapley-${model.target.id}`, { fit: fitKey(model), sampleRows }, async () => {
    const { data } = await sampleTrips(workspace, model, sampleRows, 'test');
    const explain = async (kind: ExplainedKind) => {
      step(workspace.task, `Explaining the ${model.target.label} model (${kind})`);
      const task = { ...workspace.task, threads: workspace.threads };
      const { base, values } = await contributionsOf(model.predictors[kind], data, task);
      const effects = data.features.map((feature, at) => ({
        feature: feature.name,
        label: featureLabel(feature.name),
        kind: feature.kind,
        meanAbs: mean(values[at].map(Math.abs)),
        swarm: swarmOf(feature, data.columns[at], values[at]),
        dependence: dependenceOf(feature, data.columns[at], values[at]).map((group) => ({
          ...group,
          text: featureText(feature.name, group.median ?? NaN, model.zones),
        })),
      }));
      return { base, importance: effects.sort((a, b) => b.meanAbs - a.meanAbs) };
    };
    return {
      label: model.target.label,
      column: 'fare',
      yesNo: false,
      trips: data.rows,
      offset: model.predictors.gbt.offset?.feature,
      models: { gbt: await explain('gbt'), forest: await explain('forest'), linear: await explain('linear') },
    };
  });
}
