import { findSplit } from './split';
import { BIN_BYTES, Fit, Node, RECORD_BINS } from './structs';

/** How many records are fetched together. Their addresses open a thread's scratch space; a histogram follows. */
const BATCH: usize = 128;

/**
 * Adds one part of a node's rows to its histogram. A task is two words: the node, and the number of the part.
 * The last part to finish goes on to find the best splits of the node and of its sibling.
 */
export function examine(task: i32, thread: i32, fit: Fit, tasks: usize): void {
  const node = load<Node>(tasks + task * 8);
  const part = load<i32>(tasks + task * 8, 4);
  const scratch = fit.scratchOf(thread);
  const parts = node.parts;
  const histogram = parts === 1 ? node.histogram : scratch + (BATCH + 4) * 4;
  const bytes = fit.histogramBytes;

  for (let at: usize = 0; at < bytes; at += BIN_BYTES) v128.store(histogram + at, i64x2.splat(0));
  const blocks = fit.trainingBlocks;
  addBlocks(fit, node, (part * blocks) / parts, ((part + 1) * blocks) / parts, histogram, scratch);
  if (parts > 1) {
    for (let at: usize = 0; at < bytes; at += 8) atomic.add<i64>(node.histogram + at, load<i64>(histogram + at));
    if (atomic.sub<i32>(changetype<usize>(node) + offsetof<Node>('partsLeft'), 1) > 1) return;
  }

  findSplit(fit, node, scratch);
  if (node.sibling === 0) return;
  const sibling = changetype<Node>(node.sibling);
  subtract(sibling.histogram, node.histogram, bytes);
  findSplit(fit, sibling, scratch);
}

function subtract(whole: usize, part: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += BIN_BYTES) {
    v128.store(whole + at, i64x2.sub(v128.load(whole + at), v128.load(part + at)));
  }
}

function addBlocks(fit: Fit, node: Node, first: i32, last: i32, histogram: usize, batch: usize): void {
  const recordBytes = fit.recordBytes;
  const full = batch + BATCH * 4;
  let next = batch;
  for (let at = first; at < last; at++) {
    const block = fit.block(at);
    const records = block.records;
    const order = block.order(node.depth);
    const span = block.drawn(node.id);
    const end = order + <usize>span.end * 2;
    for (let row = order + <usize>span.start * 2; row < end; row += 2) {
      store<usize>(next, records + <usize>load<u16>(row) * recordBytes);
      next += 4;
      if (next < full) continue;
      addBatch(fit, batch, next, histogram);
      next = batch;
    }
  }
  if (next > batch) addBatch(fit, batch, next, histogram);
}

function addBatch(fit: Fit, start: usize, end: usize, histogram: usize): void {
  // WebAssembly has no prefetch, but a short loop of loads has many cache misses under way at once.
  const lastWord = fit.recordBytes - 4;
  let touched = 0;
  for (let at = start; at < end; at += 4) touched ^= load<i32>(load<usize>(at)) ^ load<i32>(load<usize>(at) + lastWord);
  store<i32>(end, touched);

  // V8 keeps constants out of a loop only if its body is sure to run, hence `do`.
  const shift = i32x4(1, 1 << fit.countBits, 0, 0);
  const binBytes = fit.recordBytes - RECORD_BINS;
  let at = start;
  do {
    let bins = load<usize>(at);
    const row = i64x2.add(i64x2.extmul_low_i32x4_s(v128.load64_zero(bins), shift), i64x2(0, 1));
    const stop = bins + binBytes;
    do {
      addRow(histogram, load<u16>(bins, RECORD_BINS), row);
      addRow(histogram, load<u16>(bins, RECORD_BINS + 2), row);
      addRow(histogram, load<u16>(bins, RECORD_BINS + 4), row);
      addRow(histogram, load<u16>(bins, RECORD_BINS + 6), row);
    } while ((bins += 8) < stop);
  } while ((at += 4) < end);
}

function addRow(histogram: usize, bin: usize, row: v128): void {
  const sums = histogram + bin * BIN_BYTES;
  v128.store(sums, i64x2.add(v128.load(sums), row));
}
