// The tables, chart and sentences of the total-amount model.
import { table, type TextTable } from '../../charts/table.js';
import { count, decimal, listOf, money, monthName } from '../../core/format.js';
import { joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import type { Selection } from '../../lake/workspace.js';
import type { RegressionMetrics } from '../../ml/validation/metrics.js';
import { TARGETS } from '../../models/targets.js';
import { studyTotal, type TotalStudy, type TotalStudySettings } from './studies/total.js';
import { trainTarget } from '../../models/training/train.js';
import type { FittedBy } from '../../models/trip-model.js';

export interface TotalModels extends TotalStudy {
  /** The test error of the model that `taxilab predict --target total` uses, and the trips that it learnt from. */
  saved: RegressionMetrics & { trainingRows: number; fittedBy: FittedBy };
}

/** Runs the comparison, and trains and saves taxilab's own model of the total. Both are tested on the same trips. */
export async function totalModels(selection: Selection, settings?: TotalStudySettings): Promise<TotalModels> {
  const workspace = await selection.resolve();
  const study = await studyTotal(workspace, settings);
  const { model, evaluation } = await trainTarget(workspace, TARGETS.total);
  return {
    ...study,
    saved: { ...evaluation.models[evaluation.best], trainingRows: model.trainingRows, fittedBy: model.fittedBy },
  };
}

function testSet({ testMonths }: TotalStudy): string {
  if (testMonths.length === 0) return 'a random share of the trips';
  const names = testMonths.map((month) => monthName(month));
  const year = ` ${testMonths[0].slice(0, 4)}`;
  return names.every((name) => name.endsWith(year)) ? listOf(names).replaceAll(year, '') + year : listOf(names);
}

export function totalSplitNote(study: TotalModels): Markdown {
  const { rows, available, testMonths, search, saved } = study;
  const some = (part: keyof typeof rows) =>
    rows[part] < available[part]
      ? `a sample of ${count(rows[part])} of the ${count(available[part])}`
      : count(rows[part]);
  return joinMarkdown([
    testMonths.length > 0
      ? md`The test set is ${some('test')} taxi trips of ${testSet(study)}.`
      : md`These trips have no later month to test on, so the test set is ${some('test')} taxi trips drawn at random.`,
    md`The compared models learn from ${some('training')} training trips, and the saved model from ${count(saved.trainingRows)}.`,
    saved.fittedBy === 'mllib' && md`Spark's MLlib fitted the saved model, and taxilab's own kernels the others.`,
    md`Of ${search.length} settings for the boosted trees, depth ${search[0].depth} at rate ${search[0].rate} did best on the validation trips.`,
  ]);
}

export function totalTable({ models, saved }: TotalModels): TextTable {
  const rows = [...models, { name: 'Saved model', without: saved, withParts: undefined }];
  return table(rows, {
    Model: (row) => row.name,
    RMSE: (row) => money(row.without.rmse),
    MAE: (row) => money(row.without.mae),
    'R²': (row) => decimal(row.without.r2, 3),
    'RMSE, told the parts': (row) => money(row.withParts?.rmse),
  });
}

export function leakNote({ models, parts }: TotalStudy): Markdown {
  if (parts.length === 0) return md`These trips have no tips, tolls or extras, so the two runs are the same.`;
  const [fair, leaky] = (['without', 'withParts'] as const).map((run) =>
    Math.min(...models.map((model) => model[run].rmse)),
  );
  return leaky < fair
    ? md`Being told the parts takes the lowest error from ${money(fair)} to ${money(leaky)}. That gain is no skill: nobody knows the tip before the bill is paid.`
    : md`Being told the parts doesn’t help here: the lowest error is ${money(fair)} without them and ${money(leaky)} with them.`;
}

export function totalAnswer(study: TotalModels): Markdown {
  const { saved, models } = study;
  const [, linear] = models;
  return md`Without seeing the tip, tolls or extras, the saved model misses a cleaned taxi trip’s total by **${money(saved.mae)}** on average (RMSE ${money(saved.rmse)}) on ${testSet(study)}, where a linear formula misses by ${money(linear.without.mae)}.`;
}
