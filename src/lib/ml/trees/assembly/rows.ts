// The passes over every row of a block: once for a fit, and before and after each tree.
import { draw } from './random';
import { Fit, Loss, Node, RECORD_BINS } from './structs';

/** Fills a training block's records from its columns. */
export function loadBlock(task: i32, _thread: i32, fit: Fit): void {
  const block = fit.block(task);
  const rows = block.rows;
  const recordBytes = fit.recordBytes;
  for (let at = 0; at < fit.featureCount; at++) {
    const feature = fit.feature(at);
    const column = block.column(feature);
    const firstBin = feature.firstBin;
    const narrow = feature.width === 1;
    const bins = block.records + RECORD_BINS + at * 2;
    for (let row: u32 = 0; row < rows; row++) {
      const bin: i32 = narrow ? <i32>load<u8>(column + row) : <i32>load<u16>(column + row * 2);
      store<u16>(bins + row * recordBytes, firstBin + bin);
    }
  }
}

/**
 * Draws a tree's rows, each with chance `fraction`, works out their gradients, and puts all rows in the root.
 * A forest's trees don't learn from the scores, so it needs none for the training rows that it doesn't draw.
 */
export function startTree(task: i32, _thread: i32, fit: Fit, boosted: bool, seed: u32, fraction: f64): void {
  const block = fit.block(task);
  const rows = block.rows;
  const order = block.order(0);
  const targets = block.targets;
  const training = task < fit.trainingBlocks;
  const limit = training ? <u64>(fraction * 4294967296.0) : 0;
  const firstRow = block.firstRow;

  // The drawn rows fill the order from its front, and the others from its back.
  let drawn: u32 = 0;
  let passive = rows;
  for (let row: u32 = 0; row < rows; row++) {
    if (!isFinite(load<f32>(targets + row * 4))) continue;
    const isDrawn = fraction === 1 ? <u32>training : <u32>(<u64>draw(seed, firstRow + row) < limit);
    store<u16>(order + drawn * 2, row);
    store<u16>(order + (passive - 1) * 2, row);
    drawn += isDrawn;
    passive -= isDrawn ^ 1;
  }
  block.drawn(0).set(0, drawn);
  block.passive(0).set(training && !boosted ? rows : passive, rows);
  if (training) storeGradients(fit, task, boosted ? 1 : 0);
}

/** Gradients point the way that a score should move. */
function storeGradients(fit: Fit, at: i32, scoreWeight: f64): void {
  const block = fit.block(at);
  const rows = block.rows;
  const targets = block.targets;
  const scores = block.scores;
  const records = block.records;
  const recordBytes = fit.recordBytes;
  const base = fit.base;
  const perGradient = 1 / fit.gradientUnit;

  if (fit.loss === Loss.Logistic) {
    const perHessian = 1 / fit.hessianUnit;
    for (let row: u32 = 0; row < rows; row++) {
      const chance = 1 / (1 + Math.exp(-base - load<f64>(scores + row * 8)));
      store<i32>(records + row * recordBytes, <i32>nearest((load<f32>(targets + row * 4) - chance) * perGradient));
      store<i32>(records + row * recordBytes, max(1, <i32>nearest(chance * (1 - chance) * perHessian)), 4);
    }
    return;
  }

  // Two rows at a time. An odd block's arrays have room for one more.
  const cap = f64x2.splat(fit.loss === Loss.Huber ? fit.huberDelta : Infinity);
  const bases = f64x2.splat(base);
  const weights = f64x2.splat(scoreWeight);
  const scale = f64x2.splat(perGradient);
  // Adding 1.5 × 2⁵² rounds a number and leaves it in the low 32 bits, beside which goes the hessian of 1.
  const rounder = f64x2.splat(6755399441055744);
  const ones = i32x4.splat(1);
  for (let row: u32 = 0; row < rows; row += 2) {
    const predictions = f64x2.add(bases, f64x2.mul(weights, v128.load(scores + row * 8)));
    const residuals = f64x2.sub(f64x2.promote_low_f32x4(v128.load64_zero(targets + row * 4)), predictions);
    const capped = f64x2.pmax(f64x2.neg(cap), f64x2.pmin(cap, residuals));
    const pairs = i32x4.shuffle(f64x2.add(f64x2.mul(capped, scale), rounder), ones, 0, 5, 2, 7);
    v128.store64_lane(records + row * recordBytes, pairs, 0);
    v128.store64_lane(records + (row + 1) * recordBytes, pairs, 1);
  }
}

/** Adds each leaf's value to the scores of its rows. */
export function applyTree(task: i32, _thread: i32, fit: Fit, firstBlock: i32, leaves: usize, count: i32): void {
  const block = fit.block(firstBlock + task);
  for (let at = 0; at < count; at++) {
    const leaf = load<Node>(leaves + at * 4);
    const order = block.order(leaf.depth);
    const drawn = block.drawn(leaf.id);
    const passive = block.passive(leaf.id);
    addToScores(block.scores, order + <usize>drawn.start * 2, order + <usize>drawn.end * 2, leaf.value);
    addToScores(block.scores, order + <usize>passive.start * 2, order + <usize>passive.end * 2, leaf.value);
  }
}

function addToScores(scores: usize, start: usize, end: usize, value: f64): void {
  for (let at = start; at < end; at += 2) {
    const score = scores + <usize>load<u16>(at) * 8;
    store<f64>(score, load<f64>(score) + value);
  }
}

/** Finds a block's summed loss, squared or logistic, and its largest residual. */
export function measureBlock(task: i32, _thread: i32, fit: Fit, firstBlock: i32, scoreWeight: f64): void {
  const block = fit.block(firstBlock + task);
  const rows = block.rows;
  const targets = block.targets;
  const scores = block.scores;
  const base = fit.base;
  const logistic = fit.loss === Loss.Logistic;
  let loss: f64 = 0;
  let largest: f64 = 0;
  for (let row: u32 = 0; row < rows; row++) {
    const target = <f64>load<f32>(targets + row * 4);
    if (!isFinite(target)) continue;
    const score = base + scoreWeight * load<f64>(scores + row * 8);
    const residual = abs(target - score);
    if (residual > largest) largest = residual;
    loss += logistic ? max(score, 0) + Math.log1p(Math.exp(-abs(score))) - target * score : residual * residual;
  }
  block.loss = loss;
  block.largestResidual = largest;
}
