// The tables and sentences that go with the models of tips.
import { table, type TextTable } from '../../charts/table.js';
import { mixName } from './charts/grid.js';
import { count, decimal, money, percent, plural } from '../../core/format.js';
import { bullets, joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import type { LinearPart } from './studies/linear-part.js';
import type { TipStudy } from './studies/study.js';

/** Errors that differ by less than this share are called the same. */
const SAME_WITHIN = 0.005;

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
      single ? bullets([...parts, single].map(named)) : md`Here ${choice(parts[0])}.`,
      parts[0].trips < availableTrips &&
        md`The search used a sample of ${count(parts[0].trips)} of the ${count(availableTrips)} trips outside the test set.`,
    ],
    '\n\n',
  );
}

export function scoreTable({ scores }: TipStudy): TextTable {
  return table(
    [scores.mean, scores.single, scores.linear, scores.boosted].filter((score) => score !== undefined),
    {
      Model: (score) => score.name,
      MAE: (score) => money(score.mae),
      RMSE: (score) => money(score.rmse),
      MSE: (score) => decimal(score.rmse ** 2, 2),
      'R²': (score) => decimal(score.r2, 3),
    },
  );
}

function against(rmse: number, other: number): string {
  if (Math.abs(rmse - other) <= SAME_WITHIN * other) return 'about the same as';
  if (other === 0) return 'higher than';
  return `${percent(Math.abs(rmse / other - 1))} ${rmse < other ? 'lower' : 'higher'} than`;
}

export function scoreNote({ scores, testTrips, boostedTrips, boostedBy }: TipStudy): Markdown {
  const { linear, boosted, single } = scores;
  return joinMarkdown([
    md`On ${plural(testTrips, 'test trip')}, the RMSE of the boosted trees, which learnt from ${plural(boostedTrips, 'trip')}, is ${against(boosted.rmse, linear.rmse)} that of the ${linear.name.toLowerCase()}.`,
    boostedBy === 'mllib' && md`Spark's MLlib fitted the trees, and taxilab's own code the linear models.`,
    single && md`With two parts, the linear model’s RMSE is ${against(linear.rmse, single.rmse)} with one.`,
    testTrips < FEW_TEST_TRIPS && md`With so few test trips, another sample could rank the models differently.`,
  ]);
}

export function modelAnswer({ label, scores, parts, testTrips }: TipStudy): Markdown {
  const { mean, linear, boosted } = scores;
  const best = boosted.rmse <= linear.rmse ? boosted : linear;
  if (best.r2 <= 0 || best.rmse >= mean.rmse) {
    return md`On these trips the models tell little of a ${label}: guessing the mean tip has an RMSE of ${money(mean.rmse)}, and the better model ${money(best.rmse)}.`;
  }
  const leading = parts.at(-1)?.coefficients.at(0);
  return joinMarkdown([
    md`The best model of ${label}s (${best.name.toLowerCase()}) accounts for **${percent(best.r2, 0)} of their variation**, with an RMSE of ${money(best.rmse)} against ${money(mean.rmse)} for guessing the mean.`,
    leading && md`In the linear model, “${leading.name}” weighs most on the size of a tip.`,
    testTrips < FEW_TEST_TRIPS && md`This rests on only ${plural(testTrips, 'test trip')}.`,
  ]);
}
