// Tables and sentences on the studies' models.

import type { TimedModel } from '../../charts/error-against-time.js';
import { table, type TextTable } from '../../charts/table.js';
import { count, money } from '../../core/format.js';
import { joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import type { Trained } from '../../models/training/fit-target.js';
import type { PersonaEffect, PersonaEffects, StudyModels } from './studies/comparisons.js';
import type { Tuning } from './studies/grid.js';
import { comparedWith, MODEL_WORDS, scoreTable } from './words.js';

function studyScores({ linear, forest, boosted }: StudyModels) {
  return [
    { name: 'Linear, elastic net', ...linear },
    { name: 'Random forest, 20 × depth 10', ...forest },
    { name: 'Boosted trees, 20 × depth 5', ...boosted },
  ];
}

/** The two baselines and the studies' three models. */
export function studyTable({ evaluation }: Trained, models: StudyModels): TextTable {
  const { baseline, tariff } = evaluation.models;
  const baselines = [
    { name: MODEL_WORDS.baseline.name, ...baseline },
    ...(tariff ? [{ name: MODEL_WORDS.tariff.name, ...tariff }] : []),
  ];
  return scoreTable([...baselines, ...studyScores(models)]);
}

export function studyFinding({ evaluation }: Trained, models: StudyModels): Markdown {
  const { baseline, tariff } = evaluation.models;
  const best = studyScores(models).reduce((a, b) => (b.rmse < a.rmse ? b : a));
  const sampled = models.trainingRows < evaluation.available.training;
  return joinMarkdown([
    md`Of the three, fitted ${models.fittedBy === 'mllib' ? 'by MLlib ' : ''}on ${sampled ? 'a sample of ' : 'all '}${count(models.trainingRows)} training trips, the least error is ${money(best.rmse)} (${best.name.toLowerCase()}).`,
    md`That is ${comparedWith(best.rmse, baseline.rmse)} the error of guessing the mean${tariff ? `, and ${comparedWith(best.rmse, tariff.rmse)} that of the tariff formula, which learns nothing` : ''}.`,
  ]);
}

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

/** The boosted trees before and after tuning. */
export function tuningTable(models: StudyModels, tuning: Tuning): TextTable {
  return scoreTable([studyScores(models)[2], { name: tunedName(tuning), ...tuning.tuned }]);
}

export function tuningFinding({ boosted }: StudyModels, { best, tuned, searchRows }: Tuning): Markdown {
  const finding = md`Cross-validation chooses ${best.trees} trees of depth ${best.depth}. Their test RMSE is ${money(tuned.rmse)}, ${comparedWith(tuned.rmse, boosted.rmse)} the ${money(boosted.rmse)} before tuning.`;
  return joinMarkdown([
    finding,
    searchRows !== undefined &&
      md`The search used taxilab's own trees on ${count(searchRows)} trips, and MLlib refitted its choice on all the training trips.`,
  ]);
}

const PERSONA_ROWS: [keyof PersonaEffect, string][] = [
  ['none', 'None'],
  ['hard', 'One persona, from distance and duration'],
  ['soft', 'A share in each persona, from distance and duration'],
  ['leaked', 'Leaked: found with the fare, in training and in the test'],
  ['leakedOnNewTrips', 'The leaked model on new trips, whose fare is unknown'],
];

export function personaTable({ linear, boosted }: PersonaEffects): TextTable {
  return table(PERSONA_ROWS, {
    'Persona feature': ([, name]) => name,
    'Linear, test RMSE': ([kind]) => money(linear[kind]),
    'Tuned trees, test RMSE': ([kind]) => money(boosted[kind]),
  });
}

export function personaFinding({ boosted, searchRows }: PersonaEffects): Markdown {
  const { none, hard, leaked, leakedOnNewTrips } = boosted;
  return joinMarkdown([
    md`With an honest persona the trees' error is ${comparedWith(hard, none)} it is with none.`,
    leakedOnNewTrips - leaked >= 0.01
      ? md`With the leaked one the test promises ${money(leaked)}, but on new trips that model's error is ${money(leakedOnNewTrips)}.`
      : md`On these trips the leak happens not to flatter the test.`,
    searchRows !== undefined &&
      md`These ten figures are from taxilab's own models, not MLlib's, on ${count(searchRows)} trips.`,
  ]);
}

/** The studies' models and the saved one, for the chart of error against time. */
export function timedModels({ evaluation }: Trained, models: StudyModels, tuning: Tuning): TimedModel[] {
  const saved = { name: 'Saved model', ...evaluation.models[evaluation.best] };
  return [...studyScores(models), { name: tunedName(tuning), ...tuning.tuned }, saved];
}
