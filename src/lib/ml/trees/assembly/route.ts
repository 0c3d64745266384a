// The one place where a kernel decides which way a row goes, for predicting and explaining alike.

/** A split or leaf of an ensemble, as ../pack.ts writes it. Offsets count bytes from the node itself. */
@unmanaged
export class PackedNode {
  /** A numeric split's threshold, or a leaf's value. */
  number: f64;
  cover: f64;
  /** -1 in a leaf. */
  feature: i32;
  missingLeft: i32;
  leftOffset: usize;
  rightOffset: usize;
  /** A bit for each of the first `categoryCount` codes, and one more, unset, for all others. 0 in a numeric split. */
  categoryCount: u32;
  categoriesOffset: usize;

  get isLeaf(): bool {
    return this.feature < 0;
  }

  get left(): PackedNode {
    return changetype<PackedNode>(changetype<usize>(this) + this.leftOffset);
  }

  get right(): PackedNode {
    return changetype<PackedNode>(changetype<usize>(this) + this.rightOffset);
  }
}

/** A packed ensemble opens with the offset of each tree's root. */
export function rootOf(ensemble: usize, tree: i32): PackedNode {
  return changetype<PackedNode>(ensemble + load<usize>(ensemble + tree * 4));
}

/** Lists the rows from 0 to `count` − 1, as u16. */
export function listRows(list: usize, count: u32): void {
  let rows = i16x8(0, 1, 2, 3, 4, 5, 6, 7);
  for (let at: u32 = 0; at < count; at += 8, rows = i16x8.add(rows, i16x8.splat(8))) v128.store(list + at * 2, rows);
}

/** Copies a list of rows so that those going left come first, and returns how many they are. */
export function route(split: PackedNode, column: usize, from: usize, to: usize, count: u32): u32 {
  const end = from + count * 2;
  const threshold = split.number;
  const missingLeft = split.missingLeft;
  const categoryCount = split.categoryCount;
  const categories = changetype<usize>(split) + split.categoriesOffset;
  let front = to;
  let back = to + count * 2 - 2;
  for (let at = from; at < end; at += 2) {
    const row = <usize>load<u16>(at);
    const value = load<f32>(column + row * 4);
    let left: u32;
    if (categoryCount > 0) {
      const code = value > -1 ? min(<u32>(<i32>value), categoryCount) : categoryCount;
      left = ((<u32>load<u8>(categories + (code >> 3))) >> (code & 7)) & 1;
    } else {
      left = missingLeft ? (<u32>(<f64>value > threshold)) ^ 1 : <u32>(<f64>value <= threshold);
    }
    store<u16>(front, row);
    store<u16>(back, row);
    front += left * 2;
    back += left * 2 - 2;
  }
  return (front - to) / 2;
}
