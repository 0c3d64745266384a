// Tables and sentences that the chapter no longer uses. Users' copies of its first notebook still call them.

import type { TimedModel } from '../../charts/error-against-time.js';
import { table, type TextTable } from '../../charts/table.js';
import { count, money, decimal, percent } from '../../core/format.js';
import { joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import type { ModelScore } from '../../models/training/evaluation.js';
import type { Trained } from '../../models/training/fit-target.js';
import type { StudyModels } from './studies/comparisons.js';
import type { Tuning } from './studies/grid.js';
import { comparedWith, MODEL_WORDS, scoreTable } from './words.js';

function studyScores({ linear, forest, boosted }: StudyModels) {
  return [
    { name: 'Linear, elastic net', ...linear },
    { name: 'Random forest, 20 × depth 10', ...forest },
    { name: 'Boosted trees, 20 × depth 5', ...boosted },
  ];
}

/** @deprecated */
export function studyTable({ evaluation }: Trained, models: StudyModels): TextTable {
  const { baseline, tariff } = evaluation.models;
  const baselines = [
    { name: MODEL_WORDS.baseline.name, ...baseline },
    ...(tariff ? [{ name: MODEL_WORDS.tariff.name, ...tariff }] : []),
  ];
  return scoreTable([...baselines, ...studyScores(models)]);
}

/** @deprecated */
export function studyFinding({ evaluation }: Trained, models: StudyModels): Markdown {
  const { baseline, tariff } = evaluation.models;
  const best = studyScores(models).reduce((a, b) => (b.rmse < a.rmse ? b : a));
  const sampled = models.trainingRows < evaluation.available.training;
  return joinMarkdown([
    md`Of the three, fitted ${models.fittedBy === 'mllib' ? 'by MLlib ' : ''}on ${sampled ? 'a sample of ' : 'all '}${count(models.trainingRows)} training trips, the least error is ${money(best.rmse)} (${best.name.toLowerCase()}).`,
    md`That is ${comparedWith(best.rmse, baseline.rmse)} the error of guessing the mean${tariff ? `, and ${comparedWith(best.rmse, tariff.rmse)} that of the tariff formula, which learns nothing` : ''}.`,
  ]);
}

/** @deprecated */
export function gridTable({ grid, best }: Tuning): TextTable {
  return table(grid, {
    Depth: ({ depth }) => count(depth),
    Trees: ({ trees }) => count(trees),
    'Mean RMSE': ({ rmse }) => money(rmse),
    'Best fold': ({ foldRmse }) => money(Math.min(...foldRmse)),
    'Worst fold': ({ foldRmse }) => money(Math.max(...foldRmse)),
    Choice: (point) => (point === best ? 'chosen' : '–'),
  });
}

function tunedName({ best }: Tuning): string {
  return `Tuned trees, ${best.trees} × depth ${best.depth}`;
}

/** @deprecated */
export function tuningTable(models: StudyModels, tuning: Tuning): TextTable {
  return scoreTable([studyScores(models)[2], { name: tunedName(tuning), ...tuning.tuned }]);
}

/** @deprecated */
export function tuningFinding({ boosted }: StudyModels, { best, tuned, searchRows }: Tuning): Markdown {
  const finding = md`Cross-validation chooses ${best.trees} trees of depth ${best.depth}. Their test RMSE is ${money(tuned.rmse)}, ${comparedWith(tuned.rmse, boosted.rmse)} the ${money(boosted.rmse)} before tuning.`;
  return joinMarkdown([
    finding,
    searchRows !== undefined &&
      md`The search used taxilab's own trees on ${count(searchRows)} trips, and MLlib refitted its choice on all the training trips.`,
  ]);
}

/** @deprecated */
export function timedModels({ evaluation }: Trained, models: StudyModels, tuning: Tuning): TimedModel[] {
  const saved = { name: 'Saved model', ...evaluation.models[evaluation.best] };
  return [...studyScores(models), { name: tunedName(tuning), ...tuning.tuned }, saved];
}

/** @deprecated */
export function splitNote({ model, evaluation: { rows, available } }: Trained): Markdown {
  const part = (name: keyof typeof rows) =>
    rows[name] < available[name] ? `a sample of ${count(rows[name])} of ${count(available[name])}` : count(rows[name]);
  return joinMarkdown([
    md`Training uses ${part('training')} trips, validation ${part('validation')} and the test ${part('test')}.`,
    model.fittedBy === 'mllib' &&
      md`Spark's MLlib fits the models, except where a section says otherwise. They are scored here, outside Spark.`,
    rows.test < 500 && md`With so few test trips, every error below is a rough guide.`,
  ]);
}

/** @deprecated */
export function candidateTable({ evaluation: { models, best } }: Trained): TextTable {
  const scores = (Object.entries(models) as [keyof typeof models, ModelScore][]).map(([kind, score]) => ({
    ...score,
    name: MODEL_WORDS[kind].name + (kind === best ? ' (saved)' : ''),
  }));
  return scoreTable(scores, { 'Validation RMSE': ({ validationRmse }) => money(validationRmse) });
}

/** @deprecated */
export function savedFinding({ model, evaluation }: Trained, studyRmse?: number): Markdown {
  const { rmse } = evaluation.models[evaluation.best];
  const all = model.trainingRows === evaluation.available.training;
  return joinMarkdown([
    md`The validation trips choose ${MODEL_WORDS[evaluation.best].phrase}, fitted ${model.fittedBy === 'mllib' ? 'by MLlib ' : ''}on ${all ? 'all ' : ''}${count(model.trainingRows)}${all ? '' : ` of the ${count(evaluation.available.training)}`} training trips.`,
    studyRmse !== undefined &&
      md`The test RMSE is ${money(rmse)}, ${comparedWith(rmse, studyRmse)} that of the studies' tuned trees.`,
  ]);
}

/** @deprecated */
export function preTripTable(fare: Trained, duration?: Trained): TextTable {
  const inUnit = ({ model }: Trained, value: number | null) =>
    model.target.name === 'duration' ? `${decimal(value)} min` : money(value);
  const saved = ({ evaluation }: Trained) => evaluation.models[evaluation.best];
  return table(duration ? [fare, duration] : [fare], {
    Predicts: ({ model }) => (model.target.name === 'duration' ? 'Duration' : 'Fare'),
    Model: ({ evaluation }) => MODEL_WORDS[evaluation.best].name,
    'Training trips': ({ model }) => count(model.trainingRows),
    'RMSE of the route’s usual value': (row) => inUnit(row, row.evaluation.models.route?.rmse ?? null),
    RMSE: (row) => inUnit(row, saved(row).rmse),
    MAE: (row) => inUnit(row, saved(row).mae),
    'R²': (row) => decimal(saved(row).r2, 3),
    'Within the interval': ({ evaluation }) => percent(evaluation.coverage),
  });
}

/** @deprecated */
export function noAnswer(): Markdown {
  return md`No fare model could be fitted: that takes some dozens of trips with distances or zones.`;
}

/** @deprecated */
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
