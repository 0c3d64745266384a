import assert from 'node:assert/strict';
import { correlatedSquares, whitened } from '#lib/models/compare/correlated.js';
import type { DayTotal, Totals } from '#lib/models/compare/gaps.js';
import { study, type Study } from '#lib/models/compare/study.js';
import { sumOf } from '#lib/trips/groups.js';
import { assertAlike } from '../../support/assert.js';
import { AT, madeUpCounts, type World } from './made-up.js';

const run = (totals: Totals) => study(totals, { at: AT, hasControl: true });
const runs = (count: number, world: Partial<World>) =>
  Array.from({ length: count }, (_, seed) => run(madeUpCounts(seed, world)));
const shareOf = (all: Study[], test: (one: Study) => boolean) => all.filter(test).length / all.length;
const covers = ({ low, high }: Study) => low <= 0.1 && 0.1 <= high;

/** The same days, with the counts of some multiplied. */
function scaled({ days }: Totals, factorOf: (day: DayTotal) => number): Totals {
  const changed = days.map((day) => ({ ...day, value: day.value * factorOf(day), trips: day.value * factorOf(day) }));
  return { isCount: true, days: changed.filter(({ value }) => value > 0) };
}

describe('a before-and-after study', () => {
  it('covers a planted effect in 90% of 200 runs, and mostly finds and trusts it', () => {
    const all = runs(200, {});
    assert.ok(shareOf(all, covers) >= 0.9);
    assert.ok(shareOf(all, ({ low }) => low > 0) >= 0.7);
    assert.ok(shareOf(all, ({ trusted }) => trusted) >= 0.9);
  });

  it('covers it with long memories and short spans, and with a few trips a day', () => {
    assert.ok(shareOf(runs(60, { memory: 0.93, before: 56, after: 28 }), covers) >= 0.9);
    assert.ok(shareOf(runs(30, { trips: 2 }), covers) >= 0.9);
  });

  it("takes out a group's own seasons, given a year before", () => {
    const all = runs(10, { before: 730, ownSeason: 0.3 });
    assert.ok(all.every(({ baseline }) => baseline === 'year earlier'));
    // The noise alone gives an error of 0.024, and the seasons would give 0.2.
    assert.ok(Math.sqrt(sumOf(all, ({ effect }) => (effect - 0.1) ** 2) / all.length) < 0.05);
    assert.ok(shareOf(all, ({ trusted }) => trusted) >= 0.8);
    assert.ok(all[0].placebos.some(({ at }) => at === '2023-06-10'));
  });

  it('does not trust an earlier trend, or seasons that it has not the history to take out', () => {
    const all = runs(10, { ownTrend: 0.6, effect: 0 });
    assert.ok(all.every(({ trusted, reason }) => !trusted && reason.includes('trend before the date')));
    assert.ok(
      shareOf(runs(20, { ownSeason: 0.3, effect: 0 }), ({ trusted, low, high }) => trusted && low * high > 0) <= 0.1,
    );
  });

  it('says that a placebo is as large as the effect, where an earlier year has a like step', () => {
    const yearly = scaled(madeUpCounts(1, { before: 730, effect: 0.6 }), ({ date, treated }) =>
      treated && date >= '2023-06-10' ? 1.3 : 1,
    );
    const { placebos } = run(yearly);
    assert.match(placebos.find(({ at }) => at === '2023-06-10')?.reason ?? '', /as large as the effect/);
  });

  it('does not trust a change that also came a year earlier', () => {
    const twice = scaled(madeUpCounts(1, { before: 730 }), ({ date, treated }) =>
      treated && date >= '2023-06-10' ? 1.1 : 1,
    );
    const { trusted, placebos, reason } = run(twice);
    assert.equal(trusted, false);
    assert.equal(placebos.find(({ at }) => at === '2023-06-10')?.failed, true);
    assert.match(reason, /placebo dates failed: the same study finds \+\d.*That is clear, and large beside the effect/);
    for (const each of placebos) assert.equal(each.reason.includes('large'), each.failed, each.reason);
  });

  it('does not trust what it can not check', () => {
    const { trusted, placebos, trend, reason } = run(madeUpCounts(1, { before: 20 }));
    assert.deepEqual([trusted, placebos, trend], [false, [], null]);
    assert.match(reason, /too little history to check it: 20 days/);
    assert.match(run(madeUpCounts(1, { after: 3 })).reason, /only 3 days/);
  });

  it("leaves out a month that one group's files lack, strays and all", () => {
    const whole = madeUpCounts(2);
    const inHole = ({ date }: DayTotal) => date.startsWith('2024-07');
    const found = run(scaled(whole, (day) => (day.treated && inHole(day) ? Number(day.date.endsWith('01')) / 200 : 1)));
    assert.equal(found.days.leftOut, 31);
    assert.equal(found.effect, run(scaled(whole, (day) => Number(!inHole(day)))).effect);
  });

  it('is exact where there is no noise', () => {
    const flat = scaled(madeUpCounts(3), ({ date, treated, value }) => (treated && date >= AT ? 80 : 100) / value);
    const { effect, low, high, trusted, periods } = run(flat);
    assertAlike([effect, low, high], [-0.2, -0.2, -0.2], 1e-6);
    assert.ok(trusted && periods.every((period) => Math.abs(period.effect + (period.from >= AT ? 0.2 : 0)) < 1e-9));
  });
});

describe('correlated days', () => {
  const days = [0, 1, 5].map((day) => ({ day, gap: 0 }));
  const values = Float64Array.of(1, -2, 3);
  const [a, b, c] = [0.8, 0.8 ** 5, 0.8 ** 4];

  it('have the variance that their matrix gives, over a hole', () => {
    assertAlike(correlatedSquares(days, values, 0.8), 14 + 2 * (-2 * a + 3 * b - 6 * c), 1e-12);
  });

  it('are whitened by its inverse', () => {
    const [p, q, r] = [a, b, c].map((correlation) => 0.6 * correlation);
    const size = 1 + 2 * p * q * r - p * p - q * q - r * r;
    const squares =
      1 - r * r + 4 * (1 - q * q) + 9 * (1 - p * p) + 2 * (-2 * (q * r - p) + 3 * (p * r - q) - 6 * (p * q - r));
    const { products, logSize } = whitened(days, [values], 0.8, 0.6);
    assertAlike([products[0], logSize], [squares / size, Math.log(size)], 1e-12);
  });
});
