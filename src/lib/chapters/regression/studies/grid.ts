import { mean } from '../../../ml/validation/metrics.js';
import type { FareStudy, StudyScore } from './study.js';

export interface GridSettings {
  /** Default 5 and 10. */
  depths?: number[];
  /** Default 20 and 50. */
  trees?: number[];
  /** Default 3. */
  folds?: number;
}

export interface GridPoint {
  depth: number;
  trees: number;
  /** The mean over the folds. */
  rmse: number;
  foldRmse: number[];
}

export interface Tuning {
  grid: GridPoint[];
  best: GridPoint;
  /** The error after every number of trees, not only those of the grid. */
  curves: GridPoint[];
  /** The best settings, refitted on all the training trips and tested. */
  tuned: StudyScore;
  /** If MLlib made that fit: the trips on which taxilab's own trees made the search. */
  searchRows?: number;
}

/** Cross-validates boosted trees on the training trips. Fewer trees are a prefix of more, so each depth is fitted once. */
export async function tuneBoosting(study: FareStudy, settings: GridSettings = {}): Promise<Tuning> {
  const { depths = [5, 10], trees = [20, 50], folds = 3 } = settings;
  const most = Math.max(...trees);
  const curves: GridPoint[] = [];
  for (const depth of depths) {
    const errors: number[][] = [];
    for (let fold = 0; fold < folds; fold++)
      errors.push(await study.heldOutErrors({ depth, trees: most, fold, folds }));
    for (let count = 1; count <= most; count++) {
      const foldRmse = errors.map((curve) => curve[count - 1]);
      curves.push({ depth, trees: count, rmse: mean(foldRmse), foldRmse });
    }
  }
  const grid = curves.filter((point) => trees.includes(point.trees));
  const best = grid.reduce((a, b) => (b.rmse < a.rmse ? b : a));
  const tuned = await study.score({ kind: 'boosted', trees: best.trees, maxDepth: best.depth });
  return { grid, best, curves, tuned, searchRows: await study.searchRows() };
}
