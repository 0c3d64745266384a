import { increase, NO_CLUSTER, Table } from './table';

/**
 * Labels each row with its nearest centroid. Only a row whose label changes touches the sums, and after the first few
 * iterations hardly any does.
 * @param sums For each task: the number of rows moved, then for each cluster the change in its size and coordinate sums.
 */
export function assignNearest(task: i32, _thread: i32, table: Table, centroids: usize, k: i32, sums: usize): void {
  const out = sums + <usize>task * (1 + k * (1 + table.features)) * 8;
  const end = table.end(task);
  for (let row = table.start(task); row < end; row += 16) {
    const before = v128.load(table.labels + row);
    const after = nearestOfSixteen(table, row, centroids, k);
    for (let moved = i8x16.bitmask(i8x16.ne(before, after)); moved !== 0; moved &= moved - 1) {
      const lane = ctz(moved);
      if (row + lane >= end) break;
      const label = i8x16.extract_lane_u(i8x16.swizzle(after, i8x16.splat(<i8>lane)), 0);
      move(table, row + lane, label, out);
    }
    v128.store(table.labels + row, after);
  }
}

/** Sixteen rows fill four registers, and share each load of a coordinate. A tie goes to the first centroid. */
function nearestOfSixteen(table: Table, row: i32, centroid: usize, k: i32): v128 {
  const first = table.address(row, 0);
  const stride = table.stride;
  const features = table.features;
  let labels = i8x16.splat(0);
  let least0 = f32x4.splat(Infinity);
  let least1 = least0;
  let least2 = least0;
  let least3 = least0;
  for (let cluster = 0; cluster < k; cluster++) {
    let sum0 = f32x4.splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    let address = first;
    let left = features;
    do {
      const coordinate = v128.load32_splat(centroid);
      sum0 = addSquare(sum0, f32x4.sub(coordinate, v128.load(address)));
      sum1 = addSquare(sum1, f32x4.sub(coordinate, v128.load(address, 16)));
      sum2 = addSquare(sum2, f32x4.sub(coordinate, v128.load(address, 32)));
      sum3 = addSquare(sum3, f32x4.sub(coordinate, v128.load(address, 48)));
      address += stride;
      centroid += 4;
    } while (--left > 0);
    const nearer = i8x16.narrow_i16x8_s(
      i16x8.narrow_i32x4_s(f32x4.lt(sum0, least0), f32x4.lt(sum1, least1)),
      i16x8.narrow_i32x4_s(f32x4.lt(sum2, least2), f32x4.lt(sum3, least3)),
    );
    labels = i8x16.max_u(labels, v128.and(nearer, i8x16.splat(<i8>cluster)));
    least0 = f32x4.pmin(least0, sum0);
    least1 = f32x4.pmin(least1, sum1);
    least2 = f32x4.pmin(least2, sum2);
    least3 = f32x4.pmin(least3, sum3);
  }
  return labels;
}

function addSquare(sum: v128, gap: v128): v128 {
  return f32x4.add(sum, f32x4.mul(gap, gap));
}

function move(table: Table, row: i32, label: i32, sums: usize): void {
  increase(sums, 0, 1);
  if (table.label(row) !== <i32>NO_CLUSTER) tally(table, row, table.label(row), -1, sums);
  tally(table, row, label, 1, sums);
}

function tally(table: Table, row: i32, cluster: i32, sign: f64, sums: usize): void {
  const at = 1 + cluster * (1 + table.features);
  increase(sums, at, sign);
  for (let feature = 0; feature < table.features; feature++) {
    increase(sums, at + 1 + feature, sign * table.value(row, feature));
  }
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
  increase(sums, task, f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1));
}

/** Moves to cluster `fresh` those rows of `cluster` that are nearer to the second of two centroids. */
export function splitCluster(task: i32, _thread: i32, table: Table, pair: usize, cluster: i32, fresh: i32): void {
  const end = table.end(task);
  for (let row = table.start(task); row < end; row += 16) {
    const labels = v128.load(table.labels + row);
    const second = i8x16.neg(nearestOfSixteen(table, row, pair, 2));
    const moved = v128.and(second, i8x16.eq(labels, i8x16.splat(<i8>cluster)));
    v128.store(table.labels + row, v128.bitselect(i8x16.splat(<i8>fresh), labels, moved));
  }
}
