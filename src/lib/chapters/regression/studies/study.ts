import type { Selection } from '../../../lake/workspace.js';
import type { Feature } from '../../../ml/dataset.js';
import type { RegressionMetrics } from '../../../ml/validation/metrics.js';
import { fitterOf } from '../../../models/fitters/choose-fitter.js';
import { tripsRead } from '../../../models/fitters/kernel-fitter.js';
import { assignPersonas, personaMemberships } from '../../../models/personas/assign.js';
import { MEASURE_COLUMNS, type PersonaModel } from '../../../models/personas/model.js';
import { personaNumberSql } from '../../../models/personas/sql.js';
import { TARGETS, type Target } from '../../../models/targets.js';
import { prepareExperiment, withFeatures, type Experiment } from '../../../models/training/experiment.js';
import { trainingPersonas } from '../../../models/training/fit-target.js';
import { scorePart, type Learner, fitAndValidate } from '../../../models/training/learners.js';
import type { FittedBy } from '../../../models/trip-model.js';
import { stepsFrom } from '../../../trips/trips.js';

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

/** How a trip's persona is given to a model. `leaked` is the clustering's own label, which was found from the fare. */
export type PersonaFeature = 'none' | 'hard' | 'soft' | 'leaked';

/** A model's error on the test trips. */
export interface StudyScore extends RegressionMetrics {
  seconds: number;
}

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

  /** Makes a final fit, and tests it. */
  score(learner: Learner): Promise<StudyScore> {
    return this.fitAndTest(learner, 'hard', this.fittedBy);
  }

  /** Fits a learner on the sample and tests it, also on new trips, whose fare and so whose leaked persona is unknown. */
  trial(learner: Learner, persona: PersonaFeature): Promise<StudyScore & { onNewTrips: RegressionMetrics }> {
    return this.fitAndTest(learner, persona, 'taxilab');
  }

  private async prepare() {
    const workspace = await this.trips.resolve();
    const fitter = fitterOf(workspace);
    const experiment = await prepareExperiment(workspace, { ...STUDY_TARGET, maxRows: this.sample }, { fitter });
    return { experiment, personas: await trainingPersonas(fitter, experiment) };
  }

  private fitAndTest(learner: Learner, persona: PersonaFeature, by: FittedBy) {
    return this.cached(`${learner.kind}-${persona}`, { learner, by }, async () => {
      const prepared = await this.experiment(persona);
      const experiment = by === this.fittedBy ? prepared : { ...prepared, trainingSet: tripsRead(prepared.split) };
      const { predictor, seconds } = await fitAndValidate(
        experiment,
        learner,
        `Fitting the studies' ${learner.kind} model`,
      );
      const metrics = await scorePart(predictor, experiment.test, experiment.options);
      const honest =
        persona === 'leaked' && (await scorePart(predictor, (await this.experiment()).test, experiment.options));
      return { ...metrics, seconds, onNewTrips: honest || metrics };
    });
  }
}

function withPersona(experiment: Experiment, personas: PersonaModel, kind: PersonaFeature): Experiment {
  if (kind === 'none') return experiment;
  const { data, trips } = experiment.all;
  const { distance_miles: distance, duration_min: duration, fare } = trips.columns;
  const columns =
    kind === 'soft'
      ? personaMemberships(personas, { distance, duration })
      : [assignPersonas(personas, { distance, duration, fare: kind === 'leaked' ? fare : undefined })];
  const features = columns.map((_, at): Feature =>
    kind === 'soft' ? { name: `persona_${at}`, kind: 'numeric' } : { name: 'persona', kind: 'category' },
  );
  // Only the honest label is in a final fit.
  const persona = personaNumberSql(personas, {
    distance: MEASURE_COLUMNS.distance,
    duration: MEASURE_COLUMNS.duration,
  });
  return withFeatures(
    { ...experiment, furtherSql: { persona } },
    {
      rows: data.rows,
      features: [...data.features, ...features],
      columns: [...data.columns, ...columns],
    },
  );
}
