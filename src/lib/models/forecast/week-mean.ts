import { sum } from './counts.js';

/** A weighted mean of each step of the week, in which a week counts `decay` times as much as the one after it. */
export class WeekMean {
  readonly sums: Float64Array;
  readonly weights = new Float64Array(7);

  constructor(
    readonly slots: number,
    private readonly decay: number,
  ) {
    this.sums = new Float64Array(7 * slots);
  }

  add(weekday: number, values: Float32Array, weight: number): void {
    const { sums, weights, slots } = this;
    // Through a long gap the old weeks fade only so far, as nothing takes their place.
    const decay = weight === 0 && weights[weekday] < 1 ? 1 : this.decay;
    weights[weekday] = decay * weights[weekday] + weight;
    for (let slot = 0, at = weekday * slots; slot < slots; slot++, at++)
      sums[at] = decay * sums[at] + weight * values[slot];
  }

  /** NaN until that weekday has been seen. */
  mean(weekday: number, slot: number): number {
    return this.sums[weekday * this.slots + slot] / this.weights[weekday];
  }
}

/** Counts over what was expected of them, drawn towards `prior` as if `strength` more had been expected. */
export const shrunk = (actual: number, expected: number, prior: number, strength: number) =>
  (actual + strength * prior) / (expected + strength);

/** The counts that it takes for a step to stand apart from its like, and for a series to stand apart from the whole. */
const STRENGTH = { step: 20, series: 3, whole: 0.5 };

/**
 * Writes a week's usual counts to `profile`: each step's own mean, drawn towards that time of day on all workdays or
 * both weekend days, and that towards the shape of the whole. NaN for a weekday not yet seen.
 */
export function poolProfile(mean: WeekMean, profile: Float64Array, ofWhole?: Float64Array): void {
  poolDays(mean, 0, 5, profile, ofWhole);
  poolDays(mean, 5, 7, profile, ofWhole);
}

/** The same for the weekdays from `first` up to `end`. It runs for each day of each series, so it allocates nothing. */
function poolDays(mean: WeekMean, first: number, end: number, profile: Float64Array, ofWhole?: Float64Array): void {
  const { sums, weights, slots } = mean;
  // Until the last loop, `profile` holds the shape that a series is expected to have.
  let size = 0;
  for (let weekday = first; weekday < end; weekday++) {
    const start = weekday * slots;
    const weight = weights[weekday];
    if (weight > 0 && ofWhole) for (let at = start; at < start + slots; at++) profile[at] = ofWhole[at];
    else profile.fill(weight && (sum(sums, start, start + slots) + 0.1) / weight, start, start + slots);
    size += weight * sum(profile, start, start + slots);
  }
  const scale = (sum(sums, first * slots, end * slots) + 0.1) / size;
  const strength = ofWhole ? STRENGTH.series : STRENGTH.whole;
  for (let slot = 0; slot < slots; slot++) {
    let actual = 0;
    let expected = 0;
    for (let weekday = first; weekday < end; weekday++) {
      actual += sums[weekday * slots + slot];
      expected += profile[weekday * slots + slot] * weights[weekday] * scale;
    }
    const factor = scale * shrunk(actual, expected, 1, strength);
    for (let weekday = first, at = first * slots + slot; weekday < end; weekday++, at += slots) {
      const pooled = profile[at] * factor;
      profile[at] = weights[weekday] > 0 ? pooled * shrunk(sums[at], pooled * weights[weekday], 1, STRENGTH.step) : NaN;
    }
  }
}
