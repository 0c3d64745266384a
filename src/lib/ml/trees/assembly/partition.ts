import { Fit, Node, Span } from './structs';

/** Hands a block's rows of each listed node on to its children. The block's columns stay in cache throughout. */
export function partition(task: i32, _thread: i32, fit: Fit, nodes: usize, count: i32): void {
  const block = fit.block(task);
  for (let at = 0; at < count; at++) {
    const node = load<Node>(nodes + at * 4);
    const feature = fit.feature(node.feature);
    const column = block.column(feature);
    const from = block.order(node.depth);
    const to = block.order(node.depth + 1);
    const left = node.firstChild;
    for (let passive = 0; passive < 2; passive++) {
      const span = passive ? block.passive(node.id) : block.drawn(node.id);
      const middle =
        feature.width === 1
          ? divide<u8>(column, node.goesLeft, from, to, span)
          : divide<u16>(column, node.goesLeft, from, to, span);
      (passive ? block.passive(left) : block.drawn(left)).set(span.start, middle);
      (passive ? block.passive(left + 1) : block.drawn(left + 1)).set(middle, span.end);
    }
  }
}

/** Fills the span from its front with the left rows and from its back with the right, and returns where they meet. */
function divide<Bin>(column: usize, goesLeft: usize, from: usize, to: usize, span: Span): usize {
  let front = to + <usize>span.start * 2;
  let back = to + <usize>span.end * 2 - 2;
  const end = from + <usize>span.end * 2;
  for (let at = from + <usize>span.start * 2; at < end; at += 2) {
    const row = <usize>load<u16>(at);
    const step = <usize>load<u8>(goesLeft + <usize>load<Bin>(column + row * sizeof<Bin>())) * 2;
    // Writing to both ends costs less than a branch that can't be predicted.
    store<u16>(front, row);
    store<u16>(back, row);
    front += step;
    back += step - 2;
  }
  return (front - to) / 2;
}
