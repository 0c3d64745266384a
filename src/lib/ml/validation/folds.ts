import type { RowRange } from '../trees/settings.js';

/** Cuts rows that are already in random order into `folds` runs, whose lengths differ by one at most. */
export function foldRanges(rows: number, folds: number): RowRange[] {
  const edge = (fold: number) => Math.floor((rows * fold) / folds);
  return Array.from({ length: folds }, (_, fold) => ({ start: edge(fold), end: edge(fold + 1) }));
}
