/** Draw number `count` of the stream `seed`, in any order: the generator of core/random.ts. */
export function draw(seed: u32, count: u32): u32 {
  let bits = seed + count * 0x9e3779b9;
  bits = (bits ^ (bits >>> 16)) * 0x85ebca6b;
  bits = (bits ^ (bits >>> 13)) * 0xc2b2ae35;
  return bits ^ (bits >>> 16);
}
