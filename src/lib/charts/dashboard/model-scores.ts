// The scores of the models that have been trained, as rows of a dashboard's sheet.

import { ifCached } from '../../lake/if-cached.js';
import type { Workspace } from '../../lake/workspace.js';
import { TARGETS, type Target } from '../../models/targets.js';
import { costsOf } from '../../models/training/costs.js';
import type { Evaluation } from '../../models/training/evaluation.js';
import { fitTarget } from '../../models/training/fit-target.js';

export type OfTarget = { target: string; unit: string };

export type ScoreRow = OfTarget & {
  model: string;
  chosen: number;
  rmse: number;
  mae: number;
  r2: number;
  training_trips: number;
  test_trips: number;
  seconds: number;
};

export const NO_MODELS = 'No model has been trained on these trips at the default settings. Chapter 4 does that.';

export const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);
export const rounded = (value: number) => Number(value.toPrecision(6));

export function ofTarget({ name, label }: Target) {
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
