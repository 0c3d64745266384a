import { get, increase, Table } from './table';

/** For each task and cluster, sums: 1, the squared distance to the cluster's center, that distance, each coordinate. */
export function sumClusters(task: i32, _thread: i32, table: Table, centers: usize, k: i32, sums: usize): void {
  const width = 3 + table.features;
  const end = table.end(task);
  for (let row = table.start(task); row < end; row++) {
    const cluster = table.label(row);
    const out = sums + <usize>(task * k + cluster) * width * 8;
    const square = table.squareTo(row, centers, cluster);
    increase(out, 0, 1);
    increase(out, 1, square);
    increase(out, 2, sqrt(square));
    for (let feature = 0; feature < table.features; feature++) increase(out, 3 + feature, table.value(row, feature));
  }
}

/**
 * For each task, sums the silhouettes under squared distance. A row's mean squared distance to a cluster's
 * rows is its squared distance to their mean plus their variance, so no pair of rows is ever visited.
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
  let total: f64 = 0;
  for (let row = table.start(task); row < end; row++) {
    const own = table.label(row);
    const size = get(sizes, own);
    if (size < 2) continue;
    const inside = ((table.squareTo(row, means, own) + get(variances, own)) * size) / (size - 1);
    let outside: f64 = Infinity;
    for (let cluster = 0; cluster < k; cluster++) {
      const square = table.squareTo(row, means, cluster) + get(variances, cluster);
      outside = cluster !== own && get(sizes, cluster) > 0 && square < outside ? square : outside;
    }
    if (inside !== outside) total += (outside - inside) / (inside > outside ? inside : outside);
  }
  increase(sums, task, total);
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
