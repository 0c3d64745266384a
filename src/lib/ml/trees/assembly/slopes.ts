// Each loss, and its slopes. Gradients point the way that a score should move.
import { Block, Fit, Loss } from './structs';

/** Any loss, with or without weights. */
export function storeSlopes(fit: Fit, block: Block, scoreWeight: f64): void {
  const loss = fit.loss;
  let reach: f64 = -Infinity;
  for (let row: u32 = 0; row < block.rows; row++) {
    const target = <f64>load<f32>(block.targets + row * 4);
    if (isNaN(target)) continue;
    const learnt = scoreWeight * load<f64>(block.scores + row * 8);
    const score = fit.base + learnt;
    let gradient = target - score;
    let hessian: f64 = 1;
    reach = max(reach, loss === Loss.Poisson ? learnt : abs(gradient));
    if (loss === Loss.Logistic) {
      const chance = 1 / (1 + Math.exp(-score));
      gradient = target - chance;
      hessian = chance * (1 - chance);
    } else if (loss === Loss.Poisson) {
      hessian = Math.exp(score);
      gradient = target - hessian;
    } else if (loss === Loss.Quantile) {
      gradient = fit.level * <f64>(gradient > 0) - (1 - fit.level) * <f64>(gradient < 0);
    } else if (loss === Loss.Huber) {
      gradient = max(-fit.huberDelta, min(fit.huberDelta, gradient));
    }
    const weight = block.weight(row);
    const record = block.records + row * fit.recordBytes;
    store<i32>(record, <i32>nearest((weight * gradient) / fit.gradientUnit));
    store<i32>(record, max(1, <i32>nearest((weight * hessian) / fit.hessianUnit)), 4);
  }
  block.reach = reach;
}

/** The squared and Huber losses without weights, two rows at a time. */
export function storeResiduals(fit: Fit, block: Block, scoreWeight: f64): void {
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
  block.reach = max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1));
}

/** Finds a validation block's summed loss. Huber's is measured as squared error, and Poisson's as deviance. */
export function measureBlock(task: i32, _thread: i32, fit: Fit, scoreWeight: f64): void {
  const block = fit.block(fit.trainingBlocks + task);
  let loss: f64 = 0;
  for (let row: u32 = 0; row < block.rows; row++) {
    const target = <f64>load<f32>(block.targets + row * 4);
    if (isNaN(target)) continue;
    loss += block.weight(row) * lossOf(fit, target, fit.base + scoreWeight * load<f64>(block.scores + row * 8));
  }
  block.loss = loss;
}

function lossOf(fit: Fit, target: f64, score: f64): f64 {
  const residual = target - score;
  if (fit.loss === Loss.Logistic) return max(score, 0) + Math.log1p(Math.exp(-abs(score))) - target * score;
  if (fit.loss === Loss.Quantile) return residual * (residual > 0 ? fit.level : fit.level - 1);
  if (fit.loss !== Loss.Poisson) return residual * residual;
  return 2 * (Math.exp(score) - target + (target > 0 ? target * (Math.log(target) - score) : 0));
}
