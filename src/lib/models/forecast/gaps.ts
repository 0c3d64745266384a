// Telling a gap in the records from a time without demand: a missing month is not a month of zeros.
import { type Counts, dailySums, knownTotalOf, quantile, sliceDays, sum } from './counts.js';

/** Chance leaves a stretch empty less than once in 100,000 times if it usually holds this many. */
const TOO_MANY_TO_MISS = 12;
/** However thin the counts, so many empty days are a gap. */
export const LONGEST_LULL = 28;
/** A day with no more than this share of a typical day holds only strays, such as a meter's with a wrong clock. */
const STRAY_SHARE = 0.01;
const SPILL_SHARE = 0.1;

/** The runs of places at which `holds` does, each from its first up to its end. */
function runsOf(length: number, holds: (at: number) => boolean): [number, number][] {
  const runs: [number, number][] = [];
  for (let at = 0; at < length; at++) {
    if (!holds(at)) continue;
    const last = runs.at(-1);
    if (last?.[1] === at) last[1]++;
    else runs.push([at, at + 1]);
  }
  return runs;
}

/**
 * Marks as not known, in place, each stretch without rows that is too long for chance. Gives the counts from their
 * first known day to their last whole one, of which there may be none.
 * @param hasRow Whether any series has a row at a step, if only a zero.
 */
export function withGaps(counts: Counts, hasRow: (step: number) => boolean): Counts {
  const { days, slots, series } = counts;
  const total = knownTotalOf(series);
  const forget = (start: number, end: number) => {
    for (const values of [total, ...series]) values.fill(NaN, start, end);
  };

  const daily = dailySums(total, slots);
  const rows = dailySums(
    total.map((_, step) => Number(hasRow(step))),
    slots,
  );
  const strays = STRAY_SHARE * quantile(daily.filter(Boolean), 0.5);
  const inUse = (day: number) => [-3, -2, -1, 0, 1, 2, 3].some((shift) => daily[day + shift] > strays);
  const usual = [0, 1, 2, 3, 4, 5, 6].map(
    (weekday) =>
      quantile(
        daily.filter((count, day) => day % 7 === weekday && count >= 0 && inUse(day)),
        0.5,
      ) || 0,
  );
  // A month's file may hold a few dozen trips of the next. A slump that lasts is not that, nor a lull after a festival.
  const isSpill = (day: number) =>
    daily[day] + TOO_MANY_TO_MISS <
    SPILL_SHARE * Math.min(usual[day % 7], Math.max(daily[day - 7] || 0, daily[day + 7] || 0));
  const isBlank = (day: number) => rows[day] < slots && (daily[day] <= strays || isSpill(day));
  for (const [start, end] of runsOf(days, isBlank)) {
    const missed = sum(daily.subarray(start, end).map((_, at) => usual[(start + at) % 7]));
    if (end - start >= LONGEST_LULL || missed >= TOO_MANY_TO_MISS) forget(start * slots, end * slots);
  }

  // Part of a day is held against the same hours of the weeks on both sides, or of the days if those are not known.
  for (const [start, end] of runsOf(total.length, (step) => total[step] === 0 && !hasRow(step))) {
    const beside = (shift: number) =>
      [-shift * slots, shift * slots].map((by) => sum(total, start + by, end + by)).filter((count) => count >= 0);
    const alike = [beside(7), beside(1)].find((found) => found.length > 0);
    if (alike && Math.min(...alike) >= TOO_MANY_TO_MISS) forget(start, end);
  }

  const ends = Array.from({ length: days }, (_, day) => total[(day + 1) * slots - 1] >= 0);
  return sliceDays(counts, Math.max(0, ends.indexOf(true)), ends.lastIndexOf(true) + 1);
}
