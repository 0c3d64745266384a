import type { Workspace } from '../../lake/workspace.js';
import type { Feature } from '../../ml/dataset.js';
import type { RegressionMetrics } from '../../ml/validation/metrics.js';
import { assignPersonas, personaMemberships } from '../personas/assign.js';
import type { PersonaModel } from '../personas/model.js';
import { TARGETS, type Target } from '../targets.js';
import { prepareExperiment, withFeatures, type Experiment } from '../training/experiment.js';
import { scorePart, type Learner } from '../training/learners.js';
import { fitAndValidate, trainingPersonas } from '../training/train.js';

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
  /** The most trips to train on. */
  readonly sample: number;

  constructor(
    private readonly workspace: Workspace,
    { sample = 1_000_000 }: { sample?: number } = {},
  ) {
    this.sample = sample;
  }

  /** The trips, with the studies' features and this kind of persona. Without personas, every kind is `none`. */
  async experiment(persona: PersonaFeature = 'hard'): Promise<Experiment> {
    this.prepared ??= prepareExperiment(this.workspace, { ...STUDY_TARGET, maxRows: this.sample }).then(
      async (experiment) => ({ experiment, personas: await trainingPersonas(experiment) }),
    );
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
  cached<Result>(name: string, settings: object, compute: () => Promise<Result>): Promise<Result> {
    return this.workspace.cached(`fare-study-${name}`, { ...settings, sample: this.sample, STUDY_TARGET }, compute);
  }

  /** Fits a learner and tests it, also as it would do on new trips, whose fare and so whose leaked persona is unknown. */
  score(learner: Learner, persona: PersonaFeature = 'hard'): Promise<StudyScore & { onNewTrips: RegressionMetrics }> {
    return this.cached(`${learner.kind}-${persona}`, { learner }, async () => {
      const experiment = await this.experiment(persona);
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
  return withFeatures(experiment, {
    rows: data.rows,
    features: [...data.features, ...features],
    columns: [...data.columns, ...columns],
  });
}
