import { increase, NO_CLUSTER, Table } from './table';

/**
 * Labels each row with its nearest centroid. Only a row whose label changes touches the sums, and after the first few
 * iterations hardly any does.
 * @param sums For each task: the number of rows moved, then for each cluster the change in its size and coordinate sums.
 */
export function assignNearest(task: i32, _thread: i32, table: Table, centroids: usize, k: i32, sums: usize): void {
  const features = table.features;
  const stride = table.stride;
  const width = (1 + features) * 8;
  const out = sums + <usize>task * (8 + k * width);
  const end = table.end(task);
  let moves = 0;
  for (let row = table.start(task); row < end; row += 16) {
    const labels = table.labels + row;
    const before = v128.load(labels);
    const after = nearestOfSixteen(table, row, centroids, k);
    const moved = i8x16.bitmask(i8x16.ne(before, after)) & ((1 << min(16, end - row)) - 1);
    if (moved === 0) continue;
    moves += popcnt(moved);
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

/** Sixteen rows fill four registers, and share each load of a coordinate. A tie goes to the first centroid. */
function nearestOfSixteen(table: Table, row: i32, centroid: usize, k: i32): v128 {
  const first = table.address(row, 0);
  const last = table.address(row, table.features - 1);
  const stride = table.stride;
  let labels = i8x16.splat(0);
  let least0 = f32x4.splat(Infinity);
  let least1 = least0;
  let least2 = least0;
  let least3 = least0;
  for (let cluster = 0; cluster < k; cluster++) {
    let coordinate = v128.load32_splat(centroid);
    let sum0 = squareOfGap(coordinate, v128.load(first));
    let sum1 = squareOfGap(coordinate, v128.load(first, 16));
    let sum2 = squareOfGap(coordinate, v128.load(first, 32));
    let sum3 = squareOfGap(coordinate, v128.load(first, 48));
    centroid += 4;
    for (let address = first; address !== last; centroid += 4) {
      address += stride;
      coordinate = v128.load32_splat(centroid);
      sum0 = f32x4.add(sum0, squareOfGap(coordinate, v128.load(address)));
      sum1 = f32x4.add(sum1, squareOfGap(coordinate, v128.load(address, 16)));
      sum2 = f32x4.add(sum2, squareOfGap(coordinate, v128.load(address, 32)));
      sum3 = f32x4.add(sum3, squareOfGap(coordinate, v128.load(address, 48)));
    }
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

function squareOfGap(a: v128, b: v128): v128 {
  const gap = f32x4.sub(a, b);
  return f32x4.mul(gap, gap);
}

/** Sums, in float64, each row's squared distance to the center of its cluster. */
export function sumSquares(task: i32, _thread: i32, table: Table, centers: usize, sums: usize): void {
  const width = table.features * 8;
  const stride = table.stride;
  const end = table.end(task);
  let row = table.start(task);
  let total = f64x2.splat(0);
  for (; row + 1 < end; row += 2) {
    const first = centers + table.label(row) * width;
    const second = centers + table.label(row + 1) * width;
    let squares = f64x2.splat(0);
    for (let at = 0, values = table.address(row, 0); at < width; at += 8, values += stride) {
      const center = v128.load64_lane(second + at, v128.load64_zero(first + at), 1);
      const gap = f64x2.sub(f64x2.promote_low_f32x4(v128.load64_zero(values)), center);
      squares = f64x2.add(squares, f64x2.mul(gap, gap));
    }
    total = f64x2.add(total, squares);
  }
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
export function splitCluster(task: i32, _thread: i32, table: Table, pair: usize, cluster: i32, fresh: i32): void {
  const end = table.end(task);
  for (let row = table.start(task); row < end; row += 16) {
    const labels = v128.load(table.labels + row);
    const second = i8x16.neg(nearestOfSixteen(table, row, pair, 2));
    const moved = v128.and(second, i8x16.eq(labels, i8x16.splat(<i8>cluster)));
    v128.store(table.labels + row, v128.bitselect(i8x16.splat(<i8>fresh), labels, moved));
  }
}

function addLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}
