// Rows are taken a tile at a time, and every loop runs along a strip: one float64 for each row of the tile.

import { get, increase, Table } from './table';

const TILE = 64;
const STRIP = TILE * 8;

const LN2 = 0.6931471805599453;
/** Adding this leaves a number's nearest integer, plus the exponent's bias, in the lowest bits of a float64. */
const ROUNDER = 6755399441055744.0 + 1023;

/**
 * The expectation step: labels each row with its likeliest component, and sums what the next estimate needs.
 * @param components For each, as float64: the log of its weight and normalising constant, its mean, and the lower
 *   triangle by rows of the inverse of its covariance's Cholesky factor.
 * @param scratch `k × (features + 1) + 2` strips for each thread.
 * @param sums For each task and component, laid out as `components` is, the membership-weighted sums of 1, of the
 *   offsets from the component's mean, and of their products.
 * @param fits Each task's log-likelihood.
 * @param memberships Unless zero, a float32 column for each component, to be filled.
 */
export function expect(
  task: i32,
  thread: i32,
  table: Table,
  components: usize,
  k: i32,
  scratch: usize,
  sums: usize,
  fits: usize,
  memberships: usize,
): void {
  const features = table.features;
  const width = (features + 1) * (features + 2) * 4;
  const shares = scratch + <usize>thread * (k * (features + 1) + 2) * STRIP;
  const offsets = shares + k * STRIP;
  const spare = offsets + k * features * STRIP;
  const end = table.end(task);
  for (let row = table.start(task); row < end; row += TILE) {
    const rows = min(TILE, end - row);
    for (let at = 0; at < k; at++) {
      logDensity(table, row, components + at * width, offsets + at * features * STRIP, shares + at * STRIP);
    }
    increase(fits, task, normalise(shares, k, rows, table.labels + row, spare));
    for (let at = 0; at < k; at++) {
      const strip = shares + at * STRIP;
      memory.fill(strip + rows * 8, 0, (TILE - rows) * 8);
      sumMoments(features, strip, offsets + at * features * STRIP, spare, sums + <usize>(task * k + at) * width);
      if (memberships === 0) continue;
      const column = memberships + <usize>at * table.stride + <usize>row * 4;
      for (let lane = 0; lane < rows; lane++) store<f32>(column + lane * 4, <f32>get(strip, lane));
    }
  }
}

/** Fills `offsets` with the tile less the component's mean, and `out` with the log of its weighted density. */
function logDensity(table: Table, row: i32, component: usize, offsets: usize, out: usize): void {
  const features = table.features;
  const constant = v128.load64_splat(component);
  for (let lane = 0; lane < STRIP; lane += 16) v128.store(out + lane, constant);
  let factors = component + <usize>(1 + features) * 8;
  for (let feature = 0; feature < features; factors += <usize>++feature * 8) {
    const mean = v128.load64_splat(component + <usize>(1 + feature) * 8);
    const values = table.address(row, feature);
    const diagonal = v128.load64_splat(factors + <usize>feature * 8);
    const strip = offsets + feature * STRIP;
    for (let lane = 0; lane < STRIP; lane += 16) {
      const offset = f64x2.sub(f64x2.promote_low_f32x4(v128.load64_zero(values + (lane >> 1))), mean);
      v128.store(strip + lane, offset);
      let white = f64x2.mul(offset, diagonal);
      for (let earlier = 0; earlier < feature; earlier++) {
        const factor = v128.load64_splat(factors + earlier * 8);
        white = f64x2.add(white, f64x2.mul(factor, v128.load(offsets + earlier * STRIP + lane)));
      }
      v128.store(out + lane, f64x2.sub(v128.load(out + lane), f64x2.mul(f64x2.mul(white, white), f64x2.splat(0.5))));
    }
  }
}

/**
 * Turns `k` strips of log densities into memberships by log-sum-exp, so that no row's all underflow, and returns the
 * tile's log-likelihood. Uses two spare strips.
 */
function normalise(shares: usize, k: i32, rows: i32, labels: usize, spare: usize): f64 {
  const peaks = spare;
  const totals = spare + STRIP;
  for (let lane = 0; lane < STRIP; lane += 16) {
    let peak = v128.load(shares + lane);
    let likeliest = i8x16.splat(0);
    for (let at = 1; at < k; at++) {
      const log = v128.load(shares + at * STRIP + lane);
      likeliest = v128.bitselect(i8x16.splat(<i8>at), likeliest, f64x2.gt(log, peak));
      peak = f64x2.pmax(peak, log);
    }
    v128.store(peaks + lane, peak);
    v128.store(totals + lane, f64x2.splat(0));
    v128.store8_lane(labels + (lane >> 3), likeliest, 0);
    v128.store8_lane(labels + (lane >> 3) + 1, likeliest, 8);
  }
  for (let strip = shares; strip < shares + k * STRIP; strip += STRIP) {
    for (let lane = 0; lane < STRIP; lane += 16) {
      const share = exp(f64x2.sub(v128.load(strip + lane), v128.load(peaks + lane)));
      v128.store(strip + lane, share);
      v128.store(totals + lane, f64x2.add(v128.load(totals + lane), share));
    }
  }
  for (let lane = 0; lane < STRIP; lane += 16) {
    const inverse = f64x2.div(f64x2.splat(1), v128.load(totals + lane));
    for (let at = shares + lane; at < shares + k * STRIP; at += STRIP)
      v128.store(at, f64x2.mul(v128.load(at), inverse));
  }
  // Each total is between 1 and k, so the product of a tile's can't overflow, and one logarithm serves them all.
  let sum: f64 = 0;
  let product: f64 = 1;
  for (let lane = 0; lane < rows; lane++) {
    sum += get(peaks, lane);
    product *= get(totals, lane);
  }
  return sum + Math.log(product);
}

function sumMoments(features: i32, shares: usize, offsets: usize, weighted: usize, out: usize): void {
  increase(out, 0, sumOf(shares));
  let product = 1 + features;
  for (let feature = 0; feature < features; feature++) {
    const strip = offsets + feature * STRIP;
    for (let lane = 0; lane < STRIP; lane += 16) {
      v128.store(weighted + lane, f64x2.mul(v128.load(shares + lane), v128.load(strip + lane)));
    }
    increase(out, 1 + feature, sumOf(weighted));
    for (let other = 0; other <= feature; other++) increase(out, product++, dot(weighted, offsets + other * STRIP));
  }
}

function sumOf(strip: usize): f64 {
  let sum = f64x2.splat(0);
  for (let at = strip; at < strip + STRIP; at += 32) sum = f64x2.add(sum, f64x2.add(v128.load(at), v128.load(at, 16)));
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}

function dot(a: usize, b: usize): f64 {
  let sum = f64x2.splat(0);
  for (const end = a + STRIP; a < end; a += 32, b += 32) {
    const first = f64x2.mul(v128.load(a), v128.load(b));
    sum = f64x2.add(sum, f64x2.add(first, f64x2.mul(v128.load(a, 16), v128.load(b, 16))));
  }
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}

/**
 * eˣ in both lanes, for x ≤ 0, to a relative error of 1e-13. Below e⁻²⁰⁰ it gives e⁻²⁰⁰, which keeps later products clear
 * of the slow subnormal numbers. With x = n·ln 2 + r and |r| ≤ ln 2 / 2, eˣ is 2ⁿ times the Taylor series of eʳ.
 */
function exp(value: v128): v128 {
  const x = f64x2.pmax(value, f64x2.splat(-200));
  const rounded = f64x2.add(f64x2.mul(x, f64x2.splat(1 / LN2)), f64x2.splat(ROUNDER));
  const r = f64x2.sub(x, f64x2.mul(f64x2.sub(rounded, f64x2.splat(ROUNDER)), f64x2.splat(LN2)));
  const square = f64x2.mul(r, r);
  let series = twoTerms(r, 1.0 / 3628800, 1.0 / 39916800);
  series = f64x2.add(f64x2.mul(series, square), twoTerms(r, 1.0 / 40320, 1.0 / 362880));
  series = f64x2.add(f64x2.mul(series, square), twoTerms(r, 1.0 / 720, 1.0 / 5040));
  series = f64x2.add(f64x2.mul(series, square), twoTerms(r, 1.0 / 24, 1.0 / 120));
  series = f64x2.add(f64x2.mul(series, square), twoTerms(r, 1.0 / 2, 1.0 / 6));
  series = f64x2.add(f64x2.mul(series, square), twoTerms(r, 1, 1));
  return f64x2.mul(series, i64x2.shl(rounded, 52));
}

function twoTerms(r: v128, constant: f64, linear: f64): v128 {
  return f64x2.add(f64x2.splat(constant), f64x2.mul(r, f64x2.splat(linear)));
}
