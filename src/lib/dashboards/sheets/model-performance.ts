import type { Workspace } from '../../lake/workspace.js';
import { explainModel } from '../../models/explain/explain-model.js';
import { costsOf, MODEL_LABELS } from '../../models/scaling/training-costs.js';
import { TARGETS, type Target } from '../../models/targets.js';
import type { Evaluation } from '../../models/training/evaluation.js';
import { fitTarget } from '../../models/training/train.js';
import type { Contents } from '../dashboard.js';
import type { ModelSheets, ScoreRow } from '../views/model-performance.js';
import { ifCached } from './if-cached.js';

export const NO_MODELS = 'No model has been trained on these trips at the default settings. Chapter 4 does that.';

const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);
const rounded = (value: number) => Number(value.toPrecision(6));

function ofTarget({ name, label }: Target) {
  return { target: capitalised(label), unit: name === 'duration' ? 'minutes' : 'dollars' };
}

/** The targets that have been trained on these trips. Nothing is fitted here. */
export async function evaluatedTargets(workspace: Workspace): Promise<{ target: Target; evaluation: Evaluation }[]> {
  const found = [];
  for (const target of Object.values(TARGETS)) {
    const trained = await ifCached(workspace, (cache) => fitTarget(cache, target));
    if (trained) found.push({ target, evaluation: trained.evaluation });
  }
  return found;
}

/** The chosen model comes first, which makes it the page's first choice. */
export function scoreRows(target: Target, evaluation: Evaluation): ScoreRow[] {
  return costsOf(evaluation)
    .map(({ name: model, chosen, rmse, mae, r2, trainingRows, seconds }) => ({
      ...ofTarget(target),
      ...{ model, chosen: Number(chosen), rmse: rounded(rmse), mae: rounded(mae), r2: rounded(r2) },
      ...{ training_trips: trainingRows, test_trips: evaluation.rows.test, seconds: rounded(seconds) },
    }))
    .sort((a, b) => b.chosen - a.chosen || a.rmse - b.rmse);
}

async function importanceRows(workspace: Workspace, target: Target): Promise<ModelSheets['importance']> {
  if (target.name !== 'fare') return [];
  const explained = await ifCached(workspace, (cache) => explainModel(cache, { preTrip: target.preTrip }));
  return Object.entries(explained?.models ?? {}).flatMap(([kind, { importance }]) =>
    importance.map(({ label, meanAbs }) => ({
      ...ofTarget(target),
      ...{ model: MODEL_LABELS[kind], feature: capitalised(label), mean_abs_shap: rounded(meanAbs) },
    })),
  );
}

export async function modelPerformanceContents(workspace: Workspace): Promise<Contents<ModelSheets>> {
  const sheets: ModelSheets = { scores: [], fit: [], importance: [], segments: [] };
  for (const { target, evaluation } of await evaluatedTargets(workspace)) {
    const own = ofTarget(target);
    sheets.scores.push(...scoreRows(target, evaluation));
    sheets.importance.push(...(await importanceRows(workspace, target)));
    for (const { actual, predicted, trips } of evaluation.fit) {
      const cell = { actual: rounded(actual), predicted: rounded(predicted), cell_size: evaluation.fitStep, trips };
      sheets.fit.push({ ...own, chosen_model: MODEL_LABELS[evaluation.best], ...cell });
    }
    for (const { model, by, segment, trips, rmse, mae, bias } of evaluation.segments) {
      // One service is no division.
      if (by === 'service' && workspace.services.length === 1) continue;
      const errors = { rmse: rounded(rmse), mae: rounded(mae), bias: rounded(bias) };
      sheets.segments.push({
        ...own,
        model: MODEL_LABELS[model],
        segmented_by: capitalised(by),
        segment,
        trips,
        ...errors,
      });
    }
  }
  const columns = (names: string) => `target unit ${names}`.split(' ');
  return {
    sheets,
    columns: {
      scores: columns('model chosen rmse mae r2 training_trips test_trips seconds'),
      fit: columns('chosen_model actual predicted cell_size trips'),
      importance: columns('model feature mean_abs_shap'),
      segments: columns('model segmented_by segment trips rmse mae bias'),
    },
    notes: notesOn(workspace, sheets),
  };
}

function notesOn({ services }: Workspace, { scores, importance }: ModelSheets): string[] {
  if (scores.length === 0) return [NO_MODELS];
  return [
    ...(services.length > 1 ? ['The headline errors span services. Segments by service give each its own.'] : []),
    ...(importance.length === 0
      ? ['No model has been explained, so no importance is shown. Chapter 5 does that.']
      : []),
  ];
}
