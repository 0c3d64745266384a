import type { Feature } from '../ml/dataset.js';

/** What LIME knows of a row's value: its quartile, its category, or that it is missing. */
export type Condition =
  /** More than `above` and at most `upTo`; null is no bound. */
  | { kind: 'range'; above: number | null; upTo: number | null }
  | { kind: 'category'; code: number }
  | { kind: 'missing' };

/** The condition that `value` meets, with quartiles taken from `background`. */
export function conditionOf(feature: Feature, value: number, background: Float32Array): Condition {
  if (Number.isNaN(value)) return { kind: 'missing' };
  if (feature.kind === 'category') return { kind: 'category', code: value };
  const edges = quartilesOf(background);
  const above = edges.findLast((edge) => edge < value) ?? null;
  return { kind: 'range', above, upTo: edges.find((edge) => edge >= value) ?? null };
}

export function meets(condition: Condition, value: number): boolean {
  if (condition.kind === 'missing') return Number.isNaN(value);
  if (condition.kind === 'category') return value === condition.code;
  return value > (condition.above ?? -Infinity) && value <= (condition.upTo ?? Infinity);
}

function quartilesOf(values: Float32Array): number[] {
  const sorted = values.filter(Number.isFinite).sort();
  if (sorted.length === 0) return [];
  return [0.25, 0.5, 0.75].map((share) => {
    const rank = share * (sorted.length - 1);
    const below = sorted[Math.floor(rank)];
    return below + (rank % 1) * (sorted[Math.ceil(rank)] - below);
  });
}
