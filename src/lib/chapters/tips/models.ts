// The tables and sentences that go with the models of tips.
import { table, type TextTable } from '../../charts/table.js';
import { mixName } from './charts/grid.js';
import { count, decimal, money, percent, plural } from '../../core/format.js';
import { bullets, joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import { changeInWords, rmseChange } from '../../models/training/daily-errors.js';
import type { LinearPart } from './studies/linear-part.js';
import type { TipScore, TipStudy } from './studies/study.js';

/** With fewer test trips, the order of the models is largely luck. */
const FEW_TEST_TRIPS = 1000;

export function gridNote({ parts, single, availableTrips }: TipStudy): Markdown {
  const choice = ({ best, kept, columns }: LinearPart) => {
    const penalty = best.lambda === 0 ? 'no penalty' : `λ = ${best.lambda} with ${mixName(best.alpha)}`;
    return `${penalty} does best, and leaves a weight on ${count(kept)} of ${plural(columns, 'column')}`;
  };
  const named = (part: LinearPart) => md`${part.name} (${plural(part.trips, 'trip')}): ${choice(part)}.`;
  return joinMarkdown(
    [
      single ? bullets([...parts, single].map(named)) : md`In cross-validation ${choice(parts[0])}.`,
      parts[0].trips < availableTrips &&
        md`The search used a sample of ${count(parts[0].trips)} of the ${count(availableTrips)} trips outside the test set.`,
    ],
    '\n\n',
  );
}

export function scoreTable({ scores }: TipStudy): TextTable {
  return table(
    [scores.mean, scores.fare, scores.single, scores.linear, scores.boosted].filter((score) => score !== undefined),
    {
      Model: (score) => score.name,
      MAE: (score) => money(score.mae),
      RMSE: (score) => money(score.rmse),
      MSE: (score) => decimal(score.rmse ** 2, 2),
      'R²': (score) => decimal(score.r2, 3),
    },
  );
}

const change = (score: TipScore, other: TipScore) => rmseChange(score.days, other.days);

export function scoreNote({ scores, testTrips, boostedTrips, boostedBy }: TipStudy): Markdown {
  const { linear, boosted, single } = scores;
  return joinMarkdown([
    md`All are tested on the same ${plural(testTrips, 'trip')}. The RMSE of the boosted trees, which learnt from ${plural(boostedTrips, 'trip')}, against the ${linear.name.toLowerCase()}’s: ${changeInWords(change(boosted, linear))}.`,
    boostedBy === 'mllib' && md`Spark's MLlib fitted the trees, and taxilab's own code the linear models.`,
    single && md`That of two linear parts against one: ${changeInWords(change(linear, single))}.`,
  ]);
}

export function modelAnswer({ label, scores, testTrips }: TipStudy): Markdown {
  const { mean, fare, linear, boosted } = scores;
  const best = boosted.rmse <= linear.rmse ? boosted : linear;
  const caution = testTrips < FEW_TEST_TRIPS && md`This rests on only ${plural(testTrips, 'test trip')}.`;
  if (!(best.r2 > 0) || best.rmse >= mean.rmse) {
    const verdict = md`On these trips the models tell little of a ${label}: guessing the mean tip has an RMSE of ${money(mean.rmse)}, and the better model ${money(best.rmse)}.`;
    return joinMarkdown([verdict, caution]);
  }
  return joinMarkdown([
    md`The fare alone accounts for **${fare.r2 > 0 ? percent(fare.r2, 0) : 'none'}** of the variation in ${label}s, and the best model (${best.name.toLowerCase()}) for **${percent(best.r2, 0)}**.`,
    md`It misses by ${money(best.mae)} on average. Its RMSE is ${money(best.rmse)}, against ${money(fare.rmse)} from the fare alone: ${changeInWords(change(best, fare))}.`,
    caution,
  ]);
}
