// How far a weighted sum of daily gaps may be off, when days are correlated.
//
// The gap is taken to be independent noise, plus noise that each day hands on to the next (AR(1)), plus a trend and a
// yearly season of unknown size. A few months can't tell how long such noise lasts, and an interval that trusts one
// guess is too narrow. So every setting of a grid counts, by its restricted likelihood (Harville, 1974).

import { weekdayOf } from '../../core/days.js';
import { groupsOf, sumOf } from '../../trips/groups.js';
import { correlatedSquares, ridge, whitened } from './correlated.js';
import { type Gap, SOLAR_YEAR, WEEK } from './days.js';
import { mixtureQuantile } from './tails.js';

/** A term is absent, or of any size, or of a size to be learnt, which may be none. */
type Term = 'absent' | 'removed' | 'unknown';

export interface NoiseTerms {
  /** A day from which the gap may have another level. */
  step?: number;
  trend: Term;
  season: Term;
}

/** Each value of a setting, with its prior weight. */
type Prior = [value: number, weight: number][];

/** What a day keeps of the day before. */
const MEMORIES: Prior = [
  [0.2, 4],
  [0.45, 4],
  [0.65, 3],
  [0.8, 2],
  [0.9, 1],
];
/** Noise that lasts for months is a drift. An interval must allow for it, and a check must find it. */
const DRIFTS: Prior = [
  [0.95, 0.5],
  [0.98, 0.3],
  [0.995, 0.2],
];
/** The share of the noise's variance that is handed on. */
const SHARES = [0.05, 0.3, 0.6, 0.85, 0.98];
const ANY_SIZE = 1e4;
/** A term's sizes, in standard deviations of the noise. */
const SIZES: Record<Term, Prior> = {
  absent: [[0, 1]],
  removed: [[ANY_SIZE, 1]],
  unknown: [
    [1 / ANY_SIZE, 5],
    [0.6, 1.5],
    [1.5, 1.5],
    [6, 1],
  ],
};
const HARMONICS = [1, 2, 3];

/** Gives half the width of the interval that misses with some chance, for any weights on these days. */
export function reachOfNoise(
  days: readonly Gap[],
  terms: NoiseTerms,
): (weights: Float64Array, chance: number) => number {
  const { fits, freedom } = fitNoise(days, terms, MEMORIES);
  return (weights, chance) => {
    const alone = correlatedSquares(days, weights, 0);
    const handedOn = new Map(MEMORIES.map(([memory]) => [memory, correlatedSquares(days, weights, memory)]));
    const errors = fits.map(({ weight, memory, share, variance }) => {
      const squares = (1 - share) * alone + share * (handedOn.get(memory) ?? 0);
      return { weight, centre: 0, error: Math.sqrt(variance * squares) };
    });
    return mixtureQuantile(errors, freedom, chance);
  };
}

/** How far from an estimate of the step an interval must reach to hold 95% of what all the settings make of it. */
export function reachOfStep(days: readonly Gap[], terms: Required<NoiseTerms>, estimate: number): number {
  const { fits, freedom } = fitNoise(days, terms, [...MEMORIES, ...DRIFTS]);
  const errors = fits.map(({ weight, step, stepError }) => ({ weight, centre: step - estimate, error: stepError }));
  return mixtureQuantile(errors, freedom, 0.05);
}

function fitNoise(days: readonly Gap[], terms: NoiseTerms, memories: Prior) {
  const { values, jump, weekdays } = centred(days, terms.step ?? -Infinity);
  const columns = columnsOf(days, terms);
  const removed = columns.filter(({ of }) => of === 'level' || terms[of] === 'removed').length;
  const freedom = Math.max(1, days.length - removed - weekdays + 1);
  const all = [...columns.map((column) => column.values), values];
  const fits = memories.flatMap(([memory, memoryPrior]) =>
    SHARES.flatMap((share) => {
      const { products, logSize } = whitened(days, all, memory, share);
      return SIZES[terms.trend].flatMap(([trend, trendPrior]) =>
        SIZES[terms.season].map(([season, seasonPrior]) => {
          const sizes = { level: ANY_SIZE, trend, season };
          const { squares, logRidge, coefficient, precision } = ridge(
            products,
            columns.map(({ of }) => sizes[of]),
          );
          const prior = Math.log(memoryPrior * trendPrior * seasonPrior);
          const score = prior - (logSize + logRidge + freedom * Math.log(squares)) / 2;
          const variance = squares / freedom;
          return {
            score,
            memory,
            share,
            variance,
            step: jump + coefficient,
            stepError: Math.sqrt(variance / precision),
          };
        }),
      );
    }),
  );
  const best = Math.max(...fits.map(({ score }) => score));
  return {
    freedom,
    fits: fits.filter(({ score }) => score > best - 10).map((fit) => ({ ...fit, weight: Math.exp(fit.score - best) })),
  };
}

/** The gaps less the mean of their side of the step, and then of their weekday, if there are two weeks of them. */
function centred(days: readonly Gap[], step: number) {
  const rows = days.map(({ day, gap }) => ({ day, gap }));
  const centre = (group: Gap[]) => {
    const mean = sumOf(group, ({ gap }) => gap) / group.length;
    for (const row of group) row.gap -= mean;
    return mean;
  };
  const [before, after = before] = groupsOf(rows, ({ day }) => day >= step).map(centre);
  const weekdays = groupsOf(rows, ({ day }) => days.length >= 2 * WEEK && weekdayOf(day)).map(centre).length;
  return { values: Float64Array.from(rows, ({ gap }) => gap), jump: after - before, weekdays };
}

/** The step is the last. */
function columnsOf(days: readonly Gap[], { step, trend, season }: NoiseTerms) {
  const column = (of: 'level' | 'trend' | 'season', at: (day: number) => number) => ({
    of,
    values: Float64Array.from(days, ({ day }) => at(day)),
  });
  const [first, last] = [days[0].day, days[days.length - 1].day];
  const waves = (season === 'absent' ? [] : HARMONICS).flatMap((cycles) =>
    [Math.sin, Math.cos].map((wave) =>
      column('season', (day) => wave((2 * Math.PI * cycles * day) / SOLAR_YEAR) / cycles ** 2),
    ),
  );
  return [
    column('level', () => 1),
    ...(trend === 'absent' ? [] : [column('trend', (day) => (2 * day - first - last) / (last - first))]),
    ...waves,
    ...(step === undefined ? [] : [column('level', (day) => Number(day >= step))]),
  ];
}
