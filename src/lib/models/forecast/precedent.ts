// What the same days did in earlier years.
import { sum } from './counts.js';
import type { Levels } from './levels.js';
import { shrunk } from './week-mean.js';

/** The counts that it takes for a series' effect to stand apart from the whole's, and a step's from its day's. */
const STRENGTH = { day: 30, step: 15 };
/** The squared departure, over the sum of both counts, that chance seldom exceeds. */
const BY_CHANCE = 3;
/** An effect of this size, as a logarithm, is half believed. */
const DOUBTFUL = 0.07;

/**
 * The factor by which a holiday, or a day near one, moved each step in earlier years. Nothing if it has no precedent.
 * @param ofWhole The same for the sum of all series.
 */
export function holidayEffect(levels: Levels, day: number, ofWhole?: Float64Array): Float64Array | undefined {
  const { slots, seen, usual, weights, calendar } = levels;
  const [actual, expected] = [new Float64Array(slots), new Float64Array(slots)];
  let evidence = 0;
  const { precedents } = calendar[day];
  // The records' first fortnight has no usual counts yet. If there is nothing later, those of four weeks on stand in.
  const shift = precedents.every(({ usualOf }) => usualOf < 14) ? 28 : 0;
  for (const { day: then, usualOf: own, weight } of precedents) {
    const usualOf = own + shift;
    if (weights[then] === 0 || !(usual[usualOf * slots] >= 0)) continue;
    evidence += weight;
    for (let slot = 0; slot < slots; slot++) {
      actual[slot] += weight * seen[then * slots + slot];
      expected[slot] += weight * usual[usualOf * slots + slot] * (ofWhole?.[slot] ?? 1);
    }
  }
  if (evidence === 0) return undefined;
  const ofDay = shrunk(sum(actual), sum(expected), 1, STRENGTH.day);
  return actual.map((count, slot) => {
    // A step far beyond chance speaks for itself, however thin: the small hours of New Year's Day.
    const surprise = (count - ofDay * expected[slot]) ** 2 / (count + ofDay * expected[slot] + 1);
    const strength = STRENGTH.step / Math.max(1, surprise - BY_CHANCE);
    return (ofWhole?.[slot] ?? 1) * shrunk(count, expected[slot], ofDay, strength);
  });
}

/** How far to believe an effect, as a power of it: a small one may have been that year's weather. */
export function beliefIn(effect: Float64Array, whole: Levels, day: number): number {
  const { weekday, precedents } = whole.calendar[day];
  const usual = effect.map((_, slot) => whole.expected(weekday, slot));
  const size = sum(effect.map((factor, slot) => usual[slot] * Math.log(factor) ** 2)) / sum(usual);
  const evidence = sum(precedents.map(({ weight }) => weight));
  return ((size / (size + DOUBTFUL ** 2)) * evidence) / (evidence + 0.1) || 0;
}

/** The ordinary days around this one a year ago, over what was usual then: the turn of the season. 1 if not known. */
export function yearAgo({ slots, seen, usual, weights, calendar }: Levels, day: number): number {
  let [actual, expected] = [0, 0];
  for (let then = day - 364 - 3; then <= day - 364 + 3; then++) {
    if (!(weights[then] > 0 && usual[then * slots] >= 0) || calendar[then].closure >= 2) continue;
    actual += sum(seen, then * slots, (then + 1) * slots);
    expected += sum(usual, then * slots, (then + 1) * slots);
  }
  return shrunk(actual, expected, 1, 50);
}
