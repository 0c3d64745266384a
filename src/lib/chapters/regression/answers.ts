// The chapter's conclusions. Each stands alone on the summary page.

import { decimal, listOf, money, percent } from '../../core/format.js';
import { joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import type { Trained } from '../../models/training/fit-target.js';
import type { Tuning } from './studies/grid.js';
import { segmentsBy } from './saved-model.js';
import { comparedWith, MODEL_WORDS } from './words.js';

/** The mean miss; for each service if there are several, whose errors differ too much to be averaged. */
function meanMiss(trained: Trained): string {
  const services = segmentsBy(trained, 'service');
  const { mae, rmse } = trained.evaluation.models[trained.evaluation.best];
  if (services.length < 2) return `${money(mae)} on average (RMSE ${money(rmse)})`;
  return `an average of ${listOf(services.map((row) => `${money(row.mae)} on ${row.segment} trips`))}`;
}

export function fareAnswer(fare: Trained): Markdown {
  const { best, models, coverage } = fare.evaluation;
  const [yardstick, name] = models.tariff ? [models.tariff, "the tariff formula's"] : [models.baseline, "the mean's"];
  const interval = coverage === null ? '' : `, and its 90% intervals held ${percent(coverage)} of test fares`;
  return joinMarkdown([
    md`Once a trip is over, the fare model (${MODEL_WORDS[best].phrase}) misses by ${meanMiss(fare)}.`,
    md`Its RMSE is ${comparedWith(models[best].rmse, yardstick.rmse)} ${name}${interval}.`,
  ]);
}

export function quoteAnswer(fare: Trained, duration?: Trained): Markdown {
  const minutes = duration?.evaluation.models[duration.evaluation.best].mae;
  return joinMarkdown([
    md`Before the trip, a quote from the zones and the time of departure alone misses the fare by ${meanMiss(fare)}.`,
    minutes !== undefined && md`It misses the duration by ${decimal(minutes)} minutes on average.`,
  ]);
}

export function noAnswer(): Markdown {
  return md`No fare model could be fitted: that takes some dozens of trips with distances or zones.`;
}

/** The figures that the regression suite compares from run to run. */
export function figuresOf(results: Partial<Record<'fare' | 'quote' | 'duration', Trained> & { tuning: Tuning }>) {
  const rmse = (trained?: Trained) => trained?.evaluation.models[trained.evaluation.best].rmse;
  return {
    fareRmse: rmse(results.fare),
    fareCoverage: results.fare?.evaluation.coverage,
    tunedRmse: results.tuning?.tuned.rmse,
    preTripRmse: rmse(results.quote),
    durationRmse: rmse(results.duration),
  };
}
