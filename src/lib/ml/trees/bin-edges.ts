import { MAX_CATEGORY } from './model.js';
import { sortedFinite } from './sort-floats.js';

/**
 * The edges that cut a sample into at most `maxBins` bins: a value belongs to the first bin whose edge isn't below it.
 *
 * Bins are equally wide on the arcsine scale of ranks (Dunning and Ertl, 2019), so they hold fewer rows towards both
 * ends. Plain quantiles would put all of a long tail, where errors are largest, into one bin.
 */
export function numericEdges(sample: Float32Array, maxBins: number): number[] {
  const sorted = sortedFinite(sample);
  const values: number[] = [];
  const ranks = [0];
  for (let at = 0; at < sorted.length; at++) {
    if (at + 1 < sorted.length && sorted[at] === sorted[at + 1]) continue;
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
  const counts = new Uint32Array(MAX_CATEGORY + 1);
  const seen = [];
  for (let at = 0; at < sample.length; at++) {
    const code = Math.trunc(sample[at]) + 0;
    if (code >= 0 && code <= MAX_CATEGORY && counts[code]++ === 0) seen.push(code);
  }
  const frequent = seen.sort((a, b) => counts[b] - counts[a] || a - b).slice(0, maxBins);
  return frequent.sort((a, b) => a - b);
}
