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

/** Element `index` of a float64 array. */
export function get(array: usize, index: i32): f64 {
  return load<f64>(array + <usize>index * 8);
}

/** Adds to element `index` of a float64 array. */
export function increase(array: usize, index: i32, amount: f64): void {
  store<f64>(array + <usize>index * 8, get(array, index) + amount);
}
