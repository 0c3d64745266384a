import type { Bisection } from '../../../ml/cluster/bisecting.js';
import type { KMeans } from '../../../ml/cluster/lloyd.js';
import type { Mixture, MixtureSettings } from '../../../ml/cluster/mixture.js';
import type { LinearModel } from '../../../ml/linear/linear-model.js';
import type { Regularisation } from '../../../ml/linear/settings.js';
import type { TreeEnsemble } from '../../../ml/trees/model.js';
import type { SparkEngine } from '../spark.js';
import { localRelation, MlClient, type Fitted, type Scratch } from './client.js';
import { fitBisection, fitKMeans, fitMixture, type RoundSettings, type SqlPoints } from './clusters.js';
import { surveyOf, type Examples, type Survey } from './examples.js';
import { fitLinear } from './linear.js';
import { fitTrees, type MllibTreeSettings } from './trees.js';

/** Spark's MLlib, with every model brought back in taxilab's own format. It loads Arrow: reach it through load.ts. */
export class Mllib {
  private readonly client: MlClient;
  private readonly surveys = new Map<string, Survey>();

  constructor(engine: SparkEngine, scratch: Scratch) {
    this.client = new MlClient(engine, scratch);
  }

  /** Made once for all the fits of the same examples, whose views must not change. */
  async survey(examples: Examples): Promise<Survey> {
    const key = JSON.stringify(examples);
    const survey = this.surveys.get(key) ?? (await surveyOf(this.client.engine, examples));
    this.surveys.set(key, survey);
    return survey;
  }

  linear(survey: Survey, settings: Regularisation): Promise<Fitted<LinearModel>> {
    return fitLinear(this.client, survey, settings);
  }

  trees(survey: Survey, kind: TreeEnsemble['kind'], settings: MllibTreeSettings): Promise<Fitted<TreeEnsemble>> {
    return fitTrees(this.client, survey, kind, settings);
  }

  kMeans(points: SqlPoints, settings: RoundSettings): Promise<Fitted<KMeans>> {
    return fitKMeans(this.client, points, settings);
  }

  bisection(points: SqlPoints, settings: Omit<RoundSettings, 'tolerance'>): Promise<Fitted<Bisection>> {
    return fitBisection(this.client, points, settings);
  }

  mixture(
    points: SqlPoints,
    settings: MixtureSettings & { k: number; rows: number },
  ): Promise<Fitted<Pick<Mixture, 'components'>>> {
    return fitMixture(this.client, points, settings);
  }

  /** Sends some megabytes of columns to the server, as a view. */
  upload(view: string, columns: Record<string, Float32Array>): Promise<void> {
    return this.client.engine.nameRelation(view, localRelation(columns));
  }
}
