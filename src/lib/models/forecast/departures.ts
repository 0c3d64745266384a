// How far each day departs from an ordinary one, for the whole and for a single series.
import { dailySums, quantile } from './counts.js';
import { departure, ordinaryCounts, typicalSize } from './ordinary.js';
import { shrunk } from './week-mean.js';

/** The deviations at which a day is unusual. There are many series, and so more chances of a fluke. */
export const UNUSUAL = { whole: 4, series: 6 };

/** One series, or the whole, day by day. Departures and scores are in typical deviations. */
export interface Days {
  actual: Float32Array;
  expected: Float32Array;
  departures: Float32Array;
  scores: Float32Array;
}

function daysOf(actual: Float32Array, expected: Float32Array): Days {
  const raw = actual.map((count, day) => departure(count, expected[day]));
  const size = typicalSize(raw);
  const departures = raw.map((each) => each / size);
  return { actual, expected, departures, scores: departures.map(Math.abs) };
}

/** A day of the whole is also unusual if its steps are twice as far off as on most days, whatever their sum. */
export function daysOfWhole(total: Float32Array, slots: number, serves: (day: number) => boolean): Days {
  const usual = ordinaryCounts(total, slots, (step) => serves(Math.floor(step / slots)));
  // A day is judged on the steps of it that are known.
  const over = (valueAt: (step: number) => number) =>
    dailySums(
      total.map((count, step) => (count + usual[step] >= 0 ? valueAt(step) : 0)),
      slots,
    );
  const known = over(() => 1).map((steps) => (2 * steps > slots ? steps : NaN));
  const sumsOf = (values: Float32Array) => over((step) => values[step]).map((sum, day) => (known[day] > 0 ? sum : NaN));
  const actual = sumsOf(total);
  // The middle of thin counts falls short of their mean, so a whole day is held against whole days.
  const ofDays = ordinaryCounts(dailySums(total, slots), 1, serves);
  const days = daysOf(
    actual,
    sumsOf(usual).map((sum, day) => (known[day] === slots && ofDays[day] >= 0 ? ofDays[day] : sum)),
  );
  if (slots < 12) return days;
  const distances = over((step) => departure(total[step], usual[step]) ** 2).map((sum, day) =>
    Math.sqrt(sum / known[day]),
  );
  const typical = Math.max(
    1,
    quantile(
      distances.filter((distance) => distance >= 0),
      0.5,
    ),
  );
  const scores = days.scores.map((score, day) => Math.max(score, (UNUSUAL.whole * distances[day]) / (2 * typical)));
  return { ...days, scores };
}

export function daysOfSeries(actual: Float32Array, whole: Days, serves: (day: number) => boolean): Days {
  const usual = ordinaryCounts(actual, 1, serves);
  // Against the rest of the whole, so that neither a holiday nor one series' own surge shows in every series.
  const expected = usual.map((count, day) => {
    const ofAll = (whole.actual[day] + 1) / (whole.expected[day] + 1);
    const rest = shrunk(whole.actual[day] - actual[day], Math.max(0, whole.expected[day] - count), ofAll, 10);
    const followed = count * (rest >= 0 ? rest : 1);
    // A series that only kept its usual count, while the rest moved, did nothing unusual.
    return Math.min(Math.max(actual[day], Math.min(count, followed)), Math.max(count, followed));
  });
  const size = typicalSize(actual.map((count, day) => departure(count, usual[day])));
  // A stadium's zone is often empty, so a dip counts only if it goes below every day that it is held against.
  const lowest = ordinaryCounts(actual, 1, serves, (alike) => Math.min(...alike));
  const departures = actual.map((count, day) =>
    count < expected[day] && count >= lowest[day] ? 0 : departure(count, expected[day]) / size,
  );
  return { actual, expected, departures, scores: departures.map(Math.abs) };
}
