import { divide, listRows } from './lists';
import { PackedNode, rootOf } from './route';

// The task under way. Each thread has globals of its own.
let columns: usize = 0;
let columnBytes: usize = 0;
let scores: usize = 0;

/**
 * Scores a task's rows. All of them go down a tree together, split by split, which needs no branch for each row.
 * The arguments up to `scratchBytes` are those of ../row-batches.ts.
 */
export function predict(
  task: u32,
  thread: i32,
  taskRows: u32,
  rows: u32,
  slabRows: u32,
  inputs: usize,
  outputs: usize,
  scratch: usize,
  scratchBytes: usize,
  ensemble: usize,
  trees: i32,
  base: f64,
): void {
  const count = min(taskRows, rows - task * taskRows);
  const list = scratch + thread * scratchBytes;
  columns = inputs + task * taskRows * 4;
  columnBytes = slabRows * 4;
  scores = outputs + task * taskRows * 8;
  for (let row: u32 = 0; row < count; row++) store<f64>(scores + row * 8, base);
  for (let tree = 0; tree < trees; tree++) {
    listRows(list, count);
    descend(rootOf(ensemble, tree), list, list + taskRows * 2, count);
  }
}

function descend(node: PackedNode, list: usize, spare: usize, count: u32): void {
  if (node.isLeaf) {
    const value = node.value;
    const first = scores;
    for (let at = list, end = list + count * 2; at < end; at += 2) {
      const score = first + <usize>load<u16>(at) * 8;
      store<f64>(score, load<f64>(score) + value);
    }
    return;
  }
  const left = divide(node, columns + node.feature * columnBytes, list, spare, count);
  if (left > 0) descend(node.left, spare, list, left);
  if (left < count) descend(node.right, spare + left * 2, list + left * 2, count - left);
}
