import {
  capitalised,
  evaluatedTargets,
  NO_MODELS,
  ofTarget,
  rounded,
  scoreRows,
} from '../../../charts/dashboard/model-scores.js';
import type { Workspace } from '../../../lake/workspace.js';
import { explainModel } from '../../../models/explain/fare-models.js';
import { MODEL_LABELS } from '../../../models/training/costs.js';
import type { Target } from '../../../models/targets.js';
import type { Contents } from '../../../charts/dashboard/dashboard.js';
import type { ModelSheets } from './view.js';
import { ifCached } from '../../../lake/if-cached.js';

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
