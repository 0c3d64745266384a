import { dateOf, dayOf } from '#lib/core/days.js';
import { randomNormal, seededRandom } from '#lib/core/random.js';
import type { Totals } from '#lib/models/compare/gaps.js';

export interface World {
  before: number;
  after: number;
  effect: number;
  /** What a day's noise keeps of the day before's. */
  memory: number;
  /** Treated trips on a usual day. */
  trips: number;
  /** What the treated group has and the control lacks: a season's amplitude, and growth in a year, as logarithms. */
  ownSeason: number;
  ownTrend: number;
}

export const AT = '2024-06-10';
const USUAL: World = { before: 180, after: 90, effect: 0.1, memory: 0.7, trips: 400, ownSeason: 0, ownTrend: 0 };

/** Daily counts of two groups that share a trend, a season and shocks, each with its own weekend and correlated noise. */
export function madeUpCounts(seed: number, changes: Partial<World> = {}): Totals {
  const { before, after, effect, memory, trips, ownSeason, ownTrend } = { ...USUAL, ...changes };
  const random = seededRandom(seed);
  const phase = 2 * Math.PI * random();
  const noises = [0, 1, 2].map(() => 0.04 * randomNormal(random));
  const poisson = (mean: number) => {
    if (mean > 50) return Math.round(mean + Math.sqrt(mean) * randomNormal(random));
    let count = 0;
    for (let time = -Math.log(random()); time < mean; time -= Math.log(random())) count++;
    return count;
  };
  const days = Array.from({ length: before + after }, (_, index) => index - before).flatMap((day) => {
    noises.forEach(
      (noise, at) => (noises[at] = memory * noise + 0.04 * Math.sqrt(1 - memory ** 2) * randomNormal(random)),
    );
    const [years, isWeekend] = [day / 365.25, (day + 7000) % 7 > 4];
    const shared = -0.15 * years + 0.2 * Math.sin(2 * Math.PI * years) + 2 * noises[2];
    const own = ownTrend * years + ownSeason * Math.sin(2 * Math.PI * years + phase) + (isWeekend ? 0.2 : 0);
    const means = [
      trips * Math.exp(shared + own + noises[0]) * (day < 0 ? 1 : 1 + effect),
      2 * trips * Math.exp(shared + noises[1]),
    ];
    return means.map(poisson).map((value, group) => ({
      date: dateOf(dayOf(AT) + day),
      treated: group === 0,
      value,
      base: 1,
      trips: value,
    }));
  });
  return { days: days.filter(({ value }) => value > 0), isCount: true };
}
