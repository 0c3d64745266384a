import { InputError } from '../../core/errors.js';
import { without } from '../../core/objects.js';
import { step } from '../../core/progress.js';
import { mean } from '../../ml/validation/metrics.js';
import { contributionsOf } from '../contributions.js';
import { isYesNo } from '../targets.js';
import { sampleTrips, type Fitted } from '../training/sample.js';
import { type TripModel, wordsOf } from '../trip-model.js';
import type { ExplainedKind, ModelExplanation, Predicted } from './explanation.js';
import { dependenceOf, swarmOf, FEW_VALUES } from './summaries.js';

/** What tells one fit of a target from another on the same trips, for the key of a result that is made from it. */
export function fitKey({ target, features, settings, trainingRows }: TripModel): unknown {
  return { target: without(target, ['id']), features, settings, trainingRows };
}

export function checkSampleRows(sampleRows: number): void {
  if (Number.isInteger(sampleRows) && sampleRows > 0) return;
  throw new InputError(`A sample can't have ${sampleRows} trips.`, 'Give sampleRows a whole number, such as 1000.');
}

/** A fitted model, and which of its kinds leads an explanation. */
export type Explained = Fitted & Pick<Predicted, 'kind'>;

export function predictedBy({ target, kind }: Explained): Predicted {
  return { label: target.label, column: target.column, yesNo: isYesNo(target), kind };
}

/** Exact Shapley values of the boosted, forest and linear models over a sample of test trips, in summary. */
export async function explainTrips(explained: Explained, sampleRows = 1000): Promise<ModelExplanation> {
  checkSampleRows(sampleRows);
  const { workspace, target, model } = explained;
  const words = wordsOf(model);
  const summary = await workspace.cached(`shapley-${target.id}`, { fit: fitKey(model), sampleRows }, async () => {
    const { data } = await sampleTrips(explained, sampleRows, 'test');
    const explain = async (kind: ExplainedKind) => {
      step(workspace.task, `Explaining the ${model.target.label} model (${kind})`);
      const task = { ...workspace.task, threads: workspace.threads };
      const { base, values } = await contributionsOf(model.predictors[kind], data, task);
      const effects = data.features.map((feature, at) => ({
        feature: feature.name,
        label: words.label(feature.name),
        kind: feature.kind,
        meanAbs: mean(values[at].map(Math.abs)),
        isBinned: new Set(data.columns[at].filter((value) => !Number.isNaN(value))).size > FEW_VALUES,
        swarm: swarmOf(feature, data.columns[at], values[at]),
        dependence: dependenceOf(feature, data.columns[at], values[at]).map((group) => ({
          ...group,
          text: words.text(feature.name, group.median ?? NaN),
        })),
      }));
      return { base, importance: effects.sort((a, b) => b.meanAbs - a.meanAbs) };
    };
    return {
      trips: data.rows,
      offset: model.predictors.gbt.offset?.feature,
      models: { gbt: await explain('gbt'), forest: await explain('forest'), linear: await explain('linear') },
    };
  });
  return { ...predictedBy(explained), ...summary };
}
