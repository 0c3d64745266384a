// The passes over every row of a block: before and after each tree.
import { listRows } from './lists';
import { draw } from './random';
import { storeResiduals, storeSlopes } from './slopes';
import { Block, Fit, Loss, Node } from './structs';

/**
 * Draws a tree's rows, each with chance `fraction`, works out their gradients, and puts all rows in the root.
 * A forest's trees don't learn from the scores, so it needs none for the training rows that it doesn't draw.
 */
export function startTree(task: i32, _thread: i32, fit: Fit, boosted: bool, seed: u32, fraction: f64): void {
  const block = fit.block(task);
  const training = task < fit.trainingBlocks;
  if (fraction === 1 && block.drawn(0).end === block.rows) listRows(block.order(0), block.rows);
  else drawRows(block, seed, training ? fraction : 0);
  if (!training) return;
  if (!boosted) block.passive(0).set(0, 0);
  if (fit.loss <= Loss.Huber && block.weights === 0) storeResiduals(fit, block, boosted ? 1 : 0);
  else storeSlopes(fit, block, boosted ? 1 : 0);
}

/** The drawn rows fill the order from its front, and the others that have a target from its back. */
function drawRows(block: Block, seed: u32, fraction: f64): void {
  const rows = block.rows;
  const order = block.order(0);
  const targets = block.targets;
  const firstRow = block.firstRow;
  const limit = <u64>(fraction * 4294967296.0);
  let drawn: u32 = 0;
  let passive = rows;
  let row: u32 = 0;
  do {
    const known = <u32>!isNaN(load<f32>(targets + row * 4));
    const isDrawn = known & (<u32>(<u64>draw(seed, firstRow + row) < limit));
    store<u16>(order + drawn * 2, row);
    store<u16>(order + (passive - 1) * 2, row);
    drawn += isDrawn;
    passive -= known ^ isDrawn;
  } while (++row < rows);
  block.drawn(0).set(0, drawn);
  block.passive(0).set(passive, rows);
}

/** Adds each leaf's value to the scores of its rows. */
export function applyTree(task: i32, _thread: i32, fit: Fit, firstBlock: i32, leaves: usize, count: i32): void {
  const block = fit.block(firstBlock + task);
  for (let at = 0; at < count; at++) {
    const leaf = load<Node>(leaves + at * 4);
    const order = block.order(leaf.depth);
    const drawn = block.drawn(leaf.id);
    const passive = block.passive(leaf.id);
    addToScores(block.scores, order + <usize>drawn.start * 2, order + <usize>drawn.end * 2, leaf.value);
    addToScores(block.scores, order + <usize>passive.start * 2, order + <usize>passive.end * 2, leaf.value);
  }
}

function addToScores(scores: usize, start: usize, end: usize, value: f64): void {
  for (let at = start; at < end; at += 2) {
    const score = scores + <usize>load<u16>(at) * 8;
    store<f64>(score, load<f64>(score) + value);
  }
}
