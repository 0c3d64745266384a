import { checkWhole } from '../../../core/checks.js';
import type { Selection } from '../../../lake/workspace.js';
import { fitBoosted } from '../../../ml/trees/fit.js';
import { foldRanges } from '../../../ml/validation/folds.js';
import { type RegressionMetrics, regressionMetrics } from '../../../ml/validation/metrics.js';
import { fitterOf } from '../../../models/fitters/choose-fitter.js';
import { tripsRead, binsOf } from '../../../models/fitters/kernel-fitter.js';
import type { PersonaModel } from '../../../models/personas/model.js';
import { predictWith } from '../../../models/predictor.js';
import { TARGETS, type Target } from '../../../models/targets.js';
import { prepareExperiment, type Experiment } from '../../../models/training/experiment.js';
import { trainingPersonas } from '../../../models/training/fit-target.js';
import { scorePart, type Learner, fitAndValidate, namedStep } from '../../../models/training/learners.js';
import type { FittedBy } from '../../../models/trip-model.js';
import { stepsFrom } from '../../../trips/trips.js';
import { dailyErrors, type DailyErrors } from '../../../models/training/daily-errors.js';
import { withPersona, type PersonaFeature } from './persona-feature.js';

/** The fare as the Spark studies modelled it: no zones and no tariff estimate. The last two vary in few data sets. */
const STUDY_TARGET: Target = {
  ...TARGETS.fare,
  id: 'fare-study',
  features: [
    'distance_miles',
    'duration_min',
    'passengers',
    'pickup_hour',
    'weekday',
    'is_weekend',
    'vendor',
    'payment_type',
    'store_and_forward',
    'rate_code',
    'service',
    'tariff_period',
  ],
  offset: undefined,
};

/** A model's error on the test trips. */
export interface StudyScore extends RegressionMetrics {
  seconds: number;
}

/** One fit of a cross-validation. */
export interface Fold {
  depth: number;
  trees: number;
  /** Which of the `folds` is held out, from 0. */
  fold: number;
  folds: number;
}

type Trial = StudyScore & { onNewTrips: RegressionMetrics; days: DailyErrors };

/** The studies' fare models on a workspace. It reads the trips once, and only if a result isn't cached. */
export class FareStudy {
  private prepared?: Promise<{ experiment: Experiment; personas?: PersonaModel }>;
  private readonly variants = new Map<PersonaFeature, Experiment>();
  /** The most trips to train on in this process. */
  readonly sample: number;
  /** What makes the final fits. MLlib makes them on all the training trips. */
  readonly fittedBy: FittedBy;

  constructor(
    private readonly trips: Selection,
    { sample = 1_000_000 }: { sample?: number } = {},
  ) {
    this.sample = sample;
    this.fittedBy = fitterOf(stepsFrom(trips).whole).name;
  }

  /** The trips, with the studies' features and this kind of persona. Without personas, every kind is `none`. */
  async experiment(persona: PersonaFeature = 'hard'): Promise<Experiment> {
    this.prepared ??= this.prepare();
    const { experiment, personas } = await this.prepared.catch((error: unknown) => {
      // An interrupted cell must be able to run again.
      this.prepared = undefined;
      throw error;
    });
    const variant = this.variants.get(persona) ?? (personas ? withPersona(experiment, personas, persona) : experiment);
    this.variants.set(persona, variant);
    return variant;
  }

  /** Computes a result of the study once for these trips and settings. */
  async cached<Result>(name: string, settings: object, compute: () => Promise<Result>): Promise<Result> {
    return (await this.trips.resolve()).cached(
      `fare-study-${name}`,
      { ...settings, sample: this.sample, STUDY_TARGET },
      compute,
    );
  }

  /** If the final fits are MLlib's: the trips on which taxilab's own trees make the searches. */
  async searchRows(): Promise<number | undefined> {
    if (this.fittedBy === 'taxilab') return undefined;
    return this.cached('search-rows', {}, async () => (await this.experiment()).training.data.rows);
  }

  /** Makes a final fit, and tests it. */
  async score(learner: Learner): Promise<StudyScore> {
    const { rmse, mae, r2, seconds } = await this.fitAndTest(learner, 'hard', this.fittedBy);
    return { rmse, mae, r2, seconds };
  }

  /** Grows boosted trees on all folds of the training trips but one, and gives the RMSE on that one after each tree. */
  heldOutErrors({ depth, trees, fold, folds }: Fold): Promise<number[]> {
    checkWhole('folds', folds, 2);
    checkWhole('fold', fold, 0, folds - 1);
    return this.cached('fold', { depth, trees, fold, folds }, async () => {
      const experiment = await this.experiment();
      const { training, all } = experiment;
      const options = namedStep(experiment, `Cross-validating trees of depth ${depth}, fold ${fold + 1} of ${folds}`);
      const bins = await binsOf(experiment);
      const ranges = foldRanges(training.data.rows, folds);
      const split = { train: ranges.toSpliced(fold, 1), validation: ranges[fold] };
      const fares = all.actual.subarray(0, bins.rows);
      const { validationErrors } = await fitBoosted(bins, fares, { trees, maxDepth: depth, ...split, ...options });
      // Boosting ends early once nothing is left to learn.
      return Array.from({ length: trees }, (_, at) => validationErrors[Math.min(at, validationErrors.length - 1)]);
    });
  }

  /** Fits a learner on the sample and tests it, also on new trips, whose fare and so whose leaked persona is unknown. */
  trial(learner: Learner, persona: PersonaFeature): Promise<Trial> {
    return this.fitAndTest(learner, persona, 'taxilab');
  }

  private async prepare() {
    const workspace = await this.trips.resolve();
    const fitter = fitterOf(workspace);
    const experiment = await prepareExperiment(workspace, { ...STUDY_TARGET, maxRows: this.sample }, { fitter });
    return { experiment, personas: await trainingPersonas(fitter, experiment) };
  }

  private fitAndTest(learner: Learner, persona: PersonaFeature, by: FittedBy) {
    return this.cached(`trial-${learner.kind}-${persona}`, { learner, by }, async () => {
      const prepared = await this.experiment(persona);
      const experiment = by === this.fittedBy ? prepared : { ...prepared, trainingSet: tripsRead(prepared.split) };
      const { predictor, seconds } = await fitAndValidate(
        experiment,
        learner,
        `Fitting the studies' ${learner.kind} model`,
      );
      const predicted = await predictWith(predictor, experiment.test.data, experiment.options);
      const metrics = regressionMetrics(experiment.test.actual, predicted);
      const honest =
        persona === 'leaked' && (await scorePart(predictor, (await this.experiment()).test, experiment.options));
      return { ...metrics, seconds, onNewTrips: honest || metrics, days: dailyErrors(experiment.test, predicted) };
    });
  }
}
