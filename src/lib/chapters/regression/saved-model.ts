// Tables and sentences on the saved models.

import { table, type TextTable } from '../../charts/table.js';
import { count, decimal, money, percent } from '../../core/format.js';
import { joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import type { Trained } from '../../models/training/fit-target.js';
import type { LatestMonthsTest } from './studies/latest-months.js';
import type { Evaluation, ModelScore } from '../../models/training/evaluation.js';
import type { SegmentKind } from '../../models/training/segments.js';
import { comparedWith, MODEL_WORDS, scoreTable } from './words.js';

/** A group with fewer test trips than this has a coverage that says little. */
const FEWEST_FOR_COVERAGE = 100;

/** The saved model's error in each segment of one kind. */
export function segmentsBy({ evaluation }: Trained, by: SegmentKind): Evaluation['segments'] {
  return evaluation.segments.filter((row) => row.by === by && row.model === evaluation.best);
}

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

/** Every candidate's validation and test error. */
export function candidateTable({ evaluation: { models, best } }: Trained): TextTable {
  const scores = (Object.entries(models) as [keyof typeof models, ModelScore][]).map(([kind, score]) => ({
    ...score,
    name: MODEL_WORDS[kind].name + (kind === best ? ' (saved)' : ''),
  }));
  return scoreTable(scores, { 'Validation RMSE': ({ validationRmse }) => money(validationRmse) });
}

export function savedFinding({ model, evaluation }: Trained, studyRmse?: number): Markdown {
  const { rmse } = evaluation.models[evaluation.best];
  const all = model.trainingRows === evaluation.available.training;
  return joinMarkdown([
    md`The validation trips choose ${MODEL_WORDS[evaluation.best].phrase}, fitted ${model.fittedBy === 'mllib' ? 'by MLlib ' : ''}on ${all ? 'all ' : ''}${count(model.trainingRows)}${all ? '' : ` of the ${count(evaluation.available.training)}`} training trips.`,
    studyRmse !== undefined &&
      md`The test RMSE is ${money(rmse)}, ${comparedWith(rmse, studyRmse)} that of the studies' tuned trees.`,
  ]);
}

/** Which rate code holds the most of the squared error. */
export function errorSourceFinding(trained: Trained): Markdown | undefined {
  const codes = segmentsBy(trained, 'rate code').map((row) => ({ ...row, squares: row.trips * row.rmse ** 2 }));
  const total = codes.reduce((sum, { squares }) => sum + squares, 0);
  if (codes.length < 2 || total === 0) return undefined;
  const most = codes.reduce((a, b) => (b.squares > a.squares ? b : a));
  return md`Trips with the rate code “${most.segment}” are ${percent(most.trips / trained.evaluation.rows.test)} of the test trips, and hold ${percent(most.squares / total, 0)} of the squared error.`;
}

/** How often the 90% intervals held the truth, overall and by distance, rate code and service. */
export function coverageTable(trained: Trained): TextTable | undefined {
  const { coverage, width, rows } = trained.evaluation;
  if (coverage === null) return undefined;
  const groups = (['distance', 'rate code', 'service'] as const).flatMap((by) => {
    const segments = segmentsBy(trained, by);
    const prefix = by === 'rate code' ? 'Rate code: ' : '';
    return segments.length > 1 ? segments.map((row) => ({ ...row, segment: prefix + row.segment })) : [];
  });
  return table([{ segment: 'All', trips: rows.test, coverage, width }, ...groups], {
    Trips: ({ segment }) => segment,
    Tested: ({ trips }) => count(trips),
    'Within the interval': (row) => percent(row.coverage),
    'Mean width': (row) => money(row.width),
  });
}

export function coverageFinding(trained: Trained): Markdown {
  const { coverage } = trained.evaluation;
  if (coverage === null) return md`Too few trips were held out to calibrate intervals.`;
  const groups = [...segmentsBy(trained, 'distance'), ...segmentsBy(trained, 'rate code')];
  const shares = groups.filter(({ trips }) => trips >= FEWEST_FOR_COVERAGE).map((row) => row.coverage ?? 0);
  return joinMarkdown([
    md`The intervals held ${percent(coverage)} of the test fares.`,
    shares.length > 1 &&
      md`Among distances and rate codes with ${FEWEST_FOR_COVERAGE} trips or more, that share runs from ${percent(Math.min(...shares))} to ${percent(Math.max(...shares))}.`,
  ]);
}

/** The pre-trip models' test error, beside that of the mean. */
export function preTripTable(fare: Trained, duration?: Trained): TextTable {
  const inUnit = ({ model }: Trained, value: number | null) =>
    model.target.name === 'duration' ? `${decimal(value)} min` : money(value);
  const saved = ({ evaluation }: Trained) => evaluation.models[evaluation.best];
  return table(duration ? [fare, duration] : [fare], {
    Predicts: ({ model }) => (model.target.name === 'duration' ? 'Duration' : 'Fare'),
    Model: ({ evaluation }) => MODEL_WORDS[evaluation.best].name,
    'Training trips': ({ model }) => count(model.trainingRows),
    'RMSE of the mean': (row) => inUnit(row, row.evaluation.models.baseline.rmse),
    RMSE: (row) => inUnit(row, saved(row).rmse),
    MAE: (row) => inUnit(row, saved(row).mae),
    'R²': (row) => decimal(saved(row).r2, 3),
    'Within the interval': ({ evaluation }) => percent(evaluation.coverage),
  });
}

export function latestMonthsFinding({
  testMonths,
  trainingRows,
  standsIn,
  earlier,
  latest,
}: LatestMonthsTest): Markdown {
  const span = [...new Set([testMonths[0], testMonths.at(-1)])].join(' to ');
  const finding = md`Fitted without the trips of ${span}, the fare model's RMSE on them is ${money(latest.rmse)} and its MAE ${money(latest.mae)}. That RMSE is ${comparedWith(latest.rmse, earlier.rmse)} the ${money(earlier.rmse)} on held-out trips of the months before.`;
  return joinMarkdown([
    finding,
    standsIn && md`This check uses taxilab's own trees, not MLlib's, on ${count(trainingRows)} trips.`,
  ]);
}
