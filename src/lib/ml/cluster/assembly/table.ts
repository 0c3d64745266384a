/** The label of a row that is in no cluster yet. */
export const NO_CLUSTER: u8 = 255;

/**
 * Points in kernel memory; see ../table.ts, which writes these fields in this order. Columns and labels are padded to a
 * multiple of 64 rows, so a vector may be read past the last row, but must not be counted.
 */
@unmanaged
export class Table {
  rows: i32;
  features: i32;
  /** Rows in one task: a multiple of 64. */
  blockRows: i32;
  /** Bytes from one float32 column to the next. */
  stride: usize;
  values: usize;
  /** One byte a row. */
  labels: usize;

  @inline
  start(task: i32): i32 {
    return task * this.blockRows;
  }

  @inline
  end(task: i32): i32 {
    return min(this.rows, (task + 1) * this.blockRows);
  }

  @inline
  address(row: i32, feature: i32): usize {
    return this.values + <usize>feature * this.stride + <usize>row * 4;
  }

  @inline
  value(row: i32, feature: i32): f64 {
    return load<f32>(this.address(row, feature));
  }

  @inline
  label(row: i32): i32 {
    return load<u8>(this.labels + row);
  }

  /** The squared distance from a row to point `index` of a float64 array. */
  @inline
  squareTo(row: i32, points: usize, index: i32): f64 {
    let square: f64 = 0;
    for (let feature = 0; feature < this.features; feature++) {
      const gap = this.value(row, feature) - get(points, index * this.features + feature);
      square += gap * gap;
    }
    return square;
  }

  /** The squared distances from `row` and the next to their own clusters' points of a float64 array. */
  @inline
  twoSquares(row: i32, centers: usize): v128 {
    const width = this.features * 8;
    const first = centers + this.label(row) * width;
    const second = centers + this.label(row + 1) * width;
    let squares = f64x2.splat(0);
    for (let at = 0, values = this.address(row, 0); at < width; at += 8, values += this.stride) {
      const center = v128.load64_lane(second + at, v128.load64_zero(first + at), 1);
      const gap = f64x2.sub(f64x2.promote_low_f32x4(v128.load64_zero(values)), center);
      squares = f64x2.add(squares, f64x2.mul(gap, gap));
    }
    return squares;
  }

  /** Adds rows to their clusters' float64 sums: the size, and then each coordinate. Two sums go in one step. */
  @inline
  addRows(start: i32, end: i32, sums: usize): void {
    const features = this.features;
    const stride = this.stride;
    const labels = this.labels;
    const ones = f32x4.splat(1);
    for (let row = start, first = this.address(start, 0); row < end; row++, first += 4) {
      let sum = sums + <i32>load<u8>(labels + row) * (1 + features) * 8;
      addPair(sum, v128.load32_lane(first, ones, 1));
      let value = first + stride;
      let left = features - 1;
      for (sum += 16; left > 1; left -= 2, sum += 16, value += 2 * stride) {
        addPair(sum, v128.load32_lane(value + stride, v128.load32_zero(value), 1));
      }
      if (left === 1) increase(sum, 0, load<f32>(value));
    }
  }

  /** The squared distances from `row` and the next three to row `other`. */
  @inline
  fourSquares(row: i32, other: i32): v128 {
    let squares = f32x4.splat(0);
    for (let feature = 0; feature < this.features; feature++) {
      const gap = f32x4.sub(v128.load(this.address(row, feature)), v128.load32_splat(this.address(other, feature)));
      squares = f32x4.add(squares, f32x4.mul(gap, gap));
    }
    return squares;
  }
}

/** Sets the byte at `found` if a value of a column is NaN, or so large that a squared distance could overflow. */
export function findUnusable(task: i32, _thread: i32, table: Table, feature: i32, found: usize): void {
  let usable = i32x4.splat(-1);
  const end = table.address(table.end(task), feature);
  for (let address = table.address(table.start(task), feature); address < end; address += 16) {
    usable = v128.and(usable, f32x4.le(f32x4.abs(v128.load(address)), f32x4.splat(1e15)));
  }
  if (!i32x4.all_true(usable)) store<u8>(found, 1);
}

/** Adds the lower two of four floats to two float64 sums. */
function addPair(sums: usize, floats: v128): void {
  v128.store(sums, f64x2.add(v128.load(sums), f64x2.promote_low_f32x4(floats)));
}

/** Element `index` of a float64 array. */
export function get(array: usize, index: i32): f64 {
  return load<f64>(array + <usize>index * 8);
}

/** Adds to element `index` of a float64 array. */
export function increase(array: usize, index: i32, amount: f64): void {
  store<f64>(array + <usize>index * 8, get(array, index) + amount);
}
