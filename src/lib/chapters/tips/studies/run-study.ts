import { LacksData } from '../../../core/errors.js';
import { plural } from '../../../core/format.js';
import type { Workspace } from '../../../lake/workspace.js';
import type { Dataset } from '../../../ml/dataset.js';
import { fitElasticNet } from '../../../ml/linear/elastic-net.js';
import type { LinearSearch, SearchOptions } from '../../../ml/linear/search.js';
import { checkSampleRows, fitKey } from '../../../models/explain/explain-model.js';
import { predictWith, type Predictor } from '../../../models/predictor.js';
import type { Target } from '../../../models/targets.js';
import { prepareExperiment, slicePart } from '../../../models/training/experiment.js';
import { trainTarget } from '../../../models/training/train.js';
import { featuresOf } from '../../../models/trip-model.js';
import { linearPart, type LinearPart } from './linear-part.js';
import { FARE_ALONE, studyTable, type StudyFeature } from './study-features.js';
import { scoreOf, type TipScore, type TipStudy, type TipStudyOptions } from './study.js';

/** What a study of one kind of tip works with. */
export interface Bench {
  /** The trips to learn from, none of them a test trip, and their tips. */
  data: Dataset;
  tips: Float32Array;
  /** Runs a search on some of those trips, and gives the model that it chose with its account for the report. */
  search: (name: string, method: Search, data: Dataset, target: Float32Array) => Promise<Searched>;
  /** Scores a model on the test trips. */
  score: (name: string, predictor: Predictor) => Promise<TipScore>;
}

type Search = (data: Dataset, target: Float32Array, options: SearchOptions) => Promise<LinearSearch>;

interface Searched {
  regressor: { kind: 'linear'; linear: LinearSearch['model'] };
  part: LinearPart;
}

export interface StudyPlan {
  target: Target;
  features: readonly StudyFeature[];
  defaults: Required<TipStudyOptions>;
  fit(
    bench: Bench,
  ): Promise<Pick<TipStudy, 'parts' | 'single'> & { scores: Pick<TipStudy['scores'], 'linear' | 'single'> }>;
}

/**
 * Trains and saves the target's own model, and fits the plan's linear models beside it. They learn from the target's
 * training and validation trips, since cross-validation needs no others, and all are scored on its test trips.
 */
export async function runStudy(workspace: Workspace, plan: StudyPlan, options: TipStudyOptions): Promise<TipStudy> {
  const { target, features, defaults } = plan;
  const { lambdas = defaults.lambdas, alphas = defaults.alphas } = options;
  const { folds = defaults.folds, sampleRows = defaults.sampleRows } = options;
  checkSampleRows(sampleRows);
  const { model, evaluation } = await trainTarget(workspace, target);
  const settings = {
    fit: fitKey(model),
    features: features.map(({ name }) => name),
    baseline: FARE_ALONE.map(({ name }) => name),
    lambdas,
    alphas,
    folds,
    sampleRows,
  };
  return workspace.cached(`study-${target.id}`, settings, async () => {
    const wider = {
      ...target,
      features: [...new Set([...target.features, ...features.flatMap(({ reads }) => reads)])],
    };
    const { all, test, split, options: task } = await prepareExperiment(workspace, wider, { maxRows: sampleRows });
    const pool = slicePart(all, 0, Math.min(sampleRows, split.rows.training + split.rows.validation));
    const testData = studyTable(features, test.trips);
    const score = async (name: string, predictor: Predictor, data = testData) =>
      scoreOf(name, test, await predictWith(predictor, data, task));
    const { scores, ...linear } = await plan.fit({
      data: studyTable(features, pool.trips),
      tips: pool.actual,
      score,
      async search(name, method, data, values) {
        if (data.rows < folds) {
          throw new LacksData(
            `The ${target.label} model has ${plural(data.rows, 'trip')} for “${name}”, too few for ${folds} folds.`,
            'Name more trips with --data.',
          );
        }
        const found = await method(data, values, { ...task, lambdas, alphas, folds });
        const part = linearPart(name, found, { data, folds, features, zones: model.zones });
        return { regressor: { kind: 'linear', linear: found.model }, part };
      },
    });
    const line = await fitElasticNet(studyTable(FARE_ALONE, pool.trips), pool.actual, { ...task, lambda: 0, alpha: 0 });
    return {
      label: target.label,
      ...linear,
      availableTrips: split.available.training + split.available.validation,
      boostedTrips: evaluation.models.gbt.trainingRows,
      boostedBy: model.fittedBy,
      testTrips: test.trips.rows,
      scores: {
        ...scores,
        mean: await score('Mean tip', model.predictors.baseline),
        fare: await score('The fare alone', { kind: 'linear', linear: line }, studyTable(FARE_ALONE, test.trips)),
        boosted: await score('Boosted trees', model.predictors.gbt, featuresOf(model, test.trips)),
      },
    };
  });
}
