// What a day would have held had it been an ordinary one, judged with hindsight from the weeks on both sides.
import type { CalendarDay } from './calendar.js';
import { quantile, sum } from './counts.js';

const WEEKS = [-4, -3, -2, -1, 1, 2, 3, 4];
const FEWEST = 3;

export const isOrdinary = ({ closure }: CalendarDay) => closure < 2;

/** The mean without the highest and lowest quarter, which passes over another odd day. */
export function midmean(values: number[]): number {
  const cut = (values.length + 1) >> 2;
  return (
    sum(
      values.sort((a, b) => a - b),
      cut,
      values.length - cut,
    ) /
    (values.length - 2 * cut)
  );
}

/**
 * For each step, the middle of the same step on the same weekday, up to four weeks either way. NaN with fewer than three.
 * @param serves Whether a step may stand for others.
 */
export function ordinaryCounts(
  values: Float32Array,
  slots: number,
  serves: (step: number) => boolean,
  middle = midmean,
): Float32Array {
  return values.map((_, step) => {
    const alike: number[] = [];
    for (const weeks of WEEKS) {
      const other = step + 7 * slots * weeks;
      if (values[other] >= 0 && serves(other)) alike.push(values[other]);
    }
    return alike.length < FEWEST ? NaN : middle(alike);
  });
}

/** A count's departure on a scale where chance alone gives a deviation of 1 (Anscombe, 1948). */
export const departure = (actual: number, expected: number) =>
  2 * (Math.sqrt(actual + 3 / 8) - Math.sqrt(expected + 3 / 8));

/** The size of a typical departure, which odd days don't inflate, and never less than chance gives. */
export function typicalSize(departures: Float32Array): number {
  return Math.max(
    1,
    1.4826 *
      quantile(
        departures.map(Math.abs).filter((size) => size >= 0),
        0.5,
      ),
  );
}
