// What a back-test measures, and the simple method that it measures against.
import { dailySums, totalOf } from './counts.js';
import type { Interval } from './intervals.js';
import type { Prediction } from './model.js';

/** For each step from `first` on, a mean of that step in earlier weeks, each counting `decay` times as much as the next. */
export function smoothed(values: Float32Array, week: number, first: number, decay: number): Float32Array {
  const [sums, weights, found] = [
    new Float64Array(week),
    new Float64Array(week),
    new Float32Array(values.length - first),
  ];
  for (let step = 0, at = 0; step < values.length; at = ++step % week) {
    if (step >= first) found[step - first] = sums[at] / weights[at] || 0;
    if (!(values[step] >= 0)) continue;
    sums[at] = decay * sums[at] + values[step];
    weights[at] = decay * weights[at] + 1;
  }
  return found;
}

/** The errors of some series, over their known steps from `start` up to `end`. */
export function errorsOf(actual: Float32Array[], expected: Float32Array[], start = 0, end = actual[0].length) {
  let [size, squares, absolutes] = [0, 0, 0];
  actual.forEach((values, series) => {
    for (let at = start; at < end; at++) {
      const error = Math.abs(expected[series][at] - values[at]);
      if (Number.isNaN(error)) continue;
      size++;
      squares += error ** 2;
      absolutes += error;
    }
  });
  return { rmse: Math.sqrt(squares / size), mae: absolutes / size };
}

export function coverageOf(actual: Float32Array[], { series, intervals, kinds }: Prediction, slots: number) {
  const held = (of: string, counts: Float32Array[], expected: Float32Array[], interval: Interval, least = 0) => {
    const steps = counts[0].length / kinds.length;
    let [size, inside] = [0, 0];
    counts.forEach((values, own) => {
      values.forEach((count, at) => {
        if (Number.isNaN(count) || expected[own][at] < least) return;
        const [low, high] = interval(expected[own][at], kinds[Math.floor(at / steps)]);
        size++;
        if (count >= low && count <= high) inside++;
      });
    });
    return size > 0 ? [{ of, counts: size, share: inside / size }] : [];
  };
  const [sums, expectedSums] = [totalOf(actual), totalOf(series)];
  return [
    ...held('series', actual, series, intervals.series),
    // Where nearly every count is zero, any interval holds more than 90%.
    ...held('busy series', actual, series, intervals.series, 1),
    ...held('total', [sums], [expectedSums], intervals.whole),
    ...held('daily total', [dailySums(sums, slots)], [dailySums(expectedSums, slots)], intervals.day),
  ];
}
