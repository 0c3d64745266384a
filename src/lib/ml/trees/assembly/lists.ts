// Lists of row numbers, as u16. They are read eight at a time, so each is followed by room for seven more.

/** For each byte of eight sides, the shuffle that puts the left rows first and the right rows last. */
const SHUFFLES = (__heap_base + 15) & ~15;

// Every thread runs this as it starts, and writes the same bytes.
for (let sides = 0; sides < 256; sides++) {
  for (let lane = 0, front = 0, back = 7; lane < 8; lane++) {
    const place = sides & (1 << lane) ? front++ : back--;
    store<u16>(SHUFFLES + sides * 16 + place * 2, 0x0100 + 0x0202 * lane);
  }
}

/** Lists the rows from 0 to `count` − 1. */
export function listRows(list: usize, count: u32): void {
  const last = i16x8.splat(<i16>(count - 1));
  let rows = i16x8(0, 1, 2, 3, 4, 5, 6, 7);
  let at: u32 = 0;
  do {
    v128.store(list + at * 2, i16x8.min_u(rows, last));
    rows = i16x8.add(rows, i16x8.splat(8));
  } while ((at += 8) < count);
}

/**
 * Copies a list so that the rows going left come first, and returns how many they are.
 * `split.sides(column, list)` gives a bit for each of eight rows, set if it goes left.
 */
export function divide<Split>(split: Split, column: usize, from: usize, to: usize, count: u32): u32 {
  const end = from + count * 2;
  let front = to;
  let back = to + count * 2;
  let at = from;
  // Eight rows are written whole at both ends. What doesn't belong falls in the gap between, and is overwritten.
  for (; end - at >= 32; at += 16) {
    const sides = split.sides(column, at);
    const rows = i8x16.swizzle(v128.load(at), v128.load(SHUFFLES + sides * 16));
    v128.store(front, rows);
    v128.store(back - 16, rows);
    front += popcnt(sides) * 2;
    back -= 16 - popcnt(sides) * 2;
  }
  while (at < end) {
    let sides = split.sides(column, at);
    for (const stop = min(at + 16, end); at < stop; at += 2, sides >>= 1) {
      const step = <usize>(sides & 1) * 2;
      back += step - 2;
      store<u16>(back + ((front - back) & -(step >> 1)), load<u16>(at));
      front += step;
    }
  }
  return (front - to) / 2;
}
