import { table, type TextTable } from '../../charts/table.js';
import { decimal, money, percent } from '../../core/format.js';
import type { RegressionMetrics } from '../../ml/validation/metrics.js';
import { MODEL_LABELS } from '../../models/training/costs.js';
import type { Evaluation } from '../../models/training/evaluation.js';
import type { Trained } from '../../models/training/fit-target.js';

/** Each model's name in a table, and after "the model uses". */
export const MODEL_WORDS = {
  baseline: { name: MODEL_LABELS.baseline, phrase: 'the mean alone' },
  tariff: { name: MODEL_LABELS.tariff, phrase: 'the tariff formula' },
  route: { name: MODEL_LABELS.route, phrase: 'the route’s usual value' },
  linear: { name: MODEL_LABELS.linear, phrase: 'a linear model' },
  forest: { name: MODEL_LABELS.forest, phrase: 'a random forest' },
  gbt: { name: MODEL_LABELS.gbt, phrase: 'boosted trees' },
} satisfies Record<keyof Evaluation['models'], unknown>;

/** A model's test error, by name. */
export interface NamedScore extends RegressionMetrics {
  name: string;
}

export function scoreTable<Score extends NamedScore>(
  scores: readonly Score[],
  further: Record<string, (score: Score) => string> = {},
): TextTable {
  return table(scores, {
    Model: ({ name }) => name,
    ...further,
    'Test RMSE': ({ rmse }) => money(rmse),
    'Test MAE': ({ mae }) => money(mae),
    'Test R²': ({ r2 }) => decimal(r2, 3),
  });
}

/** How an error compares with another, to go before the other's name: "12% less than", "about the same as". */
export function comparedWith(error: number, other: number): string {
  const change = error === other ? 0 : error / other - 1;
  if (Math.abs(change) < 0.005) return 'about the same as';
  if (!Number.isFinite(change)) return 'more than';
  return change > 1
    ? `${decimal(change + 1)} times`
    : `${percent(Math.abs(change), 0)} ${change < 0 ? 'less' : 'more'} than`;
}

/** What a table, a chart or a sentence reads of a model: one from `fit` will do. */
export type Tested = Pick<Trained, 'evaluation'>;
