import { Block, Fit, RECORD_BINS } from './structs';

const KEYS: usize = 1 << 16;

/** Sorts a training block's rows, and fills its records from its columns. */
export function loadBlock(task: i32, thread: i32, fit: Fit, hasOffsets: bool): void {
  const block = fit.block(task);
  const scratch = fit.scratchOf(thread);
  const order = block.order(0);
  orderByTarget(block, order, scratch);
  reorder<f32>(block.targets, order, block.rows, scratch);
  if (block.weights !== 0) reorder<f32>(block.weights, order, block.rows, scratch);
  if (hasOffsets) reorder<f64>(block.scores, order, block.rows, scratch);
  // Gradients are worked out two rows at a time, so an odd block has room for one more.
  if (block.rows & 1) store<f32>(block.targets + block.rows * 4, NaN);

  for (let at = 0; at < fit.featureCount; at++) {
    if (fit.feature(at).width === 1) loadFeature<u8>(fit, block, at, scratch);
    else loadFeature<u16>(fit, block, at, scratch);
  }
}

/**
 * A counting sort on the targets' leading 16 bits. A node's rows have like targets, so in this order they share cache
 * lines and pages.
 */
function orderByTarget(block: Block, order: usize, places: usize): void {
  const rows = block.rows;
  const keys = block.targets + 2;
  for (let at: usize = 0; at < 2 * KEYS; at += 16) v128.store(places + at, i16x8.splat(0));
  for (let row: u32 = 0; row < rows; row++) {
    const count = places + <usize>load<u16>(keys + row * 4) * 2;
    store<u16>(count, load<u16>(count) + 1);
  }
  let before: u16 = 0;
  for (let at = places; at < places + 2 * KEYS; at += 2) {
    const count = load<u16>(at);
    store<u16>(at, before);
    before += count;
  }
  for (let row: u32 = 0; row < rows; row++) {
    const place = places + <usize>load<u16>(keys + row * 4) * 2;
    store<u16>(order + <usize>load<u16>(place) * 2, row);
    store<u16>(place, load<u16>(place) + 1);
  }
}

function reorder<Value>(values: usize, order: usize, rows: u32, scratch: usize): void {
  const size = sizeof<Value>();
  memory.copy(scratch, values, rows * size);
  for (let row: u32 = 0; row < rows; row++) {
    store<Value>(values + row * size, load<Value>(scratch + <usize>load<u16>(order + row * 2) * size));
  }
}

function loadFeature<Bin>(fit: Fit, block: Block, at: i32, scratch: usize): void {
  const feature = fit.feature(at);
  const column = block.column(feature);
  const rows = block.rows;
  const firstBin = feature.firstBin;
  const stride = feature.stride;
  const recordBytes = fit.recordBytes;
  reorder<Bin>(column, block.order(0), rows, scratch);
  let joint = block.records + RECORD_BINS + feature.bundle * 2;
  for (let row: u32 = 0; row < rows; row++, joint += recordBytes) {
    // The bundle's first member finds 0 there, and starts from the bundle's first bin.
    store<u16>(joint, max(<i32>load<u16>(joint), firstBin) + <i32>load<Bin>(column + row * sizeof<Bin>()) * stride);
  }
}
