import { Table } from './table';

/** A table that can label sixteen rows. Only a method can be marked for inlining in TypeScript. */
@unmanaged
export class SearchTable extends Table {
  /**
   * Sixteen rows fill four registers, and share each load of a coordinate. A tie goes to the first centroid. Squares are never
   * negative, so they can be compared as integers, which leaves the floating-point units to the arithmetic.
   */
  @inline
  nearestOfSixteen(row: i32, centroid: usize, k: i32): v128 {
    const first = this.address(row, 0);
    const last = this.address(row, this.features - 1);
    const stride = this.stride;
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
        i16x8.narrow_i32x4_s(i32x4.lt_s(sum0, least0), i32x4.lt_s(sum1, least1)),
        i16x8.narrow_i32x4_s(i32x4.lt_s(sum2, least2), i32x4.lt_s(sum3, least3)),
      );
      labels = i8x16.max_u(labels, v128.and(nearer, i8x16.splat(<i8>cluster)));
      least0 = i32x4.min_s(least0, sum0);
      least1 = i32x4.min_s(least1, sum1);
      least2 = i32x4.min_s(least2, sum2);
      least3 = i32x4.min_s(least3, sum3);
    }
    return labels;
  }

  /** The same for three columns, as trips have: with no inner loop and nothing to compare at first, it takes a fifth less. */
  @inline
  nearestInThree(row: i32, centroid: usize, k: i32): v128 {
    const first = this.address(row, 0);
    const stride = this.stride;
    let labels = i8x16.splat(0);
    let least0 = this.squaresInThree(first, stride, centroid);
    let least1 = this.squaresInThree(first + 16, stride, centroid);
    let least2 = this.squaresInThree(first + 32, stride, centroid);
    let least3 = this.squaresInThree(first + 48, stride, centroid);
    for (let cluster = 1; cluster < k; cluster++) {
      centroid += 12;
      const x = v128.load32_splat(centroid);
      const y = v128.load32_splat(centroid, 4);
      const z = v128.load32_splat(centroid, 8);
      const second = first + stride;
      const third = second + stride;
      const sum0 = this.squaresTo(x, y, z, v128.load(first), v128.load(second), v128.load(third));
      const sum1 = this.squaresTo(x, y, z, v128.load(first, 16), v128.load(second, 16), v128.load(third, 16));
      const lower = i16x8.narrow_i32x4_s(i32x4.lt_s(sum0, least0), i32x4.lt_s(sum1, least1));
      least0 = i32x4.min_s(least0, sum0);
      least1 = i32x4.min_s(least1, sum1);
      const sum2 = this.squaresTo(x, y, z, v128.load(first, 32), v128.load(second, 32), v128.load(third, 32));
      const sum3 = this.squaresTo(x, y, z, v128.load(first, 48), v128.load(second, 48), v128.load(third, 48));
      const upper = i16x8.narrow_i32x4_s(i32x4.lt_s(sum2, least2), i32x4.lt_s(sum3, least3));
      least2 = i32x4.min_s(least2, sum2);
      least3 = i32x4.min_s(least3, sum3);
      labels = i8x16.max_u(labels, v128.and(i8x16.narrow_i16x8_s(lower, upper), i8x16.splat(<i8>cluster)));
    }
    return labels;
  }

  @inline
  private squaresInThree(values: usize, stride: usize, centroid: usize): v128 {
    const x = v128.load32_splat(centroid);
    const y = v128.load32_splat(centroid, 4);
    const z = v128.load32_splat(centroid, 8);
    return this.squaresTo(x, y, z, v128.load(values), v128.load(values + stride), v128.load(values + 2 * stride));
  }

  @inline
  private squaresTo(x: v128, y: v128, z: v128, xs: v128, ys: v128, zs: v128): v128 {
    return f32x4.add(f32x4.add(squareOfGap(x, xs), squareOfGap(y, ys)), squareOfGap(z, zs));
  }
}

function squareOfGap(a: v128, b: v128): v128 {
  const gap = f32x4.sub(a, b);
  return f32x4.mul(gap, gap);
}
