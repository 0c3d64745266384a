// The chapter's conclusions. Each stands alone on the summary page.

import { finding } from '../../core/finding.js';
import { decimal, listOf, money, percent, plural } from '../../core/format.js';
import { joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import { codeName, RATE, RATE_CODES } from '../../tlc/codes.js';
import { ranked, sumOf } from '../../trips/groups.js';
import type { UnclippedErrors } from './studies/clipped.js';
import { segmentsBy } from './saved-model.js';
import { MODEL_WORDS, type Tested } from './words.js';

/** The mean miss; for each service if there are several, whose errors differ too much to be averaged. */
function meanMiss(tested: Tested): string {
  const services = segmentsBy(tested, 'service');
  const { mae } = tested.evaluation.models[tested.evaluation.best];
  if (services.length < 2) return `${money(mae)} on average`;
  return `an average of ${listOf(services.map((row) => `${money(row.mae)} on ${row.segment} trips`))}`;
}

/** The typical miss, with and without the trips that cleaning clipped. */
export function fareAnswer(fare: Tested, unclipped?: UnclippedErrors): Markdown {
  const { best, models } = fare.evaluation;
  return joinMarkdown([
    md`Once a trip is over, the fare model (${MODEL_WORDS[best].phrase}) misses by ${meanMiss(fare)}, with an RMSE of ${money(models[best].rmse)}.`,
    unclipped === undefined
      ? md`That leaves out the extreme fares that cleaning clipped.`
      : unclipped.clipped > 0 &&
        md`With the ${plural(unclipped.clipped, 'extreme fare')} that cleaning clipped, the mean miss is ${money(unclipped.mae)} and the RMSE ${money(unclipped.rmse)}.`,
  ]);
}

/** Rate codes that the meter's formula prices. On any other, and in a for-hire car, there is no tariff to beat. */
const METERED = [RATE.standard, RATE.jfk, RATE.newark].map((code) => codeName(RATE_CODES, code));
/** The error of fewer test trips than this says little. */
const FEWEST_TRIPS = 30;

/** How the model does against the tariff where there is one, and how much of its lead comes from where there is none. */
export function tariffNote({ evaluation }: Tested): Markdown | undefined {
  const of = (model: string) => evaluation.segments.filter((row) => row.by === 'rate code' && row.model === model);
  const saved = of(evaluation.best);
  const codes = of('tariff').map((tariff, at) => ({
    ...tariff,
    own: saved[at],
    gain: tariff.trips * (tariff.rmse ** 2 - saved[at].rmse ** 2),
  }));
  const metered = codes.filter(({ segment, trips }) => METERED.includes(segment) && trips >= FEWEST_TRIPS);
  if (metered.length === 0) return undefined;
  const gain = sumOf(codes, (code) => code.gain);
  const unmetered = codes.filter(({ segment }) => !METERED.includes(segment));
  const largest = ranked(unmetered, (code) => code.gain).at(0);
  const [usual, ...others] = ranked(metered, ({ trips }) => trips);
  const worse = others
    .filter(({ own, mae }) => own.mae > mae)
    .map(({ segment, own, mae }) => `“${segment}” (${money(own.mae)} against ${money(mae)})`);
  return joinMarkdown([
    md`At the rate code “${usual.segment}” the tariff formula misses by ${money(usual.mae)} on average, and the model by ${money(usual.own.mae)}.`,
    largest !== undefined &&
      gain > 0 &&
      largest.gain > gain / 3 &&
      md`${largest.gain < gain ? percent(largest.gain / gain, 0) : 'All'} of the model's lead over the formula, in squared error, is on trips whose rate code is “${largest.segment}”, to which the formula need not apply.`,
    worse.length > 0 && md`The model misses by more than the formula does at ${listOf(worse)}.`,
  ]);
}

/** The quote's typical miss, beside that of the route's usual fare, which needs no model. */
export function quoteAnswer(fare: Tested, duration?: Tested): Markdown {
  const { best, models } = fare.evaluation;
  const minutes = duration?.evaluation.models[duration.evaluation.best].mae;
  const { route } = models;
  const text = joinMarkdown([
    md`Knowing only the two zones and the time of departure, a model misses the fare by ${meanMiss(fare)}${minutes === undefined ? '' : `, and the duration by ${decimal(minutes)} minutes`}.`,
    route &&
      md`The route's usual fare alone misses by ${money(route.mae)} (RMSE ${money(route.rmse)}, against the model's ${money(models[best].rmse)}).`,
  ]);
  if (segmentsBy(fare, 'service').length > 1) return text;
  const headline = `A fare can be told at the kerb to within ${money(models[best].mae)}, on average`;
  return finding(text, { headline, interest: 0.55 * models[best].r2 * Math.min(1, fare.evaluation.rows.test / 1000) });
}
