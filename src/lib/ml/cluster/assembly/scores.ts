import { get, increase, Table } from './table';

/** For each task and cluster, sums: 1, and each coordinate. */
export function sumClusters(task: i32, _thread: i32, table: Table, k: i32, sums: usize): void {
  table.addRows(table.start(task), table.end(task), sums + <usize>task * k * (1 + table.features) * 8);
}

/** For each task and cluster, sums the squared distances to the cluster's center, and the distances. */
export function sumSpreads(task: i32, _thread: i32, table: Table, centers: usize, k: i32, sums: usize): void {
  const out = sums + <usize>task * k * 16;
  const end = table.end(task);
  let row = table.start(task);
  for (; row + 1 < end; row += 2) {
    const squares = table.twoSquares(row, centers);
    const distances = f64x2.sqrt(squares);
    const first = out + table.label(row) * 16;
    const second = out + table.label(row + 1) * 16;
    v128.store(first, f64x2.add(v128.load(first), v128.shuffle<u64>(squares, distances, 0, 2)));
    v128.store(second, f64x2.add(v128.load(second), v128.shuffle<u64>(squares, distances, 1, 3)));
  }
  if (row === end) return;
  const square = table.squareTo(row, centers, table.label(row));
  increase(out, 2 * table.label(row), square);
  increase(out, 2 * table.label(row) + 1, sqrt(square));
}

/**
 * For each task, sums the silhouettes under squared distance, four rows at a time. A row's mean squared distance to a
 * cluster's rows is its squared distance to their mean plus their variance, so no pair of rows is ever visited.
 */
export function sumSquaredSilhouettes(
  task: i32,
  _thread: i32,
  table: Table,
  means: usize,
  variances: usize,
  sizes: usize,
  k: i32,
  sums: usize,
): void {
  const end = table.end(task);
  const width = table.features * 8;
  const stride = table.stride;
  const infinity = f64x2.splat(Infinity);
  let total = f64x2.splat(0);
  for (let row = table.start(task); row < end; row += 4) {
    const labels = i32x4.extend_low_i16x8_u(v128.load8x8_u(table.labels + row));
    const first = table.address(row, 0);
    let inside0 = infinity;
    let inside1 = infinity;
    let outside0 = infinity;
    let outside1 = infinity;
    for (let cluster = 0; cluster < k; cluster++) {
      if (get(sizes, cluster) === 0) continue;
      let square0 = v128.load64_splat(variances + cluster * 8);
      let square1 = square0;
      for (let at = 0, values = first; at < width; at += 8, values += stride) {
        const mean = v128.load64_splat(means + cluster * width + at);
        const gap0 = f64x2.sub(f64x2.promote_low_f32x4(v128.load64_zero(values)), mean);
        const gap1 = f64x2.sub(f64x2.promote_low_f32x4(v128.load64_zero(values, 8)), mean);
        square0 = f64x2.add(square0, f64x2.mul(gap0, gap0));
        square1 = f64x2.add(square1, f64x2.mul(gap1, gap1));
      }
      const own = i32x4.eq(labels, i32x4.splat(cluster));
      const own0 = i64x2.extend_low_i32x4_s(own);
      const own1 = i64x2.extend_high_i32x4_s(own);
      inside0 = v128.bitselect(square0, inside0, own0);
      inside1 = v128.bitselect(square1, inside1, own1);
      outside0 = f64x2.pmin(outside0, v128.bitselect(infinity, square0, own0));
      outside1 = f64x2.pmin(outside1, v128.bitselect(infinity, square1, own1));
    }
    total = f64x2.add(total, silhouettes(inside0, outside0, ownSizes(table, row, end, sizes)));
    total = f64x2.add(total, silhouettes(inside1, outside1, ownSizes(table, row + 2, end, sizes)));
  }
  increase(sums, task, f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1));
}

/** The sizes of the clusters of `row` and the next: zero from `end` on. */
function ownSizes(table: Table, row: i32, end: i32, sizes: usize): v128 {
  return f64x2(row < end ? get(sizes, table.label(row)) : 0, row + 1 < end ? get(sizes, table.label(row + 1)) : 0);
}

/** A row is no neighbour of its own, and one that is alone in its cluster counts as zero. */
function silhouettes(withSelf: v128, outside: v128, sizes: v128): v128 {
  const one = f64x2.splat(1);
  const inside = f64x2.div(f64x2.mul(withSelf, sizes), f64x2.sub(sizes, one));
  const counts = v128.and(f64x2.gt(sizes, one), f64x2.ne(inside, outside));
  return v128.and(f64x2.div(f64x2.sub(outside, inside), f64x2.pmax(inside, outside)), counts);
}

/**
 * Compares each row with every other. A task is four rows.
 * @param sums For each task and cluster, the four rows' float64 sums of distances to that cluster's rows.
 * @param extremes For each task, as float32: the four rows' least distances to another cluster, then their greatest
 *   within their own.
 */
export function sumPairs(task: i32, _thread: i32, table: Table, k: i32, sums: usize, extremes: usize): void {
  const row = task * 4;
  const own = i32x4.extend_low_i16x8_u(v128.load8x8_u(table.labels + row));
  const infinity = f32x4.splat(Infinity);
  let gap = infinity;
  let diameter = f32x4.splat(0);
  for (let other = 0; other < table.rows; other++) {
    const distances = f32x4.sqrt(table.fourSquares(row, other));
    const cluster = table.label(other);
    const same = i32x4.eq(own, i32x4.splat(cluster));
    gap = f32x4.pmin(gap, v128.bitselect(infinity, distances, same));
    diameter = f32x4.pmax(diameter, v128.and(distances, same));
    const out = sums + <usize>(task * k + cluster) * 32;
    const upper = v128.shuffle<u64>(distances, distances, 1, 1);
    v128.store(out, f64x2.add(v128.load(out), f64x2.promote_low_f32x4(distances)));
    v128.store(out, f64x2.add(v128.load(out, 16), f64x2.promote_low_f32x4(upper)), 16);
  }
  v128.store(extremes + <usize>task * 32, gap);
  v128.store(extremes + <usize>task * 32, diameter, 16);
}
