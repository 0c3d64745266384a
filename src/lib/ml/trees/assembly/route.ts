// The one place where a kernel decides which way a row goes, for predicting and explaining alike.

/** A split or leaf of an ensemble, as ../pack.ts writes it. Offsets count bytes from the node itself. */
@unmanaged
export class PackedNode {
  /** A leaf's. */
  value: f64;
  cover: f64;
  /** -1 in a leaf. */
  feature: i32;
  threshold: f32;
  missingLeft: i32;
  leftOffset: usize;
  rightOffset: usize;
  /** A bit for each of the first `categoryCount` codes, and one more, unset, for all others. 0 in a numeric split. */
  categoryCount: u32;
  categoriesOffset: usize;
  zeroMissing: i32;

  /** A bit for each of eight listed rows, set if it goes left. */
  @inline
  sides(column: usize, list: usize): u32 {
    let sides: u32 = 0;
    for (let half: u32 = 0; half < 2; half++) {
      const values = gather(column, list + half * 8);
      sides |= (this.categoryCount > 0 ? categorySides(this, values) : numberSides(this, values)) << (half * 4);
    }
    return sides;
  }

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

/** The values of four listed rows. */
function gather(column: usize, list: usize): v128 {
  let values = v128.load32_zero(column + <usize>load<u16>(list) * 4);
  values = v128.load32_lane(column + <usize>load<u16>(list, 2) * 4, values, 1);
  values = v128.load32_lane(column + <usize>load<u16>(list, 4) * 4, values, 2);
  return v128.load32_lane(column + <usize>load<u16>(list, 6) * 4, values, 3);
}

function numberSides(split: PackedNode, values: v128): u32 {
  const threshold = f32x4.splat(split.threshold);
  // A lane with every bit set is NaN. The bound is LIGHTGBM_ZERO of ../model.ts.
  if (split.zeroMissing) values = v128.or(values, f32x4.le(f32x4.abs(values), f32x4.splat(1e-35)));
  if (split.missingLeft) return i32x4.bitmask(f32x4.gt(values, threshold)) ^ 15;
  return i32x4.bitmask(f32x4.le(values, threshold));
}

function categorySides(split: PackedNode, values: v128): u32 {
  const other = f32x4.splat(<f32>split.categoryCount);
  const known = f32x4.gt(values, f32x4.splat(-1));
  const codes = i32x4.trunc_sat_f32x4_s(v128.bitselect(f32x4.pmin(values, other), other, known));
  const set = changetype<usize>(split) + split.categoriesOffset;
  const low = bitOf(set, i32x4.extract_lane(codes, 0)) + 2 * bitOf(set, i32x4.extract_lane(codes, 1));
  const listed = low + 4 * (bitOf(set, i32x4.extract_lane(codes, 2)) + 2 * bitOf(set, i32x4.extract_lane(codes, 3)));
  return split.missingLeft ? listed | i32x4.bitmask(f32x4.ne(values, values)) : listed;
}

function bitOf(set: usize, code: u32): u32 {
  return (load<u32>(set + (code >> 5) * 4) >> code) & 1;
}
