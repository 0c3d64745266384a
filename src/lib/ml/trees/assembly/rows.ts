// The passes over every row of a block: before and after each tree.
import { listRows } from './lists';
import { draw } from './random';
import { Block, Fit, Loss, Node } from './structs';

/**
 * Draws a tree's rows, each with chance `fraction`, works out their gradients, and puts all rows in the root.
 * A forest's trees don't learn from the scores, so it needs none for the training rows that it doesn't draw.
 */
export function startTree(task: i32, _thread: i32, fit: Fit, boosted: bool, seed: u32, fraction: f64): void {
  const block = fit.block(task);
  const training = task < fit.trainingBlocks;
  if (fraction === 1 && block.drawn(0).end === block.rows) listRows(block.order(0), block.rows);
  else drawRows(block, seed, training ? fraction : 0);
  if (!training) return;
  if (!boosted) block.passive(0).set(0, 0);
  if (fit.loss === Loss.Logistic) storeLogisticGradients(fit, block);
  else storeResiduals(fit, block, boosted ? 1 : 0);
}

/** The drawn rows fill the order from its front, and the others that have a target from its back. */
function drawRows(block: Block, seed: u32, fraction: f64): void {
  const rows = block.rows;
  const order = block.order(0);
  const targets = block.targets;
  const firstRow = block.firstRow;
  const limit = <u64>(fraction * 4294967296.0);
  let drawn: u32 = 0;
  let passive = rows;
  let row: u32 = 0;
  do {
    const known = <u32>!isNaN(load<f32>(targets + row * 4));
    const isDrawn = known & (<u32>(<u64>draw(seed, firstRow + row) < limit));
    store<u16>(order + drawn * 2, row);
    store<u16>(order + (passive - 1) * 2, row);
    drawn += isDrawn;
    passive -= known ^ isDrawn;
  } while (++row < rows);
  block.drawn(0).set(0, drawn);
  block.passive(0).set(passive, rows);
}

/** Gradients point the way that a score should move. */
function storeLogisticGradients(fit: Fit, block: Block): void {
  for (let row: u32 = 0; row < block.rows; row++) {
    const record = block.records + row * fit.recordBytes;
    const chance = 1 / (1 + Math.exp(-fit.base - load<f64>(block.scores + row * 8)));
    store<i32>(record, <i32>nearest((load<f32>(block.targets + row * 4) - chance) / fit.gradientUnit));
    store<i32>(record, max(1, <i32>nearest((chance * (1 - chance)) / fit.hessianUnit)), 4);
  }
}

function storeResiduals(fit: Fit, block: Block, scoreWeight: f64): void {
  const rows = block.rows;
  const targets = block.targets;
  const scores = block.scores;
  const recordBytes = fit.recordBytes;
  const cap = f64x2.splat(fit.loss === Loss.Huber ? fit.huberDelta : Infinity);
  const base = f64x2.splat(fit.base);
  const weight = f64x2.splat(scoreWeight);
  const scale = f64x2.splat(1 / fit.gradientUnit);
  // Adding 1.5 × 2⁵² rounds a number and leaves it in the low 32 bits, beside which goes the hessian of 1.
  const rounder = f64x2.splat(6755399441055744);
  let largest = f64x2.splat(0);
  let record = block.records;
  let row: u32 = 0;
  do {
    const predictions = f64x2.add(base, f64x2.mul(weight, v128.load(scores + row * 8)));
    const residuals = f64x2.sub(f64x2.promote_low_f32x4(v128.load64_zero(targets + row * 4)), predictions);
    largest = f64x2.pmax(largest, f64x2.abs(residuals));
    const capped = f64x2.pmax(f64x2.neg(cap), f64x2.pmin(cap, residuals));
    const pairs = i32x4.shuffle(f64x2.add(f64x2.mul(capped, scale), rounder), i32x4.splat(1), 0, 5, 2, 7);
    v128.store64_lane(record, pairs, 0);
    v128.store64_lane(record + recordBytes, pairs, 1);
    record += 2 * recordBytes;
  } while ((row += 2) < rows);
  block.largestResidual = max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1));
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

/** Finds a validation block's summed loss, squared or logistic. */
export function measureBlock(task: i32, _thread: i32, fit: Fit, scoreWeight: f64): void {
  const block = fit.block(fit.trainingBlocks + task);
  let loss: f64 = 0;
  for (let row: u32 = 0; row < block.rows; row++) {
    const target = <f64>load<f32>(block.targets + row * 4);
    if (isNaN(target)) continue;
    const score = fit.base + scoreWeight * load<f64>(block.scores + row * 8);
    if (fit.loss === Loss.Logistic) loss += max(score, 0) + Math.log1p(Math.exp(-abs(score))) - target * score;
    else loss += (target - score) * (target - score);
  }
  block.loss = loss;
}
