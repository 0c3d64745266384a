/** The value that a sort would put at `place`, from 0, in linear time (Hoare, 1961). It reorders the values. */
export function rankedAt(values: Float64Array, place: number): number {
  let low = 0;
  let high = values.length - 1;
  // A sort puts NaN last.
  for (let at = high; at >= 0; at--) if (Number.isNaN(values[at])) swap(values, at, high--);
  if (place > high) return values[place];
  while (low < high) {
    const pivot = values[(low + high) >>> 1];
    let up = low;
    let down = high;
    while (up <= down) {
      while (values[up] < pivot) up++;
      while (values[down] > pivot) down--;
      if (up <= down) swap(values, up++, down--);
    }
    if (place <= down) high = down;
    else if (place >= up) low = up;
    else break;
  }
  return values[place];
}

function swap(values: Float64Array, a: number, b: number): void {
  const held = values[a];
  values[a] = values[b];
  values[b] = held;
}
