/** Bins a task's rows by a branchless binary search of `size` edges, a power of two. */
export function binNumbers(
  task: u32,
  _thread: i32,
  taskRows: u32,
  rows: u32,
  values: usize,
  bins: usize,
  width: usize,
  edges: usize,
  size: u32,
): void {
  const end = min(rows, (task + 1) * taskRows);
  for (let row = task * taskRows; row < end; row++) {
    const value = load<f32>(values + row * 4);
    let below: u32 = 0;
    for (let step = size >> 1; step > 0; step >>= 1) {
      below += step & -(<u32>(load<f32>(edges + (below + step - 1) * 4) < value));
    }
    storeBin(bins, width, row, isNaN(value) ? 0 : below + 1);
  }
}

/** Bins a task's rows by a table with the bin of each code below `size`. */
export function binCategories(
  task: u32,
  _thread: i32,
  taskRows: u32,
  rows: u32,
  values: usize,
  bins: usize,
  width: usize,
  table: usize,
  size: u32,
): void {
  const end = min(rows, (task + 1) * taskRows);
  for (let row = task * taskRows; row < end; row++) {
    const value = load<f32>(values + row * 4);
    storeBin(bins, width, row, value > -1 && value < <f32>size ? load<u16>(table + <i32>value * 2) : 0);
  }
}

function storeBin(bins: usize, width: usize, row: u32, bin: u32): void {
  if (width === 1) store<u8>(bins + row, bin);
  else store<u16>(bins + row * 2, bin);
}
