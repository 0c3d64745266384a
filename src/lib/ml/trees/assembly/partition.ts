import { divide } from './lists';
import { Block, Fit, Node, Span } from './structs';

/** A split as a table with a byte for each bin, 1 if it goes left. */
@unmanaged
class BinSplit<Bin> {
  @inline
  sides(column: usize, list: usize): u32 {
    const table = changetype<usize>(this);
    const low = sideOf<Bin>(table, column, load<u16>(list)) + 2 * sideOf<Bin>(table, column, load<u16>(list, 2));
    const second = sideOf<Bin>(table, column, load<u16>(list, 4)) + 2 * sideOf<Bin>(table, column, load<u16>(list, 6));
    const third = sideOf<Bin>(table, column, load<u16>(list, 8)) + 2 * sideOf<Bin>(table, column, load<u16>(list, 10));
    const high = sideOf<Bin>(table, column, load<u16>(list, 12)) + 2 * sideOf<Bin>(table, column, load<u16>(list, 14));
    return low + 4 * second + 16 * (third + 4 * high);
  }
}

function sideOf<Bin>(table: usize, column: usize, row: usize): u32 {
  return load<u8>(table + <usize>load<Bin>(column + row * sizeof<Bin>()));
}

/** Hands a block's rows of each listed node on to its children. The block's columns stay in cache throughout. */
export function partition(task: i32, _thread: i32, fit: Fit, nodes: usize, count: i32): void {
  const block = fit.block(task);
  for (let at = 0; at < count; at++) {
    const node = load<Node>(nodes + at * 4);
    const left = node.firstChild;
    divideSpan(fit, block, node, block.drawn(node.id), block.drawn(left), block.drawn(left + 1));
    divideSpan(fit, block, node, block.passive(node.id), block.passive(left), block.passive(left + 1));
  }
}

function divideSpan(fit: Fit, block: Block, node: Node, whole: Span, left: Span, right: Span): void {
  const feature = fit.feature(node.feature);
  const start = <u32>whole.start;
  const count = <u32>whole.end - start;
  const from = block.order(node.depth) + start * 2;
  const to = block.order(node.depth + 1) + start * 2;
  const leftCount =
    feature.width === 1
      ? divide(changetype<BinSplit<u8>>(node.goesLeft), block.column(feature), from, to, count)
      : divide(changetype<BinSplit<u16>>(node.goesLeft), block.column(feature), from, to, count);
  left.set(start, start + leftCount);
  right.set(start + leftCount, start + count);
}
