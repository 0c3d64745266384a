// Finds a node's best split from its histogram, by the second-order gain of Chen and Guestrin (2016).
import { draw } from './random';
import { BIN_BYTES, FeatureLayout, Fit, Node } from './structs';

/** With this many categories or fewer, a split sets one of them apart. */
const FEW_CATEGORIES = 4;

/** Keeps a logistic leaf's value finite. */
const MIN_HESSIAN = 1e-3;

/** A smaller relative gain is rounding. */
const MIN_GAIN = 1e-12;

// The search under way. Each thread has globals of its own.
let fit = changetype<Fit>(0);
let node = changetype<Node>(0);
let countBits: i64 = 0;
let hessianUnit: f64 = 0;
let totalGradient: i64 = 0;
let totalWeight: i64 = 0;
let bestScore: f64 = 0;
let bestGradient: i64 = 0;
let bestWeight: i64 = 0;

export function findSplit(forFit: Fit, forNode: Node, scratch: usize): void {
  fit = forFit;
  node = forNode;
  countBits = fit.countBits;
  hessianUnit = fit.hessianUnit;
  totalGradient = totalWeight = 0;
  const first = fit.feature(0);
  for (let bin = first.firstBin; bin < first.firstBin + first.bundleBins; bin++) {
    totalGradient += gradientIn(node.histogram, bin);
    totalWeight += weightIn(node.histogram, bin);
  }
  node.rows = rowsOf(totalWeight);
  node.gain = 0;
  if (node.depth === 0) node.value = node.rows > 0 ? valueOf(totalGradient, totalWeight) : 0;
  if (node.rows / 2 < fit.minLeafRows) return;

  const unsplit = (<f64>totalGradient * <f64>totalGradient) / (hessianOf(totalWeight) + fit.l2);
  bestScore = unsplit * (1 + MIN_GAIN);
  bestWeight = 0;
  // Selection sampling (Knuth's algorithm S) draws the features in their order.
  let wanted = fit.featuresPerSplit;
  for (let at = 0; at < fit.featureCount; at++) {
    if (<i32>((<u64>draw(node.seed, at) * (fit.featureCount - at)) >> 32) >= wanted) continue;
    wanted--;
    const feature = fit.feature(at);
    const bins = histogramOf(feature, scratch);
    const before = bestScore;
    if (!feature.isCategory) scanNumbers(bins, feature.bins);
    else if (feature.bins <= FEW_CATEGORIES + 1) scanSingleCategories(bins, feature.bins);
    else scanCategoryGroups(bins, feature.bins, scratch + feature.bins * BIN_BYTES);
    if (bestScore > before) node.feature = at;
  }
  if (bestWeight === 0) return;

  if (fit.feature(node.feature).isCategory && load<u8>(node.goesLeft)) swapSides(fit.feature(node.feature).bins);
  node.gain = bestScore - unsplit;
  node.leftRows = rowsOf(bestWeight);
  node.leftValue = valueOf(bestGradient, bestWeight);
  node.rightValue = valueOf(totalGradient - bestGradient, totalWeight - bestWeight);
}

/** A feature's own bins. If it shares a bundle, they are summed into `scratch`. */
function histogramOf(feature: FeatureLayout, scratch: usize): usize {
  const joint = node.histogram + feature.firstBin * BIN_BYTES;
  if (feature.bins === feature.bundleBins) return joint;
  const end = joint + feature.bundleBins * BIN_BYTES;
  const run = feature.stride * BIN_BYTES;
  const period = feature.bins * run;
  for (let bin = 0; bin < feature.bins; bin++) {
    let sum = i64x2.splat(0);
    for (let start = joint + bin * run; start < end; start += period) {
      for (let at = start; at < start + run; at += BIN_BYTES) sum = i64x2.add(sum, v128.load(at));
    }
    v128.store(scratch + bin * BIN_BYTES, sum);
  }
  return scratch;
}

/** Tries each threshold, with the missing values on either side. */
function scanNumbers(bins: usize, count: i32): void {
  const missingWeight = weightIn(bins, 0);
  let last = scanThresholds(bins, count, 0, 0);
  // Where no row lacks a value, a new row that does will follow the majority.
  let missingLeft = missingWeight === 0 && rowsOf(bestWeight) * 2 > rowsOf(totalWeight);
  if (missingWeight !== 0) {
    if (last > 0 && bestWeight + missingWeight === totalWeight) last = count - 1;
    const lastWithMissing = scanThresholds(bins, count, gradientIn(bins, 0), missingWeight);
    missingLeft = lastWithMissing > 0;
    if (missingLeft) last = lastWithMissing;
  }
  if (last === 0) return;
  node.bin = last;
  setSides(count, last);
  store<u8>(node.goesLeft, missingLeft);
}

/** Moves bin after bin to a left side that starts with these sums. Returns the last bin of a new best split, or 0. */
function scanThresholds(bins: usize, count: i32, gradient: i64, weight: i64): i32 {
  const l2 = fit.l2;
  let last = 0;
  for (let bin = 1; bin < count; bin++) {
    gradient += gradientIn(bins, bin);
    weight += weightIn(bins, bin);
    if (scoreOf(gradient, weight, l2) > bestScore && improves(gradient, weight, l2)) last = bin;
  }
  return last;
}

function scanSingleCategories(bins: usize, count: i32): void {
  for (let bin = 0; bin < count; bin++) {
    if (!improves(gradientIn(bins, bin), weightIn(bins, bin), fit.l2)) continue;
    setSides(count, -1);
    store<u8>(node.goesLeft + bin, 1);
  }
}

/**
 * The best division of categories is a cut in their order by mean gradient (Fisher, 1958). Against overfitting, the
 * means are smoothed, and only cuts near either end and between large enough groups are tried, as in LightGBM.
 */
function scanCategoryGroups(bins: usize, count: i32, scratch: usize): void {
  const candidates = scratch;
  let size = 0;
  for (let bin = 0; bin < count; bin++) {
    const weight = weightIn(bins, bin);
    if (weight === 0 || <f64>rowsOf(weight) < fit.categorySmoothing) continue;
    setRanked(candidates, size++, bin, <f64>gradientIn(bins, bin) / (hessianOf(weight) + fit.categorySmoothing));
  }
  const ranked = candidates + size * 16;
  const most = min(fit.maxSplitCategories, (size + 1) / 2);
  for (let direction: f64 = 1; direction >= -1; direction -= 2) {
    rankLowest(candidates, size, direction, ranked, most);
    const taken = scanRanked(bins, ranked, most);
    if (taken === 0) continue;
    setSides(count, -1);
    for (let at = 0; at < taken; at++) store<u8>(node.goesLeft + binAt(ranked, at), 1);
  }
}

/** How many of the ranked categories make a better split than any so far; 0 if none do. */
function scanRanked(bins: usize, ranked: usize, count: i32): i32 {
  let gradient: i64 = 0;
  let weight: i64 = 0;
  let rowsAtLastCut = 0;
  let taken = 0;
  for (let at = 0; at < count; at++) {
    gradient += gradientIn(bins, binAt(ranked, at));
    weight += weightIn(bins, binAt(ranked, at));
    if (rowsOf(totalWeight - weight) < fit.minGroupRows) break;
    if (rowsOf(weight) < fit.minLeafRows || rowsOf(weight) - rowsAtLastCut < fit.minGroupRows) continue;
    rowsAtLastCut = rowsOf(weight);
    if (improves(gradient, weight, fit.l2 + fit.categoryL2)) taken = at + 1;
  }
  return taken;
}

/** An insertion sort that keeps only the `most` candidates whose keys, times `direction`, are lowest. */
function rankLowest(candidates: usize, size: i32, direction: f64, ranked: usize, most: i32): void {
  for (let next = 0; next < size; next++) {
    const key = keyAt(candidates, next) * direction;
    let at = min(next, most);
    for (; at > 0 && keyAt(ranked, at - 1) > key; at--) v128.store(ranked + at * 16, v128.load(ranked + at * 16 - 16));
    setRanked(ranked, at, binAt(candidates, next), key);
  }
}

/** The gain of a split with these sums on its left, plus the score of the unsplit node. */
function scoreOf(gradient: i64, weight: i64, l2: f64): f64 {
  const left = hessianOf(weight) + l2;
  const right = hessianOf(totalWeight - weight) + l2;
  const leftGradient = <f64>gradient;
  const rightGradient = <f64>(totalGradient - gradient);
  return (leftGradient * leftGradient * right + rightGradient * rightGradient * left) / (left * right);
}

/** Takes these sums for the left side, if that is allowed and scores best so far. */
function improves(gradient: i64, weight: i64, l2: f64): bool {
  if (min(rowsOf(weight), rowsOf(totalWeight - weight)) < fit.minLeafRows) return false;
  if (hessianOf(min(weight, totalWeight - weight)) + l2 < MIN_HESSIAN) return false;
  const score = scoreOf(gradient, weight, l2);
  if (score <= bestScore) return false;
  bestScore = score;
  bestGradient = gradient;
  bestWeight = weight;
  return true;
}

/** Sends the bins up to `last` left, and the rest right. */
function setSides(count: i32, last: i32): void {
  const sides = node.goesLeft;
  for (let bin = 0; bin < count; bin += 16) v128.store(sides + bin, i8x16.splat(<i8>(bin <= last)));
  for (let bin = last + 1; (bin & 15) !== 0; bin++) store<u8>(sides + bin, 0);
}

/** Missing categories must go right, with those never seen. */
function swapSides(count: i32): void {
  for (let bin = 0; bin < count; bin++) store<u8>(node.goesLeft + bin, load<u8>(node.goesLeft + bin) ^ 1);
  bestGradient = totalGradient - bestGradient;
  bestWeight = totalWeight - bestWeight;
}

function valueOf(gradient: i64, weight: i64): f64 {
  return (<f64>gradient * fit.gradientUnit) / max(hessianOf(weight) + fit.l2, MIN_HESSIAN);
}

function gradientIn(bins: usize, bin: i32): i64 {
  return load<i64>(bins + bin * BIN_BYTES);
}

/** A weight holds a sum of hessians above a count of rows. */
function weightIn(bins: usize, bin: i32): i64 {
  return load<i64>(bins + bin * BIN_BYTES, 8);
}

function rowsOf(weight: i64): i32 {
  return <i32>(weight & ((1 << countBits) - 1));
}

function hessianOf(weight: i64): f64 {
  return <f64>(weight >> countBits) * hessianUnit;
}

function setRanked(list: usize, at: i32, bin: i32, key: f64): void {
  v128.store(list + at * 16, f64x2.replace_lane(i32x4.splat(bin), 0, key));
}

function keyAt(list: usize, at: i32): f64 {
  return load<f64>(list + at * 16);
}

function binAt(list: usize, at: i32): i32 {
  return load<i32>(list + at * 16, 8);
}
