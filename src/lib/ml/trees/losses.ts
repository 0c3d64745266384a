// What training needs to know of each loss. assembly/slopes.ts has their gradients.
import type { FitRows } from './layout.js';
import type { TreeEnsemble } from './model.js';
import type { BoostingSettings, Loss } from './settings.js';
import { quantileOfTargets, type Summary } from './targets.js';

export interface LossRules {
  link: TreeEnsemble['link'];
  /** The best constant score. */
  base: number;
  /** How far the rows reach at first: no residual is larger, or for `poisson` no score less the base. */
  reach: number;
  /** The largest gradient and hessian of a row of weight 1, given the reach. */
  slopes: (reach: number) => [number, number];
  /** A leaf's value, from its Newton step. */
  leaf: (step: number) => number;
  /** The error that is reported, from the mean loss. */
  error: (mean: number) => number;
}

const TINY = 1e-15;

const same = (value: number) => value;

export function rulesOf(settings: Required<BoostingSettings>, rows: FitRows, learnt: Summary): LossRules {
  const { huberDelta, level } = settings;
  const mean = (learnt.target - learnt.offset) / learnt.weight;
  const plain = { link: 'identity', base: mean, reach: learnt.spread, leaf: same, error: same } as const;
  const rules: Record<Loss, () => LossRules> = {
    squared: () => ({ ...plain, slopes: (reach) => [reach, 1], error: Math.sqrt }),
    huber: () => ({ ...plain, slopes: (reach) => [Math.min(reach, huberDelta), 1], error: Math.sqrt }),
    logistic: () => ({ ...plain, link: 'logistic', base: rows.offset ? 0 : logOdds(mean), slopes: () => [1, 0.25] }),
    quantile: () => ({ ...plain, base: quantileOfTargets(rows, learnt.count, level), slopes: () => [1, 1] }),
    poisson: () => {
      const base = Math.log(Math.max(learnt.target / learnt.offset, TINY));
      return {
        link: 'log',
        base,
        reach: learnt.largestOffset,
        slopes: (reach) => [Math.max(Math.exp(base + reach), learnt.largestTarget), Math.exp(base + reach)],
        // Upwards Newton's step overshoots, without bound, and log(1 + step) is exact. Downwards it is at most 1.
        leaf: (step) => (step > 0 ? Math.log1p(step) : step),
        error: same,
      };
    },
  };
  return rules[settings.loss]();
}

function logOdds(chance: number): number {
  const bounded = Math.min(Math.max(chance, TINY), 1 - TINY);
  return Math.log(bounded / (1 - bounded));
}
