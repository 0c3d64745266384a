// A model in a few lines and a table, for a cell or a terminal.

import { count, decimal, listOf, percent, plural } from '../core/format.js';
import { joinMarkdown, md, type Markdown } from '../core/markdown.js';
import type { Model } from '../models/fit.js';
import { MODEL_LABELS } from '../models/training/costs.js';
import { amountWriter } from './amount-writer.js';
import { table, type TextTable } from './table.js';

const MOST_NAMED = 8;

export function modelSummary(model: Model): (Markdown | TextTable)[] {
  const { name, target, features, selection, scores, evaluation, warnings, leftOut } = model;
  const { best, models, rows, testMonths } = evaluation;
  const amount = amountWriter(target, scores.mae);
  // A unit that is a word goes in the heading.
  const [, unit = ''] = / (.+)$/.exec(amount(1)) ?? [];
  const error = (value: number) => (target.yesNo ? decimal(value, 3) : amount(value).split(' ')[0]);
  const heading = (score: string) => (unit ? `${score} (${unit})` : score);
  const test = `${count(rows.test)} test trips${testMonths.length > 0 ? ` of ${listOf(testMonths)}` : ''}`;
  const yardstick = models.tariff ? 'the tariff formula' : models.route ? 'the route’s usual value' : 'the mean';
  const result =
    scores.auc === undefined
      ? md`On ${test} it misses by ${amount(scores.mae)} on average, where ${yardstick} misses by ${amount((models.tariff ?? models.route ?? models.baseline).mae)}.`
      : md`On ${test} its AUC is ${decimal(scores.auc, 3)}, where guessing has 0.5. It gets ${percent(scores.accuracy)} of them right, and always giving the commoner answer gets ${percent(scores.baselineAccuracy)}.`;
  return [
    joinMarkdown([
      md`The model **${name}** predicts the ${target.label} from ${features.length > MOST_NAMED ? plural(features.length, 'feature') : listOf(features)}.`,
      md`It learnt from ${count(rows.training)} trips${selection ? ` ${selection}` : ''}.`,
      ...leftOut.map((sentence) => md`${sentence}`),
      result,
      scores.coverage !== null && !target.yesNo && md`Its 90% intervals held ${percent(scores.coverage)} of them.`,
    ]),
    table(Object.entries(models), {
      Model: ([kind]) => MODEL_LABELS[kind] + (kind === best ? ' (saved)' : ''),
      [heading('RMSE')]: ([, { rmse }]) => error(rmse),
      [heading('MAE')]: ([, { mae }]) => error(mae),
      'R²': ([, { r2 }]) => decimal(r2, 3),
    }),
    ...warnings.map((warning) => md`**Warning.** ${warning}`),
  ];
}
