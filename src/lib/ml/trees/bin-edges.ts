import { MAX_CATEGORY } from './model.js';

/**
 * The edges that cut a sample into at most `maxBins` bins: a value belongs to the first bin whose edge isn't below it.
 *
 * Bins are equally wide on the arcsine scale of ranks (Dunning and Ertl, 2019), so they hold fewer rows towards both
 * ends. Plain quantiles would put all of a long tail, where errors are largest, into one bin.
 */
export function numericEdges(sample: Float32Array, maxBins: number): number[] {
  const sorted = sample.filter(Number.isFinite).sort();
  const values: number[] = [];
  const ranks = [0];
  for (let at = 0; at < sorted.length; at++) {
    if (sorted[at] === sorted[at + 1]) continue;
    values.push(sorted[at]);
    ranks.push(Math.asin(Math.sqrt((at + 1) / sorted.length)));
  }
  const cuts = values.length <= maxBins ? cutsAt(ranks, 0) : finestCuts(ranks, maxBins);
  return cuts.map((above) => between(values[above - 1], values[above]));
}

/** Frequent values waste part of a bin's width, so the width is found by bisection. */
function finestCuts(ranks: readonly number[], maxBins: number): number[] {
  let [tooNarrow, wideEnough] = [0, (2 * Math.PI) / maxBins];
  for (let round = 0; round < 12; round++) {
    const width = (tooNarrow + wideEnough) / 2;
    if (cutsAt(ranks, width).length < maxBins) wideEnough = width;
    else tooNarrow = width;
  }
  return cutsAt(ranks, wideEnough);
}

/** The values that open a bin, when a bin is closed before it grows past `width`. Value i spans ranks i to i + 1. */
function cutsAt(ranks: readonly number[], width: number): number[] {
  const cuts = [];
  let opened = 0;
  for (let value = 1; value + 1 < ranks.length; value++) {
    if (ranks[value + 1] - ranks[opened] > width) cuts.push((opened = value));
  }
  return cuts;
}

/** A float32 from `low` up to, but not including, `high`. */
function between(low: number, high: number): number {
  const middle = Math.fround((low + high) / 2);
  return middle < high ? middle + 0 : low;
}

/** The sample's most frequent categories, at most `maxBins` of them, in ascending order. */
export function frequentCategories(sample: Float32Array, maxBins: number): number[] {
  const counts = new Map<number, number>();
  for (const value of sample) {
    const code = Math.trunc(value);
    if (code >= 0 && code <= MAX_CATEGORY) counts.set(code, (counts.get(code) ?? 0) + 1);
  }
  const ranked = [...counts].sort(([a, countA], [b, countB]) => countB - countA || a - b);
  const codes = ranked.slice(0, maxBins).map(([code]) => code);
  return codes.sort((a, b) => a - b);
}
