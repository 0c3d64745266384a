import { step } from '../../../core/progress.js';
import { fitBoosted } from '../../../ml/trees/fit.js';
import { foldRanges } from '../../../ml/validation/folds.js';
import { mean } from '../../../ml/validation/metrics.js';
import { binsOf } from '../../../models/fitters/kernel-fitter.js';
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
  const curves = await study.cached('grid', { depths, most, folds }, async () => {
    const experiment = await study.experiment();
    const { training, all, validation, options } = experiment;
    const bins = await binsOf(experiment);
    const fares = all.actual.subarray(0, training.data.rows + validation.data.rows);
    const ranges = foldRanges(training.data.rows, folds);
    const points: GridPoint[] = [];
    for (const depth of depths) {
      const errors: number[][] = [];
      for (const fold of ranges) {
        step(options, `Cross-validating trees of depth ${depth}`, errors.length, folds);
        const split = { train: ranges.filter((other) => other !== fold), validation: fold };
        const quiet = { ...options, onProgress: undefined };
        errors.push(
          (await fitBoosted(bins, fares, { trees: most, maxDepth: depth, ...split, ...quiet })).validationErrors,
        );
      }
      for (let count = 1; count <= most; count++) {
        const foldRmse = errors.map((curve) => curve[Math.min(count, curve.length) - 1]);
        points.push({ depth, trees: count, rmse: mean(foldRmse), foldRmse });
      }
    }
    return points;
  });
  const grid = curves.filter((point) => trees.includes(point.trees));
  const best = grid.reduce((a, b) => (b.rmse < a.rmse ? b : a));
  const tuned = await study.score({ kind: 'boosted', trees: best.trees, maxDepth: best.depth });
  if (study.fittedBy === 'taxilab') return { grid, best, curves, tuned };
  const searchRows = await study.cached('search-rows', {}, async () => (await study.experiment()).training.data.rows);
  return { grid, best, curves, tuned, searchRows };
}
