// A quantile's gradients say only which way to go. How far is the quantile of a leaf's residuals (Friedman, 2001).
import { draw } from './random';
import { Fit, Node } from './structs';

/** Sets the value of one listed leaf. `room` holds an f64 for each training row; the leaves share it out in order. */
export function renewLeaf(task: i32, _thread: i32, fit: Fit, leaves: usize, room: usize): void {
  const leaf = load<Node>(leaves + task * 4);
  for (let at = 0; at < task; at++) room += <usize>load<Node>(leaves + at * 4).rows * 8;
  const base = fit.base;
  let count = 0;
  for (let at = 0; at < fit.trainingBlocks; at++) {
    const block = fit.block(at);
    const order = block.order(leaf.depth);
    const span = block.drawn(leaf.id);
    for (let place = <usize>span.start, end = <usize>span.end; place < end; place++) {
      const row = <usize>load<u16>(order + place * 2);
      const score = base + load<f64>(block.scores + row * 8);
      store<f64>(room + count++ * 8, <f64>load<f32>(block.targets + row * 4) - score);
    }
  }
  leaf.value = count > 0 ? valueOfRank(room, count, <i32>ceil(fit.level * count) - 1) : 0;
}

/** The value that sorting would put at `rank` (Hoare, 1961). */
function valueOfRank(values: usize, count: i32, rank: i32): f64 {
  for (let low = 0, high = count - 1, round: u32 = 0; low < high; round++) {
    const pivot = load<f64>(values + (low + <i32>(draw(count, round) % <u32>(high - low + 1))) * 8);
    let up = low;
    let down = high;
    while (up <= down) {
      while (load<f64>(values + up * 8) < pivot) up++;
      while (load<f64>(values + down * 8) > pivot) down--;
      if (up > down) break;
      const value = load<f64>(values + up * 8);
      store<f64>(values + up++ * 8, load<f64>(values + down * 8));
      store<f64>(values + down-- * 8, value);
    }
    if (down < rank) low = up;
    if (rank < up) high = down;
  }
  return load<f64>(values + rank * 8);
}
