// Finds a node's best split from its histogram, by the second-order gain of Chen and Guestrin (2016).
import { draw } from './random';
import { BIN_BYTES, Fit, Node } from './structs';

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
  for (let bin = fit.feature(0).bins - 1; bin >= 0; bin--) {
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
    const bins = node.histogram + feature.firstBin * BIN_BYTES;
    const before = bestScore;
    if (!feature.isCategory) scanNumbers(bins, feature.bins);
    else if (feature.bins <= FEW_CATEGORIES + 1) scanSingleCategories(bins, feature.bins);
    else scanCategoryGroups(bins, feature.bins, scratch);
    if (bestScore > before) node.feature = at;
  }
  if (bestWeight === 0) return;

  if (fit.feature(node.feature).isCategory && load<u8>(node.goesLeft)) swapSides(fit.feature(node.feature).bins);
  node.gain = bestScore - unsplit;
  node.leftRows = rowsOf(bestWeight);
  node.leftValue = valueOf(bestGradient, bestWeight);
  node.rightValue = valueOf(totalGradient - bestGradient, totalWeight - bestWeight);
}

/** Tries each threshold, with the missing values on either side. */
function scanNumbers(bins: usize, count: i32): void {
  const missingGradient = gradientIn(bins, 0);
  const missingWeight = weightIn(bins, 0);
  const l2 = fit.l2;
  let gradient: i64 = 0;
  let weight: i64 = 0;
  let last = 0;
  let missingLeft = false;
  for (let bin = 1; bin < count; bin++) {
    if (weightIn(bins, bin) === 0) continue;
    gradient += gradientIn(bins, bin);
    weight += weightIn(bins, bin);
    if (improves(gradient, weight, l2)) {
      // Where no row lacks a value, a new row that does will follow the majority.
      missingLeft = missingWeight === 0 && rowsOf(weight) * 2 > rowsOf(totalWeight);
      last = weight + missingWeight === totalWeight ? count - 1 : bin;
    }
    if (missingWeight !== 0 && improves(gradient + missingGradient, weight + missingWeight, l2)) {
      missingLeft = true;
      last = bin;
    }
  }
  if (last === 0) return;
  node.bin = last;
  setSides(count, last);
  store<u8>(node.goesLeft, missingLeft);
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

/** Takes these sums for the left side, if that is allowed and scores best so far. */
function improves(gradient: i64, weight: i64, l2: f64): bool {
  const left = hessianOf(weight) + l2;
  const right = hessianOf(totalWeight - weight) + l2;
  const leftGradient = <f64>gradient;
  const rightGradient = <f64>(totalGradient - gradient);
  const score = (leftGradient * leftGradient * right + rightGradient * rightGradient * left) / (left * right);
  if (!(score > bestScore)) return false;
  if (min(rowsOf(weight), rowsOf(totalWeight - weight)) < fit.minLeafRows) return false;
  if (min(left, right) < MIN_HESSIAN) return false;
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
