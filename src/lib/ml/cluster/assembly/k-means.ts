import { SearchTable } from './nearest';
import { increase, NO_CLUSTER, Table } from './table';

/**
 * Labels each row with its nearest centroid. Only a row whose label changes touches the sums, and after the first few
 * iterations hardly any does.
 * @param sums For each task: the number of rows moved, then for each cluster the change in its size and coordinate sums.
 */
export function assignNearest(
  task: i32,
  _thread: i32,
  table: SearchTable,
  centroids: usize,
  k: i32,
  sums: usize,
): void {
  const features = table.features;
  const stride = table.stride;
  const width = (1 + features) * 8;
  const out = sums + <usize>task * (8 + k * width);
  const end = table.end(task);
  let moves = 0;
  for (let row = table.start(task); row < end; row += 16) {
    const labels = table.labels + row;
    const before = v128.load(labels);
    const after = features === 3 ? table.nearestInThree(row, centroids, k) : table.nearestOfSixteen(row, centroids, k);
    const moved = i8x16.bitmask(i8x16.ne(before, after)) & ((1 << min(16, end - row)) - 1);
    if (moved === 0) continue;
    moves += popcnt(moved);
    if (moved === 0xffff && i8x16.all_true(i8x16.eq(before, i8x16.splat(NO_CLUSTER)))) {
      v128.store(labels, after);
      table.addRows(row, row + 16, out + 8);
      continue;
    }
    // Each moved row leaves its old cluster, if it has one, and then joins its new one.
    let lanes = moved & i8x16.bitmask(i8x16.ne(before, i8x16.splat(NO_CLUSTER)));
    for (let sign: f64 = -1; sign <= 1; sign += 2) {
      for (; lanes !== 0; lanes &= lanes - 1) {
        const lane = ctz(lanes);
        const first = out + 8 + <i32>load<u8>(labels + lane) * width;
        increase(first, 0, sign);
        for (
          let sum = first + 8, value = table.address(row + lane, 0);
          sum < first + width;
          sum += 8, value += stride
        ) {
          increase(sum, 0, sign * load<f32>(value));
        }
      }
      v128.store(labels, after);
      lanes = moved;
    }
  }
  increase(out, 0, moves);
}

/** Sums, in float64, each row's squared distance to the center of its cluster. */
export function sumSquares(task: i32, _thread: i32, table: Table, centers: usize, sums: usize): void {
  const end = table.end(task);
  let row = table.start(task);
  let total = f64x2.splat(0);
  for (; row + 1 < end; row += 2) total = f64x2.add(total, table.twoSquares(row, centers));
  increase(sums, task, addLanes(total) + (row < end ? table.squareTo(row, centers, table.label(row)) : 0));
}

/**
 * Sums each row's squared distance to its nearest seed, were row `seed` one more.
 * @param closest That distance for the seeds so far, as float32: zero in the padding. It is updated if `keep`.
 */
export function shortenDistances(
  task: i32,
  _thread: i32,
  table: Table,
  seed: i32,
  closest: usize,
  keep: bool,
  sums: usize,
): void {
  const end = table.end(task);
  let total = f64x2.splat(0);
  for (let row = table.start(task); row < end; row += 4) {
    const address = closest + <usize>row * 4;
    const least = f32x4.pmin(v128.load(address), table.fourSquares(row, seed));
    if (keep) v128.store(address, least);
    const upper = v128.shuffle<u64>(least, least, 1, 1);
    total = f64x2.add(total, f64x2.add(f64x2.promote_low_f32x4(least), f64x2.promote_low_f32x4(upper)));
  }
  increase(sums, task, addLanes(total));
}

/** Moves to cluster `fresh` those rows of `cluster` that are nearer to the second of two centroids. */
export function splitCluster(task: i32, _thread: i32, table: SearchTable, pair: usize, cluster: i32, fresh: i32): void {
  const end = table.end(task);
  for (let row = table.start(task); row < end; row += 16) {
    const labels = v128.load(table.labels + row);
    const second = i8x16.neg(table.nearestOfSixteen(row, pair, 2));
    const moved = v128.and(second, i8x16.eq(labels, i8x16.splat(<i8>cluster)));
    v128.store(table.labels + row, v128.bitselect(i8x16.splat(<i8>fresh), labels, moved));
  }
}

function addLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}
